import numpy as np
import pytest

from twotone_vl.charts.vega.text import roundest


@pytest.mark.parametrize(
    ("numbers", "apart", "kept", "labelled"),
    [
        (np.arange(997.5, 1013, 2.5), 2, None, [1000, 1005, 1010]),
        (np.arange(50, 651, 50), 3, None, [100, 300, 500]),
        (np.arange(-15, 26, 5), 3, 3, [0, 20]),
        (np.array([1.25, 1.5, 1.75]), 1, None, [1.25, 1.5, 1.75]),
        (np.array([1.25, 2]), 9, None, [2]),
    ],
)
def test_crowded_legends_keep_their_roundest_labels(numbers, apart, kept, labelled):
    assert numbers[roundest(numbers.tolist(), apart, kept)].tolist() == labelled

"""The quick ways for sorted rows give what pandas gives."""

import numpy as np
import pandas as pd
import pytest

from twotone_vl.data.tables.samples import number_series
from twotone_vl.transforms.series.totals import GroupTotals


@pytest.mark.parametrize("arrange", [np.sort, np.asarray])
def test_totals_by_group(arrange):
    random = np.random.default_rng(0)
    groups, values = arrange(random.choice([1, 2, 4], 200)), random.normal(size=200)
    totals, expected = GroupTotals(groups, 6), pd.Series(values).groupby(groups)
    for how, of_nothing in {"sum": 0, "min": np.inf, "max": -np.inf}.items():
        assert getattr(totals, how)(values) == pytest.approx(expected.agg(how).reindex(range(6), fill_value=of_nothing))
    assert totals.count().tolist() == expected.size().reindex(range(6), fill_value=0).tolist()


@pytest.mark.parametrize("dtype", [str, "string[python]", "string[pyarrow]"])
def test_names_in_runs_may_return_or_be_missing(dtype):
    names = pd.Series(["b", None, "a", "b", None, ""], dtype=dtype).repeat([900, 3, 1, 200, 1, 2])
    codes, keys = number_series(pd.DataFrame({"name": names}), ["name"])
    assert codes.tolist() == np.repeat([0, 1, 2, 0, 1, 3], [900, 3, 1, 200, 1, 2]).tolist()
    assert keys.name[[0, 2, 3]].tolist() == ["b", "a", ""]

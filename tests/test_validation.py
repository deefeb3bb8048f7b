"""The quick validator that the tests use agrees with Altair's own."""

import altair as alt
import jsonschema
import pytest

import twotone_vl as tt
from tests.validation import passes


@pytest.mark.parametrize("fault", [{"hue": "red"}, {"mark": "blob"}, {"encoding": {"x": {"type": "big"}}}])
def test_a_fault_in_one_layer_is_found(fault):
    spec = tt.two_tone({"a": [1, 2]}).to_dict()
    spec["layer"].append({"mark": "point"})
    assert passes(alt.LayerChart, spec)
    spec["layer"][-1] |= fault
    assert not passes(alt.LayerChart, spec)
    with pytest.raises(jsonschema.ValidationError):
        alt.LayerChart.validate(spec)

import pytest

import twotone_vl as tt

TABLE = {"a": [1, 2], "b": [3, 4]}


@pytest.mark.parametrize(
    ("builder", "options", "message"),
    [
        (tt.two_tone, {"value": "a"}, "Use y="),
        (tt.two_tone, {"palette": "RdBu_r"}, "Did you mean 'redblue_r'"),
        (tt.two_tone, {"sort": "-mean"}, r"Unknown sort= '-mean'\. Did you mean 'mean'.*The choices are .*'last'"),
        (tt.data_image, {"wrap": 3}, r"Unknown option 'wrap'\. help\(data_image\) lists them all\.$"),
        (tt.weave, {}, "needs variables="),
        (tt.weave, {"variables": ["a", "b"], "value_title": "x"}, r"a dict by name \(each text\)"),
    ],
)
def test_messages_name_the_fix(builder, options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        builder(TABLE, **options)


def test_a_map_refuses_the_options_of_a_grid(gallery_data):
    with pytest.raises(tt.TwoToneError, match="place a grid"):
        tt.weave(gallery_data / "us-states-10m.json", TABLE, variables=["a", "b"], x_scale="log")

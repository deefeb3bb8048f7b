"""Frames whose columns have several levels."""

import io

import pandas as pd
import pytest

import twotone_vl as tt

LONG = pd.DataFrame({"day": [1, 1, 2, 2], "city": list("abab"), "temp": [1, 2, 3, 4], "rain": [5, 6, 7, 8]})
WIDE = LONG.pivot(index="day", columns="city")


@pytest.mark.parametrize(
    ("frame", "options", "expected"),
    [
        (WIDE, {}, {"temp, a": [1, 3], "temp, b": [2, 4], "rain, a": [5, 7], "rain, b": [6, 8]}),
        (WIDE[["temp"]], {}, {"a": [1, 3], "b": [2, 4]}),
        (WIDE, {"y": "rain"}, {"a": [5, 7], "b": [6, 8]}),
        (WIDE, {"y": "b"}, {"temp": [2, 4], "rain": [6, 8]}),
        (WIDE, {"y": ["rain", "temp"]}, {"a": [5, 7, 1, 3], "b": [6, 8, 2, 4]}),
        (WIDE, {"y": [("temp", "a"), ("rain", "b")]}, {"temp, a": [1, 3], "rain, b": [6, 8]}),
        (WIDE[["temp"]].reset_index(), {"x": "day"}, {"a": [1, 3], "b": [2, 4]}),
    ],
)
def test_a_column_is_a_series(frame, options, expected):
    table = tt.two_tone_table(frame, **options)
    assert table.groupby("series").value.agg(list).to_dict() == expected and set(table.x) == {1, 2}


def test_charts_and_parquet():
    for builder in (tt.two_tone, tt.color_lines):
        assert "rain" in builder(WIDE, y="rain").to_dict()["description"]
    assert list(tt.read_table(io.BytesIO(WIDE.to_parquet()))) == ["day", "temp a", "temp b", "rain a", "rain b"]
    with pytest.raises(tt.TwoToneError, match="Did you mean 'rain'"):
        tt.two_tone(WIDE, y="rains")

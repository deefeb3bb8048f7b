"""The order, groups and side columns of strips as a still picture, and the options that they cannot go with."""

import json
from pathlib import Path

import altair as alt
import pandas as pd
import polars as pl
import pytest
from click.testing import CliRunner

import twotone_vl as tt
from tests.pictures import Picture
from twotone_vl.cli import main

TOWNS = pd.DataFrame(
    {
        "town": ["a", "b", "c", "d", "e"],
        "side": ["west", "east", None, "west", "east"],
        "height": [5.0, 9, 1, 2, None],
        "lon": [1, 2, 3, 4, 5],
        "Jan": [1, 5, 3, 2, 4],
        "Feb": [9, 5, 0, 1, 2],
    }
)
LONG = TOWNS.melt(["town", "side", "height", "lon"]).assign(t=lambda frame: frame.index // 5)
ROLES = {"x": "t", "y": "value", "series": "town"}


def from_the_top(chart):
    picture = Picture(chart)
    headings = [item for item in picture.items("text", "mark") if item["text"] in ("west", "east", "(missing)")]
    names = [item for item in picture.items("text", "axis-label") if item["text"] in set(TOWNS.town)]
    return " ".join(item["text"] for item in sorted(headings + names, key=lambda item: item["y"]))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"sort": 1}, "c d e b a"),
        ({"attributes": "height", "sort": "height", "reverse": True}, "b a d c e"),
        ({"group_by": "side", "sort": 0, "render": "raster"}, "east e b west a d (missing) c"),
        ({"group_by": "side", "detail": "side", "sort": ["d"], "controls": True}, "east b e west d a (missing) c"),
        ({"y": ["value", "lon"], "sort": 1, "controls": True, "scale_by": "variable"}, "c d e b a"),
    ],
)
def test_the_first_order(options, expected):
    assert from_the_top(tt.two_tone(LONG, **ROLES | options)) == expected


def test_a_lazy_table_is_grouped_too():
    lazy = pl.LazyFrame(LONG.dropna(subset="side").to_dict("list"))
    chart = tt.two_tone(lazy, **ROLES, group_by="side", attributes=["side", "lon"], sort="lon", reverse=True)
    assert from_the_top(chart) == "east e b west d a"


def test_a_word_still_names_a_statistic_where_x_has_that_name():
    frame = pd.DataFrame({"town": ["a", "b"], "min": [9, 0], "max": [1, 2]})
    assert from_the_top(tt.two_tone(frame, series="town", columns=["min", "max"], sort="max")) == "b a"


def test_many_series_stay_in_one_column():
    frame = pd.DataFrame({"town": [f"t{i}" for i in range(130)], "lon": range(130), "Jan": range(130), "Feb": 1})
    assert Picture(tt.two_tone(frame, series="town", attributes="lon")).scene["height"] > 130 * 14


def test_a_search_on_a_map_and_in_a_matrix_keeps_the_matches():
    layouts = {"longitude": "lon", "latitude": "lon"}, {"series": ["town", "lon"], "layout": "matrix"}
    for layout in layouts:
        chart = tt.two_tone(LONG, **ROLES | layout, search="B", render="raster")
        assert len(Picture(chart).items("image", "mark")) == 1


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"controls": True, "wrap": 1}, "controls= needs one column of whole strips. Leave it or wrap= out"),
        ({"group_by": "side", "n_columns": 2}, "group_by= needs one column.*n_columns="),
        ({"attributes": "side", "longitude": "lon", "latitude": "lon"}, "attributes= needs one column.*map"),
        ({"search": True, "series": None, "aggregate": "mean"}, "search= works on the rows of several series"),
        ({"sort": "height"}, "a column that is in attributes="),
        ({"group_by": "value"}, "'value'.*one value"),
    ],
)
def test_what_cannot_work_is_refused(options, said):
    with pytest.raises(tt.TwoToneError, match=said):
        tt.two_tone(LONG, **ROLES | options)


def test_flags_and_specs_give_the_same_chart(tmp_path):
    TOWNS.to_csv(path := tmp_path / "data.csv", index=False)
    options = {"search": True, "controls": True, "sort": "height", "link": "mine"}
    roles = {"series": "town", "attributes": "height", "group_by": "side"}
    expected = tt.two_tone(tt.read_table(path), **roles, **options).to_dict()

    flags = "--series town --attributes height --group-by side --search --controls --sort height --link mine -o"
    assert CliRunner().invoke(main, ["strips", str(path), *flags.split(), f"{tmp_path}/c.json"]).exit_code == 0
    assert json.loads(Path(tmp_path, "c.json").read_text()) == expected

    encoding = {role: {"field": column} for role, column in roles.items()}
    chart = tt.from_spec(
        {"data": {"values": path.read_text()}, "mark": {"type": "twotone", **options}, "encoding": encoding}
    )
    assert isinstance(chart, alt.LayerChart) and chart.to_dict() == expected


def test_what_a_domain_cuts_off_takes_no_room_in_a_container():
    frame = pd.DataFrame({"t": [*range(100)] * 2, "value": range(200), "town": ["a"] * 100 + ["b"] * 100})
    options = ROLES | {"x": alt.X("t").scale(domain=[80, 100]), "width": "container", "legend": False}
    for chart in (tt.two_tone(frame, **options, controls=True), tt.color_lines(frame, **options)):
        ticks = Picture(chart).items("rule", "axis-tick")
        assert max(tick["x"] for tick in ticks) > 150  # of the 300 pixels that a picture has


@pytest.mark.parametrize(
    ("sort", "said"), [("mean", "mean from 2 to 3, lowest at the top"), ("unusual", "how unusual from 2 to 3")]
)
def test_the_caption_of_the_order_names_the_range_that_it_used(sort, said):
    frame = pd.DataFrame({"a": [1, 2, 3, 4, 5], "b": [5, 4, 3, 2, 1], "c": 0})
    assert f"Sorted by {said}" in Picture(tt.two_tone(frame, sort=sort, sort_range=[2, 3], controls=True)).texts()

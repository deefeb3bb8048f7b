"""Filter, fold, facet and repeat around our marks."""

import functools

import jsonschema
import numpy as np
import pandas as pd
import pytest
import vl_convert

import twotone_vl as tt
from tests.pictures import Picture
from twotone_vl.spec.marks import MARKS
from twotone_vl.spec.schema import spec_schema
from twotone_vl.spec.transforms import transformed


def field(name, **more):
    return {"field": name, **more}


TIMES = pd.date_range("2020-11-20", periods=40, freq="53h")
ROWS = [
    {"i": i, "t": time.isoformat(), "v": i * 7 % 10, "k": "abc"[i % 3], "on": i % 4 == 0, "w": i if i % 5 else None}
    for i, time in enumerate(TIMES)
]
PREDICATES = [
    *(field("v", **{test: 4}) for test in ("equal", "lt", "lte", "gt", "gte")),
    *(field("v", range=ends) for ends in ([2, 5], [None, 3], [7, None])),
    *(field("k", equal="b"), field("k", oneOf=["a", "c"]), field("k", gt="a"), field("v", oneOf=[1, 9])),
    *(field("on", equal=True), field("w", valid=True), field("w", valid=False)),
    {"and": [field("v", gt=2), {"not": field("k", equal="a")}, {"or": [field("i", lt=9), field("i", gt=30)]}]},
    field("t", range=[{"year": 2020, "month": "dec", "date": 5}, {"year": 2021, "month": 1, "date": 9, "hours": 6}]),
    field("t", gte="2021-01-03T00:00:00"),
    *(field("t", timeUnit="year", equal=2021), field("t", timeUnit="month", oneOf=["Jan", "November"])),
    *(field("t", timeUnit="month", range=[2, 11]), field("t", timeUnit="day", equal="Monday")),
    *(field("t", timeUnit="hours", lt=6), field("t", timeUnit="quarter", equal=4), field("t", timeUnit="date", gt=20)),
    field("t", timeUnit="yearmonth", lte={"year": 2020, "month": 12}),
    field("t", timeUnit="monthdate", gt={"month": 12, "date": 10}),
]


def test_filter_and_fold_keep_what_vega_lite_keeps():
    steps = [[{"filter": predicate}] for predicate in PREDICATES]
    steps.append([{"fold": ["v", "i"], "as": ["name", "n"]}, {"filter": field("n", lt=3)}])
    views = [
        {
            "data": {"values": [{**row, "view": n} for row in ROWS]},
            "transform": [*transform, {"calculate": "'@' + datum.view + ' ' + datum.i + '@'", "as": "text"}],
            "mark": {"type": "text", "aria": False},
            "encoding": {"text": field("text")},
        }
        for n, transform in enumerate(steps)
    ]
    kept = np.array([text.split() for text in vl_convert.vegalite_to_svg({"layer": views}).split("@")[1::2]], int)
    for table in (pd.DataFrame(ROWS), pd.DataFrame(ROWS).assign(t=TIMES.tz_localize("Asia/Tokyo"))):
        for n, transform in enumerate(steps):
            assert transformed(table, transform, "$").i.tolist() == kept[kept[:, 0] == n, 1].tolist(), transform


GRID = [
    {"x": x, "y": y, "k": k, "v": top * (x + y) / 4, "w": top * x}
    for k, top in (("small", 10), ("large", 57))
    for y in range(3)
    for x in range(3)
]
SERIES = {"x": field("x"), "y": field("v"), "series": field("y")}
ENCODINGS = {
    "twotone": SERIES,
    "colorlines": SERIES,
    "ribbon": {"x": field("x"), "y": field("y"), "value": field("v")},
    "contours": {"x": field("x"), "y": field("y"), "value": field("v")},
    "weave": {"x": field("x"), "y": field("y"), "variables": [field("v"), field("w")]},
}


@pytest.fixture
def calls(monkeypatch):
    """The table and the options of each builder's call."""
    seen = []

    def recorded(builder):
        @functools.wraps(builder)
        def call(*data, **options):
            seen.append((data[-1], options))
            return builder(*data, **options)

        return call

    for mark in MARKS.values():
        monkeypatch.setattr(tt, mark.builder_name, recorded(mark.builder), raising=False)
    return seen


def expand(spec):
    jsonschema.validate(spec, spec_schema())
    return tt.from_spec({"data": {"values": GRID}, **spec}).to_dict()


@pytest.mark.parametrize("mark", ENCODINGS)
def test_a_facet_gives_each_panel_its_rows_and_the_levels_of_all(mark, calls):
    chart = expand({"mark": {"type": mark, "width": 150}, "encoding": {**ENCODINGS[mark], "column": field("k")}})
    assert [set(table.k) for table, _ in calls] == [{"large"}, {"small"}]
    first, second = (options["levels"] for _, options in calls)
    levels = first["v"] if mark == "weave" else first
    assert first == second and levels[0] == 0 and levels[-2] < 57 <= levels[-1]
    headers = sorted((item["x"], item["text"]) for item in Picture(chart).items("text") if "k: " in str(item["text"]))
    assert [text for _, text in headers] == ["k: large", "k: small"]


def test_one_value_has_one_color_in_every_panel_unless_scales_are_independent():
    rows = [{"k": k, "x": x, "v": v} for k, top in (("a", 11), ("b", 95)) for x, v in enumerate([0, 7, 7, 7, top])]
    inner = {
        "mark": {"type": "twotone", "style": "discrete", "width": 200},
        "encoding": {"x": field("x"), "y": field("v")},
    }
    spec = {"data": {"values": rows}, "facet": {"row": field("k")}, "spec": inner}

    def sevens(spec):
        picture = Picture(expand(spec))
        tops = [round(item["y"]) for item in picture.items("text") if str(item["text"]).startswith("k: ")]
        return {tuple(picture.plot[top + 6, picture.plot.shape[1] - 120]) for top in tops}

    assert len(sevens(spec)) == 1 and (255, 255, 255) not in sevens(spec)
    assert len(sevens({**spec, "resolve": {"scale": {"color": "independent"}}})) == 2


@pytest.mark.parametrize("mark", ["twotone", "colorlines", "dataimage"])
def test_panels_share_the_scale_that_is_chosen_for_them_all(mark):
    # Alone, the first panel would keep a linear scale.
    grown = {"a": [1, 2, 3, 4, 5, 6, 7], "b": [1, 3, 10, 30, 100, 1000, 1e6]}
    rows = [{"k": k, "x": x, "v": v} for k, values in grown.items() for x, v in enumerate(values)]
    roles = {"columns": [field("v")]} if mark == "dataimage" else {"x": field("x"), "y": field("v")}

    def expanded(scale):
        inner = {"mark": {"type": mark, "scale": scale}, "encoding": roles | {"row": field("k")}}
        return expand({"data": {"values": rows}, **inner})

    assert expanded("auto") == expanded("log")


def test_a_grid_of_panels_follows_its_sort_and_leaves_absent_panels_blank(calls):
    rows = [{"x": x, "v": x + 1, "k": k, "n": n} for k, n in (("a", 10), ("a", 9), ("b", 9), (None, 9)) for x in (0, 1)]
    facet = {"row": field("k", sort="descending", title=None), "column": field("n", title="N")}
    layers = [{"mark": "twotone", "encoding": {"y": field("v")}}, {"mark": {"type": "rule", "color": "#123456"}}]
    inner = {"encoding": {"x": field("x", type="quantitative")}, "width": 100, "layer": layers}
    picture = Picture(expand({"data": {"values": rows}, "facet": facet, "spec": inner}))
    assert [(table.k.fillna("")[0], table.n[0]) for table, _ in calls] == [("b", 9), ("a", 9), ("a", 10), ("", 9)]
    assert {"a", "b", "(missing)", "N: 9", "N: 10"} <= set(picture.texts())
    assert sum(item.get("stroke") == "#123456" for item in picture.items("rule")) == len(rows)


@pytest.mark.parametrize(
    ("repeat", "key", "kind", "columns"),
    [
        (["v", "w"], "repeat", "concat", None),
        ({"row": ["v", "w"]}, "row", "concat", 1),
        ({"column": ["v", "w"]}, "column", "concat", 2),
        ({"layer": ["v", "w"]}, "layer", "layer", None),
    ],
)
def test_repeat_draws_each_column_of_the_filtered_rows(repeat, key, kind, columns, calls):
    inner = {"mark": "contours", "encoding": {**ENCODINGS["contours"], "value": field({"repeat": key})}}
    chart = expand({"transform": [{"filter": field("k", equal="small")}], "repeat": repeat, "spec": inner})
    assert [(options["value"], len(table)) for table, options in calls] == [("v", 9), ("w", 9)]
    assert (len(chart[kind]), chart.get("columns")) == (2, columns)


def test_a_view_with_its_own_data_inherits_no_transform(calls):
    own = {"data": {"values": GRID}, "mark": "ribbon", "encoding": ENCODINGS["ribbon"]}
    folded = {"transform": [{"fold": ["v", "w"]}], "mark": "twotone"}
    folded["encoding"] = {"x": field("x"), "y": field("value"), "series": [field("key"), field("y")]}
    expand({"transform": [{"filter": field("k", equal="large")}], "vconcat": [own, folded]})
    assert len(calls[0][0]) == 18
    assert calls[1][0].value.tolist() == [row[key] for row in GRID[9:] for key in "vw"]


def test_channels_and_container_width_reach_the_builder():
    value = field("v", aggregate="max", title="Peak", scale={"domain": [0, 60]})
    encoding = {"x": field("x", title="East", axis={"format": ".2f"}), "y": field("y"), "value": value}
    spec = {"mark": "contours", "encoding": encoding}
    assert {"Peak", "East", "1.00", "60"} <= set(Picture(expand(spec)).texts())
    assert expand({"width": "container", "layer": [spec]})["width"] == "container"
    with pytest.raises(tt.TwoToneError, match="cannot fill the container"):
        expand({"facet": field("k"), "spec": {**spec, "width": "container"}})


def test_strips_share_x_unless_it_is_independent():
    days = {"a": range(1, 11), "b": range(6, 21)}
    rows = [{"k": k, "t": f"2020-03-{day:02}", "v": day} for k in days for day in days[k]]
    encoding = {"x": field("t", axis={"format": "day %d", "values": [{"year": 2020, "month": 3, "date": 8}]})}
    encoding |= {"y": field("v"), "row": field("k")}
    spec = {"data": {"values": rows}, "mark": "twotone", "width": 300, "encoding": encoding}

    def places(spec):
        first, second = (item["x"] for item in Picture(expand(spec)).items("text") if item["text"] == "day 08")
        return first - second

    assert places(spec) == 0
    apart = places({**spec, "resolve": {"scale": {"x": "independent"}}})
    assert apart == pytest.approx(300 * (7 / 10 - 2 / 15), abs=1)


@pytest.mark.parametrize("by", ["variable", "all"])
def test_the_panels_of_a_data_image_share_their_colors(by):
    values = [{"k": k, "v": v} for k, v in zip("aabb", (0, 20, 80, 100), strict=True)]
    mark = {"type": "dataimage", "palette": "grayscale", "scale_by": by, "summary": False}
    spec = {"data": {"values": values}, "mark": mark, "encoding": {"columns": [field("v")], "row": field("k")}}
    fills = [item.get("fill") for item in Picture(expand(spec)).items("rect") if item["height"] in (20, 21)]
    assert sorted(set(fills) - {"transparent"}) == ["#000000", "#333333", "#cccccc", "#ffffff"]


def test_a_data_image_of_ranks_warns_that_its_panels_have_their_own_scales():
    spec = {
        "mark": {"type": "dataimage", "scale": "rank"},
        "encoding": {"columns": [field("v"), field("w")], "row": field("k")},
    }
    with pytest.warns(tt.TwoToneWarning, match="color scale of its own"):
        expand(spec)
    assert {"k: large", "k: small"} <= set(
        Picture(expand({**spec, "resolve": {"scale": {"color": "independent"}}})).texts()
    )

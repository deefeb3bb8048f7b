"""An option that strips, color lines, data images or their tables share has one name, type, default and meaning."""

import json
import re
import typing
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import twotone_vl as tt
from tests.pictures import Picture
from twotone_vl.cli import main
from twotone_vl.options import Length, fits, forms, options_of
from twotone_vl.transforms.rows.order import SORT_WORDS
from twotone_vl.transforms.series.aggregate import Aggregate

STRIPS, LINES, IMAGE = FAMILIES = (
    (tt.two_tone, tt.two_tone_table),
    (tt.color_lines, tt.color_lines_table),
    (tt.data_image, tt.data_image_table),
)
FUNCTIONS = [function for family in FAMILIES for function in family]
USERS = {name: [f for f in FUNCTIONS if name in options_of(f)] for each in FUNCTIONS for name in options_of(each)}
SHARED = sorted(name for name, users in USERS.items() if len(users) > 1)
RELEASE = json.loads((Path(__file__).parent / "release/frozen/surface.json").read_text())["signatures"]

# What an option takes in some functions alone, because the others have nothing that it could mean.
ONLY_IN = {
    "aggregate": {Sequence[Aggregate]: STRIPS},  # a strip for each
    "origin": dict.fromkeys(["first", "mean", "median", "min", "midpoint"], STRIPS + LINES),  # of a series
    "scale": dict.fromkeys(["periodic", "circular"], STRIPS + LINES)
    | dict.fromkeys(["range", "zscore", "rank", "logluv"], IMAGE),
    "scale_by": {"row": IMAGE, "variable": STRIPS + IMAGE},
    "width": dict.fromkeys(["container", Length], (tt.two_tone, tt.color_lines, tt.data_image)),
}

# Two kinds of rows in turn. No two statistics put them in the same order.
TOWNS = pd.DataFrame(
    [[3, 1, 2, 9], [25, 21, 29, 22], [1, 6, 5, 4.5], [20, 28, 27, 26], [4, 2.5, 7, 0], [24, 35, 19, 21.5]],
    columns=["2001", "2002", "2003", "2004"],
).assign(town=["b10", "a", "b2", "E", "c", "d"], zone=list("yyxxyx"), size=[5, 3, 6, 1, 2, 4])
VALUES = TOWNS.iloc[:, :4]
KEYS = {"input": TOWNS.index, "name": [2, 0, 1, 5, 3, 4], "size": TOWNS["size"]}
KEYS |= {"2002": VALUES["2002"], "first": VALUES["2001"], "last": VALUES["2004"]}
KEYS |= {word: VALUES.agg(word, axis=1) for word in ("mean", "median", "min", "max")}


def taken(function, name):
    """The words and types that an option takes, apart from None and a dict by variable."""
    each = [form for form in forms(options_of(function)[name].annotation) if typing.get_origin(form) is not Mapping]
    words = [typing.get_args(form) if typing.get_origin(form) is Literal else [form] for form in each]
    return {word for own in words for word in own} - {type(None)}


@pytest.mark.parametrize("name", sorted(set(SHARED) - {"sort"}))
def test_one_type(name):
    everywhere = set.union(*(taken(function, name) for function in USERS[name]))
    for function in USERS[name]:
        others = {form for form, functions in ONLY_IN.get(name, {}).items() if function not in functions}
        assert taken(function, name) == everywhere - others, function.__name__


def test_every_sort_takes_words_columns_and_lists():
    assert all(fits(sort, options_of(f)["sort"].annotation) for f in USERS["sort"] for sort in (*SORT_WORDS, 1990, [1]))


@pytest.mark.parametrize("name", sorted(set(SHARED) - {"dendrograms"}))  # series have trees only when asked
def test_one_default_unless_the_release_had_several(name):
    defaults = {function.__name__: repr(options_of(function)[name].default) for function in USERS[name]}
    released = {RELEASE[function][name]["default"] for function in defaults if name in RELEASE[function]}
    assert len(set(defaults.values())) == 1 or set(defaults.values()) == released, defaults


@pytest.mark.parametrize(("builder", "table"), FAMILIES)
def test_a_table_has_no_option_or_default_of_its_own(builder, table):
    defaults = [{name: option.default for name, option in options_of(f).items()} for f in (builder, table)]
    assert defaults[1].items() <= defaults[0].items()


def test_all_rows_have_the_same_options():
    ordering = {"sort", "reverse", "group_by", "attributes", "detail", "search"}
    coloring = {"scale", "scale_by", "levels", "origin", "palette", "legend", "value_title", "value_format"}
    drawing = {"width", "title", "label_width", "render", "name"}
    for builder, _ in FAMILIES:
        assert ordering | coloring | drawing <= options_of(builder).keys()
    assert options_of(tt.two_tone_table).keys() - options_of(tt.color_lines_table).keys() == {
        "style", "negative", "wrap", "wrap_start",
    }  # fmt: skip


def orders(**options):
    """The towns from the top down as strips, as color lines and as an image."""
    options |= {"columns": list(VALUES), "attributes": "size", "scale": "linear", "scale_by": "all"}
    lines = tt.color_lines_table(TOWNS, series="town", **options).sort_values("rank").series
    image = tt.data_image_table(TOWNS, label="town", **options).sort_values("row_order").row
    strips = re.search(r"\((.*?)\)", tt.two_tone(TOWNS, series="town", **options).description)[1]
    return [strips.split(", "), lines.unique().tolist(), image.unique().tolist()]


@pytest.mark.parametrize("sort", KEYS)
def test_sort_reverse_and_group_by_mean_the_same(sort):
    keyed = TOWNS.assign(key=KEYS[sort])
    assert orders(sort=sort) == [keyed.sort_values("key").town.tolist()] * 3
    within = keyed.sort_values(["zone", "key"], ascending=[True, False])
    assert orders(sort=sort, reverse=True, group_by="zone") == [within.town.tolist()] * 3


def test_a_list_comes_first_and_the_rest_follow():
    assert orders(sort=["c", "a"]) == [["c", "a", "b10", "b2", "E", "d"]] * 3


def like_rows_are_together(order):
    return sorted(order) == sorted(TOWNS.town) and set(order[:3]) in ({"b10", "b2", "c"}, {"a", "E", "d"})


def test_cluster_and_similarity_put_like_rows_together():
    assert all(map(like_rows_are_together, orders(sort="cluster")))
    assert orders(sort="similarity") == orders(sort="cluster")


@pytest.mark.parametrize(
    ("command", "mark", "role"),
    [("strips", "twotone", "series"), ("lines", "colorlines", "series"), ("image", "dataimage", "label")],
)
def test_cluster_as_a_flag_and_in_a_spec(command, mark, role, tmp_path):
    TOWNS[["town", *VALUES]].to_csv(file := tmp_path / "towns.csv", index=False)
    words = [command, file, f"--{role}", "town", "--sort", "cluster", "-o", tmp_path / "out.json"]
    assert CliRunner().invoke(main, list(map(str, words))).exit_code == 0
    spec = {
        "data": {"values": TOWNS[["town", *VALUES]].to_dict("records")},
        "mark": {"type": mark, "sort": "cluster"},
        "encoding": {role: {"field": "town"}},
    }
    for chart in (json.loads((tmp_path / "out.json").read_text()), tt.from_spec(spec)):
        names = sorted((item["y"], str(item["text"])) for item in Picture(chart).items("text") if "text" in item)
        assert like_rows_are_together([name for _, name in names if name in set(TOWNS.town)])


def test_an_images_sort_is_a_property_or_a_channel_but_not_both():
    spec = {"data": {"values": TOWNS.to_dict("records")}, "mark": {"type": "dataimage", "sort": "cluster"}}
    with pytest.raises(tt.TwoToneError, match="in the encoding too"):
        tt.from_spec(spec | {"encoding": {"sort": {"field": "size"}}})


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"resample": 2, "aggregate": "max"}, [3, 9]),
        ({"smooth": 3, "x_range": [2002, 2003]}, [2, 4]),
        ({"accumulate": "all"}, [3, 4, 6, 15]),
        ({"derive": "diff"}, [np.nan, -2, 1, 7]),
    ],
)
def test_strips_and_lines_change_samples_alike(options, expected):
    for table in (tt.two_tone_table, tt.color_lines_table):
        rows = table(TOWNS[["town", *VALUES]], series="town", **options)
        assert rows.value[rows.series == "b10"].tolist() == pytest.approx(expected, nan_ok=True)

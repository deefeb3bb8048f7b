"""Legends and tick labels of contours, weaves and ribbons, read off the picture as a reader would."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import Picture

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun"]


def labels(picture, where):
    """The texts in one margin, as (text, x, y)."""
    inside = {"top": lambda x, y: y < -8, "bottom": lambda x, y: y > 200, "left": lambda x, y: x < 0 and y > -8}[where]
    texts = [item for item in picture.items("text") if item.get("opacity") != 0 and item.get("text")]
    return [(str(item["text"]), item["x"], item["y"]) for item in texts if inside(item["x"], item["y"])]


def numbers(picture, where):
    found = [(text.replace("−", "-").replace(",", ""), x, y) for text, x, y in labels(picture, where)]
    return [(float(text), x, y) for text, x, y in found if text.lstrip("-").replace(".", "").isdigit()]


def above(picture, x, y, by):
    """The legend's color over a label."""
    left, top = picture.scene["origin"]
    return picture.pixels[round(top + y - by), round(left + x)]


def steps(picture):
    """Each stretch between two of the legend's labels, as its middle value and the place of its middle."""
    return [((a + b) / 2, (x + x2) / 2, y) for (a, x, y), (b, x2, _) in pairwise(numbers(picture, "top")) if b > a]


@pytest.mark.parametrize("options", [{}, {"render": "raster"}, {"levels": [-10, 0, 40]}, {"palette": "viridis_r"}])
def test_each_band_has_the_color_that_the_legend_gives_its_values(options):
    picture = Picture(tt.contours([[-20, 80]] * 2, lines=False, width=500, height=200, **options))
    assert len(steps(picture)) >= 4
    for value, x, y in steps(picture):
        assert above(picture, x, y, 12).tolist() == picture.plot[100, round((value + 20) * 5)].tolist()


def test_each_line_has_the_color_of_its_key():
    picture = Picture(tt.contours([[0, 100]] * 2, levels=[20, 50, 70], filled=False, width=500, height=200))
    strokes = {
        round(item["x"] / 5): item["stroke"] for item in picture.items("line") if item["stroke"] != "transparent"
    }
    keys = [item for kind in ("rect", "symbol") for item in picture.items(kind) if item["y"] < -8]
    assert [level for level, _, _ in numbers(picture, "top")] == [20, 50, 70]
    for level, x, _ in numbers(picture, "top"):
        key = max((key for key in keys if key["x"] < x), key=lambda key: key["x"])
        assert strokes[level] in (key.get("fill"), key.get("stroke"))


def test_each_step_of_a_weave_has_the_color_that_the_legend_gives_its_values():
    rising = np.tile(np.arange(41), (2, 1))
    options = {"levels": [0, 10, 20, 30, 40], "pattern": "stripes", "angle": 0, "grain": 4}
    picture = Picture(tt.weave({"a": rising, "b": 40 - rising}, variables=["a", "b"], width=400, height=200, **options))
    assert [text for text, _, _ in labels(picture, "top") if text in "ab"] == ["a", "b"] and len(steps(picture)) == 8
    for i, (value, x, y) in enumerate(steps(picture)):
        row, column = (2, value * 10) if i < 4 else (6, 400 - value * 10)
        assert above(picture, x, y, 7).tolist() == picture.plot[row, round(column)].tolist()


def test_a_ribbon_has_the_color_of_each_threshold_where_it_has_that_value():
    path = {"x": [0, 1], "y": [0, 0], "v": [-20, 80]}
    picture = Picture(tt.two_tone_ribbon(path, x="x", y="y", value="v", strip_height=16, width=540))
    inner = numbers(picture, "top")[1:-1]
    assert len(inner) >= 3
    for value, x, y in inner:
        assert above(picture, x, y, 16).tolist() == picture.plot[20, round(20 + (value + 20) * 5)].tolist()


@pytest.mark.parametrize(
    ("positions", "peak", "label"),
    [
        (MONTHS, "Apr", "Apr"),
        (range(1990, 1996), 1992, "1992"),
        (pd.date_range("2021-01-01", periods=6, freq="MS"), pd.Timestamp("2021-04-01"), "Apr"),
        (
            pd.date_range("2021-03-01", periods=6, freq="3h", tz="Asia/Tokyo"),
            pd.Timestamp("2021-03-01 09:00+09:00"),
            "09",
        ),
    ],
)
def test_a_peak_lies_at_the_ticks_that_name_its_place(positions, peak, label):
    table = pd.DataFrame(
        [(a, b, int(a == peak and b == 30)) for a in positions for b in range(0, 41, 10)], columns=list("abv")
    )
    size = {"x": "a", "y": "b", "width": 500, "height": 200}
    for chart in (
        tt.contours(table, levels=[0.8], palette=["white", "red"], lines=False, **size),
        tt.weave(table.assign(w=0), variables=["v", "w"], palette=["red", "blue"], grain=1, **size),
    ):
        picture = Picture(chart)
        rows, columns = np.nonzero((picture.plot[:200, :500] == [255, 0, 0]).all(axis=2))
        (x,) = (x for text, x, _ in labels(picture, "bottom") if text.startswith(label))
        (y,) = (y for number, _, y in numbers(picture, "left") if number == 30)
        assert (columns.mean(), rows.mean()) == pytest.approx((x, y), abs=2)


def test_the_corner_of_a_ribbon_lies_at_the_ticks_that_name_its_place():
    path = {"x": [10, 30, 30], "y": [0, 0, 7], "v": [0, 0, 0]}
    options = {"levels": [0, 1], "palette": ["red", "blue"], "strip_height": 4, "width": 400, "height": 200}
    picture = Picture(tt.two_tone_ribbon(path, x="x", y="y", value="v", **options))
    red = (picture.plot[:200, :400] == [255, 0, 0]).all(axis=2)
    (x,) = (x for number, x, _ in numbers(picture, "bottom") if number == 30)
    (y,) = (y for number, _, y in numbers(picture, "left") if number == 0)
    assert (np.flatnonzero(red[100]).mean(), np.flatnonzero(red[:, 200]).mean()) == pytest.approx((x, y), abs=2)

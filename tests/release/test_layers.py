"""A user's layer falls where the first release's manual says.

Each chart is blue with one red patch, and the layer is a green dot at the data of that patch. Only pixels are read, so
nothing here depends on how a chart is built.
"""

import altair as alt
import numpy as np
import pandas as pd
import pytest
import vl_convert
from scipy import ndimage

import twotone_vl as tt
from tests.pictures import decode

pytestmark = pytest.mark.filterwarnings("ignore::twotone_vl.TwoToneWarning")

COLORS = {"levels": [0, 1], "palette": ["#0000ff", "#ff0000"], "legend": False}
NAMES = ["oak", "ash", "fir", "elm"]
YEARS = np.arange(1990, 2000)
HOURS = pd.date_range("2021-03-01", periods=10, freq="h")


def rows(xs, hot=3):
    """Four series of zeros, with a one in 'ash'."""
    ones = [float(name == "ash" and i == hot) for name in NAMES for i in range(len(xs))]
    return pd.concat([pd.DataFrame({"t": xs, "who": name}) for name in NAMES], ignore_index=True).assign(v=ones)


def strips(xs, **options):
    return tt.two_tone(rows(xs), x="t", y="v", series="who", width=300, strip_height=20, **COLORS, **options)


def wrapped(xs, hot, wrap):
    frame = pd.DataFrame({"t": xs, "v": 1.0 * (np.arange(len(xs)) == hot)})
    return tt.two_tone(frame, x="t", y="v", wrap=wrap, width=336, strip_height=20, **COLORS)


def lines(xs, **options):
    frame = rows(xs).assign(size=np.repeat([4, 3, 2, 1], len(xs)))
    return tt.color_lines(frame, x="t", y="v", series="who", width=300, height=80, **COLORS, **options)


def image(**options):
    table = pd.DataFrame({"who": NAMES, "p": [0, 0.02, 0.01, 0], "q": [0, 0, 0, 0.02], "r": [0, 1, 0.01, 0]})
    look = {"palette": COLORS["palette"], "cell_labels": "none", "legend": False, "summary": False}
    return tt.data_image(table, label="who", scale_by="all", width=150, height=120, **look, **options)


def hill(**options):
    heights = np.zeros((6, 8))
    heights[1, 5] = 1
    return tt.contours(heights, **{**COLORS, "levels": [0.5]}, lines=False, labels=False, width=280, **options)


WEAVE = {"variables": ["a", "b"], "threshold": 0.5, "palette": ["#ff0000", "#0000ff"], "legend": False, "width": 280}


def woven_grid():
    cells = pd.DataFrame([{"x": x, "y": y, "a": (x, y) == (30, 2)} for x in (10, 20, 30, 40) for y in (1, 2, 3, 4)])
    return tt.weave(cells.assign(a=1.0 * cells.a, b=1.0 - cells.a), x="x", y="y", pattern="composite", **WEAVE)


def woven_map():
    def square(x, y):
        ring = [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1], [x, y]]
        return {"type": "Feature", "id": f"{x} {y}", "geometry": {"type": "Polygon", "coordinates": [ring]}}

    features = [square(x, y) for x in (10, 11, 12) for y in (0, 1)]
    table = pd.DataFrame({"id": [f["id"] for f in features], "a": [0, 1, 0, 0, 0, 0], "b": [1, 0, 1, 1, 1, 1]})
    return tt.weave({"type": "FeatureCollection", "features": features}, table, key="id", pattern="composite", **WEAVE)


def dot(**place):
    """A green dot, whose fields have names that no chart knows. `row` is a y that numbers rows."""
    frame = pd.DataFrame({f"my_{channel}": [value] for channel, value in place.items()})
    mark = alt.Chart(frame).mark_square(color="#00ff00", opacity=1, size=16)
    fields = {channel: f"my_{channel}" for channel in place if channel != "row"}
    return mark.encode(**fields, **({"y": "my_row:O"} if "row" in place else {}))


def place_in_patch(chart):
    """The dot's distance in pixels from the patch's left, middle and vertical middle."""
    red, green, blue = np.moveaxis(decode(vl_convert.vegalite_to_png(chart.to_dict(validate=False))), 2, 0)
    marked = (green > 200) & (red < 100) & (blue < 100)
    assert marked.any(), "the layer is not drawn"
    patches, _ = ndimage.label((red > 150) & (green < 120) & (blue < 120))
    assert patches.any(), "the chart is not drawn"
    ys, xs = np.nonzero(patches == np.bincount(patches[patches > 0]).argmax())
    y, x = ndimage.center_of_mass(marked)
    return {"left": x - xs.min() + 0.5, "middle": x - (xs.min() + xs.max()) / 2, "y": y - (ys.min() + ys.max()) / 2}


def days(start, n, freq):
    return pd.date_range(start, periods=n, freq=freq)


# The chart, the dot's data, and where in the patch that x lies.
CASES = {
    "strips": (lambda: strips(YEARS), {"x": 1993, "y": "ash"}, "left"),
    "strips as images": (lambda: strips(YEARS, render="raster"), {"x": 1993, "y": "ash"}, "left"),
    "strips, sorted": (lambda: strips(YEARS, sort="max"), {"x": 1993, "y": "ash"}, "left"),
    "strips in columns": (lambda: strips(YEARS, n_columns=2), {"x": 1993, "y": "ash"}, "left"),
    "strips, stretched": (lambda: strips(YEARS).properties(width=500), {"x": 1993, "y": "ash"}, "left"),
    "strips of times": (lambda: strips(HOURS), {"x": HOURS[3], "y": "ash"}, "left"),
    "strips by the wall clock": (lambda: strips(HOURS.tz_localize("Asia/Tokyo")), {"x": HOURS[3], "y": "ash"}, "left"),
    "strips of durations": (lambda: strips(pd.to_timedelta(range(10), "D")), {"x": 72, "y": "ash"}, "left"),
    "wrapped by day": (lambda: wrapped(days("2021-03-01", 96, "h"), 24 + 7, "day"), {"x": 7, "row": 1}, "left"),
    "wrapped by week": (lambda: wrapped(days("2021-03-01", 28, "D"), 7 + 2, "week"), {"x": 2, "row": 1}, "left"),
    "wrapped by year": (lambda: wrapped(days("2020-01-01", 48, "MS"), 12 + 4, "year"), {"x": 4, "row": 1}, "left"),
    "wrapped by number": (lambda: wrapped(np.arange(32), 8 + 5, 8), {"x": 5, "row": 1}, "left"),
    "lines": (lambda: lines(YEARS), {"x": 1993}, "left"),
    "lines as images": (lambda: lines(YEARS, render="raster"), {"x": 1993}, "left"),
    "lines of times": (lambda: lines(HOURS), {"x": HOURS[3]}, "left"),
    "image": (image, {"x": "r", "y": "ash"}, "middle"),
    "image as images": (lambda: image(render="raster"), {"x": "r", "y": "ash"}, "middle"),
    "image with groups": (lambda: image(groups=2, column_groups=2), {"x": "r", "y": "ash"}, "middle"),
    "contours": (hill, {"x": 5, "y": 1}, "middle"),
    "contours from the top": (lambda: hill(first_row="top"), {"x": 5, "y": 4}, "middle"),
    "contours with an extent": (lambda: hill(extent=[100, 170, 0, 50]), {"x": 150, "y": 10}, "middle"),
    "contours, resized": (lambda: hill().properties(width=400).interactive(), {"x": 5, "y": 1}, "middle"),
    "weave on a grid": (woven_grid, {"x": 30, "y": 2}, "middle"),
    "weave on a map": (woven_map, {"longitude": 10.5, "latitude": 1.5}, "middle"),
}


@pytest.mark.parametrize("name", CASES)
def test_a_layer_falls_on_its_data(name):
    build, place, anchor = CASES[name]
    chart = build()
    assert isinstance(chart, alt.LayerChart)
    offsets = place_in_patch(chart + dot(**place))
    assert abs(offsets[anchor]) <= 2, offsets
    assert list(place) == ["x"] or abs(offsets["y"]) <= 2, offsets


def test_a_layer_on_other_data_is_told_apart():
    offsets = place_in_patch(strips(YEARS) + dot(x=1995, y="fir"))
    assert min(map(abs, offsets.values())) > 15


def test_strips_on_a_map_take_pixels():
    frame = rows(YEARS).assign(lon=np.repeat([0, 5, 10, 15], 10), lat=np.repeat([40, 45, 42, 48], 10))
    chart = tt.two_tone(frame, x="t", y="v", series="who", longitude="lon", latitude="lat", map_width=400, **COLORS)
    layered = chart + dot(x=50, y=20) + dot(x=150, y=80)
    red, green, blue = np.moveaxis(decode(vl_convert.vegalite_to_png(layered.to_dict(validate=False))), 2, 0)
    dots, _ = ndimage.label((green > 200) & (red < 100) & (blue < 100))
    first, second = np.array(ndimage.center_of_mass(dots > 0, dots, [1, 2]))
    assert second - first == pytest.approx([60, 100], abs=1)


def test_the_other_return_types():
    assert isinstance(strips(YEARS, overview=True), alt.VConcatChart)
    assert isinstance(lines(YEARS, attributes="size", views="curves"), alt.LayerChart)
    assert isinstance(
        tt.two_tone_ribbon({"x": [0, 1], "y": [0, 1], "v": [1, 2]}, x="x", y="y", value="v"), alt.LayerChart
    )
    assert isinstance(tt.palettes.check("viridis").chart(), alt.LayerChart)

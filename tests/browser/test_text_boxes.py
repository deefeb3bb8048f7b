"""No text overlaps another or is cut: in a figure at any font size, or in a container of any width."""

import functools
from unittest import mock

import altair as alt
import pytest

import twotone_vl as tt
from gallery.catalog import find_examples
from gallery.render import run
from tests.text_boxes import Drawn, Sheet

pytestmark = pytest.mark.filterwarnings("ignore::twotone_vl.TwoToneWarning")

BUILDERS = ("two_tone", "color_lines", "data_image", "contours", "weave", "two_tone_ribbon")
LEFT_OUT = ("width", "height", "map_width", "strip_height", "gap", "label_width", "n_columns", "link")
EXAMPLES = {example.name: example for example in find_examples() if set(example.calls) & set(BUILDERS)}
QUICK = ("strips_search", "image_states", "contours_one_level")
NAMES = [pytest.param(name, marks=[] if name in QUICK else pytest.mark.slow) for name in EXAMPLES]


@pytest.fixture(scope="module")
def sheet(browser):
    yield (sheet := Sheet(browser))
    sheet.page.close()


@functools.cache
def last_call(name):
    """An example's last call of a builder, without its sizes and its links to other charts."""
    calls = []

    def record(builder, *data, **options):
        calls.append(functools.partial(builder, *data, **{key: options[key] for key in options.keys() - LEFT_OUT}))
        return builder(*data, **options)

    with mock.patch.multiple(tt, **{each: functools.partial(record, getattr(tt, each)) for each in BUILDERS}):
        run(EXAMPLES[name])
    return calls[-1]


@pytest.mark.parametrize(("millimetres", "points"), [(120, 5), (280, 16)])
@pytest.mark.parametrize("name", NAMES)
def test_a_figure(sheet, name, millimetres, points):
    drawn = sheet.picture(last_call(name)(width=f"{millimetres}mm", font_size=points))
    assert drawn.faults() == []
    assert drawn.width / 96 * 25.4 == pytest.approx(millimetres, abs=0.2)
    assert {size for _, size, _ in drawn.lines} <= {round(points * share, 2) for share in (1, 1.1, 1.3)}


@pytest.mark.parametrize("name", [name for name in NAMES if name.values != ("strips_map",)])  # which has a fixed size
def test_a_container(sheet, name):
    call = last_call(name)
    chart = call(width="container")
    for width in (320, 600, 1600):
        assert (width, sheet.live(chart, width).faults()) == (width, [])
        assert sheet.plot_width >= width / 2 or call.keywords.get("layout") == "matrix"  # whose names stay whole


def test_all_tools_fit_a_phone(sheet):
    drawn = sheet.live(last_call("strips_search")(width="container", controls=True, search=True), 390)
    assert drawn.faults() == [] and sheet.plot_width >= 195
    assert {"reverse", "reset"} <= set(drawn.texts) and drawn.has("a double-click clears.")


def test_ranges_side_columns_and_the_last_label_keep_apart(sheet):
    table = {"year": list(range(2000, 2021)) * 2, "v": list(range(42)), "name": ["a"] * 21 + ["b"] * 21}
    table["kind of station"] = table["name"]
    x = alt.X("year").scale(domain=[2000, 2020]).axis(orient="top")
    chart = tt.two_tone(table, x=x, y="v", series="name", scale_by="series", attributes="kind of station")
    drawn = sheet.picture(chart)
    assert drawn.faults() == [] and {"2020", "kind of station"} <= set(drawn.texts) and drawn.has("0 to 2")


@pytest.mark.parametrize("width", [320, 1600])
def test_a_drag_in_a_view_brushes_the_same_lines_below_as_beside(sheet, width):
    """Ten level curves, at 0 to 9. The drag runs between the labels of two of their values."""
    table = {"x": [0, 1] * 10, "v": [i // 2 for i in range(20)], "name": [f"n{i // 2}" for i in range(20)]}
    chart = tt.color_lines(table, x="x", y="v", series="name", views="curves", legend=False, width="container")
    labels = {text: corners for text, _, corners in sheet.live(chart, width).lines}
    (x, top), (_, bottom) = labels["6"][1], labels["2"][2]
    sheet.page.mouse.move(x + 40, top - 1)
    sheet.page.mouse.down()
    sheet.page.mouse.move(x + 50, bottom + 1, steps=3)
    sheet.page.mouse.up()
    sheet.page.get_by_text("5 of 10 lines brushed").wait_for()


@pytest.mark.slow
def test_a_map_keeps_its_legends_as_the_window_changes(sheet):
    sheet.live(last_call("weave_states")(width="container"), 330)
    for width in (320, 500):
        sheet.page.set_viewport_size({"width": width, "height": 700})
        sheet.page.wait_for_function("width => document.querySelector('svg').clientWidth == width", arg=width)
        assert sheet.page.locator("svg").bounding_box()["height"] > 0.6 * width + 100  # the map, and its legends


def test_faults_are_found():
    def line(text, x):
        return text, 10, [(x, 0), (x + 20, 0), (x + 20, 7), (x, 7)]

    assert Drawn(50, 10, [line("a", 0), line("b", 15), line("c", 40)]).faults() == ["'c' is cut", "'a' overlaps 'b'"]

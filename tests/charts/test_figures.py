"""A length is the size of the whole figure in every format, and `font_size=`, `note=` and `caption` work everywhere."""

import io
import re
import warnings

import altair as alt
import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from PIL import Image

import twotone_vl as tt
from tests.pictures import Picture
from twotone_vl.charts.panels import fit_figures
from twotone_vl.cli import main

WAVES = pd.DataFrame(
    [(f"station {name}", x, np.sin(x / 5 + i) + i) for i, name in enumerate("abcde") for x in range(20)],
    columns=["name", "x", "v"],
)
SERIES = {"x": "x", "y": "v", "series": "name"}
TABLE = pd.DataFrame(np.random.default_rng(0).normal(size=(25, 4)), [f"gene {i}" for i in range(25)], list("pqrs"))
NORTH, EAST = np.mgrid[0:20, 0:30]
BUILDERS = {
    "strips": lambda **options: tt.two_tone(WAVES, **SERIES, **options),
    "lines": lambda **options: tt.color_lines(WAVES, **SERIES, **options),
    "image": lambda **options: tt.data_image(TABLE, **options),
    "contours": lambda **options: tt.contours(NORTH * EAST, **options),
    "weave": lambda **options: tt.weave({"n": NORTH, "e": EAST}, variables=["n", "e"], **options),
    "ribbon": lambda **options: tt.two_tone_ribbon(WAVES.head(20), x="x", y="v", value="v", **options),
}
strips, image = BUILDERS["strips"], BUILDERS["image"]


def saved(chart, kind, **options):
    tt.save(chart, file := io.BytesIO(), format=kind, **options)
    return file.getvalue()


def millimetres(chart, kind="svg"):
    content = saved(chart, kind)
    if kind == "png":
        picture = Image.open(io.BytesIO(content))
        return [25.4 * side / dpi for side, dpi in zip(picture.size, picture.info["dpi"], strict=True)]
    pattern = rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)" if kind == "pdf" else rb'width="([\d.]+)pt" height="([\d.]+)pt"'
    return [float(points) * 25.4 / 72 for points in re.search(pattern, content).groups()]


def about(*sides):
    return pytest.approx(list(sides), abs=0.2)


@pytest.mark.parametrize("name", BUILDERS)
def test_a_figure_has_its_size_and_its_points(name):
    chart = BUILDERS[name](width="89mm", height="3.5in", font_size=6, title="A title")
    assert millimetres(chart) == about(89, 88.9)
    texts = (item for item in Picture(chart).items("text") if str(item.get("text") or "").strip())
    assert {6, 7.8} <= {item["fontSize"] for item in texts} <= {6, 6.6, 7.8}


def test_pdf_and_png_have_the_size_too_and_rects_are_vectors():
    chart = strips(width="8.9cm", height="170pt", font_size=7, render="rects")
    assert millimetres(chart, "pdf") == about(89, 60)
    assert millimetres(chart, "png") == about(89, 60)
    assert Image.open(io.BytesIO(saved(chart, "png"))).width == round(252 / 72 * 300)
    assert b"/Image" not in saved(chart, "pdf").replace(b"/ImageC", b"").replace(b"/ImageB", b"")


def test_a_journals_column_names_25_rows():
    assert set(TABLE.index) <= set(Picture(image(width="89mm", height="110mm", font_size=6)).texts("axis-label"))


@pytest.mark.parametrize(
    "options", [{"n_columns": 2}, {"wrap": 5}, {"overview": True}, {"scale_by": "series"}], ids=str
)
def test_strips_fit_in_any_layout(options):
    assert millimetres(strips(width="120mm", height="100mm", font_size=7, **options)) == about(120, 100)


def test_what_is_added_later_is_fitted_too():
    chart = strips(width="89mm", height="60mm", font_size=6).properties(title="Later")
    assert millimetres(chart.configure_axis(labelFontSize=8)) == about(89, 60)


def test_a_figure_may_follow_the_selections_of_the_chart_beside_it():
    pick, zoom = alt.selection_point("pick", fields=["name"]), alt.selection_interval("zoom", encodings=["x"])
    dots = alt.Chart(WAVES, width=50, height=20).mark_point().encode(alt.X("x:Q").axis(None)).add_params(pick, zoom)
    x = alt.X("x").scale(domain=zoom)
    lines = tt.color_lines(WAVES, **SERIES | {"x": x}, link="pick", width="89mm", font_size=6)
    assert millimetres(lines & dots)[0] == pytest.approx(89, abs=0.4)


def test_a_facet_of_a_figure_is_refused():
    with pytest.raises(tt.TwoToneError, match="A facet repeats"):
        saved(strips(width="89mm").facet(row="name:N"), "svg")


def placed(chart):
    """The x and y of each title, and of each panel's plot."""
    fit_figures(spec := chart.to_dict())
    picture = Picture(spec)
    panels = [item for item in picture.items("group", "scope") if item.get("width", 0) > 50 < item["height"]][:2]
    return [
        [(round(item["x"]), round(item["y"])) for item in own] for own in (picture.items("text", "title-text"), panels)
    ]


def test_panels_side_by_side_add_up_and_are_aligned():
    common = {"height": "100mm", "font_size": 6}
    both = image(width="83mm", title="a", **common) | strips(width="100mm", title="b", **common)
    assert millimetres(both) == about(183, 100)
    for (_, one), (_, other) in placed(both):
        assert one == other


def test_panels_over_each_other_add_up_and_are_aligned():
    common = {"width": "89mm", "font_size": 6}
    both = BUILDERS["contours"](height="60mm", title="a", **common) & strips(height="60mm", title="b", **common)
    assert millimetres(both) == about(89, 120)
    for (one, _), (other, _) in placed(both):
        assert one == other


@pytest.mark.parametrize("side", ["width", "height"])
def test_the_error_names_a_size_that_fits(side):
    with pytest.raises(tt.TwoToneError, match="does not fit") as error:
        strips(**{side: "15mm"}, font_size=8)
    least = int(re.search(rf"{side}='(\d+)mm'", str(error.value))[1])
    assert millimetres(strips(**{side: f"{least}mm"}, font_size=8))[side == "height"] == pytest.approx(least, abs=0.2)
    with pytest.raises(tt.TwoToneError, match="does not fit"):
        strips(**{side: f"{least - 1}mm"}, font_size=8)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"width": "89"}, "a length with its unit"),
        ({"width": "0mm"}, "a length with its unit"),
        ({"width": "container", "height": "60mm"}, "no size on paper"),
        ({"height": 100, "strip_height": 20}, "Leave one of them out"),
        ({"height": 8}, "Use height=10 or more"),
    ],
)
def test_sizes_that_make_no_sense_are_refused(options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        strips(**options)


def test_a_warning_is_given_once_however_many_drafts():
    with warnings.catch_warnings(record=True, action="always") as caught:
        strips(width="89mm", link="other")
    assert len(caught) == 1 and "link=" in str(caught[0].message)


def test_the_layout_follows_the_themes_font():
    @alt.theme.register("large", enable=False)
    def large():
        return {"config": {"axis": {"labelFontSize": 16}}}

    with alt.theme.enable("large"):
        names = [item for item in Picture(strips()).items("text", "axis-label") if "station" in item["text"]]
    alt.theme.unregister("large")
    assert len(names) == 5 and np.diff([item["y"] for item in names]).min() >= 16


@pytest.mark.parametrize("name", BUILDERS)
def test_a_note_takes_the_place_of_the_notes_and_the_caption_stays(name):
    build = BUILDERS[name]
    caption = tt.caption(build())
    assert caption.endswith(".") and caption == tt.caption(build(note=False, legend=False))
    texts = " ".join(Picture(build(note="Mine </script>")).texts())
    assert "Mine </script>" in texts and caption not in texts


def test_the_caption_is_what_the_notes_say():
    chart = strips(smooth=3)
    assert tt.caption(chart) in " ".join(Picture(chart).texts())
    assert tt.caption(chart) not in " ".join(Picture(strips(smooth=3, note=False)).texts())
    assert tt.caption(chart | image() | chart).splitlines() == [tt.caption(chart), tt.caption(image())]
    with pytest.raises(tt.TwoToneError, match="no such part"):
        tt.caption(alt.Chart(WAVES).mark_point())


def test_a_picture_holds_nothing_for_a_page():
    charts = strips(controls=True, brush_series=["station a"]), tt.data_image(TABLE.assign(id=range(25)))
    texts = " ".join(text for chart in charts for text in Picture(chart).texts())
    assert "1 of 5 strips brushed" in texts
    assert not re.search("hover|[Ss]ort|order|[Dd]rag|[Cc]lick|reset", texts)


def test_flags_and_specs_take_lengths(tmp_path):
    WAVES.to_csv(table := tmp_path / "waves.csv", index=False)
    flags = ["--width", "89mm", "--height", "50mm", "--font-size", "6.5", "--note", "Mine, too"]
    result = CliRunner().invoke(main, ["strips", str(table), *flags, "-o", str(output := tmp_path / "waves.svg")])
    assert result.exit_code == 0 and result.output.count("Using") == 1, result.output
    assert 'width="252pt" height="142pt"' in output.read_text() and "Mine, too" in output.read_text()
    encoding = {channel: {"field": field} for channel, field in SERIES.items()}
    mark = {"type": "twotone", "width": "89mm", "font_size": 6, "note": False}
    spec = {"data": {"values": WAVES.to_dict("records")}, "mark": mark, "height": "50mm", "encoding": encoding}
    assert millimetres(tt.from_spec(spec)) == about(89, 50)
    assert tt.caption(tt.from_spec(spec)) == tt.caption(strips())

from pathlib import Path

import altair as alt
import pytest

import twotone_vl as tt

SPECS = Path(__file__).parents[2] / "specs"
GUIDE_FILLS = """(function walk(mark) {
    if (mark.marktype == 'group') return mark.items.flatMap(group => group.items.flatMap(walk));
    return mark.marktype == 'text' ? mark.items.filter(item => item.text).map(item => [item.text, item.fill]) : [];
})(view.scenegraph().root)"""


@pytest.mark.parametrize("mark", ["twotone", "ribbon", "colorlines", "dataimage", "contours", "weave"])
@pytest.mark.slow
def test_charts_and_their_page_follow_a_dark_theme(open_chart, tmp_path, mark):
    with alt.theme.enable("dark"):
        tt.save(tt.from_spec(SPECS / f"{mark}.json"), tmp_path / "dark.html")
    page = open_chart(tmp_path / "dark.html")
    assert page.page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(51, 51, 51)"
    # Numbers may lie on a cell or a band, and then take their color from it. Words lie on the background.
    assert {fill for text, fill in page.view(GUIDE_FILLS) if any(map(str.isalpha, str(text)))} == {"#fff"}

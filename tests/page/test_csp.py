"""Pages under a Content-Security-Policy that forbids eval."""

import altair as alt
import pytest

import twotone_vl as tt
from twotone_vl.export import vega_bundle

TOWNS = {"town": ['a, "b"', "c", "d"], "Jan": [1, 2, None], "Feb": [7, 5, 8], "Mar": [2, 3, 1]}
OWN = alt.InlineData('a;b\r\n1;"x;\n""y"""\r\n2\r\n', format={"type": "dsv", "delimiter": ";"})
CHART = alt.vconcat(
    tt.two_tone(TOWNS, series="town", width=200),
    tt.color_lines(TOWNS, series="town", width=200),
    tt.data_image(TOWNS, label="town"),
    tt.contours([[0, 1], [2, 4]], width=100),
    alt.Chart(OWN).mark_bar().encode(x="a:Q", y="b:N"),
)


def policy(sources):
    return f'<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="script-src {sources}">'


@pytest.mark.parametrize("own_page", [False, True])
def test_the_chart_is_the_same_without_eval(open_chart, tmp_path, own_page):
    def drawn(csp):
        path = tmp_path / f"{csp}.html"
        if own_page:
            tt.save(CHART, spec := tmp_path / "chart.json", csp=csp)
            start = f"window.chart = vegaEmbed('#vis', {spec.read_text()}, {{renderer: 'canvas'}})"
            (tmp_path / f"{csp}.js").write_text(f"{vega_bundle()};{start}")
            head = policy("file:" if csp else "file: 'unsafe-eval'")
            path.write_text(f'{head}<div id="vis"></div><script src="{csp}.js"></script>')
        else:
            tt.save(CHART, path, csp=csp)
            path.write_text(path.read_text().replace("<head>", "<head>" + policy("'unsafe-inline'") * csp, 1))
        return open_chart(path).view("view.toImageURL('png')")

    assert drawn(csp=True) == drawn(csp=False)

"""Numbers and dates follow the locale in which a chart is shown."""

import io

import altair as alt
import pytest
import vl_convert

import twotone_vl as tt
from tests.pictures import Picture
from twotone_vl.charts.vega.locale import in_locale, marks_in_locale
from twotone_vl.charts.vega.text import value_text

GERMAN = {"number": vl_convert.get_format_locale("de-DE"), "time": vl_convert.get_time_format_locale("de-DE")}


def written(expressions, **config):
    mark = {"type": "text", "text": {"expr": f"join([{','.join(expressions)}], ';')"}}
    return Picture({"data": {"values": [{}]}, "mark": mark, "config": config}).texts("mark")[0].split(";")


def test_labels_are_the_same_in_english_and_change_in_german():
    labels = ["−1,250.50", "2.5M", "1.5e−7", "2020", "May 5, 2021", "Sun", "00:00:01.500", ""]
    assert written(map(in_locale, labels)) == labels
    german = ["−1.250,50", "2,5M", "1,5e−7", "2020", "Mai 5, 2021", "So", "00:00:01.500", ""]
    assert written(map(in_locale, labels), locale=GERMAN) == german
    texts = ["1,234,567.5", "−0.5 to 1.5, SD 1,000", "v1.2"]
    marked = [marks_in_locale(repr(text)) for text in texts]
    assert written(marked) == texts
    assert written(marked, locale=GERMAN) == ["1.234.567,5", "−0,5 to 1,5, SD 1.000", "v1.2"]


def test_tooltips_have_the_locales_point_but_leave_names_alone():
    assert written(map(value_text, ["-1349.25", "'St. Louis'"]), locale=GERMAN) == ["-1349,25", "St. Louis"]


def test_embed_options_reach_the_legend_and_labels_of_a_saved_picture(monkeypatch):
    chart, svg = tt.contours([[0, 3000], [0, 3000]], levels=[1250.5]), io.BytesIO()
    monkeypatch.setitem(alt.renderers.options, "embed_options", {"formatLocale": "de-DE"})
    tt.save(chart, svg, format="svg")
    assert svg.getvalue().count(b">1.250,5<") > 1 and b">1,250.5<" not in svg.getvalue()
    monkeypatch.setitem(alt.renderers.options, "embed_options", {"formatLocale": "xx"})
    with pytest.raises(tt.TwoToneError, match="Unknown formatLocale 'xx'"):
        tt.save(chart, svg, format="svg")

"""Numbers and dates follow the locale in which a chart is shown."""

import vl_convert

from tests.pictures import Picture
from twotone_vl.charts.vega.locale import in_locale, marks_in_locale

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

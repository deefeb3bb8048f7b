"""What charts do for their hosts, without the hosts. `make test-hosts` runs the real ones."""

import pickle
import re
import sys
from types import SimpleNamespace

import altair as alt
import pandas as pd
import pytest
import vl_convert

import twotone_vl as tt
from twotone_vl.export.page import VEGA_LITE

TOWNS = {"town": ["a", 'b, "B"', "c", "d"], "Jan": [1, 2, None, 4], "Feb": [7, 5, 8, 6]}


@pytest.fixture
def streamlit(monkeypatch):
    monkeypatch.setitem(sys.modules, "streamlit", SimpleNamespace())


@pytest.mark.parametrize("builder", [tt.two_tone, tt.color_lines])
def test_hosts_that_want_tables_get_the_same_chart_as_records(monkeypatch, builder):
    table = pd.DataFrame(TOWNS).melt("town").assign(day=lambda t: pd.to_datetime("2024 " + t.variable, format="%Y %b"))
    chart = builder(table, x="day", y="value", series="town")
    plain = chart.to_dict()
    monkeypatch.setitem(sys.modules, "panel", SimpleNamespace())
    spec = chart.to_dict()
    assert [type(data) for data in plain["datasets"].values()] == [str]
    assert {record["town"] for record in spec["datasets"][spec["data"]["name"]]} == set(TOWNS["town"])
    before, after = (vl_convert.vegalite_to_png(each, vl_version=VEGA_LITE) for each in (plain, spec))
    assert before == after


def test_in_streamlit_charts_keep_their_size_and_still_combine(streamlit):
    lines, field = tt.color_lines(TOWNS, series="town"), tt.contours([[0, 1], [2, 3]], width=300)
    assert lines.to_dict()["autosize"]["type"] == "fit-x"
    assert lines.properties(autosize="pad").to_dict()["autosize"] == "pad"
    assert field.to_dict()["hconcat"][0]["width"] == 300
    assert "autosize" not in (both := (lines | field).to_dict())
    assert ">Feb<" in vl_convert.vegalite_to_svg(both, vl_version=VEGA_LITE)


def test_the_brush_is_read_from_streamlits_event(streamlit):
    lines = tt.color_lines(TOWNS, series="town", name="view", sort="Feb", brush=[0.5, 1])
    assert tt.brushed_series({"selection": {"view_brush": {}}}, lines) == ["a", "c"]
    cleared = {"selection": {"view_brush": [{"__stores": {"view_brushed": []}}]}}
    assert tt.brushed_series(cleared, lines) == TOWNS["town"]
    with pytest.raises(tt.TwoToneError, match=r"brushed_series\(event, chart\)"):
        tt.brushed_series(cleared)
    with pytest.raises(tt.TwoToneError, match=r"no selection 'view_brush'.*selection_mode="):
        tt.brushed_series({"selection": {"mine": {}}}, lines)


@pytest.mark.parametrize("host", ["streamlit", "shiny"])
def test_a_host_knows_a_chart_by_its_type_and_can_cache_it(monkeypatch, host):
    monkeypatch.setitem(sys.modules, host, SimpleNamespace())
    chart = tt.color_lines(TOWNS, series="town")
    assert re.fullmatch(r"altair\.vegalite\.v\d\.api\.\w*Chart", f"{type(chart).__module__}.{type(chart).__name__}")
    assert pickle.loads(pickle.dumps(chart)).to_dict() == chart.to_dict()


def test_elsewhere_a_chart_has_no_selection_for_hosts():
    assert '"view_brush"' not in tt.color_lines(TOWNS, series="town", name="view").to_json()


def test_vegafusion_gets_a_warning_only_for_a_chart_that_it_may_break():
    with alt.data_transformers.enable("vegafusion"):
        tt.contours([[0, 1], [2, 3]])
        for builder, options in ((tt.color_lines, {}), (tt.two_tone, {}), (tt.two_tone, {"overview": True})):
            with pytest.warns(tt.TwoToneWarning, match="VegaFusion is enabled"):
                builder(TOWNS, series="town", **options)

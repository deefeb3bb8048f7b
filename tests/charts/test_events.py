"""`events=` on strips and color lines. Days are 10 pixels wide, so places can be worked out by hand."""

import itertools
import json

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import twotone_vl as tt
from tests.pictures import Picture
from twotone_vl.charts.vega.text import text_width
from twotone_vl.cli import main

DAYS = pd.date_range("2024-01-01", periods=28, name="day")  # from a Monday
FRAME = pd.concat([pd.DataFrame({"day": DAYS, "host": host, "v": v}) for host, v in (("b", 2), ("a", 1))])
EVENTS = [
    {"start": "2024-01-04", "label": "release"},
    {"start": "2024-01-13", "end": "2024-01-17", "label": "outage </script>", "host": "a"},
]
OPTIONS = {"x": "day", "y": "v", "series": "host", "events": EVENTS}


def frames(picture):
    """The left, right, top and bottom of each event's black line."""
    boxes = [item for item in picture.items("rect", "mark") if item.get("stroke") == "#000000"]
    return sorted(
        (int(b["x"]), int(b["x"] + b["width"]), int(np.ceil(b["y"])), int(b["y"] + b["height"])) for b in boxes
    )


@pytest.mark.parametrize("render", ["rects", "raster"])
def test_events_cross_all_rows_or_their_own(render):
    strips = tt.two_tone(FRAME, **OPTIONS, width=280, render=render)
    picture = Picture(strips)
    assert frames(picture) == [(30, 30, -3, 28), (120, 160, 14, 26)]
    assert {item["text"]: item["x"] for item in picture.items("text", "mark")[:2]} == {
        "release": 30,
        "a: outage </script>": 120,
    }
    assert frames(Picture(strips.transform_filter("datum.host == 'b'"))) == [(30, 30, -3, 14)]
    lines = tt.color_lines(FRAME, **OPTIONS, width=280, height=40, sort="mean", render=render)
    assert frames(Picture(lines)) == [(30, 30, -3, 42), (120, 160, 0, 20)]


@pytest.mark.parametrize("render", ["rects", "raster"])
def test_a_wrapped_span_goes_on_in_the_next_row(render):
    picture = Picture(tt.two_tone(FRAME, **OPTIONS, wrap="week", width=70, render=render))
    assert frames(picture) == [(30, 30, 0, 12), (88, 108, 28, 40), (118, 118, 0, 12), (138, 158, 14, 26)]
    labels = {item["text"]: (item["x"], item["y"]) for item in picture.items("text", "mark") if item["x"] > 158}
    assert labels == {"release": (164, 6), "a: outage </script>": (164, 20)}


@pytest.mark.parametrize("width", [280, 140])
def test_labels_do_not_collide(width):
    events = [{"start": DAYS[day], "label": f"version {day}"} for day in (0, 1, 1, 2, 9, 17, 25)]
    chart = tt.two_tone(FRAME, **OPTIONS | {"events": events}, width=280).properties(width=width)
    labels = [item for item in Picture(chart).items("text", "mark") if str(item["text"]).startswith("version")]
    assert len(labels) == len(events)
    for left, right in itertools.combinations(sorted(labels, key=lambda item: item["x"]), 2):
        assert (
            abs(left["y"] - right["y"]) >= 12 or left["x"] + min(text_width(left["text"]), left["limit"]) < right["x"]
        )


@pytest.mark.parametrize(
    ("events", "message"),
    [
        ([{"when": "2024-01-04", "label": "a"}], "'start' and 'label'.*It has 'when'"),
        ([{"start": "2024-01-04", "end": "2024-01-02", "label": "late"}], "'late'.*end before"),
        ([{"start": "2024-01-04", "label": "a", "host": "c"}], "Unknown series in events= 'c'"),
        ([{"start": 3, "label": "a"}], "3 is not a time"),
        ([{"start": "2025-01-04", "label": "later"}], "Left out 1 event beyond the data: 'later'"),
        ([{"start": "2024-01-04", "label": "a", "stop": "2024-01-06"}], "'stop' of events= have no effect"),
    ],
)
def test_bad_events_are_named(events, message):
    with pytest.raises((tt.TwoToneError, tt.TwoToneWarning), match=message):
        tt.two_tone(FRAME, **OPTIONS | {"events": events})


def test_events_come_from_a_flag_or_a_spec(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    FRAME.to_csv("hosts.csv", index=False)
    pd.DataFrame(EVENTS).to_csv("events.csv", index=False)
    command = ["strips", "hosts.csv", "--events", "events.csv", "--width", "280", "-o"]
    assert CliRunner().invoke(main, [*command, "chart.json"]).exit_code == 0
    assert CliRunner().invoke(main, [*command, "events.csv"]).exit_code == 2
    encoding = {name: {"field": OPTIONS[name]} for name in ("x", "y", "series")}
    spec = {"data": {"url": "hosts.csv"}, "encoding": encoding}
    charts = [
        tt.from_spec(spec | {"mark": {"type": "twotone", "width": 280, "events": e}}) for e in (EVENTS, "events.csv")
    ]
    for chart in (json.loads((tmp_path / "chart.json").read_text()), *charts):
        assert frames(Picture(chart)) == [(30, 30, -3, 28), (120, 160, 14, 26)]

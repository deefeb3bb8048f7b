"""A reader can tell the full date of every tick from the rendered labels alone."""

import datetime as dt
import re
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import Picture
from twotone_vl.charts.guides.time_axis import time_labels
from twotone_vl.charts.vega.text import text_width
from twotone_vl.data.times.dates import MONTHS

NAMES = [month[:3] for month in MONTHS]


def read(labels):
    """The time of each label, for a reader who takes what a label leaves out from the one before it."""
    times, year, month, day = [], None, None, None
    for label in labels:
        text = " ".join(label) if isinstance(label, list) else label
        clock = re.search(r"(\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?", text)
        rest = text.replace(clock[0], "") if clock else text
        if named := re.search(r"([A-Z][a-z]{2})(?: (\d\d?)\b)?", rest):
            month, day = NAMES.index(named[1]) + 1, int(named[2] or 1)
        elif rest.strip():
            assert len(rest) == 4, "a day has its month"
            month, day = 1, 1
        year = int(found[0]) if (found := re.search(r"\d{4}", rest)) else year
        hours, minutes, seconds, thousandths = (int(part or 0) for part in (clock.groups() if clock else [0] * 4))
        times.append(dt.datetime(year, month, day, hours, minutes, seconds, 1000 * thousandths))
    return times


def shown(picture):
    return [item for item in picture.items("text", "axis-label") if item["opacity"] and item["text"]]


def date_time(time):
    parts = time.year, time.month, time.day, time.hour, time.minute, time.second, time.microsecond // 1000
    return dict(zip(("year", "month", "date", "hours", "minutes", "seconds", "milliseconds"), parts, strict=True))


@pytest.mark.parametrize("seed", range(60))
def test_every_tick_can_be_dated_at_any_span_zoom_and_width(seed):
    random = np.random.default_rng(seed)
    seconds = 2 * 10 ** (9.7 * (seed + random.random()) / 60)  # up to three centuries
    width, on_top, joined = int(random.integers(260, 1600)), seed % 2 == 0, seed % 3 == 0
    span = dt.timedelta(seconds=round(seconds))
    start = dt.datetime(int(random.integers(1990, 2030)), 1, 1) - dt.timedelta(seconds=round(seconds * random.random()))
    zoom = random.choice([1, 1, 0.4, 3, 500])
    planned = width if joined else width * random.choice([1, 0.5, 2.5])
    axis = time_labels(seconds * 1e6 * zoom, on_top, planned) | {"orient": "top" if on_top else "bottom"}
    scale = {"domain": [date_time(start), date_time(start + span)]}
    x = {"field": "t", "type": "temporal", "scale": scale, "axis": axis}
    spec = {"data": {"values": []}, "width": width, "mark": "tick", "encoding": {"x": x}}
    picture = Picture({"hconcat": [spec, {"data": {"values": []}, "mark": "tick"}]} if joined else spec)

    labels = shown(picture)
    ticks = [tick for tick in picture.items("rule", "axis-tick") if tick["opacity"]]
    assert len(labels) == len(ticks) >= max(1, min(width // 330, span.total_seconds() // 2))
    places = [(time - start) / span * width for time in read(item["text"] for item in labels)]
    assert places == pytest.approx([item["x"] for item in labels], abs=2 + width * 3600 / seconds * (seconds > 3e6))
    for left, right in pairwise(labels):
        own = [np.atleast_1d(item["text"])[-1 if on_top else 0] for item in (left, right)]
        assert right["x"] - left["x"] > sum(map(text_width, own)) / 2 + 2


def series(start, count, step):
    return pd.DataFrame({"t": pd.date_range(start, periods=count, freq=step), "v": np.arange(count)})


def test_five_years_of_weeks_name_every_year():
    texts = Picture(tt.two_tone(series("2016-07-10", 262, "W"), x="t", y="v")).texts("axis-label")
    assert [text for text in texts if text.isdigit()] == ["2017", "2018", "2019", "2020", "2021"]


@pytest.mark.parametrize(
    ("start", "days", "around"),
    [("2021-01-18", 45, "Jan 24, Jan 31, Feb 7"), ("2021-01-24", 14, "Jan 29, Feb 1, Feb 3")],
)
def test_the_31st_has_its_month_or_gives_way_to_the_1st(start, days, around):
    picture = Picture(tt.two_tone(series(start, days, "D"), x="t", y="v", width=500))
    assert around in ", ".join(np.atleast_1d(item["text"])[0] for item in shown(picture))


@pytest.mark.parametrize("along", ["x", "y"])
def test_contours_of_monthly_data_have_months_and_years(along):
    table = series("2020-11-01", 4, "MS").merge(pd.DataFrame({"k": ["a", "b"]}), how="cross")
    chart = tt.contours(table, **{"x": "k", "y": "k", along: "t"}, value="v", width=900, height=500)
    assert [text for text in Picture(chart).texts("axis-label") if len(text) > 1] == ["Nov 2020", "Dec", "2021", "Feb"]


@pytest.mark.slow
def test_a_zoom_in_the_browser_keeps_the_dates(open_chart):
    page = open_chart(tt.two_tone(series("2020-07-01", 365, "D"), x="t", y="v", width=730).interactive(bind_y=False))
    page.hover(368, 5)  # January 1
    for _ in range(4):
        page.page.mouse.wheel(0, -1100)
        page.settle()
        low, high = page.view("view.scale('x').domain().map(d => +d - 6e4 * d.getTimezoneOffset())")
        labels = sorted((x, text) for text, (x, *_) in page.labels().items() if x > -1)
        times = np.array(read(text for _, text in labels), "datetime64[ms]").astype(float)
        assert (times - low) / (high - low) * 730 == pytest.approx([x for x, _ in labels], abs=2)
    assert high - low < 20 * 864e5

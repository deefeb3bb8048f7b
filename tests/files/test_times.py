"""Durations, times of day and offsets in every kind of file, and numbers in files that have types."""

import datetime as dt
import io
import json

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest

import twotone_vl as tt

MICROS = [-1_500_000, 0, 250, 1_000_001, 90_061_000_125, 4_000_000_000_000]
DURATIONS = pd.to_timedelta(MICROS, "us")


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def x_of(content, x="t"):
    table = tt.read_table(io.BytesIO(content.encode() if isinstance(content, str) else content))
    return tt.two_tone_table(table, x=x, y="v").x.tolist()


def polars_parquet(frame):
    pl.from_pandas(frame).write_parquet(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "write",
    [
        lambda frame: frame.to_csv(index=False),
        lambda frame: frame.assign(t=[str(t.to_pytimedelta()) for t in frame.t]).to_csv(index=False),
        lambda frame: frame.to_json(orient="records", date_format="iso"),
        lambda frame: frame.to_parquet(),
        polars_parquet,
        lambda frame: workbook([["t", "v"], *([t.to_pytimedelta(), v] for t, v in frame.to_numpy())]),
    ],
)
def test_durations_keep_their_microseconds(write):
    assert x_of(write(pd.DataFrame({"t": DURATIONS, "v": range(6)}))) == DURATIONS.tolist()


def test_times_of_day_in_a_workbook():
    assert x_of(workbook([["t", "v"], [dt.time(0), 1], [dt.time(6, 0, 0, 1250), 2]])) == [
        pd.Timedelta(0),
        pd.Timedelta("06:00:00.001250"),
    ]


@pytest.mark.parametrize(
    ("text", "seconds"),
    [("01:30.25", 90.25), ("-0:30", -1800), ("PT1M0.5S", 60.5), ("6h30", 23400), ("06:15 - 06:30", 22500)],
)
def test_spellings_of_durations(text, seconds):
    assert x_of(f"t,v\n{text},1\n") == [pd.Timedelta(seconds=seconds)]


@pytest.mark.parametrize(
    "rows",
    [
        ("2024-10-27 02:30 CEST", "2024-10-27 02:30 CET"),
        ("2024-10-27 01:30:00 BST", "2024-10-27 01:30:00 GMT"),
        ("27.10.2024 02:30+02:00", "27.10.2024 02:30+01:00"),
        ("2024-10-27T02:30+02:00[Europe/Paris]", "2024-10-27T02:30+01:00[Europe/Paris]"),
        ("26/Oct/2024:21:00:00 -0330", "26/Oct/2024:22:00:00 -0330"),
        ("20241027T003000Z", "20241027T013000Z"),
        ("2024-10-27 0030 UTC", "2024-10-27 0130 UTC"),
        ("Sun Oct 27 2024 06:00:00 GMT+0530 (India Standard Time)", "Sun Oct 27 2024 07:00:00 GMT+0530"),
        ("2024-10-27,02:30+02:00", "2024-10-27,02:30+01:00"),
        ("2024-10-26 20:30,EDT", "2024-10-26 20:30,EST"),
        ("2024-10-27 02:30,+02:00", "2024-10-27 02:30,+01:00"),
        ("2024-10-27,0030Z", "2024-10-27,0130Z"),
        ("2024-10-27,02:30 CEST", "2024-10-27,02:30 CET"),
    ],
)
def test_offsets(rows):
    x = ["date", "t"] if "," in rows[0] else ["t"]
    found = x_of(f"{','.join(x)},v\n{rows[0]},1\n{rows[1]},2\n", x)
    assert found == [pd.Timestamp("2024-10-27 00:30Z"), pd.Timestamp("2024-10-27 01:30Z")]


def test_zones_that_cannot_be_told_are_named():
    with pytest.warns(tt.TwoToneWarning, match="name the zones 'CST', 'JST'"):
        tt.read_table(io.StringIO("t,v\n2024-01-01 09:00 JST,1\n2024-01-01 09:00 CST,2\n"))


@pytest.mark.parametrize(
    "write",
    [
        workbook,
        lambda rows: json.dumps(rows).encode(),
        lambda rows: json.dumps({"v": [r[1] for r in rows[1:]]}).encode(),
    ],
)
@pytest.mark.parametrize(
    ("cells", "options", "expected"),
    [
        ([1.234, 2.345], {"decimal": ","}, [1.234, 2.345]),
        ([1.234, "1.234", "1,234"], {"decimal": ","}, [1.234, 1234, 1.234]),
        ([1.234, "2,5", "1.000,5"], {}, [1.234, 2.5, 1000.5]),
        ([1.234, "1,234"], {}, [1.234, 1234]),
        ([1.234, -99.999, 2], {"decimal": ",", "missing": -99.999}, [1.234, np.nan, 2]),
    ],
)
def test_the_decimal_mark_is_for_text_alone(write, cells, options, expected):
    content = write([["k", "v"], *([f"k{i}", cell] for i, cell in enumerate(cells))])
    np.testing.assert_array_equal(tt.read_table(io.BytesIO(content), **options).v, expected)

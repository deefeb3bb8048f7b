import pandas as pd
import pytest

import twotone_vl as tt
from twotone_vl.data.times.date_parts import join_date_parts


def join(**parts):
    return join_date_parts(
        [pd.Series(cells, name=name, index=range(7, 7 + len(cells))) for name, cells in parts.items()]
    )


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ({"year": 1958, "month": 3}, "1958-03-01"),
        ({"a": 1958, "b": "Mar", "c": 9, "d": 6, "e": 30, "f": 1.5}, "1958-03-09 06:30:01.5"),
        ({"Day": 9, "Month": "03", "Year": 1958}, "1958-03-09"),
        ({"Jahr": 2020, "Monat": "März"}, "2020-03-01"),
        ({"year": 2020, "quarter": "Q3"}, "2020-07-01"),
        ({"year": 2020, "week": 53}, "2020-12-28"),
        ({"year": 2020, "doy": 366}, "2020-12-31"),
        ({"date": "2020-01-31", "hour": 24}, "2020-02-01"),
        ({"date": 20200131, "time": 1330}, "2020-01-31 13:30"),
        ({"time": "1:30 PM", "date": pd.Timestamp("2020-01-31")}, "2020-01-31 13:30"),
    ],
)
def test_parts(parts, expected):
    assert join(**{name: [cell, None] for name, cell in parts.items()}).tolist() == [pd.Timestamp(expected), pd.NaT]


@pytest.mark.parametrize(
    ("parts", "said"),
    [
        ({"year": [2021], "month": [2], "day": [29]}, "no such date as year 2021, month 2, day 29"),
        ({"year": [2021], "week": [53]}, "no such date"),
        ({"year": [2021], "month": [13]}, "'13', which is not a month"),
        ({"year": [2021], "city": ["Rome"]}, "'Rome', which is not a month"),
        ({"year": [98], "month": [1]}, "year in full"),
        ({"year": [2021], "hour": [1]}, "do not make up a date"),
        ({"month": [1], "day": [1]}, "needs its year"),
    ],
)
def test_what_is_no_date_is_named(parts, said):
    with pytest.raises(tt.TwoToneError, match=said):
        join(**parts)


@pytest.mark.parametrize(
    ("row", "x", "times"),
    [
        ({"Year": 2020, "Jan": 1, "Feb": 2}, ["Year"], ["2020-01-01", "2020-02-01"]),
        ({"date": "2020-01-05", "00:00": 1, "12:00": 2}, ["date"], ["2020-01-05 00:00", "2020-01-05 12:00"]),
        ({"year": 2020, "month": 2, "28": 1, "29": 2, "30": None}, ["year", "month"], ["2020-02-28", "2020-02-29"]),
    ],
)
def test_a_date_may_end_in_the_header(row, x, times):
    table = tt.two_tone_table(pd.DataFrame([row]), x=x, columns=list(row)[len(x) :])
    assert (table.x.tolist(), table.value.tolist()) == (list(pd.to_datetime(times)), [1, 2])


def test_months_in_another_language_keep_calendar_order():
    months = ["Jan", "Feb", "Mär", "Apr", "Mai", "Jun", "Jul", "Aug", "Sep", "Okt", "Nov", "Dez"]
    frame = pd.DataFrame([{"Ort": "Ulm", "set": 0, **dict.fromkeys(reversed(months), 1)}])
    assert tt.two_tone_table(frame, series="Ort").x.tolist() == months

"""Kinds of export that need mending before they can be drawn, under names that no rule knows."""

import numpy as np
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("default::twotone_vl.TwoToneWarning")

K = np.arange(72)
HOURS = pd.date_range("2023-01-30", periods=len(K), freq="h")
WAVE = (10 + 4 * np.sin(K / 5)).round(2)


def csv(columns):
    return pd.DataFrame(columns).to_csv(index=False)


@pytest.mark.parametrize("step", ["h", "D", "MS"])
def test_a_date_in_parts(table, step):
    times = pd.date_range("2023-01-01", periods=240, freq=step) + pd.Timedelta(days=25 * (step == "h"))
    parts = {"Vuosi": times.year, "Kk": times.month, "Pv": times.day, "Klo": times.strftime("%H:%M")}
    parts = dict(list(parts.items())[: {"MS": 2, "D": 3, "h": 4}[step]])
    found, _ = table("-", input=csv(parts | {"arvo": np.resize(WAVE, 240)}))
    assert pd.to_datetime(found.x).tolist() == list(times)


def test_a_clock_is_a_better_x_than_a_counter(table):
    found, _ = table("-", input=csv({"Punkt": K + 1, "Zyklus": K // 24 + 1, "Dauer (s)": K * 7.5, "U": WAVE}))
    assert set(found.series) == {"U"} and found.x.iloc[-1] == "532.5"


def test_unix_time(table):
    text = csv({"czujnik": 4411 + K % 3, "czas": 1709251200000 + K // 3 * 60000, "pomiar": WAVE})
    found, said = table("-", input=text)
    assert found.x[1] == "2024-03-01 00:01:00" and found.series.nunique() == 3 and "Unix time" in said
    assert table("-", "--x czas", input=text)[0].x[1] == "1709251260000"


def test_a_pivot_table(table):
    text = "zona,frutta,2020,2021,Totale\nNord,mele,1,2,3\n,pere,3,5,8\nSud,mele,5,7,12\n,pere,2,2,4\n"
    found, said = table("-", input=text)
    assert found.groupby("series").value.sum().to_dict() == {
        "Nord, mele": 3,
        "Nord, pere": 8,
        "Sud, mele": 12,
        "Sud, pere": 4,
    }
    assert "name above it" in said and "Left out 'Totale'" in said


def test_series_with_times_of_their_own(table):
    columns = {"A tijd": HOURS, "A": WAVE, "B tijd": HOURS + pd.Timedelta("20min"), "B": -WAVE}
    assert table("-", input=csv(columns))[0].groupby("series").x.first().tolist() == [
        "2023-01-30 00:00:00",
        "2023-01-30 00:20:00",
    ]
    assert set(table("-", "--x 'A tijd'", input=csv(columns))[0].x.str[-5:]) == {"00:00"}


def test_amounts_and_durations(table):
    amounts = "day,Vol.,p\n2024-01-01,1.5M,3\n2024-01-02,820.5K,2\n2024-01-03,-,4\n"
    assert table("-", input=amounts)[0].query("series == 'Vol.'").value.dropna().tolist() == [1.5e6, 820_500]
    assert set(table("-", "--text-columns Vol.", input=amounts)[0].series) == {"p"}
    assert table("-", input="day,uni\n2024-01-01,7:30\n2024-01-02,6:45\n")[0].value.tolist() == [7.5, 6.75]


def test_totals_in_any_language(table):
    parts = {"a": [1, 5, 2, 4], "b": [7, 3, 9, 2], "c": [4, 4, 1, 8], "yht": [12, 12, 12, 14]}
    found, said = table("-", input=csv({"kk": HOURS[:4]} | parts) + "Koko vuosi,12,21,17,50\n")
    assert found.groupby("series").value.sum().to_dict() == {"a": 12, "b": 21, "c": 17} and "--skip-footer 0" in said
    rows = "maa,2020,2021\nA,1,2\nB,3,5\nC,5,1\nKaikki,{},8\n"
    assert [table("-", input=rows.format(first))[0].series.nunique() for first in (9, 7)] == [3, 4]


def test_times_of_day_past_midnight(table):
    found, said = table("-", input=csv({"heure": HOURS[20:].strftime("%H:%M"), "dB": WAVE[20:]}))
    assert pd.to_timedelta(found.x).tolist() == list(pd.to_timedelta(K[20:], "h")) and "passes midnight" in said
    both = csv({"heure": HOURS[:48].strftime("%H:%M"), "site": np.where(K[:48] < 24, "a", "b"), "dB": WAVE[:48]})
    assert "midnight" not in table("-", input=both)[1]

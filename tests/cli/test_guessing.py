"""The command keeps series apart, invents no gaps and draws the measurements."""

import numpy as np
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("default::twotone_vl.TwoToneWarning")


def test_a_repeated_reading_does_not_merge_stations(run, table, cases):
    found, _ = table(cases / "repeated_reading.csv", "--aggregate mean")
    assert found.groupby("series").size().to_dict() == {"north": 12, "south": 12}
    assert found.set_index(["series", "x"]).value["north", "2024-03-01 02:00:00"] == 13
    assert "'north'" in run("strips", cases / "repeated_reading.csv").stderr


def test_staggered_times(table, cases):
    found, _ = table(cases / "staggered_times.csv")
    assert found.groupby("series").value.count().to_dict() == {"attic": 12, "cellar": 12, "kitchen": 12}
    assert "add --series room" in table(cases / "staggered_times.csv", "--x time --y temp")[1]


def test_blanks_at_a_steady_rhythm_are_a_slower_rate(table, cases):
    slow = table(cases / "two_rates.csv")[0].query("series == 'slow'")
    assert slow.value.tolist() == [40, 41, 42, 43, 44, 45] and slow.x.iloc[1] == "2024-03-01 00:10:00"


def test_words_for_limits(table, cases):
    found, said = table(cases / "words_for_limits.csv")
    np.testing.assert_array_equal(found.value, [110, 145, 230, np.nan, np.nan, 260, 120, np.nan, 70, 95])
    assert "2 'High', 1 'Low'" in said and "Left out 'Index'" in said and found.series.nunique() == 1


def test_date_and_military_time(table, cases):
    found, _ = table(cases / "date_and_military_time.csv")
    assert pd.to_datetime(found.x).tolist() == list(pd.date_range("2024-03-01", periods=8, freq="6h", tz="UTC"))
    assert found.value.tolist() == [18.5, 19.5, 20.5, 21.5] * 2


RANDOM = np.random.default_rng(1)
N = 60
TURN, WHO, NOISE = np.arange(N) % 3, RANDOM.integers(0, 3, N), RANDOM.normal(size=N).round(2)
HOURS = pd.date_range("2024-03-01", periods=N, freq="h")
DAYS = pd.date_range("2024-03-01", periods=N)
SHARED = HOURS[np.arange(N) // 3]
EVENTS = HOURS[0] + pd.to_timedelta(RANDOM.exponential(600, N).cumsum().round(), "s")
BURSTS = SHARED + pd.to_timedelta(TURN, "s")
RARE = (np.arange(N) % 12 == 11).astype(int)
SLIPPED = HOURS[0] + pd.to_timedelta(np.cumsum(1 - RARE) * 60 + RARE * 3, "s")
AGAIN = np.append(np.arange(N), 7)
NAMES = np.array(["a", "b", "c"])


@pytest.mark.parametrize(
    ("columns", "flags", "said"),
    [
        # several sources
        ({"t": HOURS, "k": NAMES[TURN], "v": NOISE + 20 * TURN}, "", "--x t --series k --y v"),
        ({"t": EVENTS, "k": NAMES[WHO], "v": NOISE + 20 * WHO}, "", "--x t --series k --y v"),
        ({"t": EVENTS, "entity_id": NAMES[WHO], "v": NOISE}, "", "--x t --series entity_id --y v"),
        ({"t": BURSTS, "k": NAMES[TURN], "v": NOISE}, "", "--x t --series k --y v"),
        ({"t": EVENTS, "sensor": WHO + 101, "v": NOISE}, "", "--x t --series sensor --y v"),
        ({"t": SHARED, "depth": TURN * 2.5, "v": NOISE}, "--aggregate mean", "--x t --series depth --y v"),
        (
            {"t": HOURS[np.arange(N) // 12], "k": NAMES[TURN], "v": NOISE + 20 * TURN},
            "--aggregate max",
            "--x t --series k --y v",
        ),
        ({"t": BURSTS, "addr": TURN + 40, "v": NOISE}, "", "--x t --series addr --y v"),
        ({"t": SLIPPED, "tag": NAMES[RARE], "v": NOISE}, "", "--x t --series tag --y v"),
        (
            {"t": SHARED[AGAIN], "k": NAMES[TURN[AGAIN]], "note": ["ok"] * N + ["redo"], "v": NOISE[AGAIN]},
            "--aggregate mean",
            "--x t --series k --y v",
        ),
        # one source and its states
        ({"t": DAYS, "weather": NAMES[WHO], "v": NOISE + 20 * WHO}, "", "--x t --y v"),
        ({"t": DAYS, "weekday": DAYS.day_name(), "v": NOISE}, "", "--x t --y v"),
        ({"t": EVENTS, "quality": NAMES[WHO], "v": NOISE}, "", "--x t --y v"),
        ({"t": HOURS, "phase": NAMES[np.arange(N) // 20], "v": NOISE}, "", "--x t --y v"),
        ({"t": HOURS, "flag": NAMES[RARE], "v": NOISE + 50 * RARE}, "", "--x t --y v"),
        # x
        ({"On": HOURS.date, "Obs": HOURS.strftime("%H%M"), "v": NOISE}, "", "--x On --x Obs --y v"),
        ({"On": HOURS.date, "HE": HOURS.hour + 1, "v": NOISE}, "", "--x On --x HE --y v"),
        ({"On": DAYS[np.arange(N) // 3], "z": TURN * 100, "v": NOISE}, "", "--x On --series z --y v"),
        ({"index": range(N), "t": np.arange(N) / 2, "hours": NOISE}, "", "--x t --y hours"),
        ({"Tag": HOURS.date, "Beginn": HOURS.strftime("%H:%M"), "v": NOISE}, "", "--x Tag --x Beginn --y v"),
        ({"Date": HOURS.date, "Hour (UTC)": HOURS.strftime("%H%M"), "v": NOISE}, "", "--x Date --x 'Hour (UTC)' --y v"),
        ({"end": HOURS.shift(), "start": HOURS, "v": NOISE}, "", "--x start --y v"),
        ({"nm": 400.5 + np.arange(N), "v": NOISE, "w": NOISE * 1e6}, "", "--x nm --y v --y w"),
        ({"t": HOURS, "tz": np.where(np.arange(N) < 9, "EDT", "EST"), "v": NOISE}, "", "--x t --x tz --y v"),
        # measurements
        ({"t": HOURS, "RECORD": np.arange(N) % 40, "v": NOISE, "limit": 5}, "", "--x t --y v"),
        ({"t": HOURS, "k": 7001 + np.arange(N), "v": NOISE, "epoch": np.arange(N) * 3600.0}, "", "--x t --y v"),
        (
            {"t": SHARED, "k": NAMES[TURN], "lat": TURN + 0.5, "v": NOISE, "w": NOISE},
            "",
            "--x t --series k --y v --y w",
        ),
        ({"t": HOURS, "id": np.arange(N), "v": 5}, "", "--x t --y v"),
    ],
)
def test_roles(table, columns, flags, said):
    text = pd.DataFrame(columns).to_csv(index=False)
    using = next(line for line in table("-", flags, input=text)[1].splitlines() if line.startswith("Using"))
    assert using == f"Using {said}"


def test_a_counter_is_never_drawn_in_place_of_unreadable_values(run):
    text = "no,time,v\n" + "".join(f"{i},2024-03-0{i},{'broken' if i == 3 else i / 2}\n" for i in range(1, 8))
    result = run("strips", "-", input=text)
    assert result.exit_code == 2 and len(result.stderr.splitlines()) == 1 and "--missing broken" in result.stderr
    assert run("strips", "-", "--missing", "broken", input=text).exit_code == 0


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("strips in.csv --wrap 2 --title a -o o.csv", "--wrap and --title have no effect on a .csv file"),
        ("strips in.csv --zoom 2 -o o.csv", "--zoom has no effect on a .csv file"),
        ("strips in.csv --zoom 2 -o o.json", "--zoom has no effect"),
        ("strips in.csv --no-offline -o o.json", "--no-offline has no effect"),
        ("strips in.csv --sheet 2 -o o.csv", "--sheet has no effect on delimited text"),
        ("strips in.csv --title a --title b -o o.json", "all but the last, 'b', have no effect"),
        ("strips in.parquet --decimal , --skip-rows 1 -o o.csv", "--decimal and --skip-rows have no effect on Parquet"),
        ("strips in.json --no-header -o o.csv", "--header has no effect on JSON records"),
        ("strips in.xlsx --delimiter ; -o o.csv", "--delimiter has no effect on a workbook"),
        ("lines in.csv --width 300 -o o.csv", "--width has no effect on a .csv file"),
        ("image in.csv --title a -o o.tif", "--title has no effect on a .tif file"),
        ("palette viridis --zoom 2", "--zoom has no effect without -o"),
    ],
)
def test_flags_with_no_effect_are_named(run, words, said):
    frame = pd.DataFrame({"t": [1, 2, 3, 4], "v": [5, 7, 6, 8]})
    frame.to_csv("in.csv", index=False), frame.to_parquet("in.parquet"), frame.to_json("in.json")
    frame.to_excel("in.xlsx", index=False)
    assert said in run(*words.split()).stderr


def test_columns_of_lists_are_passed_over(table):
    frame = pd.DataFrame({"t": HOURS, "tags": [["a"]] * N, "v": NOISE})
    assert table("-", input=frame.to_parquet())[1].startswith("Using --x t --y v\n")

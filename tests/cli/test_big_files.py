"""The path for large files gives what `read_table` gives, on the same small files."""

import datetime as dt
import json
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from twotone_vl.files.large import blocks, scan

pytestmark = pytest.mark.filterwarnings("default::twotone_vl.TwoToneWarning")


@pytest.fixture
def both(run, monkeypatch):
    """Run a command on a file read whole, and then scanned in many blocks. All that it says and writes must agree."""

    def both(name, flags="", output="out.csv"):
        whole = run("strips", name, *shlex.split(flags), "-o", output)
        assert whole.exit_code == 0, whole.stderr
        written = Path(output).read_text()
        monkeypatch.setattr(scan, "BIG_CSV_BYTES", 0)
        monkeypatch.setattr(scan, "BIG_PARQUET_ROWS", 0)
        monkeypatch.setattr(blocks, "BLOCK_ROWS", 40 if output == "out.csv" else 5000)
        monkeypatch.setattr(blocks, "BLOCK_BYTES", max(Path(name).stat().st_size // 6, 100))
        monkeypatch.setattr("twotone_vl.files.read_bytes", None)  # so that it cannot be read whole
        scanned = run("strips", name, *shlex.split(flags), "-o", output)
        assert scanned.stderr == whole.stderr
        if output != "out.csv":
            return json.loads(Path(output).read_text()), json.loads(written)
        assert Path(output).read_text() == written
        return pd.read_csv(output, dtype={"series": str, "x": str})

    return both


def lines(header, row, late, last=""):
    """120 rows, of which the 61st is `late`."""
    return "\n".join([header, *(late if i == 60 else row(i) for i in range(120)), last])


def plain(i):
    return f"{i},{i % 7}.5"


@pytest.mark.parametrize(
    ("late", "last", "flags", "value"),
    [
        ("60,1e20", "", "--missing 1e20", np.nan),
        ("60,-1.5e-3", "", "--missing -0.0015", np.nan),
        ("60,n/a", "", "", np.nan),
        ("60,gone", "", "--missing gone", np.nan),
        ('60,"1,234.5"', "", "", 1234.5),
        ("60,(5)", "", "", -5),
        ("60,High", "", "", np.nan),
        ("60,2.5 p", "", "", 2.5),
        ("60,-9999", "", "", -9999),
        ("60", "", "", np.nan),
        ("60,1,,", "", "", 1),
        ("# restarted\n\nt,v\n,\n60,1", "", "", 1),
        ("60,1", "\nSource: a gauge, and, some, commas\n", "", 1),
        ("60,1", "Total,400\n", "", 1),
        ("60,1", "120,400\n", "--skip-footer 1", 1),
    ],
)
def test_late_cells_and_rows(both, late, last, flags, value):
    Path("in.csv").write_text(lines("t,v", plain, late, last))
    expected = [value if i == 60 else i % 7 + 0.5 for i in range(120)]
    np.testing.assert_array_equal(both("in.csv", flags).value, expected)


@pytest.mark.parametrize(("y", "first"), [("v", [1]), ("V", [2]), ("v,V", [1, 2])])
def test_names_that_differ_by_case(both, y, first):
    Path("in.csv").write_text(lines("t,v,V", lambda i: f"{i},1,2", "60,3,4"))
    assert both("in.csv", f"--x t --y {y}").groupby("series", sort=False).value.first().tolist() == first


@pytest.mark.parametrize(("usual", "late"), [("1", "01"), ("01", "1"), ("zulu", "NA"), ("b", '"a\n1"')])
def test_keys_keep_their_spelling_and_order(both, usual, late):
    Path("in.csv").write_text(lines("t,k,v", lambda i: f"{i},{usual},1", f"60,{late},2"))
    assert both("in.csv", "--x t --series k --y v").series.nunique(dropna=False) == 2


DAYS = pd.date_range("2024-03-01", periods=120, freq="3h")


@pytest.mark.parametrize(
    ("texts", "first"),
    [
        (DAYS.strftime("%d/%m/%Y %H:%M"), "2024-03-01 00:00:00"),  # the order shows only from the 13th
        (DAYS.strftime("%Y-%m-%dT%H:%M-04:00"), "2024-03-01 00:00:00-04:00"),
        (DAYS.strftime("%Y-%m-%dT%H:%M+05:30"), "2024-03-01 00:00:00+05:30"),
        (DAYS.tz_localize("America/New_York").astype(str), "2024-03-01 00:00:00-05:00"),
        (1709251200 + np.arange(120) * 3600, "2024-03-01 00:00:00"),
    ],
)
def test_times(both, texts, first):
    pd.DataFrame({"time": texts, "v": np.arange(120) % 7}).to_csv("in.csv", index=False)
    assert pd.Timestamp(both("in.csv").x[0]) == pd.Timestamp(first)


@pytest.mark.parametrize(
    ("x", "flags", "second"),
    [
        (DAYS.tz_localize("America/New_York"), "--resample day", "2024-03-02 00:00:00-05:00"),
        (DAYS.tz_localize(dt.timezone(dt.timedelta(hours=-3.5))), "--resample day", "2024-03-02 00:00:00-03:30"),
        (DAYS.astype(str), "--resample day --missing 3", "2024-03-02"),
        (pd.to_timedelta(np.arange(120) * 1500, "us"), "", "0 days 00:00:00.001500"),
    ],
)
@pytest.mark.parametrize("indexed", [False, True])
def test_parquet(both, x, flags, second, indexed):
    frame = pd.DataFrame({"at": x, "v": np.arange(120) % 7, "V": np.arange(120) % 5})
    frame.set_index("at").to_parquet("in.parquet") if indexed else frame.to_parquet("in.parquet")
    assert both("in.parquet", f"--y V {flags}").x[1] == second


WRITERS = {
    "w[1].parquet": lambda frame, path: frame.to_parquet(path),
    "plain.csv": lambda frame, path: frame.to_csv(path, index=False),
    "german.csv": lambda frame, path: path.write_text(
        "Wetter\n\n" + frame.to_csv(index=False, sep=";", decimal=",", na_rep="***")
    ),
}


@pytest.mark.parametrize("name", WRITERS)
def test_same_chart(both, weather, name):
    frame = weather.replace({"EWR": "NA"}).rename(columns={"temp_f": 'te"mp'})
    frame.loc[100:400, 'te"mp'] = 9999
    WRITERS[name](frame, Path(name))
    scanned, whole = both(name, """--y 'te"mp' --missing 9999 --resample week --aggregate max""", "out.json")
    assert scanned == whole


@pytest.mark.parametrize(("late", "said"), [("60,oops", "oops"), ("60,1,2", "Line 62 has 3 cells")])
def test_a_bad_row_late_in_the_file_is_an_error(run, monkeypatch, late, said):
    monkeypatch.setattr(scan, "BIG_CSV_BYTES", 0)
    monkeypatch.setattr(blocks, "BLOCK_BYTES", 100)
    Path("in.csv").write_text(lines("t,v", plain, late))
    result = run("strips", "in.csv", "--x", "t", "--y", "v")
    assert result.exit_code == 2 and said in result.stderr


def test_a_second_table_and_units(both):
    rows = lines("t,v\ns,mm", plain, "60,1")
    Path("in.csv").write_text(rows + lines("t,w", plain, "60,2"))
    scanned, whole = both("in.csv", output="out.json")
    assert scanned == whole and "v (mm)" in whole["description"]

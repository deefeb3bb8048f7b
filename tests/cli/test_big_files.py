"""Files that DuckDB scans give the chart that reading them whole gives."""

import json
from pathlib import Path

import pytest

from twotone_vl.files import scan

WRITERS = {
    "w[1].parquet": lambda frame, path: frame.to_parquet(path),
    "plain.csv": lambda frame, path: frame.to_csv(path, index=False),
    "german.csv": lambda frame, path: path.write_text(
        "Wetter\n\n" + frame.to_csv(index=False, sep=";", decimal=",", na_rep="***")
    ),
}


@pytest.mark.parametrize("name", WRITERS)
def test_same_chart(run, weather, name, monkeypatch):
    frame = weather.replace({"LGA": "NA"}).rename(columns={"temp_f": 'te"mp'})
    frame.loc[100:400, 'te"mp'] = 9999
    WRITERS[name](frame, Path(name))
    flags = ["--x", "time", "--y", 'te"mp', "--series", "station", "--missing", "9999", "--resample", "week"]
    assert run("strips", name, *flags, "--aggregate", "max", "-o", "whole.json").exit_code == 0
    monkeypatch.setattr(scan, "BIG_CSV_BYTES", 0)
    monkeypatch.setattr(scan, "BIG_PARQUET_ROWS", 0)
    assert scan.scan(Path(name), {"missing": 9999}) is not None
    assert run("strips", name, *flags, "--aggregate", "max", "-o", "scanned.json").exit_code == 0
    assert json.loads(Path("scanned.json").read_text()) == json.loads(Path("whole.json").read_text())


def test_a_bad_cell_late_in_the_file_is_an_error(run, monkeypatch):
    monkeypatch.setattr(scan, "BIG_CSV_BYTES", 0)
    Path("in.csv").write_text("t,v\n" + "".join(f"{i},1\n" for i in range(200_000)) + "200000,oops\n")
    result = run("strips", "in.csv", "--x", "t", "--y", "v")
    assert result.exit_code == 2 and "oops" in result.stderr

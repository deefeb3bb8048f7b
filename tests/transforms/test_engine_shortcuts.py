"""What engines are spared: the rows outside `x_range=`, and the first pass over a Parquet file."""

import re

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pytest

import twotone_vl as tt
from twotone_vl.data.tables.frames import as_lazy
from twotone_vl.data.tables.samples import Roles
from twotone_vl.transforms.series import extent, lazy

ROLES = {"x": "time", "y": "v", "series": "site"}
TIMES = pd.date_range("2024-01-01", periods=1200, freq="min")


def rows(**sites):
    parts = [
        pd.DataFrame({"site": site, "time": times, "v": np.arange(len(times)) % 97}) for site, times in sites.items()
    ]
    return pd.concat(parts, ignore_index=True)


def test_x_range_reaches_the_scan_of_the_file(tmp_path):
    rows(a=TIMES).to_parquet(path := tmp_path / "rows.parquet")
    for table, scan in [(pl.scan_parquet(path), "selection:"), (duckdb.read_parquet(str(path)), "filters:")]:
        cut = lazy.LazyTable(as_lazy(table), Roles(**ROLES), ["2024-01-01 03:00", "2024-01-01 04:00"]).frame
        in_scan = cut.to_native().explain().lower().partition(scan)[2]
        in_scan = re.sub(r"[\s│]", "", in_scan)  # a plan is drawn in boxes, which break its lines
        assert "02:59:59" in in_scan and "04:00:00" in in_scan
        assert len(cut.collect()) == 61


@pytest.mark.parametrize(
    ("frame", "passes"),
    [
        (rows(a=TIMES, b=TIMES), 1),
        (rows(a=TIMES, b=TIMES[5:]), 2),
        (rows(a=TIMES, b=TIMES[:600], c=TIMES[600:]), 3),  # as many rows as two whole series have
    ],
    ids=["full", "ragged", "misleading"],
)
def test_statistics_stand_in_for_the_first_pass(frame, passes, tmp_path, monkeypatch):
    frame.to_parquet(path := tmp_path / "rows.parquet")
    monkeypatch.setattr(extent, "FIRST_ROWS", 500)
    monkeypatch.setattr(lazy, "LARGE", 1000)
    queries, collect = [], lazy.collect
    monkeypatch.setattr(lazy, "collect", lambda query: queries.append(query.to_native().sql_query()) or collect(query))
    found = tt.two_tone_table(duckdb.read_parquet(str(path)), **ROLES, width=100)
    pd.testing.assert_frame_equal(found, tt.two_tone_table(frame, **ROLES, width=100))
    assert sum("site" in query.partition("GROUP BY")[2] for query in queries) == passes


def test_series_that_were_not_told_apart_are_refused_in_a_full_grid(tmp_path, monkeypatch):
    pd.concat([rows(a=TIMES, b=TIMES)] * 2).to_parquet(path := tmp_path / "rows.parquet")
    monkeypatch.setattr(extent, "FIRST_ROWS", 500)
    monkeypatch.setattr(lazy, "LARGE", 1000)
    with pytest.raises(tt.TwoToneError, match="aggregate="):
        tt.two_tone_table(duckdb.read_parquet(str(path)), **ROLES, width=100)

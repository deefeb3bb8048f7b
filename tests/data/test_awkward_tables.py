"""Every builder answers lists in cells, a missing file and a huge lazy table with an error that names the cause."""

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import twotone_vl as tt
from twotone_vl.data.tables import frames

SQUARE = {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]]}
SHAPES = {
    "type": "FeatureCollection",
    "features": [{"type": "Feature", "id": name, "properties": {}, "geometry": SQUARE} for name in "ab"],
}
COLUMNS = {"t": [0, 1, 0, 1], "u": [0, 0, 1, 1], "v": [1.0, 2.0, 3.0, 4.0], "s": list("aabb"), "k": list("ppqq")}

# Each call, and the columns that it cannot use if they hold lists.
CALLS = {
    "two_tone": (lambda data: tt.two_tone(data, x="t", y="v", series="s"), "tvs"),
    "two_tone_table": (lambda data: tt.two_tone_table(data, x="t", y=["u", "v"], series=["s", "k"]), "tvk"),
    "color_lines": (lambda data: tt.color_lines(data, x="t", y="v", series="s", attributes=["k"]), "tvsk"),
    "data_image": (lambda data: tt.data_image(data, label="s", columns=["t", "v"]), "sv"),
    "contours": (lambda data: tt.contours(data, x="t", y="u", value="v"), "tuv"),
    "ribbon": (lambda data: tt.two_tone_ribbon(data, x="t", y="u", value="v", series="s"), "tuvs"),
    "weave": (
        lambda data: tt.weave(SHAPES, data, key="s", variables=["t", "v"], texture_by="k", aggregate="mean"),
        "svk",
    ),
}
TABLES = {
    "pandas": pd.DataFrame,
    "arrow in pandas": lambda columns: pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype),
    "numpy in pandas": lambda columns: pa.table(columns).to_pandas(),
    "polars": pl.DataFrame,
    "lazy": pl.LazyFrame,
    "duckdb": lambda columns: duckdb.from_arrow(pa.table(columns)),
}


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
@pytest.mark.parametrize(("call", "used"), CALLS.values(), ids=CALLS)
def test_cells_that_hold_lists(call, used, table):
    for name in used:
        for nest in (lambda cell: [cell, cell], lambda cell: {"item": cell}):
            with pytest.raises(tt.TwoToneError, match=f"'{name}' holds lists or dicts"):
                call(table(COLUMNS | {name: list(map(nest, COLUMNS[name]))}))


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_a_data_image_shows_lists_beside_it_as_text(table):
    assert "red" in tt.data_image(table(COLUMNS | {"tags": [["red", "dry"]] * 4})).to_json()


def test_one_list_among_numbers_or_in_a_wide_table():
    with pytest.raises(tt.TwoToneError, match="'v' holds lists"):
        tt.two_tone(pd.Series([1, [2], 3], name="v"), y="v")
    with pytest.raises(tt.TwoToneError, match="'2001' holds lists"):
        tt.two_tone(pd.DataFrame({"s": ["a"], "2000": [1], "2001": [[1]]}), series="s")


WITHOUT_COLUMNS = [tt.two_tone, tt.color_lines, tt.data_image, tt.contours]


@pytest.mark.parametrize("call", [call for call, _ in CALLS.values()] + WITHOUT_COLUMNS)
def test_a_lazy_table_whose_file_is_gone(call, tmp_path):
    pl.DataFrame(COLUMNS).write_parquet(path := tmp_path / "gone.parquet")
    tables = [pl.scan_parquet(path), pl.scan_csv(tmp_path / "gone.csv"), duckdb.read_parquet(str(path))]
    path.unlink()
    for table in tables:
        with pytest.raises(tt.TwoToneError, match=r"(?s)engine failed.*gone\."):
            call(table)


@pytest.mark.parametrize("call", [call for call, _ in CALLS.values()][3:] + WITHOUT_COLUMNS)
def test_a_huge_lazy_table_is_refused_before_it_is_fetched(call, monkeypatch):
    fetched, collect = [], frames.nw.LazyFrame.collect
    monkeypatch.setattr(frames.nw.LazyFrame, "collect", lambda f: fetched.append(len(rows := collect(f))) or rows)
    rows = duckdb.sql("SELECT i AS t, i AS u, i AS v, 'a' AS s, 'p' AS k FROM range(30000000) AS numbers(i)")
    with pytest.raises(tt.TwoToneError, match=r"limit is|more than 5,000,000 rows"):
        call(rows)
    assert max(fetched) == 1


def test_a_column_is_found_without_reading_the_other_names():
    class Label(str):
        compared = 0
        __hash__ = str.__hash__

        def __eq__(self, other):
            Label.compared += 1
            return str.__eq__(self, other)

    labels = [Label(f"c{i}") for i in range(300)]
    frame = pd.DataFrame(np.arange(300)[None], columns=pd.Index(labels, dtype=object))
    assert [frames.get_column(frame, f"c{i}").item() for i in range(300)] == list(range(300))
    assert Label.compared < 10 * 300

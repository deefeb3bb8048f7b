"""One table, saved in many ways, always comes back the same."""

import csv
import gzip
import io
import json
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import twotone_vl as tt

LONG = pd.DataFrame(
    {
        "station": ["Zürich", "Zürich", "Windhoek, Eros", "Windhoek, Eros"],
        "land": ["CH", "CH", "NA", "NA"],
        "fips": ["10003", "10003", "01001", "01001"],
        "day": pd.to_datetime(["2020-01-13", "2020-02-03"] * 2).as_unit("us"),
        "temp": [1.5, np.nan, -1027.125, 0.25],
        "visits": [1200, 7, 1234567, 0],
    }
)
WIDE = pd.DataFrame(
    {
        "country": ["Türkiye", "Namibia", "Chad"],
        "code": ["TR", "NA", "TD"],
        "1999": [np.nan, 4.125, 7.5],
        "2000": [2000.5, np.nan, -7.25],
        "2001": [1999, 2500, 3],
    }
)
NUMBERS = {
    "plain": lambda number: f"{number}",
    "grouped": lambda number: f"{number:,}",
    "comma": lambda number: f"{number}".replace(".", ","),
    "german": lambda number: f"{number:,}".translate(str.maketrans(",.", ".,")),
    "french": lambda number: f"{number:,}".translate(str.maketrans(",.-", "\u202f,−")),
    "swiss": lambda number: f"{number:,}".replace(",", "'"),
    "accounts": lambda number: f"(${-number:,})" if number < 0 else f"${number:,}",
}
DATES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%Y/%m/%d", "%d-%b-%y", "%A, %B %d, %Y", "%Y-%m-%dT%H:%M"]
ABOVE = [[], [["Report"], []], [["# made 2024, by us"], ["#"]], [["Source:", "a gauge"], ["Height:", "556"], []]]
BELOW = [[], [[], []], [[], ["Source: the office", "2020"], ["* provisional"]], [["Note: rounded"]]]


def assert_same(found, expected):
    pd.testing.assert_frame_equal(found, expected, check_exact=True)


@settings(max_examples=200)
@given(
    table=st.sampled_from([LONG, WIDE]),
    delimiter=st.sampled_from(",;\t|"),
    numbers=st.sampled_from(sorted(NUMBERS)),
    dates=st.sampled_from(DATES),
    marker=st.sampled_from(["", "NA", "***", "-", "n/a", "#DIV/0!", "..", "NaN"]),
    above=st.sampled_from(ABOVE),
    below=st.sampled_from(BELOW),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    habits=st.sets(st.sampled_from(["quote", "pad", "trail", "square", "empty row"])),
)
def test_csv_habits_in_any_combination(
    table, delimiter, numbers, dates, marker, above, below, encoding, line_end, habits
):
    def spell(cell):
        if isinstance(cell, str):
            return cell
        return (
            cell.strftime(dates)
            if isinstance(cell, pd.Timestamp)
            else marker
            if pd.isna(cell)
            else NUMBERS[numbers](cell)
        )

    rows = [list(table), *([spell(cell) for cell in row] for row in table.itertuples(index=False))]
    rows = [[f"  {cell} " if "pad" in habits else cell for cell in row] + [""] * ("trail" in habits) for row in rows]
    if "empty row" in habits:
        rows.insert(2, [])
    rows = [row + [""] * (len(rows[0]) - len(row)) * ("square" in habits) for row in above + rows + below]
    text = io.StringIO()
    quoting = csv.QUOTE_ALL if "quote" in habits else csv.QUOTE_MINIMAL
    csv.writer(text, delimiter=delimiter, lineterminator=line_end, quoting=quoting).writerows(rows)
    encoding = "utf-8" if numbers == "french" and encoding == "cp1252" else encoding
    assert_same(tt.read_table(io.BytesIO(text.getvalue().encode(encoding))), table)


def as_json(orient, **options):
    return lambda table, path: table.to_json(path, orient=orient, date_format="iso", **options)


WRITERS = {
    "records": as_json("records"),
    "lines": as_json("records", lines=True),
    "columns": as_json("columns"),
    "index": as_json("index"),
    "split": as_json("split"),
    "table": as_json("table", index=False),
    "lists": lambda table, path: path.write_text(json.dumps({"about": {}, "rows": table.to_dict("list")}, default=str)),
    "commented": lambda table, path: path.write_text(
        "// export\n" + table.to_json(orient="records", date_format="iso")
    ),
    "parquet": lambda table, path: table.to_parquet(path),
    "parquet with an index": lambda table, path: table.set_index(table.columns[0]).to_parquet(path),
    "xlsx": lambda table, path: table.to_excel(path, index=False, engine="openpyxl"),
    "xlsx, off the corner": lambda table, path: table.to_excel(
        path, startrow=3, startcol=2, index=False, engine="openpyxl"
    ),
    "csv with row numbers": lambda table, path: table.to_csv(path),
    "gzip": lambda table, path: path.write_bytes(gzip.compress(table.to_csv(index=False).encode())),
    "blanks": lambda table, path: table.to_csv(path, sep=" ", na_rep="NA", index=False),
}


@pytest.mark.parametrize("table", [LONG, WIDE], ids=["long", "wide"])
@pytest.mark.parametrize("form", WRITERS)
def test_the_content_tells_the_format(form, table, tmp_path):
    WRITERS[form](table, tmp_path / "table")
    assert_same(tt.read_table(tmp_path / "table"), table)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "São Tomé"),
        ("cp1250", "Łódź i Gdańsk"),
        ("cp1251", "Москва"),
        ("cp932", "東京都さいたま"),
        ("cp949", "서울 부산"),
    ],
)
def test_a_doubtful_code_page_is_named(encoding, name):
    content = f"city,v\n{name},1\n".encode(encoding)
    with pytest.warns(tt.TwoToneWarning, match=f"encoding='{encoding}'"):
        assert tt.read_table(io.BytesIO(content)).city.tolist() == [name]
    assert tt.read_table(io.BytesIO(content), encoding=encoding).city.tolist() == [name]


def test_a_stray_byte_does_not_spoil_utf8():
    with pytest.warns(tt.TwoToneWarning, match="Line 3"):
        table = tt.read_table(io.BytesIO("c,v\nZürich,1\n".encode() + "Genève,2\n".encode("cp1252")))
    assert table.c.tolist() == ["Zürich", "Genève"]


def test_keys_that_look_alike_are_one_key():
    table = tt.read_table(io.StringIO('c,v\nSa\u0303o\xa0Tome\u0301,1\n São Tomé\0,2\n"=""São Tomé""",3\n'))
    assert table.c.tolist() == ["São Tomé"] * 3


def test_what_shows_only_late_in_a_long_file_still_counts():
    rows = ["key;v;day", *(f"{10000 + i};{i};01/02/2020" for i in range(3000)), "01001;2,5;25/02/2020;;;", "10001;***;"]
    table = tt.read_table(io.StringIO("\n".join([*rows, "", "Source: us"])))
    assert table.key.tolist()[-3:] == ["12999", "01001", "10001"]
    assert table.v.sum() == 2999 * 3000 / 2 + 2.5
    assert table.day[0] == pd.Timestamp("2020-02-01")


def test_clean_files_match_pandas(gallery_data):
    options = {
        "jacksboro_elevation_m.csv": {"header": None},
        "nyc_weather_hourly_2013.csv": {"parse_dates": ["time"]},
        "us_states_2009.csv": {"dtype": {"fips": str}},
        "nyc_subway_southbound.csv": {},
        "world_fertility.csv": {},
    }
    for name, settled in options.items():
        with warnings.catch_warnings(action="error"):
            found = tt.read_table(gallery_data / name)
        pd.testing.assert_frame_equal(found, pd.read_csv(gallery_data / name, **settled), check_dtype=False)

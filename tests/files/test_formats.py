"""What is particular to JSON, workbooks and Parquet, and what is refused."""

import datetime as dt
import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

import twotone_vl as tt
from twotone_vl.files.formats import source


def read(content, **options):
    return tt.read_table(io.BytesIO(content.encode() if isinstance(content, str) else content), **options)


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('[{"at": {"lat": 1}, "tags": ["[["]}]', {"at.lat": [1], "tags": ['["[["]']}),
        ('[{"page": 1}, [{"v": "1.234"}]]', {"v": [1.234]}),
        ('{"bbox": [1, 2], "features": [{"v": 1}]}', {"v": [1]}),
        ('[["a", "b"], [1, 2]]', {"a": [1], "b": [2]}),
        ("[1, 2]", {"value": [1, 2]}),
        ('{"2000": 5, "2001": 6}', {"index": [2000, 2001], "value": [5, 6]}),
        ('[{"v": "%s"}]' % ("[" * 100), {"v": ["[" * 100]}),
        ("[m],[s]\n1,2", {"[m]": [1], "[s]": [2]}),
    ],
)
def test_json_shapes(text, expected):
    assert read(text).to_dict("list") == expected


def test_one_of_several_json_tables_is_named():
    text = '{"hourly": {"v": [1, 2]}, "daily": {"v": [3]}}'
    with pytest.raises(tt.TwoToneError, match=r"sheet=\. The choices are 'hourly', 'daily'"):
        read(text)
    assert read(text, sheet="daily").v.tolist() == [3]


def test_sheets():
    rows = [["t", "v"], [1, 5], [2, 6]]
    assert read(saved(workbook(Cover=[["Made in", 2020]], Data=rows))).v.tolist() == [5, 6]
    content = saved(workbook(**{"2019": rows, "2020": [*rows, [3, 7]]}))
    with pytest.warns(tt.TwoToneWarning, match="sheet '2019', and not '2020'"):
        assert len(read(content)) == 2
    assert [len(read(content, sheet=sheet)) for sheet in ("2020", 2020, 2, 1)] == [3, 3, 3, 2]
    with pytest.raises(tt.TwoToneError, match="Unknown sheet 'x'"):
        read(content, sheet="x")


def test_a_sheet_reads_as_it_is_shown():
    book = workbook(S=[["Title"], ["land", "zip", dt.date(2020, 1, 2)], ["A", 1001, 1.234], [None, 10003, "#N/A"]])
    book["S"].merge_cells("A1:C1")
    book["S"].merge_cells("A3:A4")
    book["S"]["B3"].number_format = "00000"
    expected = pd.DataFrame({"land": ["A", "A"], "zip": ["01001", "10003"], "2020-01-02": [1.234, np.nan]})
    pd.testing.assert_frame_equal(read(saved(book)), expected)


def test_formulas_with_no_result_are_reported():
    with pytest.warns(tt.TwoToneWarning, match="formulas have no saved result"):
        assert read(saved(workbook(S=[["t", "v"], [1, "=A2*2"], [2, 5]]))).v.isna().tolist() == [True, False]


def test_parquet_keeps_its_types():
    table = pd.DataFrame({"key": ["12", "NA"], "v": np.float32([-99.99, 0.5]), "at": [{"x": 1}, {"x": 2}]})
    found = read(table.to_parquet(), missing=-99.99)
    assert (found.key.tolist(), found.v.isna().tolist(), found["at.x"].tolist()) == (
        ["12", "NA"],
        [True, False],
        [1, 2],
    )


def zipped(name, content):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(name, content)
    return file.getvalue()


def far_corner():
    book = workbook(S=[["a"], [1]])
    book["S"]["XFD1048576"] = 1
    return saved(book)


REFUSED = {
    "nested more than 32 levels": lambda: "[" * 1_000_000,
    "limit is 20,000": lambda: "1," * 100_000,
    "limit of 131,072 characters": lambda: "a" * 200_000,
    "15,000 rows of 15,000 cells": lambda: "\n".join(f'{{"k{i}": 1}}' for i in range(15_000)),
    "1,048,576 rows of 16,384 cells": far_corner,
    "limit of 100 MB": lambda: zipped("xl/workbook.xml", bytes(100_000_001)),
    "line 2 column 9": lambda: '{"v": 1}\n{"v": 2,}',
    "differ in length": lambda: '{"a": [1], "b": [1, 2]}',
    "no rows": lambda: "[]",
    "archive inside an archive": lambda: zipped("a.zip", zipped("a.csv", "a\n1")),
    "incomplete workbook or zip archive": lambda: zipped("a.csv", "a\n1")[:-9],
    "incomplete workbook": lambda: saved(workbook(S=[[1]]))[:-200],
    "incomplete Parquet": lambda: pd.DataFrame({"a": [1]}).to_parquet()[:-20],
    "incomplete gzip": lambda: gzip.compress(b"a,b\n1,2")[:-6],
    "incomplete workbook .* Open it": lambda: b"\xd0\xcf\x11\xe0" + bytes(100),
    "web page": lambda: "<!DOCTYPE html><p>Not found",
    "not text": lambda: np.random.default_rng(0).bytes(5000),
}


@pytest.mark.parametrize("said", REFUSED)
def test_refusals_name_the_cause(said):
    with pytest.raises(tt.TwoToneError, match=said):
        read(REFUSED[said]())


def test_the_size_limit_holds_for_files_streams_and_gzip(tmp_path, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(500_000_001)
    with pytest.raises(tt.TwoToneError, match=r"limit of 500 MB.*\.\[big\]"):
        tt.read_table(tmp_path / "huge.csv")
    monkeypatch.setattr(source, "MAX_BYTES", 1000)
    for content in (b"1\n" * 501, gzip.compress(b"1\n" * 501), zipped("a.csv", b"1\n" * 501)):
        with pytest.raises(tt.TwoToneError, match="more than the limit"):
            read(content)


def test_bad_paths_and_options(tmp_path):
    with pytest.raises(tt.TwoToneError, match=r"absent\.csv': No such file"):
        tt.read_table(tmp_path / "absent.csv")
    with pytest.raises(tt.TwoToneError, match="not a DataFrame"):
        tt.read_table(pd.DataFrame())
    for options, said in (({"encoding": "klingon"}, "is unknown"), ({"delimiter": "::"}, "one ASCII character")):
        with pytest.raises(tt.TwoToneError, match=said):
            read("a,b\n1,2", **options)

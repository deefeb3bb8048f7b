"""Headers with units, several tables, marks, nested series and further formats."""

import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt

CASES = Path(__file__).parent / "cases"
ROWS = "2024-03-01,1.5,7\n2024-03-02,2.5,9\n2024-03-03,2.0,4\n"


def read(content, **options):
    return tt.read_table(io.BytesIO(content.encode() if isinstance(content, str) else content), **options)


def test_commented_header_and_units():
    table = tt.read_table(CASES / "commented_header_and_units.txt")
    assert list(table) == ["YY", "MM", "DD", "hh", "mm", "WDIR", "WSPD", "ATMP"]
    assert table.iloc[1].tolist() == [2024, 3, 1, 1, 0, 110, 3.5, 11.1] and np.isnan(table.ATMP[4])
    assert table.attrs == {"units": {"WDIR": "degT", "WSPD": "m/s", "ATMP": "degC"}}


@pytest.mark.parametrize(
    ("head", "names", "units"),
    [
        ("t,a,b\nUTC,degree_C,m s-1", "t a b", {"a": "degree_C", "b": "m s-1"}),
        ("t,a,b\n,[mm],1", "t a b", {"a": "mm"}),
        ("t,a,b\n20d,14n,14n", "t a b", {}),
        ("t,a,b\ndatetime,float64,int64\n,kW,%", "t a b", {"a": "kW", "b": "%"}),
        ("t,a,b\n#date,#affected+num,#value", "t a b", {}),
        ("t,a,b\n# UTC,kW,%", "t a b", {"a": "kW", "b": "%"}),
        ("# made by a logger\n# t,a,b\n# UTC,kW,%\n#", "t a b", {"a": "kW", "b": "%"}),
        ("#datatype,double,long\n#default,,\nt,a,b", "t a b", {}),
        ("TOA5,hut,CR1000,12,Std\nt,a,b\nTS,Volts,Deg C\n,Min,Avg", "t a b", {"a": "Volts", "b": "Deg C"}),
        (
            "t,a,b\n,A long description,\nunit,USD,EUR\nunit multiplier,One,1000",
            "t a b",
            {"a": "USD", "b": "EUR × 1000"},
        ),
        (
            "Description,Short,Long\nUnit:,Percent,Percent\nMultiplier:,1,1\nt,a,b",
            "t a b",
            {"a": "Percent", "b": "Percent"},
        ),
        ("Price,Close,Open\nTicker,X,X\nt,,", "t Close_X Open_X", {}),
        (",2023,2024\n,north,north\nt,rain,rain", "t 2023_north_rain 2024_north_rain", {}),
        ("A title,of,sorts\n\nday,count,hours", "day count hours", {}),
    ],
)
def test_rows_around_the_header(head, names, units):
    table = read(f"{head}\n{ROWS}")
    assert list(table) == [name.replace("_", " ") for name in names.split()]
    assert table.iloc[:, 1].tolist() == [1.5, 2.5, 2] and table.attrs.get("units", {}) == units


def test_units_among_blanks_and_after_numbers():
    table = read("yyyy mm tmax rain\n        degC mm\n2020 1 8.5 40.1\n2020 2 9.5 30.2\n")
    assert table.attrs["units"] == {"tmax": "degC", "rain": "mm"}
    table = read("t,a,depth\n" + "".join(f"{i},{i}.5 ms,{i % 4}0 m\n" for i in range(12)))
    assert (table.a[3], table.depth[3], table.attrs["units"]) == (3.5, "30 m", {"a": "ms"})


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [
        ((CASES / "two_sections.csv").read_text(), ("%user", 4), ("kbmemfree", 4)),
        (f"t,a,b\n{ROWS}t,c,d\n{ROWS * 9}", ("a", 3), ("c", 27)),
        (f"t,a,b\n{ROWS * 90}\n\nday,c\n2024-01-01,5\n2024-01-02,6\n", ("a", 270), ("c", 2)),
        (f"Body\nt,a,b\n{ROWS}\nSleep\nt,a,b\n{ROWS * 2}", ("a", 3), ("a", 6)),
        (f"lat,lon\n52.5,13.4\n\nt,a,b\n{ROWS}\nt,c,d\n{ROWS * 2}", ("a", 3), ("c", 6)),
        (
            "Births\nk,2019,2020,2021\nN,5,3,4\nS,1,7,2\n\nDeaths\nk,2019,2020,2021\nN,2,3,1\nS,1,4,2\nE,3,3,1",
            ("k", 2),
            ("k", 3),
        ),
        ("x,y\n1,5\n2,6\nx,z\n1,7\n", ("y", 2), ("z", 1)),
        ("x y\n1 5\n2 7\n3 4\n\nx z w\n1 5 2\n2 7 1\n", ("y", 3), ("w", 2)),
    ],
)
def test_several_tables(text, first, second):
    with pytest.warns(tt.TwoToneWarning, match="Another follows") as caught:
        assert read(text)[first[0]].count() == first[1]
    (warning,) = caught
    skip = int(str(warning.message).rpartition("skip_rows=")[2].rstrip("."))
    assert read(text, skip_rows=skip)[second[0]].count() == second[1]


@pytest.mark.parametrize("between", ["t,a,b\n", "\n", "# checked, cleaned, restarted\n", "\nt,a,b\n,kW,%\n"])
def test_what_does_not_start_another_table(between):
    assert read(f"t,a,b\n,kW,%\n{ROWS}{between}{ROWS}").b.tolist() == [7, 9, 4] * 2


def test_settings_above_a_table_are_no_table():
    assert read(f"Station,Berlin\nStart,2024-03-01\nEnd,2024-03-03\n\nt,a,b\n{ROWS * 2}").b.count() == 6


def test_flagged_values():
    with pytest.warns(tt.TwoToneWarning) as caught:
        table = tt.read_table(CASES / "flagged_values.tsv").set_index("geo")
    np.testing.assert_array_equal(
        table[["2020", "2021", "2022"]], [[6, 6.2, 4.8], [5.8, 6.3, 5.6], [17.9, np.nan, np.nan]]
    )
    assert table.index.tolist() == ["AT", "BE", "ME"] and "status marks of 3 cells" in str(caught[0].message)


@pytest.mark.parametrize(
    ("cell", "value"),
    [("4.5*", 4.5), ("4.5 (p)", 4.5), ("4.5e", 4.5), ("1,204.5 bp", 1204.5)]
    + [(cell, np.nan) for cell in ("<0.5", ">= 400", "<LOD", "HI", "Over range", "T", "(D)", "[c]", "unavailable")],
)
def test_marks(cell, value):
    with pytest.warns(tt.TwoToneWarning, match="1 cell in 'v'"):
        np.testing.assert_array_equal(read(f't,v\n1,1.5\n2,"{cell}"\n3,2.5\n').v, [1.5, value, 2.5])


@pytest.mark.parametrize("cell", ["1.2k", "3.4 M", "2.5 bn", "2.1b", "500 g"])
def test_a_suffix_that_changes_the_number_is_no_mark(cell):
    with pytest.warns(tt.TwoToneWarning, match="read as text"):
        assert read(f"t,v\n1,1.5\n2,{cell}\n3,2.5\n").v[1] == cell


@pytest.mark.parametrize(
    "form",
    [
        "13.03.2024 0{0}:00 - 13.03.2024 0{1}:00",
        "13/03/2024 0{0}:00:00 (CET) – 13/03/2024 0{1}:00:00 (CET)",
        "2024-03-13 0{0}:00 to 0{1}:00",
        "2024-03-13 0{0}:00-0{1}:00",
        "2024-03-13T0{0}:00/2024-03-13T0{1}:00",
        "2024-03-13T0{0}:00:00/PT1H",
        "20240313:0{0}00",
    ],
)
def test_an_interval_is_its_start(form):
    table = read("t,v\n" + "".join(f"{form.format(hour, hour + 1)},5\n" for hour in range(3)))
    assert table.t.tolist() == list(pd.date_range("2024-03-13", periods=3, freq="h"))


@pytest.mark.parametrize(
    "cells",
    [("Dec 31 23:00:00", "Jan  1 00:00:00"), ("12-31T23:00", "01-01T00:00"), ("31.12. 23:00", "31.12. 24:00")],
)
def test_times_with_no_year(cells):
    text = "t,v\n{},1\n{},2\n".format(*cells)
    assert read(text, year=2023).t.tolist() == [pd.Timestamp("2023-12-31 23:00"), pd.Timestamp("2024-01-01")]
    with pytest.warns(tt.TwoToneWarning, match="no year, so 2001 stands in"):
        assert read(text).t.diff()[1] == pd.Timedelta("1h")


def test_days_with_no_year():
    assert read("t,v\n28 Feb,1\n29 Feb,2\n").t.tolist() == ["28 Feb", "29 Feb"]
    assert read("t,v\n28 Feb,1\n29 Feb,2\n", year=2024).t[1] == pd.Timestamp("2024-02-29")
    with pytest.raises(tt.TwoToneError, match="date_order='dmy'"):
        read("t,v\n03/04 10:00,1\n03/05 10:00,2\n")


UNIX = [1709251200, 1709251260]
ISO = ["2024-03-01T00:00:00", "2024-03-01T00:01:00"]


@pytest.mark.parametrize(
    "nest",
    [
        lambda k, v: {"metric": {"job": k}, "values": [[t, str(n)] for t, n in zip(UNIX, v, strict=True)]},
        lambda k, v: {"target": k, "datapoints": list(zip(v, UNIX, strict=True))},
        lambda k, v: {"name": k, "data": [[t * 1000, n] for t, n in zip(UNIX, v, strict=True)]},
        lambda k, v: {"series": [{"name": k, "columns": ["time", "value"], "values": list(zip(ISO, v, strict=True))}]},
        lambda k, v: {"label": k, "stamps": ISO, "value": v},
        lambda k, v: {"metric": k, "dps": dict(zip(map(str, UNIX), v, strict=True))},
        lambda k, v: {"id": k, "readings": [{"time": t, "value": n} for t, n in zip(ISO, v, strict=True)]},
        None,
    ],
)
def test_nested_series(nest):
    series = {"a": [1.5, 2], "b": [4, 3]}
    named = {k: list(zip(UNIX, v, strict=True)) for k, v in series.items()}
    table = read(json.dumps({"result": [nest(*pair) for pair in series.items()]} if nest else named))
    assert table.iloc[:, 0].tolist() == list("aabb") and table.value.tolist() == [1.5, 2, 4, 3]
    assert table.time.tolist() == list(map(pd.Timestamp, ISO * 2))


def test_other_lists_in_records_stay_cells():
    assert len(read(json.dumps([{"k": k, "tags": ["x", "y"], "box": [[5, 1], [2, 3]]} for k in "abc"]))) == 3


@pytest.mark.parametrize("corner", ["xllcorner 1000\nyllcorner 2000", "XLLCENTER 1005\nYLLCENTER 2005"])
def test_esri_grid(corner):
    text = (CASES / "grid_with_header.asc").read_text().replace("xllcorner 1000\nyllcorner 2000", corner)
    grid = read(text)
    assert (grid.index.tolist(), list(grid)) == ([2025, 2015, 2005], [1005, 1015, 1025, 1035])
    assert grid.loc[2025].tolist() == [90, 91, 92, 93] and grid.isna().stack().idxmax() == (2015, 1025)
    with pytest.raises(tt.TwoToneError, match="3 rows and 4 columns, but has 11 values"):
        read(text.replace(" 13", ""))


def archive(**members):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as zipped:
        for name, content in members.items():
            zipped.writestr(name, content)
    return file.getvalue()


def test_zip():
    about = {"README.txt": "Hello", "Metadata_a.csv": "k,v\na,b", "__MACOSX/._a.csv": "x", "map.pdf": "%PDF"}
    assert read(archive(**about, **{"data/a.csv": f"t,a,b\n{ROWS}"})).b.tolist() == [7, 9, 4]
    two = archive(**{"a.csv": "v\n1", "b.csv": "v\n2"})
    assert read(two, sheet="b.csv").v.tolist() == [2]
    with pytest.raises(tt.TwoToneError, match=r"sheet=\. The choices are 'a\.csv', 'b\.csv'"):
        read(two)


def ods():
    def row(*cells):
        return f"<table:table-row>{''.join(cells)}</table:table-row>"

    def text(words):
        return f'<table:table-cell office:value-type="string"><text:p>{words}</text:p></table:table-cell>'

    def typed(kind, value):
        name = "value" if kind == "float" else f"{kind}-value"
        return f'<table:table-cell office:value-type="{kind}" office:{name}="{value}"/>'

    rows = [
        row(text("north"), typed("date", f"2024-03-0{day}"), typed("time", lasted), typed("float", mm))
        for day, lasted, mm in ((1, "PT00H00M01.5S", 1.234), (2, "PT25H00M00S", 7))
    ]
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    content = (
        f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="Rain">'
        f"{row(*map(text, ['gauge', 'day', 'lasted', 'mm']))}{''.join(rows)}"
        "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    members = {"content.xml": content, "META-INF/manifest.xml": "<manifest/>"}
    return archive(mimetype="application/vnd.oasis.opendocument.spreadsheet", **members)


@pytest.mark.parametrize("content", [(CASES / "rain.xls").read_bytes(), ods()], ids=["xls", "ods"])
def test_other_workbooks(content):
    table = read(content, decimal=",")
    assert table.gauge.tolist() == ["north"] * 2 and table.mm.tolist() == [1.234, 7]
    assert table.day.tolist() == list(pd.date_range("2024-03-01", periods=2))
    assert tt.two_tone_table(table, x="lasted", y="mm").x.tolist() == list(pd.to_timedelta([1.5, 90000], "s"))

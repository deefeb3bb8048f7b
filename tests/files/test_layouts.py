"""What is around a table, and what only resembles that. In the files, a slash between blanks ends a line."""

import io

import pytest

import twotone_vl as tt
from twotone_vl.files.formats.layout import sniff_layout


def read(text, **options):
    table = tt.read_table(io.StringIO(text.replace(" / ", "\n")), **options)
    return table.astype(object).where(table.notna(), None).to_dict("list")


AB = {"a": ["x", "y"], "b": [1, 2]}
TV = {"t": [1, 2], "v": [5, 3]}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Title, with a comma, or two / a,b / x,1 / y,2", AB),
        ("sep=; / a;b / x;1 / y;2", AB),
        ("```csv / a,b / x,1 / y,2 / ```", AB),
        ("| a | b | / |---|--:| / | x | 1 | / | y | 2 |", AB),
        ("a,b / x,1 / a,b / # moved, in May, 2020 / y,2", AB),
        ("a,b / x,1, / y,2,", AB),
        ("a,b, / x,1 / y,2 / Data from the office", AB),
        ("lat,lon,height,zone / 52.5,13.4,38,GMT /  / t,v / 1,5 / 2,3 / 3,4", {"t": [1, 2, 3], "v": [5, 3, 4]}),
        ("t,v / s,°C / 1,5 / 2,3", TV),
        ("t,v / 1,5 / 2,3 /  / Notes / 1,Revised in May / 2,Estimated", TV),
        ("# t,v / 1,5 / 2,3", TV),
        ("# made today / #  t  v /   1  5 /   2  3", TV),
        ("Run 7 of 2020 / v / 1 / 2", {"v": [1, 2]}),
        ("Title /  / a,b / Ada,Rome / Bo,Oslo /  / Source: me", {"a": ["Ada", "Bo"], "b": ["Rome", "Oslo"]}),
        (",A,,B, / t,lo,hi,lo,hi / 1,2,3,4,5", {"t": [1], "A lo": [2], "A hi": [3], "B lo": [4], "B hi": [5]}),
        ("Land,Rate, / ,2000,2001 / A,1,5", {"Land": ["A"], "2000": [1], "2001": [5]}),
        ('"t","v" / "p",1,5 / "q",2,3', {"column 1": ["p", "q"], **TV}),
        ("1,5;2,5 / 3,5;4,5", {0: [1.5, 3.5], 1: [2.5, 4.5]}),
        ("x y / 1,5 2,5 / 3,5 4,5", {"x": [1.5, 3.5], "y": [2.5, 4.5]}),
        ("id,tags / 1,a;b / 2,c;d", {"id": [1, 2], "tags": ["a;b", "c;d"]}),
    ],
)
def test_the_table_is_found(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("c,v / #ff0000,1 / #love,2", {"c": ["#ff0000", "#love"], "v": [1, 2]}),
        ("#,v / 1,5", {"#": [1], "v": [5]}),
        ("% change,# of cars / 1,5", {"% change": [1], "# of cars": [5]}),
        ("a,b / Wind,1 / Exported,2", {"a": ["Wind", "Exported"], "b": [1, 2]}),
        ("a,b / Total,1 / x,2 / Total,3", {"a": ["Total", "x", "Total"], "b": [1, 2, 3]}),
        ("a,b / x,- / y,1 / z,", {"a": ["x", "y", "z"], "b": [None, 1, None]}),
        ("v / 5 /  / 7 / NA", {"v": [5, None, 7, None]}),
        ("city / New York / San Jose", {"city": ["New York", "San Jose"]}),
        ('a,b / "x\ny",1 / 5" pipe,2', {"a": ["x\ny", '5" pipe'], "b": [1, 2]}),
    ],
)
def test_data_is_not_mistaken_for_its_surroundings(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("1,2,3 / 4,5,6", 2),
        ("1500,1510,1520 / 1490,1505,1530", 2),
        ("1958,3,315.7 / 1958,4,317.4", 2),
        ("2000,2010,1 / 2001,2300,2", 2),
        ("2020-01-01,a,1 / 2020-01-02,b,2", 2),
        ("a,1,1 / b,5,2 / a,2,3", 3),
        ("nan,nan,nan / 1,2,nan / nan,nan,nan", 3),
        (",, / ,2,3 / ,, / ,5,6", 4),
        ("Heights,, / ,, / 1,2,3 / 4,5,6", 2),
        ("[[1, 2, 3], [4, null, 6]]", 2),
    ],
)
def test_no_header(text, rows):
    assert {name: len(cells) for name, cells in read(text).items()} == {0: rows, 1: rows, 2: rows}


@pytest.mark.parametrize(
    "text",
    [
        "2000,2001,2002 / 1500,1600,1700",
        "place,1990,2000,2010 / A,1500,2200,2900 / B,1200,1300,1800",
        "place,2020 / A,5 / B,7",
        "place,1,2,3 / a,5,2,7 / b,1,9,3",
        "id,0.5,1,2 / a,5,2,7",
        "place,1/22/20,1/23/20 / a,5,2",
        "y\\x,0,10 / 5,1,4",
    ],
)
def test_a_header_of_numbers_or_dates(text):
    assert list(read(text)) == text.split(" / ")[0].split(",")


@pytest.mark.parametrize(
    ("text", "said", "options", "expected"),
    [
        ("x,1 / y,2", "header=False", {"header": False}, {0: ["x", "y"], 1: [1, 2]}),
        ("x,1 / y,2", "header=True", {"header": True}, {"x": ["y"], "1": [2]}),
        ("Height,556 / a,b / x,1 / y,2", "skip_rows=1", {"skip_rows": 1}, AB),
        ("a,b / x,1 / y,2 / Total,3", "skip_footer=0", {"skip_footer": 1}, AB),
        ("a,b / x,1 / y,2 / Sum,3", "'Sum'", {"skip_footer": 0}, {"a": ["x", "y", "Sum"], "b": [1, 2, 3]}),
        ("a,b / x,about 1 / y,2.5 / z,3", "'about 1'", {"missing": "about 1"}, {"a": [*"xyz"], "b": [None, 2.5, 3]}),
    ],
)
def test_a_doubt_is_a_warning_that_an_option_settles(text, said, options, expected):
    with pytest.warns(tt.TwoToneWarning, match=said):
        read(text)
    assert read(text, **options) == expected


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a,a / 1,2", r"'a \(2\)'"),
        ("t u v / 1 2 3 / 2 4 / 3 5 6", "missing from 1 row"),
        ('a,b / "x,1 / y,2 / z",3 / w,4', "quote is closed"),
    ],
)
def test_damage_is_reported(text, said):
    with pytest.warns(tt.TwoToneWarning, match=said):
        read(text)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("# note / name,v / a,1 / b, c,2 / d,3 / e,4", "Line 4 has 3 cells"),
        ("date,v / 2020-01-01,1,5 / 2020-01-02,2,5", "Line 2 has 3 cells"),
        ("t,v / " + "1,2 / " * 400 + "1,2,3", "Line 402 has 3 cells"),
        ('a,b / "x,1 / y,2', "quote on line 2"),
        ("a,b", "no rows of data"),
        (" / ", "empty"),
    ],
    ids=lambda text: text[:30],
)
def test_broken_rows_are_refused_by_line(text, said):
    with pytest.raises(tt.TwoToneError, match=said):
        read(text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_head_alone_gives_the_layout(tmp_path, encoding):
    path = tmp_path / "big.csv"
    path.write_text("Title\n\nkey;v\n01;1,5\n02;***\n" + "03;2,25\n" * 200_000, encoding=encoding)
    layout = sniff_layout(path)
    assert (layout.encoding, layout.delimiter, layout.skip_lines, layout.names) == (encoding, ";", 3, ["key", "v"])
    assert (layout.decimal, layout.missing, layout.text_columns) == (",", ("***",), (0,))

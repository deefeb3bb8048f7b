"""Numbers, keys, dates and missing values."""

import io

import pandas as pd
import pytest

import twotone_vl as tt


def column(cells, name="v", delimiter=";", **options):
    text = "\n".join(f'"{cell}"{delimiter}k{i}' for i, cell in enumerate([name, *cells]))
    values = tt.read_table(io.StringIO(text), **options)[name]
    return [None if pd.isna(value) else value for value in values]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["-.18", "+2", "1e-3", "5-"], [-0.18, 2, 0.001, -5]),
        (["1.234", "2,5"], [1234, 2.5]),
        (["1,234", "2.5"], [1234, 2.5]),
        (["0,125", "1,234"], [0.125, 1.234]),
        (["1,23,456", "12%", "3 €", "\uff11\uff12"], [123456, 12, 3, 12]),
        (["TRUE", "false", "NA"], [True, False, None]),
        (["NA", "NA"], ["NA", "NA"]),
        (["NA", "-", "None", "US"], ["NA", "-", "None", "US"]),
        (["1", "2", "6X"], ["1", "2", "6X"]),
        (["12345678901234567891", ""], ["12345678901234567891", None]),
        (["1.2.10", "1.3.11"], ["1.2.10", "1.3.11"]),
        (["2010-11", "2011-12"], ["2010-11", "2011-12"]),
        (["Jan-20", "Jan-21"], ["Jan-20", "Jan-21"]),
        (["8471-30", "8471-41"], ["8471-30", "8471-41"]),
    ],
)
def test_numbers_and_what_resembles_them(cells, expected):
    assert column(cells) == expected


def test_text_columns_and_padded_months():
    assert column(["12E3", "1.50"], text_columns="v") == ["12E3", "1.50"]
    assert column(["01", "12"], name="month") == [1, 12]
    with pytest.raises(tt.TwoToneError, match="Did you mean 'value'"):
        column(["1"], name="value", text_columns="valeu")


@pytest.mark.parametrize(("cell", "delimiter"), [("1,234", ";"), ("1.234", ";"), ("1,234", "\t")])
def test_a_doubtful_decimal_mark_is_not_guessed(cell, delimiter):
    with pytest.raises(tt.TwoToneError, match="decimal=','"):
        column([cell], delimiter=delimiter)
    assert column([cell], delimiter=delimiter, decimal=cell[1]) == [1.234]
    assert column([cell], delimiter=delimiter, decimal=".,".replace(cell[1], "")) == [1234]


def test_other_columns_settle_the_decimal_mark_and_the_date_order():
    table = tt.read_table(io.StringIO("a;b;start;end\n1.234;2,5;03/04/2020;13/04/2020\n"))
    assert (table.a[0], table.start[0]) == (1234, pd.Timestamp("2020-04-03"))
    assert column(["1,234"], delimiter=",") == [1234]


def test_one_column_with_decimal_commas():
    with pytest.raises(tt.TwoToneError, match="one number or two"):
        tt.read_table(io.StringIO("v\n1,5\n2\n"))
    assert tt.read_table(io.StringIO("v\n1,5\n2\n"), decimal=",").v.tolist() == [1.5, 2]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("Jan 5, 2020 3:04 PM", "2020-01-05 15:04"),
        ("1/13/2020 12:30:15 am", "2020-01-13 00:30:15"),
        ("Mon Jan 13 10:00:00 2020", "2020-01-13 10:00"),
        ("13JAN2020", "2020-01-13"),
        ("3rd of May 2020", "2020-05-03"),
        ("3. März 2020", "2020-03-03"),
        ("03.04.2020 6:30", "2020-04-03 06:30"),
        ("31/12/69", "1969-12-31"),
        ("2020年1月13日", "2020-01-13"),
        ("2020-01-01 24:00", "2020-01-02"),
        ("2020-01-01T06", "2020-01-01 06:00"),
        ("1500-01-02", "1500-01-02"),
        ("2020-01-01T06:00:00Z", "2020-01-01 06:00+00:00"),
        ("Mon, 13 Jan 2020 10:00:00 -0330", "2020-01-13 10:00-03:30"),
        ("2020M03", "2020-03-01"),
        ("03/2020", "2020-03-01"),
        ("Mar-98", "1998-03-01"),
        ("Q3 2020", "2020-07-01"),
        ("2021-W01", "2021-01-04"),
        ("20200131", "2020-01-31"),
        ("1600000000", "2020-09-13 12:26:40"),
        ("1600000000500", "2020-09-13 12:26:40.5"),
    ],
)
def test_date_spellings(cell, expected):
    found, missing = column([cell, "NA"], name="date")
    assert (found.isoformat(), missing) == (pd.Timestamp(expected).isoformat(), None)


def test_a_change_of_offset_keeps_both_passes_of_the_hour():
    table = tt.read_table(io.StringIO("t,v\n11/7/21 1:00 -0400,1\n11/7/21 1:00 -0500,2\n"), date_order="mdy")
    assert tt.two_tone_table(table, x="t", y="v").x.tolist() == list(
        pd.date_range("2021-11-07 05:00Z", periods=2, freq="h")
    )


@pytest.mark.parametrize(
    ("cells", "order", "first"),
    [
        (["03/04/2020", "04/04/2020"], "dmy", "2020-04-03"),
        (["03/04/2020", "04/04/2020"], "mdy", "2020-03-04"),
        (["20-01-13", "20-01-14"], "ymd", "2020-01-13"),
    ],
)
def test_a_doubtful_date_order_is_not_guessed(cells, order, first):
    wide = f"key,{','.join(cells)}\na,1,2\n"
    for read in (lambda: column(cells), lambda: tt.read_table(io.StringIO(wide))):
        with pytest.raises(tt.TwoToneError, match=f"date_order='{order}'"):
            read()
    assert column(cells, date_order=order)[0] == pd.Timestamp(first)
    assert tt.read_table(io.StringIO(wide), date_order=order).columns[1] == first


def test_a_wrong_date_is_named():
    with pytest.raises(tt.TwoToneError, match="'13/04/2020' is not one"):
        column(["13/04/2020"], date_order="mdy")
    table = tt.read_table(io.StringIO("t,v\n13/01/2020,1\n01/14/2020,2\n"))
    with pytest.raises(tt.TwoToneError, match="'01/14/2020' is not one"):
        tt.two_tone_table(table, x="t", y="v")


def test_spreadsheet_day_numbers_are_dates_under_the_name_of_one():
    with pytest.warns(tt.TwoToneWarning, match="date_columns='date'"):
        assert column(["43831.5"], name="date") == [pd.Timestamp("2020-01-01 12:00")]
    with pytest.warns(tt.TwoToneWarning, match="date_columns='time'"):
        assert column(["43831.5"], name="time") == [43831.5]  # as likely seconds
    assert column(["43831.5"], name="price") == [43831.5]
    assert column(["43831.5"], name="date", date_columns="date") == [pd.Timestamp("2020-01-01 12:00")]
    with pytest.raises(tt.TwoToneError, match="does not hold dates"):
        column(["soon"], date_columns="v")


@pytest.mark.parametrize("sentinel", ["-99.99", "-9999", "999.9", "-32768", "9.96921e+36"])
def test_a_likely_sentinel_draws_a_warning_and_missing_removes_it(sentinel):
    cells = ["-3.5", sentinel, "12.25", "20"]
    with pytest.warns(tt.TwoToneWarning, match=f"missing={sentinel}.".replace("+", r"\+")):
        assert column(cells)[1] == float(sentinel)
    assert column(cells, missing=float(sentinel)) == [-3.5, None, 12.25, 20]
    assert column(cells, missing=[])[1] == float(sentinel)


@pytest.mark.parametrize("cells", [["-99", "-80", "60"], ["999", "500", "6"], ["0.99", "1.99", "9.99"]])
def test_nines_among_their_like_are_values(cells):
    assert column(cells) == list(map(float, cells))


def test_missing_matches_any_spelling_of_a_number_and_exact_text():
    assert column(["-99,90", "M", "1,5", "-1"], missing=[-99.9, "M", "-1"]) == [None, None, 1.5, None]
    assert column(["NA", "US"], missing="NA") == [None, "US"]

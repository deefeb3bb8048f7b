"""Files through the command: its flags, the columns that it finds, and what it writes."""

import csv
import os
import shlex
from pathlib import Path

import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("default::twotone_vl.TwoToneWarning")


def test_standard_input_may_be_any_format(table):
    frame = pd.DataFrame({"t": [1, 2], "v": [5, 6]})
    for content in (frame.to_csv(sep="\t").encode("utf-16"), frame.to_json().encode(), frame.to_parquet()):
        assert table("-", input=content)[0].value.tolist() == [5, 6]


def test_messages_name_flags_that_work(run, table):
    text = "day;v\n03/04/2020;1,234\n04/04/2020;-999\n05/04/2020;2,345\n"
    flags = []
    for flag in ("--decimal ,", "--date-order dmy", "--missing -999"):
        assert flag in run("strips", "-", *shlex.split(" ".join(flags)), "-o", "out.csv", input=text).stderr
        flags.append(flag)
    found, said = table("-", " ".join(flags), input=text)
    assert found.dropna(subset="value")[["x", "value"]].to_numpy().tolist() == [
        ["2020-04-03", 1.234],
        ["2020-04-05", 2.345],
    ]
    assert "Warning" not in said


@pytest.mark.parametrize(("flag", "mark"), [(",", ","), ("tab", "\t"), ("\t", "\t"), (" ", "  "), (":", ":")])
def test_delimiter_flag(table, flag, mark):
    assert table("-", f"--delimiter '{flag}'", input=f"t{mark}v\n1{mark}5\n2{mark}6\n")[0].value.tolist() == [5, 6]


@pytest.mark.parametrize(
    ("text", "flags", "said"),
    [
        ("year,month,v\n2000,1,5\n2000,2,6", "", "--x year --x month --y v"),
        ("year,month,v\n2000,1,5\n2000,2,6", "--x year --y v", "--x year --x month"),
        ("year,month,v\n2000,1,5\n2001,1,6", "--x month", "--series year --y v"),
        ("year,month,v\n2000,Jan,5\n2001,Jan,6", "--series year", "--x month --y v"),
        ("Date,Time,s,v\n2020-01-01,06:00,a,5\n2020-01-01,06:00,b,6", "", "--x Date --x Time --series s --y v"),
        ("year,month,at,v\n2020,1,2020-01-01,5\n2020,1,2020-01-02,6", "", "--x at --y v"),
        ("state,land,lat,2000,2001\n,A,1,5,6\nx,A,2,5,6\n,B,3,5,6", "", "--series state --series land"),
        ("state,land,2000,2001\n,A,5,6\nx,A,5,6", "--series land", "--series state --series land"),
        ("Year,Jan,Feb\n2000,5,6", "--series Year --y Jan,Feb", "--columns Jan --columns Feb"),
        ("2020-01-01,a,5\n2020-01-01,b,6", "", "--x 0 --series 1 --y 2"),
        ("0.5,7\n1.5,5\n2.5,6", "", "--x 0 --y 1"),
    ],
)
def test_columns_are_found(table, text, flags, said):
    assert table("-", flags, input=text)[1].splitlines()[0] == f"Using {said}"


def test_columns_of_unlike_size_are_all_drawn(table):
    found, _ = table("-", input="year,ppm,error\n2000,369.7,0.1\n2001,371.3,0.2\n")
    assert found.value.tolist() == [369.7, 371.3, 0.1, 0.2]


GISTEMP, CO2, DEATHS = "GLB.Ts+dSST.csv", "co2_mm_mlo.csv", "time_series_covid19_deaths_global.csv"


@pytest.mark.parametrize(
    ("name", "flags", "line", "cell", "sample"),
    [
        (GISTEMP, "", "2016,", 2, ("2016", "Feb")),
        (GISTEMP, "--series Year", "1880,", 12, ("1880", "Dec")),
        (GISTEMP, "--y J-D", "2016,", 13, ("J-D", "2016")),
        (GISTEMP, "--x Year", "1881,", 15, ("DJF", "1881")),
        (GISTEMP, "--x Year --columns Jan,Feb,Mar", "2016,", 2, ("value", "2016-02-01")),
        (CO2, "--y average", "1958,3,", 3, ("average", "1958-03-01")),
        (CO2, "--x year,month --y average", "2024,8,", 3, ("average", "2024-08-01")),
        (CO2, "--x month --series year --y average", "2024,8,", 3, ("2024", "8")),
        (CO2, "--x 'decimal date' --y average", "1958,3,", 3, ("average", "1958.2027")),
        (DEATHS, "", "Hubei,", 4, ("Hubei, China", "2020-01-22")),
        (DEATHS, "--series Country/Region", "Ontario,", 100, ("Ontario, Canada", "2020-04-27")),
        (DEATHS, "--series Country/Region --aggregate sum", ",Italy,", 50, ("Italy", "2020-03-08")),
    ],
)
def test_files_as_published(table, reference_data, name, flags, line, cell, sample):
    path = reference_data / "as_published" / name
    published = next(text for text in path.read_text().splitlines() if text.startswith(line)).split(",")[cell]
    assert table(path, flags)[0].set_index(["series", "x"]).value[sample] == float(published)


def test_no_exported_text_is_a_formula(run):
    names = ["=1+1", "+a", "-a", "@a", "\t=b", " =c", "ok"]
    with open("in.csv", "w", newline="") as file:
        csv.writer(file).writerows([["s", "=x", "@y"], *([name, -1, -2] for name in names)])
    assert run("strips", "in.csv", "--series", "s", "--columns", "=x,@y", "-o", "out.csv").exit_code == 0
    out = pd.read_csv("out.csv")
    assert out.series.unique().tolist() == ["'=1+1", "'+a", "'-a", "'@a", "'=b", "'=c", "ok"]
    assert (out.x.unique().tolist(), out.value.unique().tolist()) == (["'=x", "'@y"], [-1, -2])


@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_the_input_is_not_overwritten_under_another_name(run, link):
    Path("in.json").write_text(text := '{"t": [1], "v": [2]}')
    link("in.json", "other.json")
    for source, target in (("in.json", "other.json"), ("other.json", "in.json")):
        assert "would be overwritten" in run("strips", source, "-o", target).stderr
    assert Path("in.json").read_text() == text

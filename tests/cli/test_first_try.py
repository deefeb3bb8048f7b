"""A publisher's file with no flags: its series, and what the legend calls its values."""

import io
import json
import shlex
from pathlib import Path

import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import Picture
from twotone_vl.cli.titles import value_title

pytestmark = pytest.mark.filterwarnings("default::twotone_vl.TwoToneWarning")


@pytest.mark.parametrize(
    ("name", "sizes", "sample"),
    [
        ("commented_header_and_units.txt", {"WDIR": 8, "WSPD": 8, "ATMP": 7}, ("ATMP", "2024-03-01 05:00:00", 11.5)),
        ("flagged_values.tsv", {"AT": 4, "BE": 4, "ME": 2}, ("AT", "2021", 6.2)),
        ("interval_times.csv", {"Price [EUR/MWh]": 8}, ("Price [EUR/MWh]", "2024-03-13 00:00:00", 60.5)),
        ("range_query.json", {f"node-{i}:9100": 6 for i in (1, 2, 3)}, ("node-2:9100", "2024-03-01 00:00:00", 2)),
        ("two_sections.csv", {"%user": 4, "%idle": 4}, ("%idle", "2024-03-01 00:03:00+00:00", 87)),
    ],
)
def test_cases(table, cases, name, sizes, sample):
    found, _ = table(cases / name)
    assert found.groupby("series").value.count().to_dict() == sizes
    assert found.set_index(["series", "x"]).value[sample[:2]] == sample[2]


def test_an_esri_grid_is_contoured_in_place(run, cases):
    assert run("contours", cases / "grid_with_header.asc", "--levels", "70.0", "-o", "o.csv").exit_code == 0
    lines = pd.read_csv("o.csv")
    assert lines.x.min() == 1005 and lines.y[lines.x == 1005].tolist() == [2020]  # halfway from 50 to 90


def test_a_blank_key_is_named(run, cases):
    for flags in ([], ["--x", "Year", "--y", "Life expectancy"], ["--aggregate", "mean"]):
        said = run("strips", cases / "blank_names.csv", "--series", "Code", *flags, "-o", "o.csv").stderr
        assert "'Code' is blank in 12 rows" in said and "--series Entity" in said


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("gene,Start,ctrl_1,ctrl_2,treat_1\nA,100,5,6,9\nB,9000,7,3,1", "--series gene --columns ctrl_1"),
        ("geo,TIME_PERIOD,v\n" + "".join(f"{g},{y},{y % 7}\n" for g in "AB" for y in range(2000, 2009)), "--x TIME_"),
        ("Day,v\n1 Jan,5\n2 Jan,7\n3 Jan,6", "--x Day"),
        ("When,v\n45352,5\n45353,7\n45354,6\n45355,2", "pass --date-columns When"),
        ("t,v\n1709251200,5\n1709251260,7", "may be Unix time"),
        ("state,murder,urban,income\nA,5,50,40000\nB,7,60,50000", "use the image command"),
    ],
)
def test_tables_with_no_plain_x(run, text, said):
    assert said in run("strips", "-", "-o", "o.csv", input=text).stderr


@pytest.mark.parametrize(
    ("columns", "attrs", "options", "title"),
    [
        ({"a": 1}, {"units": {"a": "mm"}}, {"y": "a"}, "a (mm)"),
        ({"a": 1, "b": 1}, {"units": {"a": "mm", "b": "mm"}}, {"y": ["a", "b"]}, "mm"),
        ({"a": 1, "b": 1}, {"units": {"a": "mm"}}, {"y": ["a", "b"], "series": "k"}, {"a": "a (mm)"}),
        ({}, {}, {"y": ["Hall temperature (°C)", "Attic temperature (°C)"]}, "temperature (°C)"),
        ({}, {}, {"y": ["sensor 1", "sensor 2"]}, None),
        ({}, {}, {"y": ["Chad (est)", "Mali (est)"]}, None),
        ({"parameter": "NO2", "unit": "ppb", "value": 1}, {}, {"y": "value"}, "NO2 (ppb)"),
        ({"parameter": ["NO2", "O3"], "value": 1}, {}, {"y": "value"}, None),
        ({"Indicator Name": "Inflation (%)"}, {"title": "Indicators"}, {"series": "land"}, "Inflation (%)"),
        ({}, {"title": "Births"}, {"series": "land"}, "Births"),
    ],
)
def test_the_files_word_for_its_values(columns, attrs, options, title):
    frame = pd.DataFrame(columns, index=[0, 1])
    frame.attrs = attrs
    assert value_title(frame, options, by_column=True) == title


@pytest.mark.parametrize(
    ("name", "flags", "words"),
    [
        ("commented_header_and_units.txt", [], ["WSPD (m/s)", "ATMP (degC)"]),
        ("commented_header_and_units.txt", ["--y", "WSPD"], ["WSPD (m/s)"]),
        ("units_differ.csv", [], ["cpu (%)", "memory (bytes)"]),
        ("range_query.json", [], ["load"]),
    ],
)
def test_units_reach_the_chart(run, cases, name, flags, words):
    assert run("strips", cases / name, *flags, "-o", "o.json").exit_code == 0
    description = json.loads(Path("o.json").read_text())["description"]
    assert all(word in description for word in words)


@pytest.mark.parametrize(
    ("command", "name", "chosen"),
    [
        ("strips", "sizes_far_apart.csv", "--scale-by series"),
        ("strips", "one_spike.csv", "--breaks robust"),
        ("strips", "commented_header_and_units.txt", "--scale WDIR=circular"),
        ("lines", "commented_header_and_units.txt", "--scale-by series"),
        ("lines", "one_spike.csv", "--breaks robust"),
        ("image", "one_spike.csv", "--scale east=log"),
    ],
)
def test_the_printed_flags_give_the_same_picture(run, cases, command, name, chosen):
    said = run(command, cases / name, "-o", "a.json").stderr
    flags = [word for line in said.splitlines() if line.startswith("Using ") for word in shlex.split(line)[1:]]
    assert chosen in said and "Using" not in run(command, cases / name, *flags, "-o", "b.json").stderr
    assert Path("a.json").read_text() == Path("b.json").read_text()


def test_a_table_and_a_given_scale_are_left_alone(run, cases):
    for flags in (["-o", "o.csv"], ["--scale", "linear", "-o", "o.json"]):
        said = run("strips", cases / "one_spike.csv", *flags).stderr
        assert "robust" not in said and "Warning" not in said


def test_a_series_with_its_own_scale_shows_its_unit(run, cases):
    name = cases / "commented_header_and_units.txt"
    assert run("strips", name, "--scale-by", "series", "-o", "o.json").exit_code == 0
    assert "WSPD (m/s)" in Picture(json.loads(Path("o.json").read_text())).texts("axis-label")


def test_legend_is_a_switch_that_may_take_ramp(run, cases):
    for flags, prose in ((["--legend"], True), (["--legend", "ramp"], False), (["--legend=ramp"], False)):
        assert run("strips", *flags, cases / "two_rates.csv", "-o", "o.json").exit_code == 0
        spec = Path("o.json").read_text()
        assert "Legend of" in spec and ("gives the value" in " ".join(Picture(json.loads(spec)).texts())) == prose


@pytest.mark.parametrize("above", ["Source,Office", "Source:,Office", "Source,Office,"])
def test_a_title_line_is_not_the_header_that_starts_like_it(above):
    header = ["source", "a", "b"][: above.count(",") + 1]
    rows = [",".join([f"2024-01-0{day}", *["5"] * (len(header) - 1)]) for day in (1, 2, 3)]
    assert list(tt.read_table(io.StringIO("\n".join([above, ",".join(header), *rows]))).columns) == header

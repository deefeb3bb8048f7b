import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import decode
from twotone_vl.cli.flags import values_of
from twotone_vl.cli.strips import command


def test_flags_are_the_keywords(run, gallery_data):
    path = gallery_data / "nyc_arrival_delay_by_airport.csv"
    flags = (
        "--series airport --levels -30,0,30,90 --palette blue,rgb(9,9,9) --sort ATL,BOS --strip-height 9 --no-legend"
    )
    assert run("strips", path, *flags.split(), "-o", "c.json").exit_code == 0
    options = {"levels": [-30, 0, 30, 90], "palette": ["blue", "rgb(9,9,9)"], "sort": ["ATL", "BOS"]}
    expected = tt.two_tone(pd.read_csv(path), series="airport", strip_height=9, legend=False, **options)
    assert json.loads(Path("c.json").read_text()) == expected.to_dict()


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        (["--aggregate", "max,min", "--wrap", "24"], {"aggregate": ["max", "min"], "wrap": 24}),
        (["--scale", "a=log", "--scale", "b=circular"], {"scale": {"a": "log", "b": "circular"}}),
        (["--levels", "a=0,1.5", "--levels", "b=4"], {"levels": {"a": [0, 1.5], "b": 4}}),
        (["--origin", "-2.5", "--smooth", "3d", "--cursor"], {"origin": -2.5, "smooth": "3d", "cursor": True}),
        (["--title", "2020", "--value-title", "Rain, mm"], {"title": "2020", "value_title": "Rain, mm"}),
        (["--sort", "007,8", "--y", "a,b"], {"sort": ["007", "8"], "y": ["a", "b"]}),
    ],
)
def test_flags_become_typed_values(flags, options):
    parsed = command.make_context("strips", ["in.csv", *flags]).params
    assert values_of(tt.two_tone, parsed) == options


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("day,city,temp\n2020-01-01,a,1\n2020-01-01,b,2\n", "Using --x day --series city --y temp"),
        ("year,a,b c\n2000,1,2\n2001,2,3\n", "Using --x year --y a --y 'b c'"),
        ("land,code,2000,2001\nChad,TD,1,2\n", "Using --series land"),
    ],
)
def test_obvious_columns_are_picked_and_named(run, text, said):
    Path("in.csv").write_text(text)
    assert run("strips", "in.csv").stderr == f"{said}\nWrote in.html\n"


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--x time --y temp", "Did you mean 'temp_f'"),
        ("--x time --y temp_f", "--aggregate mean"),
        ("--y temp_f --wrap fortnight", "--wrap fortnight is not a period"),
        ("--y temp_f --width wide", "--width must be a whole number"),
    ],
)
def test_errors_are_one_message_and_status_2(run, gallery_data, flags, message):
    result = run("strips", gallery_data / "nyc_weather_hourly_2013.csv", *flags.split())
    assert result.exit_code == 2 and message in result.stderr.splitlines()[-1]
    assert not list(Path().iterdir())


def test_csv_output_is_the_table_with_no_formulas(run):
    Path("in.csv").write_text("s,2000,2001\n=1+1,-5,15\n")
    result = run("strips", "in.csv", "--levels", "-10,0,10", "-o", "out.csv")
    assert "Warning: Outside --levels, and so clamped and marked: 1 value" in result.stderr
    table = pd.read_csv("out.csv")
    assert table[["series", "value", "fraction"]].to_numpy().tolist() == [
        ["'=1+1", -5, 0.5],
        ["'=1+1", 15, 1],
    ]


def test_the_input_is_never_overwritten(run):
    Path("in.csv").write_text("t,v\n1,2\n")
    assert run("strips", "in.csv", "-o", "./in.csv").exit_code == 2
    with open("in.csv") as redirected:
        words = [sys.executable, "-m", "twotone_vl", "strips", "-", "-o", "in.csv"]
        assert "is an input" in subprocess.run(words, stdin=redirected, capture_output=True, text=True).stderr
    assert Path("in.csv").read_text() == "t,v\n1,2\n"


def test_demo(run):
    assert run("demo", "-o", "demo.png").exit_code == 0
    assert (decode(Path("demo.png").read_bytes()) < 250).any(axis=2).mean() > 0.5


def test_help_imports_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "twotone_vl", "--help"], capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "strips" in done.stdout and "click" in imported
    assert not imported & {"altair", "pandas", "scipy", "numpy"}

import json
from pathlib import Path

import pandas as pd
import pytest

from tests.libtiff import read_xyz
from tests.pictures import Picture

TABLE = "name,kind,a,b\nx,p,1,10\ny,q,100,20\nz,p,10,30\n"


@pytest.fixture
def table(run):
    Path("t.csv").write_text(TABLE)
    return "t.csv"


def test_palette_reports_and_its_status_tells(run):
    good, bad = run("palette", "viridis"), run("palette", "rainbow", "-o", "p.json")
    assert (good.exit_code, bad.exit_code, run("palette", "virids").exit_code) == (0, 1, 2)
    assert "passes" in good.stdout and "FAIL  lightness" in bad.stdout
    assert Picture(json.loads(Path("p.json").read_text())).count("#ff0000") > 10


def test_palette_takes_colors_and_calls(run):
    listed = run("palette", "navy,rgb(255, 255, 255)", "darkred", "--kind", "diverging", "--colors")
    assert (listed.exit_code, listed.stdout) == (0, "#000080,#ffffff,#8b0000\n")
    assert run("palette", "hsv([0, 0, 1], [0, 1, 0.5])", "--n", 2, "--colors").stdout == "#ffffff,#800000\n"


def test_image_as_a_chart_and_as_a_table(run, table):
    assert run("image", table, "--palette", "hsv([0,0,1],[0,1,1])", "--groups", 2, "-o", "i.json").exit_code == 0
    assert Picture(json.loads(Path("i.json").read_text())).count("#ff0000") > 2000
    run("image", table, "--scale", "a=log", "--sort", "a", "--reverse", "-o", "i.csv")
    written = pd.read_csv("i.csv").query("column == 'a'")
    assert written[["scaled", "row_order", "kind"]].values.tolist() == [[0, 2, "p"], [1, 0, "q"], [0.5, 1, "p"]]


def test_image_as_a_tiff(run, table):
    assert run("image", table, "--sort", "input", "--columns", "a", "--cell-size", 2, "-o", "i.tif").exit_code == 0
    assert read_xyz("i.tif")[0][::2, 0, 1] == pytest.approx([0.01, 1, 0.1], rel=0.0014)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--scale", "rank", "-o", "i.tif"], "--scale logluv"),
        (["--cell-size", 2], "for a TIFF"),
        (["-o", "i.gif"], ".tif"),
        (["--sort", "c"], "Unknown order in --sort"),
    ],
)
def test_image_errors(run, table, words, message):
    result = run("image", table, *words)
    assert result.exit_code == 2 and message in result.stderr and list(Path().iterdir()) == [Path(table)]

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

from tests.pictures import Picture


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0,4\n0,4\n0,4\n", ["--extent", "10,14,0,2"]),
        ("lat,lon,z\n0,10,0\n0,14,4\n2,10,0\n2,14,4\n", []),
        ("depth,10,14\n0,0,4\n2,0,4\n", []),
    ],
)
def test_contours_as_a_table(run, text, words):
    Path("grid.csv").write_text(text)
    result = run("contours", "grid.csv", "--levels", "0.5", *words, "-o", "out.csv")
    assert result.exit_code == 0, result.stderr
    table = pd.read_csv("out.csv")
    assert (set(table.level), set(table.x), table.y.min(), table.y.max()) == ({0.5}, {10.5}, 0, 2)


def test_a_woven_map_with_a_texture_for_each_category(run, gallery_data):
    Path("t.csv").write_text("fips,a,b,soil\n08,1,5,clay\n20,3,2,sand\n99,0,0,sand\n")
    result = run(
        *("weave", gallery_data / "us-states-10m.json", "t.csv", "--key", "fips", "--variables", "a,b"),
        *("--texture-by", "soil", "--texture", "clay=basket", "--texture", f"sand={gallery_data / 'brick.png'}"),
        *("--threshold", "a=2", "--unmatched", "hide", "--width", 300, "-o", "out.json"),
    )
    assert result.exit_code == 0 and "'99'" in result.stderr and "--shape-key" in result.stderr
    assert {"above 2", "clay", "sand"} <= set(Picture(json.loads(Path("out.json").read_text())).texts())


def test_a_woven_grid_never_overwrites_its_texture(run, gallery_data):
    Path("g.csv").write_text("e,n,a,b\n0,0,1,2\n1,0,2,3\n0,1,3,4\n1,1,4,5\n")
    shutil.copy(gallery_data / "brick.png", "brick.png")
    words = ["weave", "g.csv", "--x", "e", "--y", "n", "--variables", "a,b", "--texture", "brick.png"]
    result = run(*words, "-o", "brick.png")
    assert result.exit_code == 2 and "is an input" in result.stderr
    assert run(*words, "--pattern", "stripes", "--angle", 90).exit_code == 0 and Path("g.html").exists()


def test_a_whole_number_of_levels_is_always_a_count(run):
    Path("grid.csv").write_text("0,40\n0,40\n0,40\n")
    refused = run("contours", "grid.csv", "--levels", "25", "-o", "out.csv")
    assert refused.exit_code == 2 and "from 1 to 24" in refused.stderr and "write 25.0" in refused.stderr
    run("contours", "grid.csv", "--levels", "25.0", "-o", "out.csv")
    assert set(pd.read_csv("out.csv").level) == {25}

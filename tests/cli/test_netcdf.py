"""Every command reads NetCDF."""

import shlex
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import twotone_vl as tt

pytestmark = pytest.mark.filterwarnings("default::twotone_vl.TwoToneWarning", "ignore:numpy.ndarray size changed")

HEAT = np.arange(60.0).reshape(3, 4, 5)


@pytest.fixture
def cube(run):
    places = {"time": pd.date_range("2020-01-01", periods=3), "lat": [0, 1, 2, 3], "lon": [10, 11, 12, 13, 14]}
    dataset = xr.Dataset({"heat": (tuple(places), HEAT, {"units": "K"}), "damp": (tuple(places), -HEAT)}, places)
    dataset.to_netcdf("cube.nc")
    return dataset


@pytest.mark.parametrize("form", ["NETCDF3_64BIT", "NETCDF4"])
def test_a_grid_from_a_file_or_a_pipe(run, cube, form):
    cube.heat[0].to_netcdf("grid.nc", format=form)
    for name, piped in (("grid.nc", None), ("-", Path("grid.nc").read_bytes())):
        assert run("contours", name, "--levels", "7.0", "-o", "o.csv", input=piped).exit_code == 0
        lines = pd.read_csv("o.csv")
        np.testing.assert_allclose(lines.x - 10 + 5 * lines.y, 7)


@pytest.mark.parametrize(
    "words",
    [
        "strips cube.nc --select lat=1",
        "lines cube.nc --select lat=1 --y heat",
        "image cube.nc --select time=2020-01-02 --sheet heat",
        "contours cube.nc --select time=2020-01-02 --value heat",
        "weave cube.nc --select time=2020-01-02 --variables heat,damp",
        "ribbon cube.nc --select lat=1 --x heat --y damp --value heat",
    ],
)
def test_each_command_draws_it(run, cube, words):
    result = run(*words.split(), "-o", "o.json")
    assert result.exit_code == 0 and "heat (K)" in Path("o.json").read_text(), result.stderr


def test_a_refusal_names_the_flag_that_then_works(run, table, cube):
    flags = []
    for _ in range(2):
        flags += shlex.split(run("image", "cube.nc", *flags).stderr.rpartition("as in ")[2].strip(".\n"))
    assert (
        flags == ["--select", "time=2020-01-01", "--sheet", "heat"] and run("image", "cube.nc", *flags).exit_code == 0
    )
    found, said = table("cube.nc", "--sheet heat --select lat=1.2 --select lon=12 --missing 27")
    np.testing.assert_array_equal(found.value, [7, np.nan, 47])
    assert "The nearest 'lat' is 1." in said


def test_read_table_gives_a_long_table(cube):
    table = tt.read_table("cube.nc")
    assert list(table) == ["time", "lat", "lon", "heat", "damp"] and table.attrs["units"] == {"heat": "K"}
    assert table.iloc[27].tolist() == [pd.Timestamp("2020-01-02"), 1, 12, 27, -27]


def test_a_calendar_with_no_leap_days(table):
    time = ("time", [58, 59], {"units": "days since 2000-01-01", "calendar": "noleap"})
    xr.Dataset({"v": ("time", [1.0, 2.0])}, {"time": time}).to_netcdf("model.nc")
    assert table("model.nc")[0].x.tolist() == ["2000-02-28", "2000-03-01"]


def test_a_missing_extra_and_a_damaged_file(run, cube, monkeypatch):
    Path("cut.nc").write_bytes(Path("cube.nc").read_bytes()[:200])
    assert "damaged" in run("contours", "cut.nc").stderr
    monkeypatch.setitem(sys.modules, "netCDF4", None)
    assert ".[netcdf]" in run("contours", "cube.nc").stderr

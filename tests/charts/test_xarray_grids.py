import json

import numpy as np
import pandas as pd
import pytest
import shapely
import xarray as xr

import twotone_vl as tt
from tests.pictures import Picture

LATITUDE = xr.Variable("lat", [70.0, 60, 50], {"long_name": "Latitude", "units": "degrees_north"})
AIR = xr.DataArray(
    [[0, 0, 0], [4, 4, 4], [8, 8, 8]],
    {"lat": LATITUDE, "lon": [320, 340, 360]},
    ("lat", "lon"),
    "air",
    {"long_name": "Air temperature", "units": "°C"},
)


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (AIR, {}),
        (AIR.T, {}),
        (AIR.expand_dims(time=pd.to_datetime(["2020"])), {}),
        (AIR.to_dataset(), {}),
        (AIR.to_dataset().assign(rain=-AIR), {"value": "air"}),
        (AIR.rename(lon="i").assign_coords(east=("i", AIR.lon.data), i=[0, 1, 2]).T, {"x": "east:Q"}),
    ],
)
def test_falling_latitudes_keep_their_coordinates(data, options):
    table = tt.contour_table(data, levels=[1], **options)
    assert set(table.y) == {67.5} and set(table.x) == {320, 340, 360}


def test_names_and_units_are_titles():
    for chart in (
        tt.contours(AIR),
        tt.weave(AIR.to_dataset().assign(rain=AIR.drop_attrs(deep=False)), variables=["air", "rain"]),
    ):
        assert {"Air temperature (°C)", "Latitude (degrees north)", "lon"} <= set(Picture(chart).texts())


def test_a_third_dimension_is_named():
    with pytest.raises(tt.TwoToneError, match=r"\.mean\('time'\)"):
        tt.contours(AIR.expand_dims(time=[1, 2]))
    with pytest.raises(tt.TwoToneError, match=r"\.mean\('lat'\)"):
        tt.contours(AIR.expand_dims(time=[1, 2]), y="time")


def test_a_basemap_lies_at_its_longitudes_and_latitudes():
    options = {"palette": ["white"], "lines": False, "width": 200}
    plot = Picture(tt.contours(AIR, basemap=shapely.box(-30, 55, 40, 65), **options)).plot
    dark = plot[2:198, 2:198].max(axis=2) < 200  # at 60 degrees north, 40 by 20 degrees is a square
    assert np.flatnonzero(dark[:, 100]).tolist() == pytest.approx([47, 48, 147, 148])
    assert np.flatnonzero(dark[100]).tolist() == [47, 48]
    with pytest.raises(tt.TwoToneError, match="longitude as x and latitude as y"):
        tt.contours(AIR, x="lat", basemap=shapely.box(0, 0, 1, 1))
    with pytest.warns(tt.TwoToneWarning, match="No line of basemap="):
        tt.contours(AIR, basemap=shapely.box(10, 0, 11, 1))


def test_a_spec_finds_its_basemap_beside_it(tmp_path):
    (tmp_path / "land.json").write_text(shapely.to_geojson(shapely.box(-30, 55, 40, 65)))
    rows = AIR.to_dataframe().reset_index()
    spec = {
        "data": {"values": rows.to_dict("records")},
        "mark": {"type": "contours", "basemap": "land.json"},
        "encoding": {"x": {"field": "lon"}, "y": {"field": "lat"}, "value": {"field": "air"}},
    }
    (tmp_path / "spec.json").write_text(json.dumps(spec))
    expected = tt.contours(rows, x="lon", y="lat", basemap=tmp_path / "land.json")
    assert np.array_equal(Picture(tt.from_spec(tmp_path / "spec.json")).pixels, Picture(expected).pixels)

"""xarray's data in the charts of series, rows and paths. The expected tables come from xarray's own `to_dataframe`."""

import json

import altair as alt
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import twotone_vl as tt

AIR, WIND = "Air temperature (K)", "Wind speed (m s-1)"


@pytest.fixture
def stations():
    waves = np.sin(np.arange(40)[:, None] / 9 + np.arange(3))
    return xr.Dataset(
        {
            "air": (("time", "station"), 280 + 10 * waves, {"long_name": "Air temperature", "units": "K"}),
            "wind": (("station", "time"), 5 - 3 * waves.T, {"long_name": "Wind speed", "units": "m s-1"}),
            "height": ("station", [94.0, 540.0, 8.0]),
            "time_bounds": (("time", "side"), np.zeros((40, 2))),
            "crs": 0,
        },
        {
            "time": ("time", pd.date_range("2023-01-01", periods=40), {"bounds": "time_bounds"}),
            "station": ("station", ["Oslo", "Bern", "Faro"], {"long_name": "Weather station"}),
            "coast": ("station", ["yes", "no", "yes"]),
            "depth": ("time", np.arange(40) * 2.5, {"long_name": "Depth", "units": "m"}),
        },
    )


def text_of(chart):
    return json.dumps(chart.to_dict(), ensure_ascii=False)


@pytest.mark.parametrize("function", [tt.two_tone_table, tt.color_lines_table])
def test_an_array_gives_the_table_of_its_long_form(stations, function):
    long = stations.air.T.to_dataframe().reset_index()
    for given, spelled_out in [
        ({}, {}),
        ({"x": "depth"}, {"x": "depth"}),
        ({"x": "yearmonth(time)", "y": "max(air)"}, {"x": "yearmonth(time)", "y": "max(air)"}),
        ({"series": "coast", "aggregate": "mean"}, {"series": "coast", "aggregate": "mean"}),
        ({"series": "time"}, {"series": "time", "x": "station"}),
    ]:
        expected = function(long, **{"x": "time", "y": "air", "series": "station"} | spelled_out)
        for array in (stations.air, stations.air.T, stations.air.expand_dims("level"), stations[["air"]]):
            pd.testing.assert_frame_equal(function(array, **given), expected)


def test_a_dataset_gives_the_variables_that_run_along_x(stations):
    table = tt.two_tone_table(stations, detail="height")
    assert list(table["variable"].unique()) == ["air", "wind"]
    bern = table[(table["series"] == "Bern") & (table["variable"] == "wind")]
    assert bern["value"].tolist() == stations.wind.sel(station="Bern").values.tolist()
    assert set(bern["height"]) == {540}


def test_coordinates_keep_their_types():
    zoned = pd.date_range("2023-03-25", periods=3, tz="Europe/Oslo")
    array = xr.DataArray([[1, 2, 3], [4, 5, 6]], {"site": np.array([b"a", b"b"]), "when": zoned})
    table = tt.two_tone_table(array)
    assert table["series"].tolist() == list("aaabbb")
    assert table["x"].tolist() == list(zoned) * 2
    bare = tt.two_tone_table(xr.DataArray([[1, 2, 3], [4, 5, 6]]))
    assert bare[["series", "x", "value"]].to_numpy().tolist()[-1] == [1, 2, 6]


def test_names_and_units_reach_the_legend_the_axis_and_the_tooltip(stations, open_chart):
    page = open_chart(tt.two_tone(stations, x="depth", width=400))
    assert {AIR, WIND} <= page.labels("legend-title").keys()
    assert "Depth (m)" in page.labels("axis-title")
    assert page.hover(5, 6) == {"Weather station": "Oslo", "Depth (m)": "0", AIR: "280"}


def test_titles(stations):
    oslo = stations.sel(station="Oslo")
    for chart, present, absent in [
        (tt.color_lines(stations.air), [AIR], []),
        (tt.two_tone(oslo), [AIR, WIND], []),
        (tt.two_tone(stations, value_title={"air": "Mine"}), ["Mine", WIND], [AIR]),
        (tt.two_tone(stations.air, value_title="Mine"), ["Mine"], [AIR]),
        (tt.two_tone(stations.air, x=alt.X("depth").title("Down"), y=alt.Y("air").title("Mine")), ["Down"], [AIR]),
        (tt.two_tone(stations.air, x=alt.X("depth").scale(reverse=True)), ["Depth (m)"], []),
        (tt.two_tone(stations.air, derive="percent"), ["Air temperature, % change"], [AIR]),
        (tt.two_tone(stations.air, x="yearmonth(time)", y="count()"), ["Count of Records"], [AIR]),
        (tt.color_lines(xr.Dataset({"a": oslo.air, "b": oslo.air})), ["K"], []),
        (tt.data_image(stations.wind), [WIND, "Weather station"], []),
        (tt.data_image(oslo), [AIR, WIND], ["time_bounds"]),
    ]:
        text = text_of(chart)
        assert [title for title in present if title not in text] + [title for title in absent if title in text] == []


def test_an_image_has_the_cells_of_the_matrix(stations):
    wind = stations.wind.isel(time=slice(5))
    for array, given, frame in [(wind, {}, wind.to_pandas()), (wind.T, {"label": "station"}, wind.to_pandas())]:
        pd.testing.assert_frame_equal(tt.data_image_table(array, **given), tt.data_image_table(frame, scale_by="all"))
    table = tt.data_image_table(wind.T, column_group_by="coast", detail="depth")
    assert dict(zip(table["column"], table["coast"], strict=True)) == {"Oslo": "yes", "Bern": "no", "Faro": "yes"}
    assert set(table["depth"]) == {0, 2.5, 5, 7.5, 10}
    means = stations[["air", "wind", "height"]].mean("time")
    expected = tt.data_image_table(means.to_dataframe().drop(columns="coast"))
    pd.testing.assert_frame_equal(tt.data_image_table(means), expected)


def test_ribbons_follow_padded_tracks():
    east = xr.DataArray([[0, 1, 2], [0, 1, np.nan]], dims=["float", "step"], attrs={"units": "km"})
    tracks = xr.Dataset({"east": east, "north": east * [[1], [-1]], "speed": east.assign_attrs(long_name="Speed")})
    rows = tracks.to_dataframe().dropna().reset_index()
    titles = {"x": alt.X("east").title("east (km)"), "y": alt.Y("north").title("north (km)")}
    expected = tt.two_tone_ribbon(rows, **titles, value="speed", series="float", value_title="Speed (km)")
    tracks.north.attrs["units"] = "km"
    assert tt.two_tone_ribbon(tracks, x="east", y="north", value="speed").to_dict() == expected.to_dict()


@pytest.mark.parametrize(
    "function", [tt.two_tone, tt.two_tone_table, tt.color_lines, tt.color_lines_table, tt.data_image_table]
)
def test_a_third_dimension_is_named(stations, function):
    with pytest.raises(tt.TwoToneError, match=r"'station', and this chart can show 2. Choose a part of 'model'"):
        function(stations.air.expand_dims(model=["a", "b"]))


def test_a_third_dimension_may_be_given_a_role(stations):
    table = tt.two_tone_table(stations.air.expand_dims(model=["a", "b"]), series=["model", "station"])
    assert table["series"].unique().tolist()[2:4] == ["a, Faro", "b, Oslo"]


def test_errors(stations):
    cube = stations.expand_dims(model=2)
    for call, message in [
        (lambda: tt.two_tone(stations, y="aire"), "Unknown variable or coordinate 'aire'. Did you mean 'air'"),
        (lambda: tt.two_tone(stations.air[0, 0]), "nothing to draw"),
        (lambda: tt.two_tone(stations.air, columns=["Oslo"]), "columns= is for a table"),
        (lambda: tt.data_image(stations), r"Choose one, as in dataset\['air'\]"),
        (lambda: tt.data_image(stations.air, label="time", attributes="coast"), "column_attributes="),
        (lambda: tt.two_tone_ribbon(cube, x="depth", y="wind", value="air"), "Choose a part of 'model'"),
    ]:
        with pytest.raises(tt.TwoToneError, match=message):
            call()

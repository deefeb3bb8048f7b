import numpy as np
import pytest
import shapely

import twotone_vl as tt
from tests.pictures import Picture
from twotone_vl.geo.projection import fit_projection

USA = [(-122.3, 47.6), (-80.2, 25.8), (-149.9, 61.2), (173.2, 52.9), (-157.9, 21.3)]
WORLD = [(-122, 47), (-58, -34), (0, 51), (77, 28), (151, -34)]
EUROPE = [(-9, 39), (25, 60), (12, 42)]


@pytest.mark.parametrize(
    ("places", "asked", "name"),
    [
        (USA, "auto", "albers_usa"),
        (WORLD, "auto", "equal_earth"),
        (EUROPE, "auto", "albers"),
        ([(174, -37), (-172, -14), (178, -18)], "auto", "albers"),
        ([(10, -5), (20, 5)], "auto", "albers"),
        ([(500_000, 4_000_000), (600_000, 4_050_000)], "auto", "identity"),
        (EUROPE, "mercator", "mercator"),
        (WORLD, "equirectangular", "equirectangular"),
    ],
)
def test_places_fill_the_map_and_land_where_vega_puts_them(places, asked, name):
    projection = fit_projection(shapely.points(places), projection=asked, width=500)
    x, y = projection.points(*np.transpose(places))
    assert projection.name == name
    assert min(x.min(), y.min()) == pytest.approx(1) and x.max() < 500 and y.max() < projection.height
    spec = {
        "data": {"values": [{"longitude": a, "latitude": b} for a, b in places]},
        "mark": "circle",
        "projection": projection.vega(),
        "encoding": {field: {"field": field, "type": "quantitative"} for field in ("longitude", "latitude")},
    }
    drawn = [(item["x"], item["y"]) for item in Picture(spec).items("symbol")]
    np.testing.assert_allclose(drawn, np.column_stack([x, y]), atol=0.01)


def test_pacific_islands_keep_the_us_map_and_have_no_place_on_it():
    islands = [(144.8, 13.5), (166.65, 19.28), (134.5, 7.3), (171.4, 7.1), (-170.7, -14.3)]
    projection = fit_projection(shapely.points([*USA, *islands]), width=500)
    assert projection.name == "albers_usa"
    assert np.isnan(projection.points(*np.transpose(islands))).all()
    assert shapely.is_empty(projection.shapes(shapely.buffer(shapely.points(islands), 0.1))).all()


def test_the_default_keeps_areas_true():
    boxes = np.array([shapely.box(0, 0, 10, 30), shapely.box(0, 30, 10, 60)])
    low, high = shapely.area(fit_projection(boxes, width=400).shapes(boxes))
    assert high / low == pytest.approx((np.sqrt(3) / 2 - 0.5) / 0.5, rel=1e-3)


def test_swapped_coordinates_are_refused():
    with pytest.raises(tt.TwoToneError, match="swapped"):
        fit_projection(shapely.points([(47, -122), (25, -80)]), projection="albers", width=100)

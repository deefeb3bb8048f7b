import altair as alt
import numpy as np
import pandas as pd
import pytest
import shapely
from coloraide import Color

import twotone_vl as tt
from tests.pictures import Picture, rgb

HUES = ["#0000ff", "#ff0000", "#008000"]
TABLE = pd.DataFrame({"id": ["01", "02", "03"], "a": [0.5, 1.5, 2.5], "b": [2.5, 0.5, 1.5], "c": [1.5, 2.5, 2.5]})
OPTIONS = {"key": "id", "variables": ["a", "b", "c"], "levels": [0, 1, 2, 3], "palette": HUES, "width": 302}


def features(*geometries):
    return [
        {"type": "Feature", "id": f"0{i + 1}", "geometry": geometry, "properties": {"name": f"Shire {i + 1}"}}
        for i, geometry in enumerate(geometries)
    ]


SQUARES = features(*(shapely.box(1000 * i, 0, 1000 * i + 1000, 1000) for i in range(3)))  # 100 pixels each


def woven(table=TABLE, shapes=SQUARES, **options):
    return tt.weave(shapes, table, **{**OPTIONS, **options})


def inside(picture, square):
    return picture.plot[4:98, 4 + 100 * square : 98 + 100 * square].reshape(-1, 3)


def shares(pixels, colors):
    """The share of the pixels in each color, at any shading."""
    colors = np.array(colors)
    factors = (pixels @ colors.T / (colors**2).sum(axis=1)).clip(0.6, 1)
    return (np.abs(pixels[:, None] - factors[..., None] * colors).max(axis=2) < 1.6).mean(axis=0)


def steps_of(hue):
    return [
        rgb(Color("white").mix(hue, share, space="oklab").convert("srgb").to_string(hex=True, fit="clip"))
        for share in (0.2, 0.6, 1)
    ]


@pytest.mark.parametrize(
    ("options", "least"),
    [
        ({}, 0.32),
        ({"pattern": "stripes"}, 0.32),
        ({"texture": "parquet"}, 0.12),
        ({"texture": "basket"}, 0.12),
        ({"texture": "brick.png"}, 0.15),
        ({"texture": "brick.png", "pattern": "orientation"}, 0.03),
    ],
)
def test_values_can_be_recovered_from_the_pixels(options, least, gallery_data, monkeypatch):
    monkeypatch.chdir(gallery_data)
    picture = Picture(woven(**options))
    for name, hue in zip("abc", HUES, strict=True):
        assert (shares(picture.pixels[:50].reshape(-1, 3), steps_of(hue)) > 0).all()  # the legend has every step
        for square, value in enumerate(TABLE[name]):
            found = shares(inside(picture, square), steps_of(hue))
            assert np.flatnonzero(found).tolist() == [int(value)] and found.max() > least


def test_presence_is_strictly_above_the_threshold_and_missing_is_empty():
    picture = Picture(woven(TABLE.assign(c=[True, False, None]), levels=None, threshold={"a": 1.5, "b": "mean"}))
    present = [(shares(inside(picture, i), list(map(rgb, HUES))) > 0.3).tolist() for i in range(3)]
    assert present == [[False, True, True], [False, False, False], [True, False, False]]
    assert [(inside(picture, i).min(axis=1) == 255).mean().round(1) for i in range(3)] == [0, 0, 0.3]
    assert {"above 1.5", "yes", "no data"} <= set(picture.texts())


def test_compositing_gives_each_an_equal_share_of_one_color():
    pixels = inside(Picture(woven(pattern="composite", threshold=0, levels=None)), 0)
    assert np.unique(pixels, axis=0).tolist() == [[85, 43, 85]]


def test_a_category_chooses_the_texture_and_its_shading_shows():
    table = TABLE.assign(soil=["clay", "sand", "clay"])
    options = {"threshold": 0, "levels": None, "legend": False}
    mixed = Picture(woven(table, texture_by="soil", texture={"sand": "basket", "clay": "parquet"}, **options))
    for name, squares in (("basket", [1]), ("parquet", [0, 2])):
        alone = Picture(woven(texture=name, **options))
        assert [i for i in range(3) if np.array_equal(inside(mixed, i), inside(alone, i))] == squares
    blues = inside(mixed, 0)[inside(mixed, 0)[:, :2].sum(axis=1) == 0, 2]
    assert np.ptp(blues) > 40
    assert {"soil", "clay", "sand"} <= set(Picture(woven(table, texture_by="soil")).texts())


def test_the_seed_decides_the_picture():
    assert woven(seed=3).to_json() == woven(seed=3).to_json() != woven(seed=4).to_json()


def test_the_image_lines_up_with_the_outlines():
    ring = shapely.Point(500, 500).buffer(500, 64).difference(shapely.box(300, 400, 600, 700))
    picture = Picture(
        woven(TABLE[:1], features(ring), threshold=0, levels=None, pattern="composite", line_color="white")
    )
    vertices = [(item["x"], item["y"]) for item in picture.items("line") if item.get("defined")]
    drawn = shapely.Polygon(vertices[:-5], [vertices[-5:]])
    rows, columns = np.indices((302, 302)) + 0.5
    painted = picture.plot[:302, :302, 1] < 150
    wrong = painted != shapely.contains_xy(drawn, columns, rows)
    assert painted.sum() > 50_000
    assert shapely.distance(drawn.boundary, shapely.points(columns[wrong], rows[wrong])).max(initial=0) < 0.6


def test_a_region_within_another_is_not_painted_over():
    shapes = features(shapely.box(400, 400, 600, 600), shapely.box(0, 0, 1000, 1000))
    plot = Picture(woven(TABLE[:2], shapes, threshold=2, levels=None)).plot
    assert shares(plot[130:170, 130:170].reshape(-1, 3), [rgb("#ff0000")]) > 0.3


def test_keys_match_as_numbers_names_an_index_or_properties():
    expected = Picture(woven()).pixels
    own = [{**one, "properties": row} for one, row in zip(SQUARES, TABLE.to_dict("records"), strict=True)]
    for chart in (
        woven(TABLE.assign(id=[1, 2, 3])[::-1]),
        woven(TABLE.assign(id=["shire 1", "Shire 2 ", "Shire 3"])),
        woven(TABLE.set_index("id"), key=None),
        woven(pd.concat([TABLE, TABLE]), aggregate="mean"),
        woven(None, own, key=None),
    ):
        assert np.array_equal(Picture(chart).pixels, expected)


def test_what_cannot_be_shown_is_named():
    with pytest.warns(tt.TwoToneWarning, match="1 of the 3 keys.*'99'"):
        woven(TABLE.assign(id=["01", "02", "99"]))
    with pytest.warns(tt.TwoToneWarning, match="'a' has 1 value outside 0 to 3"):
        assert "≥3" in Picture(woven(TABLE.assign(a=[0, 1, 7]))).texts()
    shapes = features(shapely.box(0, 0, 1000, 900), shapely.box(1000, 0, 2000, 900), shapely.box(0, 900, 5, 905))
    with pytest.warns(tt.TwoToneWarning, match="1 region of 3 is too small.*'Shire 3'.*enlarge=True"):
        woven(shapes=shapes)
    picture = Picture(woven(shapes=shapes, enlarge=True))
    assert "Shire 3" in picture.texts()
    assert (shares(picture.plot[145:].reshape(-1, 3), steps_of(HUES[0])) > 0).tolist() == [False, False, True]


def test_a_grid_as_arrays_or_as_a_long_table():
    arrays = {"a": np.array([[1, 0], [0, 0]]), "b": np.array([[0, 0], [0, 1]]), "k": np.array([list("pq"), list("qq")])}
    long = pd.DataFrame({"x": [0, 1, 0, 1], "y": [0, 0, 1, 1], **{name: a.ravel() for name, a in arrays.items()}})
    options = {"variables": ["a", "b"], "palette": HUES, "texture_by": "k", "width": 200}
    picture = Picture(tt.weave(arrays, **options))
    assert np.array_equal(picture.pixels, Picture(tt.weave(long[::-1], x="x", y="y", **options)).pixels)
    quarters = [picture.plot[y : y + 96, x : x + 96].reshape(-1, 3) for y in (2, 102) for x in (2, 102)]
    found = [(shares(quarter, list(map(rgb, HUES[:2]))) > 0).tolist() for quarter in quarters]
    assert found == [[False, False], [False, True], [True, False], [False, False]]


def test_a_grid_that_changes_faster_than_the_pattern():
    fields = dict(zip("ab", np.random.default_rng(0).random((2, 100, 100)), strict=True))
    with pytest.warns(tt.TwoToneWarning, match="cells are too small"):
        tt.weave(fields, variables=["a", "b"], width=100)


def test_a_users_places_land_in_their_states(gallery_data):
    states = pd.DataFrame({"state": ["Colorado", "Alaska", "Maine"], "a": [1, 0, 0], "b": [0, 1, 0]})
    chart = tt.weave(gallery_data / "us-states-10m.json", states, key="state", variables=["a", "b"], palette=HUES)
    places = pd.DataFrame({"lon": [-105.5, -152], "lat": [39, 65]})
    picture = Picture(chart + alt.Chart(places).mark_point().encode(longitude="lon", latitude="lat"))
    for item, hue in zip(picture.items("symbol", "mark"), HUES[:2], strict=True):
        x, y = round(item["x"]), round(item["y"])
        assert shares(picture.plot[y - 20 : y + 20, x - 20 : x + 20].reshape(-1, 3), [rgb(hue)]) > 0.4


def test_it_combines_with_itself_and_with_a_users_chart():
    chart = woven(legend=False)
    alone = Picture(chart).count("#0000ff")
    bars = alt.Chart(TABLE).mark_bar().encode(x="id", y="a", color="id")
    assert alone > 3000
    assert Picture((chart | chart) & (chart | chart)).count("#0000ff") == pytest.approx(4 * alone, rel=0.02)
    assert Picture(chart | bars).count("#0000ff") == pytest.approx(alone, rel=0.02)


def test_the_counties(gallery_data, reference_data):
    counties = tt.read_table(reference_data / "us_county_variables.csv")
    with pytest.warns(tt.TwoToneWarning, match="too small"), pytest.warns(tt.TwoToneWarning, match="Falls Church"):
        chart = tt.weave(gallery_data / "us-counties-10m.json", counties, key="fips", variables=list(counties)[3:])
    assert "Autauga (01001)" in chart.to_json() and len(chart.to_json()) < 4_000_000


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"variables": ["a"]}, "2 to 6"),
        ({"variables": ["a", "bb"]}, "Did you mean 'b'"),
        ({"variables": ["a", "b"], "threshold": {"c": 1}}, "variable in threshold="),
        ({"key": None}, "key="),
        ({"key": "a"}, "No key.*id '01', '02'"),
        ({"shape_key": "nam"}, "Did you mean 'name'"),
        ({"table": pd.concat([TABLE, TABLE[1:2]])}, "'02'.*aggregate="),
        ({"table": TABLE.assign(a=np.nan)}, "Every value of 'a'"),
        ({"table": TABLE.assign(a=np.nan, b=np.nan, c=np.nan)}, "Every value of 'a'"),
        ({"shapes": features(*shapely.points([(0, 0), (1, 1), (2, 2)]))}, "polygons"),
        ({"shapes": TABLE, "table": None}, "needs shapes"),
        ({"shapes": np.ones((3, 4, 4)), "table": None}, "dict of 2-D arrays"),
        ({"palette": "viridis"}, "hue of its own"),
        ({"palette": ["red", "blue"]}, "each of the 3"),
        ({"pattern": "intensity"}, "texture="),
        ({"pattern": "orientation", "texture": np.ones((20, 20))}, "No direction"),
        ({"texture": ["basket", "parquet"]}, "texture_by="),
        ({"texture_by": "id"}, "only 2 textures"),
        ({"texture_by": "id", "texture": {"01": "basket"}}, "no entry for '02', '03'"),
        ({"width": 16_000}, "limits"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        woven(**options)


def districts(**properties):
    """Five squares of 60 pixels, with no ids."""
    rows = pd.DataFrame(properties, index=range(5)).to_dict("index")
    return [
        {"type": "Feature", "geometry": shapely.box(1000 * i, 0, 1000 * i + 1000, 1000), "properties": rows.get(i)}
        for i in range(5)
    ]


class GeoFrame:
    """What a GeoDataFrame shows of itself: its row numbers are the ids of its features."""

    def __init__(self, features):
        self.index = pd.RangeIndex(len(features))
        self.__geo_interface__ = {
            "type": "FeatureCollection",
            "features": [{**one, "id": str(i)} for i, one in enumerate(features)],
        }


@pytest.mark.parametrize(
    ("shapes", "options", "colored"),
    [
        (districts(DISTRICT=range(1, 6)), {}, [0, 1, 2]),
        (GeoFrame(districts(DISTRICT=range(1, 6))), {}, [0, 1, 2]),
        (districts(DISTRICT=range(1, 6), COPY=range(1, 6)), {}, [0, 1, 2]),
        (districts(RANK=range(5, 0, -1), WARD=range(1, 6)), {}, [0, 1, 2]),
        (districts(DISTRICT=range(1, 6), RANK=range(5, 0, -1)), {"shape_key": "RANK"}, [2, 3, 4]),
        (districts(), {"shape_key": "id"}, [1, 2, 3]),
    ],
)
def test_rows_color_the_regions_that_have_their_keys(shapes, options, colored):
    plot = Picture(woven(TABLE.assign(ward=[1, 2, 3]), shapes, key="ward", **options)).plot
    assert np.flatnonzero(plot[30, 30:300:60].min(axis=1) < 255).tolist() == colored


@pytest.mark.parametrize(
    "shapes",
    [
        districts(),
        GeoFrame(districts(name=list("ABCDE"))),
        districts(DISTRICT=range(1, 6), RANK=range(5, 0, -1)),
        districts(ward=range(2, 7), RANK=range(1, 6)),
    ],
)
def test_a_doubtful_match_asks_for_shape_key(shapes):
    with pytest.raises(tt.TwoToneError, match="shape_key='"):
        woven(TABLE.assign(ward=[1, 2, 3]), shapes, key="ward")


@pytest.mark.parametrize("east", [100, 179])
def test_a_polygon_with_long_edges_covers_what_lies_between_them(east):
    chart = woven(TABLE[:1], features(shapely.box(-east, -30, east, 30)))
    picture = Picture(
        chart + alt.Chart(pd.DataFrame({"a": [0]})).mark_point(size=0).encode(longitude="a", latitude="a")
    )
    (middle,) = picture.items("symbol", "mark")[-1:]
    assert middle["x"] == pytest.approx(151, abs=1)
    assert (picture.plot[round(middle["y"]), 5:297].min(axis=1) < 255).all()


def test_rounding_makes_no_pattern():
    noisy = 5 + np.random.default_rng(0).choice([-1e-15, 1e-15], (4, 4))
    options = {"variables": ["a", "b"], "threshold": {"b": 5}, "width": 60}
    flat = tt.weave(dict.fromkeys("ab", np.full((4, 4), 5)), **options)
    assert np.array_equal(Picture(tt.weave(dict.fromkeys("ab", noisy), **options)).pixels, Picture(flat).pixels)


def test_grids_that_do_not_line_up_are_refused():
    first = pd.DataFrame(np.eye(2), index=[10, 20], columns=[1, 2])
    with pytest.raises(tt.TwoToneError, match="differ in their index"):
        tt.weave({"a": first, "b": first.set_axis([30, 40])}, variables=["a", "b"])


@pytest.mark.parametrize(
    ("options", "unused"),
    [
        ({"threshold": 1}, "levels"),
        ({"threshold": {"a": 1}, "scale": {"a": "log"}}, "scale"),
        ({"angle": 90}, "angle"),
        ({"pattern": "stripes", "seed": 1}, "seed"),
        ({"texture": "basket", "grain": 2}, "grain"),
        ({"texture_size": 20}, "texture_size"),
        ({"foreground": "dark"}, "foreground"),
        ({"shapes": dict.fromkeys("abc", np.eye(2)), "table": None}, "key"),
    ],
)
def test_an_option_with_no_effect_is_named(options, unused):
    with pytest.warns(tt.TwoToneWarning, match=f"^{unused}= has no effect"):
        woven(**options)

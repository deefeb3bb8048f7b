"""What an Altair user does to any chart works on strips: as rects and as images, whole and wrapped.

Each station has one value throughout, so a pixel tells whose strip it is.
"""

import altair as alt
import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import Picture, read_back, rgb

COLORS = ["#f7efad", "#40b0a0", "#d03030", "#202060", "#e070e0"]
STATIONS = {"oslo": ("west", 0.5), "kyiv": ("east", 1.5), "bern": ("west", 2.5), "baku": ("east", 3.5)}
HOURS = pd.date_range("2024-05-06", periods=48, freq="h")
FRAME = pd.concat(
    [
        pd.DataFrame({"date": HOURS, "station": name, "region": region, "temp": v})
        for name, (region, v) in STATIONS.items()
    ]
).assign(secret="unnamed")


@pytest.fixture(params=["rects", "raster"])
def render(request):
    return request.param


@pytest.fixture(params=[None, "day"], ids=["whole", "wrapped"])
def wrap(request):
    return request.param


@pytest.fixture
def strips(render, wrap):
    def strips(**options):
        plain = {"x": "date:T", "y": alt.Y("temp").title("°C"), "series": "station", "detail": ["region"]}
        look = {"levels": range(5), "palette": COLORS, "width": 144 if wrap else 480, "render": render, "wrap": wrap}
        return tt.two_tone(FRAME, **plain | look | options)

    return strips


def station_at(plot, x, y):
    place, error = read_back(plot[y : y + 12, x], COLORS) if plot[y : y + 12, x].max(axis=0).min() < 255 else (None, 9)
    return next((name for name, (_, v) in STATIONS.items() if error <= 2 and abs(v - place) < 0.05), None)


def stations(plot):
    """The strips down the left edge and then along the top, in order. A wrapped chart has its series side by side."""
    down = [station_at(plot, 3, y) for y in range(0, min(len(plot) - 12, 60), 14)]
    across = [station_at(plot, x, 0) for x in range(3, plot.shape[1], 7)]
    return [name for name in dict.fromkeys(down + across) if name]


def spot(wrap, number):
    """A point in the strip of the station with this number."""
    return (162 * number + 20, 2) if wrap else (20, 14 * number + 2)


def test_the_data_has_the_named_columns_and_no_others(strips):
    spec = strips().to_dict()
    header = spec["datasets"][spec["data"]["name"]].partition("\n")[0].split(",")
    assert {name for name in header if not name.startswith("_")} == {"date", "temp", "station", "region"}
    assert "unnamed" not in str(spec)


def test_shorthand_aggregates(render):
    days = pd.date_range("2022-01-01", "2023-12-31")
    frame = pd.DataFrame({"date": days, "temp": np.where(days.day == 9, (days.month % 4) + 0.5, 0), "station": "a"})
    options = {"x": "yearmonth(date)", "y": "max(temp)", "series": "station", "levels": range(5), "palette": COLORS}
    for layout, months in (({"width": 480}, 24), ({"width": 240, "wrap": "year"}, 12)):
        plot = Picture(tt.two_tone(frame, render=render, **options, **layout)).plot
        seen = [read_back(plot[:12, 20 * i + 10], COLORS)[0] for i in range(months)]
        assert seen == pytest.approx([(i + 1) % 4 + 0.5 for i in range(months)], abs=0.05)


def test_a_channels_format_and_domain_in_a_container(open_chart, strips, wrap):
    x = alt.X("date").axis(format="%Hh").scale(domain=[HOURS[24], HOURS[47]])
    page = open_chart(strips(x=x, width="container"), viewport={"width": 900, "height": 600})
    assert 800 < page.pixels().shape[1] <= 900
    assert "12h" in page.labels()
    assert page.hover(1, 6) == {"station": "oslo", "region": "west", "date": "2024-05-07 00:00", "°C": "0.5"}
    assert stations(page.plot()) == list(STATIONS)
    assert not np.all(page.pixels()[:, : page.view("view.origin()")[0]] == rgb(COLORS[0]), axis=2).any()
    page.page.set_viewport_size({"width": 600, "height": 600})
    page.page.wait_for_function("document.querySelector('#vis .marks').clientWidth <= 600")


def test_a_filter_closes_the_rows_up(strips, wrap):
    whole, west = Picture(strips()), Picture(strips().transform_filter(alt.datum.region == "west"))
    assert stations(whole.plot) == list(STATIONS)
    assert stations(west.plot) == ["oslo", "bern"]
    assert "kyiv" in whole.texts() and "kyiv" not in west.texts()
    assert whole.scene["height"] - west.scene["height"] == (0 if wrap else 28)


@pytest.mark.parametrize("wrap", ["day"])
def test_a_menu_filters_wrapped_strips(open_chart, strips):
    menu = alt.param(value="kyiv", bind=alt.binding_select(options=list(STATIONS)))
    page = open_chart(strips().add_params(menu).transform_filter(alt.datum.station == menu))
    assert stations(page.plot()) == ["kyiv"]
    page.page.select_option("select", "bern")
    page.settle()
    assert stations(page.plot()) == ["bern"]
    assert page.hover(30, 6)["station"] == "bern"


def test_a_click_fades_the_others_without_streaks(open_chart, strips, wrap):
    click = alt.selection_point(fields=["station"])
    page = open_chart(
        strips().add_params(click).encode(opacity=alt.when(click).then(alt.value(1)).otherwise(alt.value(0.2)))
    )
    assert stations(page.plot()) == list(STATIONS)
    page.click(*spot(wrap, 2))
    page.hover(-40, 0)
    plot, (x, y) = page.plot(), spot(wrap, 1)
    assert stations(plot) == ["bern"]
    for rows, color in ((slice(y - 2, y + 4), COLORS[1]), (slice(y + 4, y + 10), COLORS[2])):
        assert np.abs(plot[rows, x : x + 100] - (0.2 * rgb(color) + 0.8 * 255)).max() <= 2


def test_a_brush_filters_the_users_own_chart(open_chart, strips, wrap):
    brush = alt.selection_interval(encodings=["x"])
    mine = alt.Chart(FRAME).transform_calculate(__offset="hours(datum.date)").transform_filter(brush)
    page = open_chart(strips().add_params(brush) & mine.mark_text().encode(text="count():Q", tooltip="max(date):T"))
    assert "192" in page.labels("mark")
    page.drag(*[((hour + 0.5) * (6 if wrap else 10), 6) for hour in (2, 7)])
    assert str(5 * 4 * (2 if wrap else 1)) in page.labels("mark")  # five hours of four stations, on each day


def test_facets_have_their_own_rows(open_chart, strips):
    page = open_chart(strips(legend=False).facet(row="region:N").resolve_scale(y="independent"))
    pixels, names = page.pixels(), page.labels() | page.labels("mark")
    tops = {name: np.argwhere(np.all(pixels == rgb(COLORS[i + 1]), axis=2))[:, 0] for i, name in enumerate(STATIONS)}
    assert max(names["kyiv"][1], names["baku"][1]) < min(names["oslo"][1], names["bern"][1])
    assert tops["baku"].max() < np.argwhere(np.all(pixels == rgb(COLORS[0]), axis=2))[:, 0].min()
    for name, (region, value) in STATIONS.items():
        x, y, *_ = names[name]
        tip = page.hover(*((x + 20, y + 16) if name in page.labels("mark") else (x + 30, y)))
        assert (tip["station"], tip["region"], tip["°C"]) == (name, region, str(value))


def test_configuration_reaches_the_axes_and_the_legend(strips, wrap):
    picture = Picture(strips().configure_axis(labelFontSize=14).configure_legend(labelColor="gray"))
    labels = picture.items("text", "axis-label")
    assert {item["fontSize"] for item in labels} == {14}
    assert {"12:00", "May 7" if wrap else "oslo"} <= set(picture.texts("axis-label"))
    assert {item["fill"] for item in picture.items("text", "legend-label") if item["text"] in ("0", "4")} == {"gray"}
    assert stations(picture.plot) == list(STATIONS)


def test_another_width_has_other_ticks(strips):
    wide, narrow = (Picture(strips().properties(width=width)) for width in (1400, 300))
    ticks = [[item for item in picture.items("rule", "axis-tick") if item["opacity"]] for picture in (wide, narrow)]
    assert len(ticks[0]) >= 2 * len(ticks[1]) >= 4
    assert max(item["x"] for item in ticks[1]) <= 301
    assert stations(narrow.plot) == list(STATIONS)


def test_another_height_stretches_the_strips(strips, wrap):
    plot = Picture(strips().properties(height=(2 if wrap else 4) * 56 - 8)).plot
    assert read_back(plot[:48, 5], COLORS) == pytest.approx((0.5, 0), abs=0.02)


def test_a_layer_moves_with_the_strips_when_zoomed(open_chart, render, wrap):
    frame = FRAME.assign(temp=np.where(FRAME.date.dt.hour < 9, 0, 4))
    chart = tt.two_tone(
        frame,
        x="date",
        y="temp",
        series="station",
        levels=range(5),
        palette=COLORS,
        render=render,
        wrap=wrap,
        width=240,
    )
    events = alt.Chart(pd.DataFrame({"date": [HOURS[9]], "hour": [9]})).mark_rule(color="#00ff00", strokeWidth=2)
    page = open_chart((chart + events.encode(x="hour:Q" if wrap else "date:T")).interactive())

    def rule():
        line = page.plot()[6]
        left, right = np.flatnonzero(np.all(line == [0, 255, 0], axis=1))
        assert [line[left - 1].tolist(), line[right + 1].tolist()] == [rgb(COLORS[0]).tolist(), rgb(COLORS[4]).tolist()]
        return int(right)

    before = rule()
    page.wheel(10, 6, -600)
    page.drag((100, 6), (120, 6))
    assert (after := rule()) > before + 30
    assert [page.hover(after + dx, 6)["date"][-5:] for dx in (-4, 4)] == ["08:00", "09:00"]


def test_plot_areas_align_with_a_line_chart_and_share_x(strips, wrap):
    line = (
        alt.Chart(FRAME[:48], width=630 if wrap else 480, height=40)
        .mark_line(color="#00ff00")
        .encode(x="date", y="temp")
    )
    both = line & strips(legend=False)
    pixels = Picture(both if wrap else both.resolve_scale(x="shared")).pixels
    green = np.flatnonzero(((pixels[..., 1] > 200) & (pixels[..., 0] < 100)).any(axis=0))
    first, last = (np.flatnonzero(np.all(pixels == rgb(color), axis=2).any(axis=0)) for color in (COLORS[0], COLORS[4]))
    assert green[0] == pytest.approx(first[0], abs=1)
    assert green[-1] == pytest.approx(last[-1] - (0 if wrap else 10), abs=1)  # the last hour lasts 10 pixels


@pytest.mark.parametrize("layered", [lambda c, mine: c + mine, lambda c, mine: mine + c, alt.layer])
def test_a_layer_with_names_and_colors_leaves_the_order_and_the_legend(render, layered):
    chart = tt.two_tone(FRAME, x="date", y="temp", series="station", levels=range(5), palette=COLORS, render=render)
    mine = alt.Chart(FRAME[FRAME.date == HOURS[20]]).mark_point().encode(x="date", y="station", color="region")
    picture = Picture(layered(chart, mine))
    assert stations(picture.plot) == list(STATIONS)
    assert [item["y"] for item in picture.items("symbol", "mark")] == pytest.approx([6, 20, 34, 48])
    assert {"0", "4", "east", "west"} <= set(picture.texts("legend-label"))
    assert picture.texts("axis-title") == []


def test_columns_flow_anew_after_a_filter(render):
    frame = pd.concat([FRAME.assign(station=FRAME.station + str(i), copy=i) for i in range(3)])
    options = {"levels": range(5), "palette": COLORS, "render": render, "n_columns": 2, "width": 96, "detail": "copy"}
    picture = Picture(
        tt.two_tone(frame, x="date", y="temp", series="station", **options).transform_filter("datum.copy == 1")
    )
    names = {item["text"]: item for item in picture.items("text", "mark") if item["align"] == "right"}
    assert [(name, item["y"]) for name, item in names.items()] == [
        ("oslo1", 6),
        ("kyiv1", 20),
        ("bern1", 6),
        ("baku1", 20),
    ]
    assert [station_at(picture.plot, round(item["x"]) + 9, int(item["y"]) - 6) for item in names.values()] == list(
        STATIONS
    )


@pytest.mark.parametrize(
    "options", [{"width": 90}, {"width": 90, "aggregate": "extreme"}, {"width": 30, "wrap": "week"}]
)
@pytest.mark.filterwarnings("ignore:.*alternate too fast")
def test_the_table_is_what_the_chart_draws(weather, render, options):
    options = options | {
        "x": "time",
        "y": "temp_f",
        "series": "station",
        "levels": [0, 30, 60, 90, 120],
        "palette": COLORS,
    }
    table = tt.two_tone_table(weather, **options).query("series == 'EWR'").dropna()
    plot = Picture(tt.two_tone(weather, render=render, **options)).plot
    low, high = (0, 7) if "wrap" in options else (table.start.min(), table.end.max())
    for cell in table.itertuples():
        x, y = (
            int(((cell.start - low) + (cell.end - low)) / 2 / (high - low) * options["width"]),
            14 * getattr(cell, "row", 0),
        )
        assert read_back(plot[y : y + 12, x], COLORS)[0] == pytest.approx(cell.interval + cell.fraction, abs=0.55 / 12)


def test_what_a_channel_says_of_a_guide_is_applied_or_refused():
    options = {
        "x": "date",
        "y": alt.Color("temp").legend(labelColor="teal"),
        "series": alt.Y("station").axis(labelColor="red"),
    }
    picture = Picture(tt.two_tone(FRAME, **options))
    assert {item["fill"] for item in picture.items("text", "legend-label")} == {"teal"}
    assert [item["text"] for item in picture.items("text", "axis-label") if item["fill"] == "red"] == list(STATIONS)
    with pytest.warns(tt.TwoToneWarning, match="axis of series= has no effect"):
        tt.two_tone(FRAME, **options, wrap="day")
    with pytest.warns(tt.TwoToneWarning, match="axis of x= has no effect in a matrix"):
        tt.two_tone(FRAME, x=alt.X("date").axis(format="%b"), y="temp", series=["region", "station"], layout="matrix")

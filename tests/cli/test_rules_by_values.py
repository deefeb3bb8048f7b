"""The command judges a column by its values, whatever its name, and says what it did."""

import io
import json
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import Picture
from twotone_vl.charts.guides.labels import fit_labels
from twotone_vl.cli.flags import as_flags

pytestmark = pytest.mark.filterwarnings("default::twotone_vl.TwoToneWarning")

N = 60
HOURS = pd.date_range("2024-03-01 20:00", periods=N, freq="h")
RANDOM = np.random.default_rng(2)
NOISE = RANDOM.normal(size=N).round(2)


def csv(**columns):
    return pd.DataFrame(columns).to_csv(index=False)


@pytest.fixture
def drawn(run):
    """The chart's spec, and what the command said."""

    def drawn(*words, **options):
        result = run(*words, "-o", "o.json", **options)
        assert result.exit_code == 0, result.stderr
        return json.loads(Path("o.json").read_text()), result.stderr

    return drawn


def test_any_value_that_recurs_far_outside_is_suspect(table, cases):
    assert "pass --missing -200." in table(cases / "sentinel_200.csv")[1]
    found, said = table(cases / "sentinel_200.csv", "--missing -200")
    assert found.value.min() > 0 and "Warning" not in said


@pytest.mark.parametrize(
    ("rest", "value", "suspect"),
    [
        (20 + NOISE, 85, True),
        (1000 + NOISE, 0, True),
        (np.arange(N) * 25, -200, True),
        (np.arange(N) % 5 + 1, 97, True),
        (np.arange(N), -1, False),
        (10 + 3 * NOISE, 0, False),
        (np.arange(N) % 2, 50, False),
    ],
)
def test_markers_and_true_extremes(table, rest, value, suspect):
    said = table("-", input=csv(t=HOURS, v=np.where(np.arange(N) % 15 == 3, value, rest)))[1]
    assert (f"--missing {value}." in said) == suspect


def test_directions_in_a_long_table_get_circular_means(drawn, cases):
    spec, said = drawn("strips", cases / "direction_in_long_table.csv", "--resample", "6h")
    assert "wind_dir, circular runs from 0 (2023-04-01) to 0 " in spec["description"] and "Warning" not in said


def test_quantities_with_their_own_units_get_their_own_legends(drawn):
    text = csv(
        t=HOURS[:30].repeat(2), co=["teplota", "tlak"] * 30, jednotka=["°C", "hPa"] * 30, v=NOISE + [9, 990] * 30
    )
    description = drawn("strips", "-", input=text)[0]["description"]
    assert "teplota (°C) runs" in description and "tlak (hPa) runs" in description


def test_a_year_point_month(table, cases):
    found, said = table(cases / "year_point_month.csv")
    assert pd.to_datetime(found.x).tolist() == list(pd.date_range("1991-01", periods=96, freq="MS"))
    assert "--text-columns Date" in said


@pytest.mark.parametrize(("step", "form"), [("MS", "%Y.%m"), ("MS", "%Y%m"), ("B", "%Y%m%d"), ("h", "%Y%m%d%H")])
def test_digits_that_step_like_a_calendar_are_dates_under_any_name(step, form):
    times = pd.date_range("2001-11-01", periods=N, freq=step)
    table = tt.read_table(io.StringIO(csv(aika=times.strftime(form), serial=20011101 + np.arange(N) % 25)))
    assert table.aika.tolist() == list(times) and table.serial.dtype.kind == "i"


def test_an_id_names_the_rows_of_an_image(run, cases):
    assert run("image", cases / "respondent_id.csv", "-o", "o.csv").exit_code == 0
    found = pd.read_csv("o.csv")
    assert set(found.column) == {"tea", "cocoa", "cider"} and found.row.min() == 5100128


@pytest.mark.parametrize(
    ("first", "other", "is_id"),
    [
        (np.cumsum(RANDOM.integers(1, 90, N)), NOISE, True),
        (RANDOM.permutation(N) * 977 + 4_000_000, NOISE, True),
        (np.cumsum(RANDOM.integers(1, 90, N)), NOISE + np.arange(N) / 9, False),  # the table is sorted by it
        (RANDOM.permutation(N) * 97, NOISE, False),
    ],
)
def test_an_id_is_unique_and_unrelated(run, first, other, is_id):
    said = run("image", "-", "-o", "o.csv", input=csv(vastaaja=first, a=other, b=NOISE[::-1])).stderr
    assert ("--label vastaaja" in said) == is_id


def test_numbers_over_a_column_of_times_are_names(table, cases):
    found, _ = table(cases / "bucket_names.csv")
    assert found.series.str.lstrip("'").unique().tolist() == ["0.005", "0.025", "0.1", "0.25", "2.5", "10", "+Inf"]
    assert found.x[0] == "2023-04-01 01:00:00"


def test_numbers_beside_a_header_of_years_are_named(table):
    assert "Left out 'area'" in table("-", input="land,area,2000,2001\nA,9,1,2\nB,7,3,5\n")[1]


def test_elapsed_seconds(table, cases):
    assert set(table(cases / "elapsed_seconds.csv")[0].series) == {"Bewegung", "Licht"}


@pytest.mark.parametrize(
    ("column", "kept"),
    [
        (np.arange(N) * 3600 + np.arange(N) % 3, False),
        ((np.arange(N) / 24).round(3), False),
        (9000 - np.arange(N) * 5, False),
        (HOURS.hour, False),
        (HOURS.day_of_week + 1, False),
        (np.cumsum(RANDOM.integers(50, 150, N)), True),  # a meter
    ],
)
def test_what_only_follows_x_is_left_out(table, column, kept):
    assert ("kulunut" in set(table("-", input=csv(t=HOURS, kulunut=column, v=NOISE))[0].series)) == kept


def test_hours_across(table, cases):
    found, _ = table(cases / "hours_across.csv")
    assert found.groupby("series").size().to_dict() == {"dust": 120, "ozone": 120}
    assert found.set_index(["series", "x"]).value["dust", "2023-04-02 01:00:00"] == 21.2


def test_days_across(table):
    days = {str(day): [day, 100 + day if day < 30 else None] for day in range(1, 32)}
    found, _ = table("-", input=csv(year=2024, month=[1, 2], **days))
    assert len(found) == 60 and found.set_index("x").value["2024-02-29"] == 129


def test_numbered_sensors_are_not_hours(table):
    sensors = {f"probe{i}": NOISE + i for i in range(1, 25)}
    assert table("-", input=csv(day=pd.date_range("2024", periods=N), **sensors))[0].series.nunique() == 24


def test_one_message_for_a_marker_in_many_columns(run, table, cases):
    said = run("strips", cases / "hours_across_dry.csv").stderr
    assert said.count("'NR'") == 1 and "--missing NR" in said and "Warning" not in said and "--y" not in said
    assert table(cases / "hours_across_dry.csv", "--missing NR")[0].value.count() == 240


@pytest.mark.parametrize("cell", ["about 1484.75", "ca. 1,5"])
def test_an_odd_cell_is_named_with_a_flag_that_works(run, table, cell):
    text = csv(t=HOURS, v=[cell, *NOISE[1:]])
    said = run("strips", "-", input=text).stderr
    flag = said[said.index("--missing") : said.index(", or name")]
    assert said.startswith("Error") and cell in shlex.split(flag)[1]
    assert table("-", flag, input=text)[0].value.count() == N - 1


def test_the_sheet_of_figures(table, cases):
    assert set(table(cases / "contents_sheet_first.xlsx")[0].series) == {"Pears", "Plums", "Figs"}
    with pytest.warns(tt.TwoToneWarning, match="Read the sheet 'Contents'"):
        assert len(tt.read_table(cases / "contents_sheet_first.xlsx")) == 3


def test_subheaders(table, cases):
    found, said = table(cases / "subheader_over_times.csv")
    assert found.groupby("series").value.first().to_dict() == {"peak(C)": 20.4, "wind(m/s)": 2.6}
    assert "Warning" not in said


def test_the_hour_that_comes_twice(table, cases):
    found, said = table(cases / "autumn_hour_twice.csv")
    assert found.set_index("x").value["2023-10-29 02:00:00"] == pytest.approx((82.5 + 86.7) / 2)
    assert len(found) == 20 and "The clocks went back on 2023-10-29" in said


@pytest.mark.parametrize(("twice", "code"), [("2023-11-05 01:00", 0), ("2023-11-05 02:00", 0), ("2023-11-07 01:00", 2)])
def test_only_a_clock_change_excuses_a_repeat(run, twice, code):
    times = pd.date_range("2023-11-04 20:00", periods=N - 1, freq="h").append(pd.DatetimeIndex([twice])).sort_values()
    assert run("strips", "-", "-o", "o.csv", input=csv(t=times, v=NOISE)).exit_code == code


def test_padding_rows(table, cases):
    found, said = table(cases / "padding_rows.csv")
    assert found.value.count() == len(found) == 20 and "Left out 5 rows with no values" in said


def test_labels_keep_the_words_that_differ(cases):
    names = list(tt.read_table(cases / "long_names_differ_midway.csv").columns[1:])
    labels = list(map(fit_labels(names, None).of, names))
    assert labels[3].endswith("…same…Northby") and labels[7].endswith("…season…Southwick") and len(set(labels)) == 9


def test_a_hill_across_the_date_line(run, cases):
    assert run("contours", cases / "across_date_line.csv", "--levels", "0.1,0.5", "-o", "o.csv").exit_code == 0
    lines = pd.read_csv("o.csv")
    ring = lines[lines.level == 0.5]
    assert lines.x.between(168, 192).all() and ring.x.min() + ring.x.max() == pytest.approx(360)


@pytest.mark.parametrize(
    ("name", "given", "ends"),
    [
        ("x", [160, 170, 180, -180, -170], (160, 190)),
        ("lon", [340, 350, 0, 10, 20], (-20, 20)),
        ("x", [340, 350, 0, 10, 20], (0, 350)),
        ("lon", [-180, -90, 0, 90], (-180, 90)),
    ],
)
def test_only_a_region_over_the_seam_is_joined(name, given, ends):
    frame = pd.DataFrame([(x, y, y) for x in given for y in (0, 1)], columns=[name, "y", "z"])
    lines = tt.contour_table(frame, x=name, y="y", value="z", levels=[0.5])
    assert (lines.x.min(), lines.x.max()) == ends


def test_many_columns_are_counted(table):
    said = table("-", input=csv(t=HOURS, **{f"zone {i}": NOISE + i for i in range(119)}))[1]
    assert said.splitlines()[:2] == ["Using --x t", "Chose --y for 119 columns, from 'zone 0' to 'zone 118'."]


@pytest.mark.parametrize(
    ("name", "above", "title"),
    [
        ("river_flow_2024-05-01.csv", "", "river flow"),
        ("export (3).csv", "Discharge at the weirs\n\n", "Discharge at the weirs"),
        ("PM10.csv", "Saved 2023/06/20\n\n", "PM10"),
    ],
)
def test_the_legend_takes_the_files_title_or_name(drawn, name, above, title):
    Path(name).write_text(above + csv(t=HOURS, north=np.sin(np.arange(N) / 9), south=np.cos(np.arange(N) / 9)))
    assert title in Picture(drawn("strips", name)[0]).texts()


def test_with_nothing_better_the_legend_has_no_title(drawn):
    text = csv(t=HOURS, north=np.sin(np.arange(N) / 9), south=np.cos(np.arange(N) / 9))
    Path("data_export.csv").write_text(text)
    texts = Picture(drawn("strips", "data_export.csv")[0]).texts()
    assert "north" in texts and not any(text.lower().startswith(("value", "data")) for text in texts)


@pytest.mark.parametrize(
    ("message", "said"),
    [
        ("It is odd. Correct it, or convert the column with pandas.to_datetime.", "It is odd. Correct it."),
        ("Odd. For a zone, use pandas.to_datetime(..., utc=True).dt.tz_convert(zone). Or not.", "Odd. Or not."),
        ("Give each a row, as DataFrame.explode does, or use x=.", "Give each a row, or use --x."),
        ("Cannot read 'pandas.csv': It is empty.", "Cannot read 'pandas.csv': It is empty."),
    ],
)
def test_advice_for_programs_is_left_out(message, said):
    assert as_flags(message) == said


@pytest.mark.parametrize("form", ["csv", "json", "parquet"])
def test_long_ids_with_a_gap_stay_apart(form):
    import polars as pl

    frame = pl.DataFrame({"id": [2**60, 2**60 + 1, None], "t": [1, 1, 1], "v": [1.0, 2.0, 3.0]})
    getattr(frame, f"write_{form}")(file := io.BytesIO())
    table = tt.two_tone_table(tt.read_table(io.BytesIO(file.getvalue())), x="t", y="v", series="id")
    assert [str(name) for name in table.series[:2]] == [str(2**60), str(2**60 + 1)] and len(table) == 3


def test_a_nearly_constant_series_looks_flat(drawn, cases):
    spec, said = drawn("strips", cases / "nearly_constant.csv")
    assert "--scale" not in said and "8.0002" not in "".join(Picture(spec).texts())
    assert "'total' barely changes" in drawn("strips", cases / "nearly_constant.csv", "--y", "total")[1]


def test_shared_scales_are_announced_with_the_flag_that_parts_them(drawn, cases):
    spec, said = drawn("strips", cases / "blank_wells.csv")
    assert "blank wells, a scale for each kind of series" in Picture(spec).texts()
    assert "'W1', 'W2' and 6 more share a scale" in said and "pass --scale-by series." in said


@pytest.mark.parametrize(
    ("name", "flags", "labels"),
    [
        ("three_water_years.csv", "--wrap year --wrap-start Oct", {"2019/20", "2020/21", "2021/22"}),
        ("weeks_from_sunday.csv", "--wrap week --wrap-start Sun", {"Apr 9", "Apr 16"}),
    ],
)
def test_rows_start_where_the_flag_says(drawn, cases, name, flags, labels):
    texts = Picture(drawn("strips", cases / name, *flags.split())[0]).texts("axis-label")
    assert labels <= set(texts) and flags.split()[-1] in (texts[0], texts[3])


@pytest.mark.parametrize(
    ("name", "pump", "fan"),
    [("states_with_blanks.csv", "1110000111", "0111100000"), ("state_changes.csv", "001100", "011111")],
)
def test_a_held_state_lasts_to_the_next_and_to_the_end(drawn, cases, name, pump, fan):
    flags = ["--scale", "nominal", "--step", "hold", "--palette", "on=#ff0000", "--palette", "off=#0000ff"]
    plot = Picture(drawn("strips", cases / name, *flags)[0]).plot
    rows = np.flatnonzero(np.ptp(plot[:, plot.shape[1] // 2, :3], axis=1) == 255)[[1, -2]]
    columns = ((np.arange(len(pump)) + 0.5) / len(pump) * plot.shape[1]).astype(int)
    states = {(255, 0, 0): "1", (0, 0, 255): "0"}
    assert ["".join(states[tuple(plot[row, column, :3])] for column in columns) for row in rows] == [pump, fan]

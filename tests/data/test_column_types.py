"""Every engine gives what pandas gives, a table or a refusal, for every type of column in every role."""

import datetime as dt
import warnings
from decimal import Decimal

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr

import twotone_vl as tt
from twotone_vl.transforms.series import extent

STEPS, SERIES = 20, 3
ZONE = "Europe/Berlin"
START = dt.datetime(2021, 3, 20)
LETTERS = [letter * 2 for letter in "qwertyuiopasdfghjklz"]


def objects(make):
    return lambda numbers: pd.Series([None if i is None else make(i) for i in numbers], dtype=object)


def typed(make, dtype):
    return lambda numbers: objects(make)(numbers).astype(dtype)


# Each makes a column of pandas from numbers below STEPS, of which some may be None.
TYPES = {
    "int8": typed(lambda i: 12 * i - 120, "Int8"),
    "long ids": typed(lambda i: 2**60 + i, "Int64"),
    "uint64": typed(lambda i: 2**63 + i * 2**58, "UInt64"),
    "float32": typed(lambda i: i / 4, "float32"),
    "float64": typed(lambda i: np.inf if i == 7 else i / 10, "float64"),
    "decimal": objects(lambda i: Decimal(i * 25).scaleb(-2)),
    "boolean": typed(lambda i: i % 2 == 1, "boolean"),
    "text": objects(LETTERS.__getitem__),
    "numbers as text": objects(lambda i: f" {i}.5" if i != 7 else " "),
    "dates as text": objects(lambda i: f"2021-03-{i + 1:02}"),
    "categories": typed(LETTERS.__getitem__, "category"),
    "ordered": typed(LETTERS.__getitem__, pd.CategoricalDtype([*LETTERS[::-1], "unused"], ordered=True)),
    "ordered digits": typed(str, pd.CategoricalDtype([str(i) for i in range(STEPS)][::-1], ordered=True)),
    "ordered numbers": typed(lambda i: 10 * i, pd.CategoricalDtype(range(190, -1, -10), ordered=True)),
    "date": objects(lambda i: START.date() + dt.timedelta(i)),
    "milliseconds": typed(lambda i: START + dt.timedelta(milliseconds=i), "datetime64[ms]"),
    "nanoseconds": typed(lambda i: START + dt.timedelta(hours=i), "datetime64[ns]"),
    "zone": lambda numbers: typed(lambda i: START + dt.timedelta(i), "M8[us]")(numbers).dt.tz_localize(ZONE),
    "duration": typed(lambda i: dt.timedelta(minutes=i), "timedelta64[us]"),
    "time of day": objects(lambda i: dt.time(i, 30)),
    "list": objects(lambda i: [i, i]),
    "struct": objects(lambda i: {"a": i}),
    "null": objects(lambda i: None),
}
ROLES = {
    "x": {"x": "c", "y": "v", "series": "s"},
    "y": {"x": "t", "y": "c", "series": "s"},
    "state": {"x": "t", "y": "c", "series": "s", "scale": "nominal"},
    "series": {"x": "t", "y": "v", "series": "c"},
    "attributes": {"x": "t", "y": "v", "series": "s", "attributes": "c", "sort": "c"},
}


def table_with(kind, role):
    """Series of random values, with a column 'c' that has the type, suits the role, and has a missing cell."""
    rng = np.random.default_rng(list(f"{kind} {role}".encode()))
    t, s = np.tile(np.arange(STEPS), SERIES), np.repeat(np.arange(SERIES), STEPS)
    if role in ("x", "y", "state"):
        numbers = (t if role == "x" else rng.integers(0, STEPS, len(t))).astype(object)
        numbers[rng.integers(len(t))] = None
    else:
        numbers = np.array([2 * int(rng.integers(1, 4)) + 9, 2 * int(rng.integers(3)), None])[s]
    return pd.DataFrame({"t": t, "s": s, "v": rng.normal(size=len(t)), "c": TYPES[kind](numbers)})


@pytest.fixture(scope="module")
def connection():
    return duckdb.connect().execute(f"SET TimeZone = '{ZONE}'")


def in_engines(frame, connection):
    arrow = pa.Table.from_pandas(frame, preserve_index=False).replace_schema_metadata()
    polars, relation = pl.from_arrow(arrow), connection.from_arrow(arrow)
    if getattr(frame.c.dtype, "ordered", False) and isinstance((names := list(frame.c.cat.categories))[0], str):
        polars = polars.with_columns(pl.col("c").cast(pl.String).cast(pl.Enum(names)))
        relation = relation.project(f"t, s, v, c::ENUM{tuple(names)} AS c")
    elif getattr(frame.c.dtype, "ordered", False):  # only Arrow has categories of numbers
        return {"Arrow": arrow}
    return {"Arrow": arrow, "Polars": polars, "lazy Polars": polars.lazy(), "DuckDB": relation}


def outcome(data, options):
    """The cells by series, in no order of series as an engine keeps none; or else the start of the refusal."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", tt.TwoToneWarning)
            table = tt.color_lines_table(data, **options)
    except tt.TwoToneError as error:
        return str(error)[:28]
    table = table.drop(columns=["rank"] if options["series"] == "c" else [])
    table["value"] = table.value.map(lambda value: f"{value:.10g}" if isinstance(value, float) else value)
    cells = table.astype(object).map(lambda cell: "" if pd.isna(cell) else str(cell).removesuffix(" 00:00:00"))
    return cells.sort_values("series", kind="stable").to_numpy().tolist()


@pytest.mark.parametrize("kind", TYPES)
def test_engines_agree_with_pandas(kind, connection, monkeypatch):
    monkeypatch.setattr(extent, "FIRST_ROWS", 10)  # so that the engine is also asked for one series, by its key
    for role, options in ROLES.items():
        frame = table_with(kind, role)
        options = options | {"width": None if role == "state" else 8}
        found = {name: outcome(data, options) for name, data in in_engines(frame, connection).items()}
        assert found == dict.fromkeys(found, outcome(frame, options)), role


@pytest.mark.parametrize("engine", ["Arrow", "Polars", "lazy Polars", "DuckDB"])
def test_categories_keep_their_declared_order(engine, connection):
    order = ["low", "mid", "high"]
    cells = pd.Categorical(["high", "low", "mid"], order, ordered=True)
    data = in_engines(pd.DataFrame({"t": range(3), "s": range(3), "v": 1.0, "c": cells}), connection)[engine]
    assert tt.two_tone_table(data, x="c", y="v").x.tolist() == order
    assert tt.two_tone_table(data, x="t", y="c", scale="nominal").interval.tolist() == [2, 0, 1]
    assert tt.color_lines_table(data, x="t", y="v", series="s", group_by="c")["rank"].tolist() == [2, 0, 1]
    assert tt.data_image_table(data, label="s", columns=["v"], group_by="c").row_order.tolist() == [2, 0, 1]


@pytest.mark.parametrize("shape", [dict, lambda **columns: pd.DataFrame(columns, dtype=object).to_dict("records")])
def test_long_ids_beside_a_missing_one_stay_apart(shape):
    table = tt.two_tone_table(shape(s=[2**60, 2**60 + 1, None], t=[1, 1, 1], v=[1, 2, 3]), x="t", y="v", series="s")
    assert table.series.tolist()[:2] == [2**60, 2**60 + 1]
    assert table.value.tolist() == [1, 2, 3]


@pytest.mark.parametrize("name", ["*", "^v$"])
def test_a_name_is_no_pattern(name, connection):
    data = pl.DataFrame({"t": range(16), name: range(16), "v": 0})
    for lazy in (data.lazy(), connection.from_arrow(data.to_arrow())):
        assert tt.two_tone_table(lazy, x="t", y=name, resample=8).value.tolist() == [3.5, 11.5]


@pytest.mark.parametrize("kind", ["DATE", "TIMESTAMP", "TIMESTAMP_NS", "TIMESTAMPTZ"])
def test_infinite_times_are_missing(kind, connection):
    data = connection.sql(f"SELECT unnest(['2020-01-01', 'infinity', '2020-01-02', '-infinity'])::{kind} t, 1 v")
    for options in ({}, {"resample": "day"}):
        with pytest.warns(tt.TwoToneWarning, match="Left out 2 values with no 't'"):
            assert tt.two_tone_table(data, x="t", y="v", **options).x.dt.day.tolist() == [1, 2]
    assert tt.data_image_table(data, label="t").row.tolist()[1::2] == ["(missing)"] * 2


def test_the_year_9999():
    frame = pd.DataFrame({"t": np.array(["2020-01-01", "2020-01-02", "9999-12-31"], "M8[us]"), "v": [1, 2, 3]})
    frame["t"] = frame.t.dt.tz_localize("UTC")
    assert tt.two_tone_table(frame, x="t", y="v").x.dt.year.tolist() == [2020, 2020, 9999]
    frame["t"] = frame.t.dt.tz_convert(ZONE)
    for data in (frame, pl.from_pandas(frame).lazy()):
        with pytest.raises(tt.TwoToneError, match=r"'t' has the date 9999-12-31.*mark it as missing"):
            tt.two_tone_table(data, x="t", y="v", width=8)
    early = pl.from_pandas(frame[:2]).lazy()
    assert tt.two_tone_table(early, x="t", y="v", x_range=["2020-01-02", "9999-12-31"]).value.tolist() == [2]


def test_a_360_day_calendar_is_refused_with_a_conversion_that_works():
    pytest.importorskip("cftime")
    days = xr.date_range("2001-02-20", periods=20, calendar="360_day", use_cftime=True)
    array = xr.DataArray(np.arange(20.0), coords={"time": days})
    with pytest.raises(tt.TwoToneError, match=r"2001-02-29.*convert_calendar\('standard', dim='time', align_on='year'"):
        tt.two_tone_table(array)
    assert len(tt.two_tone_table(array.convert_calendar("standard", dim="time", align_on="year"))) == 20


@pytest.mark.parametrize("option", ["column_attributes", "cell_labels"])
@pytest.mark.parametrize("given", [3, {}, {"a": 1}, "absent.csv"])
def test_an_error_about_a_side_table_names_its_option(option, given):
    with pytest.raises(tt.TwoToneError, match=f"^{option}="):
        tt.data_image({"a": [1, 2], "b": [3, 5]}, **{option: given})

"""The dates of a table: in text, in numbers and in the names of its columns."""

import contextlib
import re
from collections.abc import Hashable

import numpy as np
import pandas as pd

from twotone_vl.data.times.clock import to_microseconds
from twotone_vl.data.times.date_parts import part_named, with_offsets
from twotone_vl.data.times.dates import AmbiguousDates, DateOrder, evident_order, looks_like_date, parse_dates
from twotone_vl.errors import TwoToneError, warn, warn_unused
from twotone_vl.files.hints import Hints
from twotone_vl.files.tables.cells import is_marker
from twotone_vl.files.tables.yearless import is_yearless, with_years

_DATE_NAME = re.compile(r"(?i)(^|[\W_])(date|datum|fecha|datetime|timestamp|yyyymm(dd(hh)?)?)($|[\W_])")
_PERIOD_NAME = re.compile(r"(?i)day|week([ _]?(ending|starting))?|month|quarter|period|tag|jour|d[ií]a|data")
_COMPACT = {6: "%Y%m", 8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}
_SERIAL_ORIGIN = np.datetime64("1899-12-30", "us")


def read_dates(frame: pd.DataFrame, hints: Hints) -> pd.DataFrame:
    """The table with its dates as datetimes. A column with a cell that is no date stays text."""
    kinds = {label: dtype.kind for label, dtype in frame.dtypes.items() if str(label) not in hints.text_columns}
    yearless = [label for label in kinds if kinds[label] == "O" and _add_years(frame, label, hints)]
    warn_unused("on dates that have their year", year=hints.year and not yearless)
    texts = {label: cells for label in kinds if kinds[label] == "O" and (cells := _date_texts(frame[label]))}
    names = [label for label in kinds if isinstance(label, str) and looks_like_date(label)]
    order = hints.date_order or _shared_order([names, *texts.values()])
    numbers = frame[[label for label in kinds if kinds[label] in "iuf"]]
    digits = {label for label, low in numbers.min().dropna().items() if "1700" <= f"{low:.0f}"[:4] <= "2200"}
    for label in kinds:
        asked = str(label) in hints.date_columns
        if label in texts:
            frame[label] = _from_text(frame[label], texts[label], hints.date_order, order, asked)
        elif label in digits and (dates := _from_digits(frame[label], asked or _is_named(label), asked)) is not None:
            frame[label] = dates
        elif kinds[label] in "iuf" and (asked or _is_named(label)):
            frame[label] = from_numbers(frame[label], asked)
        elif kinds[label] in "iuf" and _PERIOD_NAME.fullmatch(str(label)) and frame[label].max() < 55_000:
            frame[label] = from_numbers(frame[label], asked) if frame[label].min() > 20_000 else frame[label]
        if asked and frame[label].dtype.kind != "M" and label not in texts:
            raise TwoToneError(f"date_columns= names {label!r}, but it does not hold dates in any known spelling.")
    return frame.rename(columns=_settled_names(names, hints.date_order, order)) if len(names) > 1 else frame


def _is_named(label: Hashable) -> bool:
    return bool(_DATE_NAME.search(str(label))) or part_named(label) in ("time", "month")


def _add_years(frame: pd.DataFrame, label: Hashable, hints: Hints) -> bool:
    """Respell a column of dates that have no year. Returns whether it is one."""
    first = frame[label].iloc[:100].dropna().iloc[:1].tolist()
    if not first or not isinstance(first[0], str) or not is_yearless(first[0]):
        return False
    if looks_like_date(first[0]) and not hints.year and ":" not in first[0]:
        return False  # Jan-20
    cells = [cell for cell in map(str, frame[label].dropna().unique().tolist()) if not is_marker(cell)]
    if dated := with_years(cells, str(label), hints.year, hints.date_order):
        frame[label] = frame[label].map(dict(zip(cells, dated, strict=True)))
    return bool(dated)


def order_shown(frame: pd.DataFrame) -> DateOrder | None:
    """The order of day and month that a table's dates show while they are text."""
    return _shared_order([_date_texts(column) for _, column in frame.items() if column.dtype.kind == "O"])


def _date_texts(column: pd.Series) -> list[str]:
    """The distinct cells, if the first are dates."""
    head = [cell for cell in column.dropna().iloc[:20] if isinstance(cell, str) and not is_marker(cell)]
    if not any(map(looks_like_date, head)):
        return []
    return [cell for cell in map(str, column.dropna().unique().tolist()) if cell[:4].isdigit() or not is_marker(cell)]


def _shared_order(columns: list[list[str]]) -> DateOrder | None:
    """The order of day and month, if some of a file's dates show it and none disagree."""
    orders = set()
    for cells in columns:
        with contextlib.suppress(AmbiguousDates):
            orders.add(evident_order([cell for cell in cells if not cell[:4].isdigit()], ""))
    orders.discard(None)
    return orders.pop() if len(orders) == 1 else None


def _from_text(
    column: pd.Series, cells: list[str], given: DateOrder | None, shared: DateOrder | None, asked: bool
) -> pd.Series:
    try:
        dates = parse_dates(cells, str(column.name), shared)
    except TwoToneError as error:
        if asked or given or isinstance(error, AmbiguousDates):
            raise
        return column
    if dates is None:
        return column
    times, instants = dates
    read = pd.Series(times.as_unit("us"))
    if instants is not None:
        read = with_offsets(read, to_microseconds(times - instants))
    places = pd.Index(cells, dtype=object).get_indexer(column.astype(object))
    return pd.Series(read.array.take(places, allow_fill=True))


def _from_digits(column: pd.Series, named: bool, asked: bool) -> pd.Series | None:
    """Dates from 20240131, 202401 or 2024.01.

    Without a name to say so, they must go on evenly where the numbers jump, as from 2023.12 to 2024.01.
    """
    codes, distinct = pd.factorize(column, sort=True)
    numbers = distinct.to_numpy(float)
    if not np.isfinite(numbers).all():
        return None
    if pointed := numbers[-1] < 2200 and bool(np.any(numbers % 1)):
        numbers = (numbers * 100).round(4)
    form = _COMPACT.get(len(f"{numbers[0]:.0f}"))
    if not form or np.any(numbers % 1) or np.ptp(numbers) > numbers[0] / 3 or f"{numbers[-1]:.0f}"[:4] > "2200":
        return None
    times = pd.to_datetime([f"{number:.0f}" for number in numbers], format=form, errors="coerce").as_unit("us")
    if times.hasnans:
        return None
    steps, jumps = np.diff(times.asi8), np.diff(numbers)
    even = len(steps) > 5 and steps.max() <= 5 * np.median(steps) and jumps.max() > 10 * np.median(jumps)
    if not (named or even):
        return None
    if pointed and not asked:
        warn(
            f"{column.name!r} has numbers such as {distinct[0]:.2f}, which were read as years and months. "
            f"Confirm that with date_columns={column.name!r}, or keep them with text_columns={column.name!r}."
        )
    return pd.Series(times.array.take(codes, allow_fill=True))


def from_numbers(column: pd.Series, asked: bool) -> pd.Series:
    """Dates from Unix time, or from a spreadsheet's day numbers."""
    values = column.to_numpy(dtype=float, na_value=np.nan)
    if not np.isfinite(values).any() or np.isinf(values).any():
        return column
    low, high = np.nanmin(values), np.nanmax(values)
    for per_second in (1, 1e3, 1e6, 1e9):
        if (1e5 if asked else 3e8) * per_second <= high < 4.2e9 * per_second and (asked or low >= 3e8 * per_second):
            return pd.Series(pd.to_datetime(np.rint(values * (1e6 / per_second)), unit="us").as_unit("us"))
    named = bool(_DATE_NAME.search(str(column.name)) or _PERIOD_NAME.fullmatch(str(column.name)))
    serial = named and low > 367 and 32_000 < high < 55_000  # the last is in the years 1987 to 2050
    if serial and not asked:
        warn(
            f"{column.name!r} has numbers such as {low:.10g}, which were read as a spreadsheet's dates: "
            f"{_SERIAL_ORIGIN.astype('M8[D]') + int(low)}. Confirm that with date_columns={column.name!r}, "
            f"or keep them with text_columns={column.name!r}."
        )
    if serial or (asked and low > 0 and high < 1e5):
        return pd.Series(_SERIAL_ORIGIN + _to_milliseconds(values * 86_400).astype("timedelta64[ms]"))
    if low > (10_000 if _DATE_NAME.search(str(column.name)) else 32_000) and high < 55_000:
        warn(
            f"{column.name!r} has numbers such as {low:.10g}, which may be a spreadsheet's dates. "
            f"If so, pass date_columns={column.name!r}."
        )
    return column


def _to_milliseconds(seconds: np.ndarray) -> np.ndarray:
    """Day numbers are saved with few digits, so whole seconds are kept unless they would merge or shift times."""
    whole = np.rint(seconds)
    merges = len(np.unique(whole)) < len(np.unique(seconds))
    exact = np.nanmax(np.abs(seconds * 100 - np.rint(seconds * 100))) < 0.01
    return np.rint(seconds * 1000) if merges or exact else whole * 1000


def _settled_names(names: list[str], given: DateOrder | None, shared: DateOrder | None) -> dict[Hashable, str]:
    """ISO spellings for dates in the header whose order a chart could not tell from the names alone."""
    try:
        own = evident_order(names, "")
        if own is None or given in (None, own):
            return {}
    except AmbiguousDates:
        if shared is None:
            raise
    dates = parse_dates(names, "", shared)
    return dict(zip(names, dates[0].astype(str), strict=True)) if dates else {}

"""Numbers such as -99.99 that stand for a missing value."""

import re
from collections import defaultdict
from collections.abc import Hashable

import numpy as np
import pandas as pd

from twotone_vl.errors import listing, warn
from twotone_vl.files.hints import Hints
from twotone_vl.files.tables.cells import number

_USUAL = re.compile(r"-(9{2,}(\.9+)?|9\.9+|0\.99+|8{3,}|7{4,}|3276[78])|9{3,}(\.9+)?|99\.9+|32767|65535")
_FILL = 1e20  # the fill values of NetCDF and GIS rasters are at least this large


def without_sentinels(frame: pd.DataFrame, hints: Hints) -> pd.DataFrame:
    """The table without the numbers that `missing` names."""
    if named := named_numbers(hints):
        for label in [label for label, dtype in frame.dtypes.items() if dtype.kind in "iuf"]:
            stored = np.array(named, np.float32) if frame[label].dtype == np.float32 else named
            if (found := frame[label].isin(stored)).any():
                frame[label] = frame[label].mask(found)
    return frame


def warn_of_sentinels(frame: pd.DataFrame, hints: Hints) -> None:
    """Warn of numbers that are likely to stand for a missing value."""
    labels = [label for label, dtype in frame.dtypes.items() if dtype.kind in "iuf"]
    if labels and (hints.missing is None or any(hints.markers)):
        _warn_of_likely(frame[labels], frame.loc[:, [dtype.kind == "O" for dtype in frame.dtypes]].iloc[:, :8])


def named_numbers(hints: Hints) -> list[float]:
    """The markers that are numbers. One without a comma has a decimal point, whatever the file has."""
    marks = {marker: hints.decimal if hints.decimal and "," in marker else "." for marker in hints.markers}
    return [float(text) for marker, mark in marks.items() if (text := number(marker, mark) or number(marker, ","))]


def _warn_of_likely(numbers: pd.DataFrame, texts: pd.DataFrame) -> None:
    values = numbers.to_numpy(dtype=float, na_value=np.nan)
    likely: dict[str, dict[Hashable, None]] = defaultdict(dict)
    for ends in (np.fmin.reduce(values, axis=0), np.fmax.reduce(values, axis=0)):
        for place in np.flatnonzero((np.sum(values == ends, axis=0) > 2) | [_is_usual(end) for end in ends]):
            end, column = ends[place], values[:, place]
            if _stands_apart(end, column) and (end < 0 or _is_usual(end) or not _is_a_level(column == end, texts)):
                likely[f"{end:.15g}"][numbers.columns[place]] = None
    if likely:
        places = "; ".join(f"{value} in {listing(columns, 3)}" for value, columns in likely.items())
        marker = ",".join(likely)
        warn(
            f"Some numbers look like markers of missing values: {places}. "
            f"If they are, pass missing={marker if len(likely) == 1 else f'[{marker}]'}."
        )


def _is_a_level(found: np.ndarray, texts: pd.DataFrame) -> bool:
    """Whether a value is usual for the series that have it, in a long table."""
    keys = (pd.factorize(column.astype(str), use_na_sentinel=False)[0] for _, column in texts.items())
    return any(0 < key.max() < len(key) / 5 and found[np.isin(key, key[found])].mean() > 0.4 for key in keys)


def _is_usual(value: float) -> bool:
    return bool(np.isfinite(value) and (abs(value) >= _FILL or _USUAL.fullmatch(f"{value:.7g}")))


def _stands_apart(value: float, column: np.ndarray) -> bool:
    """Whether a column's extreme is far from its other values, or is its only negative one and recurs.

    Unless it is a usual marker, the others must be varied enough to show where the column's values lie.
    """
    rest = column[np.isfinite(column) & (column != value)]
    if not _is_usual(value):
        if len(rest) < 8 or not np.isfinite(value):
            return False
        gap, extent = np.abs(rest - value).min(), np.ptp(rest)
        if value == 0:  # most often a true value, of something that is off
            far = gap > 2 * extent and len(rest) > 0.75 * len(column)
        else:
            far = gap > extent or (value < 0 <= rest.min() and gap > extent / 12 and gap > 5)
        return bool(far) and len(np.unique(rest)) > 4
    if not len(rest):
        return value <= -99  # the column has nothing else
    if abs(value) >= _FILL:
        return bool(np.abs(rest).max() < abs(value) / 1e6)
    if value < 0 and len(rest) > 2:
        rest = rest[rest != rest.min()] if _is_usual(rest.min()) and rest.min() < rest.max() else rest
    gap, extent = np.abs(rest - value).min(), np.ptp(rest)
    if value < 0 <= rest.min() and (value <= -99 or np.count_nonzero(column == value) > 1):
        return True
    return bool(gap > max(extent, abs(value) / 4) and (value <= -99 or len(rest) > 2))

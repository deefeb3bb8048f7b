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
    if named := [float(text) for marker in hints.markers if (text := _plain(marker, hints))]:
        for label in [label for label, dtype in frame.dtypes.items() if dtype.kind in "iuf"]:
            stored = np.array(named, np.float32) if frame[label].dtype == np.float32 else named
            if (found := frame[label].isin(stored)).any():
                frame[label] = frame[label].mask(found)
    return frame


def warn_of_sentinels(frame: pd.DataFrame, hints: Hints) -> None:
    """Warn of numbers that are likely to stand for a missing value."""
    labels = [label for label, dtype in frame.dtypes.items() if dtype.kind in "iuf"]
    if labels and (hints.missing is None or any(hints.markers)):
        _warn_of_likely(frame[labels])


def _plain(marker: str, hints: Hints) -> str | None:
    """A marker as a number. Without a comma it has a decimal point, whatever the file has."""
    mark = hints.decimal if hints.decimal and "," in marker else "."
    return number(marker, mark) or number(marker, ",")


def _warn_of_likely(numbers: pd.DataFrame) -> None:
    values = numbers.to_numpy(dtype=float, na_value=np.nan)
    likely: dict[str, list[Hashable]] = defaultdict(list)
    for ends in (np.fmin.reduce(values, axis=0), np.fmax.reduce(values, axis=0)):
        for place in np.flatnonzero([_is_usual(end) for end in ends]):
            columns = likely[f"{ends[place]:.15g}"]
            if numbers.columns[place] not in columns and _stands_apart(ends[place], values[:, place]):
                columns.append(numbers.columns[place])
    if likely := {value: columns for value, columns in likely.items() if columns}:
        places = "; ".join(f"{value} in {listing(columns, 3)}" for value, columns in likely.items())
        marker = ",".join(likely)
        warn(
            f"Some numbers look like markers of missing values: {places}. "
            f"If they are, pass missing={marker if len(likely) == 1 else f'[{marker}]'}."
        )


def _is_usual(value: float) -> bool:
    return bool(np.isfinite(value) and (abs(value) >= _FILL or _USUAL.fullmatch(f"{value:.7g}")))


def _stands_apart(value: float, column: np.ndarray) -> bool:
    """Whether a column's extreme is far from its other values, or is its only negative one and recurs."""
    rest = column[np.isfinite(column) & (column != value)]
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

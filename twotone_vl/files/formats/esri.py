"""An ESRI ASCII grid as a table."""

import re

import numpy as np
import pandas as pd

from twotone_vl.errors import TwoToneError
from twotone_vl.files.formats.source import check_shape
from twotone_vl.files.hints import Hints
from twotone_vl.files.tables.sentinels import warn_of_sentinels, without_sentinels

_SETTING = re.compile(r"(?i)\s*(n(?:cols|rows)|[xy]ll(?:corner|center)|cellsize|d[xy]|nodata(?:_value)?)[ \t]+(\S+)")


def looks_like_grid(text: str) -> bool:
    return bool(re.match(r"(?i)\s*n(cols|rows)[ \t]+\d+\s+n(cols|rows)[ \t]+\d+\s", text))


def read_grid(text: str, hints: Hints) -> pd.DataFrame:
    """The cells under the x of their centers, and with the y of their centers as the index. North comes first."""
    settings, position = {}, 0
    try:
        while match := _SETTING.match(text, position):
            settings[match[1].lower().removesuffix("_value")], position = float(match[2].replace(",", ".")), match.end()
        rows, columns = int(settings["nrows"]), int(settings["ncols"])
        check_shape(rows, columns)
        x, y = _centers(settings, "x", columns), _centers(settings, "y", rows)
        lines = text[position:].replace(",", ".").split("\n")
        values = np.concatenate([np.array(line.split(), float) for line in lines])
    except KeyError as error:
        raise TwoToneError(f"It is an ESRI grid whose header lacks {error}. Add that line.") from error
    except TwoToneError:
        raise
    except ValueError as error:
        raise TwoToneError(f"It is an ESRI grid with a cell that is no number ({error}). Correct it.") from error
    if len(values) != rows * columns or not len(values):
        raise TwoToneError(
            f"It is an ESRI grid of {rows:,} rows and {columns:,} columns, but has {len(values):,} values. "
            "Fetch or save it again."
        )
    if "nodata" in settings:  # the header and the cells may give the largest float32 with different digits
        values[np.isclose(values, settings["nodata"], rtol=1e-6 * (abs(settings["nodata"]) > 1e20), atol=0)] = np.nan
    frame = pd.DataFrame(values.reshape(rows, columns), pd.Index(y[::-1], name="y"), pd.Index(x, name="x"))
    frame = without_sentinels(frame, hints)
    warn_of_sentinels(frame, hints)
    return frame


def _centers(settings: dict[str, float], side: str, count: int) -> np.ndarray:
    size = settings[f"d{side}"] if f"d{side}" in settings else settings["cellsize"]
    first = settings[f"{side}llcenter"] if f"{side}llcenter" in settings else settings[f"{side}llcorner"] + size / 2
    return first + size * np.arange(count)

"""Paths in the plane, with a value at each point."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.grids.grid import Side
from twotone_vl.data.grids.grid_source import read_values
from twotone_vl.data.tables.axis import Axis
from twotone_vl.data.tables.field_values import read_columns
from twotone_vl.data.tables.fields import POSITION, VALUE, Field
from twotone_vl.data.tables.frames import table_size, to_name, to_pandas
from twotone_vl.data.tables.samples import number_series
from twotone_vl.errors import TwoToneError, listing
from twotone_vl.limits import MAX_RECTS


@dataclass(frozen=True)
class PathPoints:
    """`points` has the columns x, y, value and path, which is a place in `names`. The sides span the points."""

    points: pd.DataFrame
    x: Side
    y: Side
    value: Field
    names: list[str]
    series_title: str


def read_paths(data: Any, x: Any, y: Any, value: Any, series: Any) -> PathPoints:
    size = table_size(data)  # a lazy table is counted before it is fetched
    if (count := size[0] if size else len(to_pandas(data))) > MAX_RECTS:
        raise TwoToneError(f"{count:,} points are too many; the limit is {MAX_RECTS:,}. Thin the paths first.")
    frame = to_pandas(data)
    across, xs, _ = read_values(frame, x, "x", POSITION - {"timeUnit", "sort"})
    up, ys, _ = read_values(frame, y, "y", POSITION - {"timeUnit", "sort"})
    field, values, _ = read_values(frame, value, "value", VALUE - {"aggregate"})
    if unplaced := int(np.isnan(xs + ys).sum()):
        raise TwoToneError(
            f"{across.column!r} or {up.column!r} is missing in {unplaced:,} of the rows. Drop them, or fill them in."
        )
    if np.isnan(values).all():
        raise TwoToneError(f"Every value of {field.column!r} is missing, so there is nothing to draw.")
    frame, by = read_columns(frame, series, "series", {"title", "timeUnit"})
    path, keys = number_series(frame, [one.column for one in by]) if by else (0, pd.DataFrame(["the path"]))
    points = pd.DataFrame({"x": xs, "y": ys, "value": values, "path": path})
    names = [to_name(key) for key in keys.itertuples(index=False, name=None)]
    if len(spots := points.drop_duplicates(["path", "x", "y"]).drop_duplicates("path", keep=False)["path"]):
        lone = listing(names[i] for i in spots)
        raise TwoToneError(f"A path needs at least two different points, and {lone} has one. Leave it out.")
    x, y = (
        Side(Axis("number", str(own.column)), np.array([numbers.min(), numbers.max()]), field=own)
        for own, numbers in ((across, xs), (up, ys))
    )
    return PathPoints(points, x, y, field, names, ", ".join(one.titled(str(one.column)) for one in by))

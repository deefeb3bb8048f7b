"""Marching squares: contourpy's geometry, under the rule that a value equal to a level is above it.

contourpy counts such a value as below. It is given the negated field, which turns its rule into ours exactly.
"""

from dataclasses import dataclass
from typing import Any

import contourpy
import numpy as np
from numpy.typing import NDArray

from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.errors import TwoToneError

MAX_VERTICES = 30_000_000


@dataclass(frozen=True)
class Paths:
    """Path i is `points[starts[i]:starts[i + 1]]`. Polygon j is paths `shells[j]` to `shells[j + 1]`, shell first."""

    points: Floats
    starts: Ints
    shells: Ints

    @classmethod
    def none(cls) -> "Paths":
        return cls(np.empty((0, 2)), np.zeros(1, dtype=int), np.zeros(1, dtype=int))


class Tracer:
    """The contours of `values[row, column]` at rising x and y. A cell with a missing corner is a hole."""

    def __init__(self, x: Floats, y: Floats, values: Floats) -> None:
        self._factor = -0.25  # a power of two loses nothing, and this one keeps a sum of four corners finite
        self._vertices = 0
        field = values * self._factor
        missing = np.isnan(field)
        self._generator: Any = contourpy.contour_generator(
            x,
            y,
            np.ma.masked_array(field, missing) if missing.any() else field,
            name="serial",
            corner_mask=False,
            line_type="ChunkCombinedOffset",
            fill_type="ChunkCombinedOffsetOffset",
        )

    def lines(self, level: float) -> Paths:
        """Lines with the higher ground on their left. They end at the border and at holes."""
        (points,), (starts,) = self._generator.lines(level * self._factor)
        if points is None:
            return Paths.none()
        return self._paths(points[::-1], len(points) - starts[::-1], np.arange(len(starts)))

    def band(self, low: float, high: float) -> Paths:
        """The polygons in which low <= value < high. Shells run counterclockwise, and holes clockwise."""
        (points,), (starts,), (shells,) = self._generator.filled(high * self._factor, low * self._factor)
        return self._paths(points, starts, shells)

    def _paths(self, points: Any, starts: Any, shells: Any) -> Paths:
        if points is None:
            return Paths.none()
        self._vertices += len(points)
        if self._vertices > MAX_VERTICES:
            raise TwoToneError(
                f"The contours have more than {MAX_VERTICES:,} vertices. Use fewer levels=, or smooth the grid."
            )
        return _without_repeats(Paths(points, starts.astype(int), shells.astype(int)))


def _without_repeats(paths: Paths) -> Paths:
    """A sample that equals the level is met from several edges; it is one vertex, and alone it is no path."""
    x, y = paths.points.T
    new = np.append(True, (x[1:] != x[:-1]) | (y[1:] != y[:-1]))
    new[paths.starts[:-1]] = True
    if new.all():
        return paths
    lengths = np.add.reduceat(new, paths.starts[:-1], dtype=int)
    rings = np.diff(paths.shells)
    kept = (lengths > 1) & np.repeat(lengths[paths.shells[:-1]] > 1, rings)
    rings = np.add.reduceat(kept, paths.shells[:-1], dtype=int)
    points = paths.points[new & np.repeat(kept, np.diff(paths.starts))]
    return Paths(points, np.append(0, lengths[kept].cumsum()), np.append(0, rings[rings > 0].cumsum()))


def _corners(values: NDArray[Any]) -> tuple[NDArray[Any], ...]:
    """Each cell's lower left, lower right, upper right and upper left."""
    return values[:-1, :-1], values[:-1, 1:], values[1:, 1:], values[1:, :-1]


def whole_cells(values: Floats) -> NDArray[np.bool_]:
    """Which cells have all four corners."""
    return ~np.any(_corners(np.isnan(values)), axis=0)


def cases(values: Floats, level: float) -> tuple[Ints, NDArray[np.bool_]]:
    """Each cell's case from 0 to 15, and whether the mean of its corners is at or above the level."""
    bits = _corners((values >= level).astype(np.int8))
    lower_left, lower_right, upper_right, upper_left = _corners(values / 4)
    middle = lower_left + lower_right + upper_left + upper_right  # in contourpy's order, so that rounding agrees
    return bits[0] + 2 * bits[1] + 4 * bits[2] + 8 * bits[3], middle >= level


def crossings(values: Floats, levels: Floats) -> int:
    """How many vertices the lines of all levels would have, without tracing them."""
    above = np.searchsorted(levels, values, "right").astype(np.int16)
    steps = (np.abs(np.diff(above, axis=axis))[~np.isnan(np.diff(values / 4, axis=axis))] for axis in (0, 1))
    return sum(int(step.sum()) for step in steps)

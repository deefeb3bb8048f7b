"""Values on a rectilinear grid, and where its samples lie in a plot."""

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import ndimage

from twotone_vl.data.tables.axis import Axis
from twotone_vl.data.tables.fields import Field
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.errors import TwoToneError
from twotone_vl.limits import check_size
from twotone_vl.options import is_list

LONG_SIDE = 600
CONTAINER_WIDTH = 800  # a chart that fills its container is laid out at this width, and then scaled


@dataclass(frozen=True)
class Side:
    """One direction of a plot: its axis, and the rising positions of its samples; with `log`, exponents of 10.

    `field` is what the user said of it.
    """

    axis: Axis
    positions: Floats
    log: bool = False
    field: Field = Field(None)  # noqa: RUF009

    def shown_as(self, field: Field, scale: str, role: str) -> "Side":
        """The side with the user's channel, and with the scale that it or the option `scale` asks for."""
        kind = field.scale.get("type", scale)
        if kind not in ("linear", "log", "time") or scale not in ("linear", kind):
            raise TwoToneError(f"{role}= cannot have a {kind!r} scale here. Use {role}_scale='linear' or 'log'.")
        if not is_list(field.sort) and field.sort and field.sort not in ("ascending", "descending"):
            raise TwoToneError(f"{role}= cannot be sorted by {field.sort!r}. Give 'descending', or a list of names.")
        if kind != "log":
            return replace(self, field=field)
        if self.axis.kind != "number" or self.positions[0] <= 0:
            first = self.axis.labels(self.positions[:1])[0]
            raise TwoToneError(
                f"{role}_scale='log' needs numbers above 0, and {self.axis.title!r} starts at {first}. "
                f"Leave out {role}_scale=, or those samples."
            )
        return Side(self.axis, np.log10(self.positions), True, field)

    @property
    def ends(self) -> Floats:
        """The positions at the left and right of the plot, or at its bottom and top."""
        ends, domain = self.positions[[0, -1]], self.field.domain
        if isinstance(domain, list):
            ends = np.array([self.axis.position(end) for end in domain])
            if len(ends) != 2 or ends[0] == ends[1] or (self.log and ends.min() <= 0):
                above = " above 0" * self.log
                raise TwoToneError(
                    f"The domain of {self.axis.title!r} must be two different values{above}, not {domain}."
                )
            ends = np.log10(ends) if self.log else ends
        return ends[::-1] if self.field.reverse != (self.field.sort == "descending") else ends

    def shown(self, positions: Floats) -> Floats:
        """Positions as the axis shows them: times on their wall clock, where a repeated hour shares the room of one."""
        clock = self.axis.clock
        if not len(clock.changes):
            return clock.wall(positions)
        jumps = np.diff(clock.offsets)
        knots = np.sort(np.append(clock.changes - np.abs(jumps), clock.changes - jumps.clip(max=0)))
        return positions + np.interp(positions, knots, clock.offset(knots))

    def shares(self, positions: Floats) -> Floats:
        """How far positions lie from one end (0) to the other (1)."""
        start, end = self.shown(self.ends)
        return (self.shown(positions) - start) / (end - start)

    def places(self, count: int) -> Floats:
        """The middles of `count` equal steps from end to end, counted in samples. They are NaN beyond the samples."""
        middles = np.interp((np.arange(count) + 0.5) / count, (0, 1), self.shown(self.ends))
        return np.interp(middles, self.shown(self.positions), np.arange(len(self.positions)), np.nan, np.nan)

    def nearest(self, count: int) -> Ints:
        """The sample that is nearest to each of `places`, or -1."""
        return np.nan_to_num(np.ceil(self.places(count) - 0.5), nan=-1).astype(int)

    def column(self, positions: Floats) -> Any:
        """Positions for a table: times as times, and ordered names as their places from 0."""
        if self.log:
            return 10**positions
        return self.axis.values(positions) if self.axis.temporal else positions


@dataclass(frozen=True)
class Grid:
    """`values[row, column]` lies at `y.positions[row]`, `x.positions[column]`. What is missing is NaN.

    `field` is what the user said of the values. A `geographic` grid has longitude as x and latitude as y.
    """

    x: Side
    y: Side
    values: Floats
    title: str = "value"
    field: Field = Field("value")  # noqa: RUF009
    geographic: bool = False

    @property
    def aspect(self) -> float | None:
        """The height over the width at which units of x and y are equally long, if they are of a similar range."""
        aspect = float(np.ptp(self.y.ends) / np.ptp(self.x.ends))
        if self.geographic:  # degrees of longitude are shorter away from the equator
            return aspect / max(0.2, float(np.cos(np.radians(self.y.ends.mean()))))
        alike = self.x.axis.kind == self.y.axis.kind == "number" and self.x.log == self.y.log
        return aspect if alike and 1 / 4 <= aspect <= 4 else None

    def size(self, width: int | str | None, height: int | None) -> tuple[int, int]:
        """The plot's width and height in pixels, of which the user may have given either."""
        aspect = self.aspect or 0.6
        if isinstance(width, str):
            width, height = CONTAINER_WIDTH, height or (None if self.aspect else round(LONG_SIDE * aspect))
        width = width or max(8, round(height / aspect if height else LONG_SIDE / max(1, aspect)))
        height = height or max(8, round(width * aspect))
        check_size(width, height, "Use a smaller width= or height=.")
        return width, height

    def nearest(self, width: int, height: int) -> Ints:
        """For each pixel from the top left, the nearest sample's index into the flattened values, or -1."""
        rows, columns = self.y.nearest(height)[::-1, None], self.x.nearest(width)
        return np.where((rows < 0) | (columns < 0), -1, rows * len(self.x.positions) + columns)


def across_the_seam(x: Side, values: Floats) -> tuple[Side, Floats]:
    """Join the two parts of a region that crosses the meridian at which its longitudes start again.

    Its samples reach both -180 and 180 within a step, with a hole between, and then go on past 180. Likewise a
    column that is named like longitude, and reaches 0 and 360, starts below 0.
    """
    if x.axis.kind != "number" or x.log or len(x.positions) < 3:
        return x, values
    steps, (first, last) = np.diff(x.positions), x.positions[[0, -1]]
    hole, usual, seam = int(steps.argmax()) + 1, np.sort(steps)[-2], first + 360 - last
    centered = first >= -180 and last <= 180
    named = first >= 0 and last <= 360 and re.search(r"(?i)(\b|_)lon", x.axis.title)
    if not (centered or named) or seam > 1.5 * usual or steps.max() < 2.5 * usual:
        return x, values
    columns = np.r_[hole : len(x.positions), int(seam == 0) : hole]  # -180 and 180 are one place
    positions = x.positions[columns] + 360 * (columns < hole) - (0 if centered else 360)
    return replace(x, positions=positions), values[:, columns]


def with_gaps(side: Side, values: Floats, dimension: int) -> tuple[Side, Floats]:
    """Put in missing samples where evenly spaced ones break off, so that nothing is drawn across the break.

    Numbers, such as depths, are often spaced more widely on purpose. Among them, a break is one or two long steps
    after which the usual spacing resumes.
    """
    steps = np.diff(side.positions)
    usual = np.sort(steps)[(len(steps) - 1) // 2]
    even, long = np.abs(steps / usual - 1) < 0.12, steps > 1.5 * usual  # months differ by a tenth
    if side.axis.kind == "number":
        long &= ndimage.binary_closing(even, np.ones(3)) & (np.abs(steps / usual - np.rint(steps / usual)) < 0.12)
    if not long.any() or even.sum() < max(3, 0.6 * len(steps)):
        return side, values
    before, after = side.positions[:-1][long] + usual, side.positions[1:][long] - usual
    absent = np.union1d(before, after[after - before > usual / 2])
    places = np.searchsorted(side.positions, absent)
    positions = np.insert(side.positions, places, absent)
    return replace(side, positions=positions), np.insert(values, places, np.nan, dimension)

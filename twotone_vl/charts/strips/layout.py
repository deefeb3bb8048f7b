"""Where the strips go, and the labels and axes around them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from twotone_vl.charts.parts.canvas import Guides, Label
from twotone_vl.charts.parts.layers import Spec
from twotone_vl.charts.parts.text import FONT_SIZE, text_width
from twotone_vl.charts.parts.ticks import row_labels, x_ticks
from twotone_vl.data.frames import Ints
from twotone_vl.transforms.series.wrap import WrappedRows

PAGE_WIDTH = 1240  # automatic columns fill about this much
LABEL_LIMIT = 170
LABEL_PAD = 6
COLUMN_GAP = 18
TALL = 320  # from this height on, the x axis is repeated at the top
ROWS_A_COLUMN = 80


@dataclass(frozen=True)
class Stack:
    """What is to be laid out: for each series in `order`, `rows`, each with a strip for each variable."""

    names: list[str]
    named: bool
    order: Ints
    variables: list[str]
    rows: WrappedRows
    width: int
    height: int
    gap: int
    ranges: list[list[str]] | None = None  # by variable and series, if each has its own scale

    @property
    def pitch(self) -> int:
        """From one row to the next. Rows of several variables stand further apart."""
        return len(self.variables) * (self.height + self.gap) + (4 if len(self.variables) > 1 else 0)

    @property
    def panel(self) -> int:
        """The height of all rows of one series."""
        return (self.rows.count - 1) * self.pitch + self.inner

    @property
    def inner(self) -> int:
        """The height of one row, without the space after it."""
        return len(self.variables) * (self.height + self.gap) - self.gap


@dataclass(frozen=True)
class Placement:
    """The corner of each series' first row, the size of the whole, and the room that guides take around it."""

    left: Ints
    top: Ints
    width: int
    height: int
    guides: Guides
    above: int = 0
    beneath: Sequence[Spec] = ()  # layers under the strips
    note: str = ""
    frame: Spec | None = None  # the encodings for users' layers, if not those of the first column


def column_count(series: int, variables: int, wrapped: bool) -> int:
    """How many columns of strips there should be, if their width allows."""
    if wrapped:
        return math.ceil(series / math.ceil(series / 4))
    strips = series * variables
    return 1 if strips <= 1.5 * ROWS_A_COLUMN else min(math.ceil(strips / ROWS_A_COLUMN), 6)


def strip_widths(columns: int, wrapped: bool) -> tuple[int, int]:
    """The width to aim for in so many columns, and the most to allow before samples are combined."""
    aim = min(720, max(96, PAGE_WIDTH // columns - (50 if wrapped else 130)))
    return aim, 1200 if columns == 1 else max(aim, 400)


def fit_width(rows: WrappedRows, aim: int, most: int) -> int:
    """A width near `aim` that gives every sample the same whole number of pixels."""
    samples = max(1, round(rows.length / rows.step))
    return min(most, samples * min(max(1, int(aim / samples + 0.25)), 60))


def flow(stack: Stack, columns: int | None, *, axes: bool = True) -> Placement:
    """A row a series, in columns that are read from the top down."""
    count, guides = len(stack.names), Guides()
    named = stack.named
    names_width = widest(stack.names) if named else 0
    variables_width = widest(stack.variables) if len(stack.variables) > 1 else 0
    before, after = names_width + variables_width, _ranges_width(stack)
    advance = round(stack.width + before + after + COLUMN_GAP)
    if columns is None:
        wanted = column_count(count, len(stack.variables), False)
        columns = max(min(wanted, round(PAGE_WIDTH / advance + 0.3)), math.ceil(count * stack.pitch / 8000))
    per_column = math.ceil(count / columns)
    columns = math.ceil(count / per_column)
    place = np.argsort(stack.order)
    left, top = place // per_column * advance, place % per_column * stack.pitch
    every = math.ceil(FONT_SIZE / stack.pitch)
    for series, name in enumerate(stack.names):
        x, y = int(left[series]), int(top[series])
        if place[series] % per_column % every == 0:
            if named:
                guides.labels.append(beside(x - variables_width, y + stack.inner / 2, name))
            _label_strips(guides, stack, series, x, y)
    height = (per_column - 1) * stack.pitch + stack.inner
    lefts = [column * advance for column in range(columns)]
    above = _add_axes(guides, stack, lefts, 0, height, height >= TALL) if axes else 0
    return Placement(left, top, (columns - 1) * advance + stack.width, height, guides, above)


def side_by_side(stack: Stack, columns: int | None) -> Placement:
    """A panel of wrapped rows for each series, under its name."""
    count, guides, labels = len(stack.names), Guides(), row_labels(stack.rows)
    advance = stack.width + COLUMN_GAP
    if columns is None:
        columns = max(1, min(column_count(count, 1, True), round(PAGE_WIDTH / advance + 0.3)))
    columns = min(columns, count)
    panel_height = stack.panel
    tall, named = panel_height >= TALL, stack.named
    heading = (20 if tall else 0) + (18 if named else 0)
    place = np.argsort(stack.order)
    left, top = place % columns * advance, place // columns * (panel_height + heading + 40)
    for series, name in enumerate(stack.names if named else []):
        if stack.ranges:
            name += f"  ({', '.join(ranges[series] for ranges in stack.ranges)})"
        guides.labels.append(
            Label(int(left[series]), int(top[series]) - heading + 8, name, heading=True, limit=stack.width)
        )
    variables_width = widest(stack.variables) if len(stack.variables) > 1 else 0
    for y in np.unique(top).tolist():
        for row in range(0, len(labels), math.ceil(FONT_SIZE / stack.pitch)):
            guides.labels.append(beside(-variables_width, y + row * stack.pitch + stack.inner / 2, labels[row]))
            _label_strips(guides, stack, None, 0, y + row * stack.pitch)
        _add_axes(guides, stack, sorted(left[top == y].tolist()), y, y + panel_height, tall)
    width, height = columns * advance - COLUMN_GAP, int(top.max()) + panel_height
    return Placement(left, top, width, height, guides, heading)


def widest(texts: list[str]) -> float:
    return min(max(map(text_width, texts)), LABEL_LIMIT) + LABEL_PAD


def _ranges_width(stack: Stack) -> float:
    return widest([text for ranges in stack.ranges for text in ranges]) if stack.ranges else 0


def beside(x: float, y: float, text: str) -> Label:
    return Label(x - LABEL_PAD, y, text, "right", limit=LABEL_LIMIT)


def _label_strips(guides: Guides, stack: Stack, series: int | None, x: int, y: int) -> None:
    """Name each variable of a row on its left, and give the range of its own scale on its right."""
    for number, variable in enumerate(stack.variables):
        middle = y + number * (stack.height + stack.gap) + stack.height / 2
        if len(stack.variables) > 1 and stack.height + stack.gap >= FONT_SIZE:
            guides.labels.append(beside(x, middle, variable))
        if stack.ranges and series is not None:
            guides.labels.append(Label(x + stack.width + LABEL_PAD, middle, stack.ranges[number][series]))


def _add_axes(guides: Guides, stack: Stack, lefts: list[int], top: int, bottom: int, both: bool) -> int:
    """Put an x axis under each column and, with `both`, over it. Returns the height that this takes above."""
    ticks, axis = x_ticks(stack.rows, stack.width), stack.rows.axis
    placed = [(left + place * stack.width, label) for left in lefts for place, label in ticks]
    title = axis.title if axis.kind == "number" and axis.title not in ("x", "year") else None
    if stack.rows.wrap is not None and not isinstance(stack.rows.wrap, str):
        title = "samples from the start of the row"
    guides.x_axis(placed, bottom + 1)
    if title:
        guides.labels.append(Label((lefts[0] + lefts[-1] + stack.width) / 2, bottom + 28, title, "center", True))
    if both:
        guides.x_axis([(x, text if isinstance(text, str) else text[0]) for x, text in placed], top - 1, above=True)
    return 20 if both else 0

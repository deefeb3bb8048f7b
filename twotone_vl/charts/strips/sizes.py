"""The options that decide how large strips are, and which layout they stand in."""

import math
from dataclasses import dataclass
from typing import Any, Literal

from twotone_vl.charts.vega.box import current_box, sized
from twotone_vl.errors import TwoToneError, warn_unused
from twotone_vl.limits import detail_width
from twotone_vl.transforms.series.periods import Period
from twotone_vl.transforms.series.prepare import Resolution
from twotone_vl.transforms.series.wrap import WrappedRows

LayoutName = Literal["list", "matrix", "map"]

MAP_WIDTH = 1100
PAGE_WIDTH = 1240  # automatic columns fill about this much
ROWS_A_COLUMN = 80
LEAST_PANEL = 180  # of wrapped rows in a figure, unless the user asks for more columns
CELL_GAP = 6  # in a matrix


@dataclass(frozen=True)
class StripSize:
    """A row has a strip for each of its `variables`, each `height` pixels high and `gap` above the next."""

    height: int
    gap: int
    variables: int

    @property
    def inner(self) -> int:
        """The height of one row, without the space after it."""
        return self.variables * (self.height + self.gap) - self.gap

    @property
    def pitch(self) -> int:
        """From one row to the next. Rows of several variables stand further apart."""
        return self.inner + self.gap + sized(4 if self.variables > 1 else 0)

    def resized(self, ratio: float, gap: int | None) -> "StripSize":
        """About so many times as high, in whole pixels. The `gap` is the user's, if any."""
        step = math.floor((self.height + self.gap) * ratio)
        gap = min(self.gap, step // 5) if gap is None else gap
        return StripSize(step - gap, gap, self.variables)

    def rows_height(self, rows: int) -> int:
        return (rows - 1) * self.pitch + self.inner


@dataclass(frozen=True)
class SizeOptions:
    """The user's options, under their public names. With `one_column`, strips do not flow into columns unasked."""

    layout: LayoutName
    wrap: Period | None
    n_columns: int | None
    width: int | Literal["container"] | None
    strip_height: int | None
    gap: int | None
    overview: bool
    one_column: bool
    wrap_start: str | None = None
    height: int | None = None

    def __post_init__(self) -> None:
        if self.overview and self.has_panels:
            raise TwoToneError("overview= zooms one column of whole strips. Leave out wrap=, layout= and n_columns=.")
        if self.width == "container" and self.layout == "map":
            raise TwoToneError("A map cannot fill its container. Give width= a number of pixels.")
        if self.height and self.layout == "map" and not current_box().height:
            raise TwoToneError("A map's height follows from map_width=. Leave height= out.")
        if self.height and self.strip_height and self.layout != "map":
            raise TwoToneError("height= and strip_height= both say how high strips are. Leave one of them out.")
        warn_unused(f"in a {self.layout}", n_columns=self.n_columns and self.layout != "list")

    @property
    def has_panels(self) -> bool:
        """Whether the options ask for more than one column of whole strips."""
        return self.layout != "list" or self.wrap is not None or (self.n_columns or 1) > 1

    @property
    def resolution(self) -> Resolution:
        def room(series: int, variables: int) -> int:
            most = self._widths(series, variables)[1]
            return detail_width(most, series * variables) if self.overview else most

        return Resolution(room, self.wrap, self.wrap_start)

    def strip_width(self, rows: WrappedRows, series: int, variables: int) -> int:
        """The user's width, or one that gives every sample the same whole number of pixels."""
        if self.width is not None and self.width != "container":
            return self.width
        (aim, most), samples = self._widths(series, variables), max(1, round(rows.length / rows.step))
        return min(most, samples * min(max(1, int(aim / samples + 0.25)), 60))

    def strip_size(self, rows: int, variables: int) -> StripSize:
        packed = self.layout != "list" and rows > 1
        height = self.strip_height or sized(8 if packed and rows > 4 else 12)
        return StripSize(height, (1 if packed else sized(2)) if self.gap is None else self.gap, variables)

    def columns(self, series: int, variables: int) -> int:
        """How many columns of strips, or of wrapped panels, there should be if their width allows."""
        if self.n_columns:
            return min(self.n_columns, series)
        figure = current_box().width
        if self.wrap is not None:
            most = min(max(figure // sized(LEAST_PANEL), 1), 4) if figure else 4
            return math.ceil(series / math.ceil(series / most))
        bounded = figure or self.width == "container"
        if self.one_column or self.overview or bounded or series * variables <= 1.5 * ROWS_A_COLUMN:
            return 1
        return min(math.ceil(series * variables / ROWS_A_COLUMN), 6)

    def _widths(self, series: int, variables: int) -> tuple[int, int]:
        """The strip width to aim for, and the most to allow before samples are combined."""
        if self.width is not None and self.width != "container":
            return self.width, self.width
        if self.layout == "map":
            return (sized(48), sized(96)) if series <= 80 else (sized(36), sized(48))
        if self.layout == "matrix":  # of which about half may be empty
            aim = min(240, max(24, PAGE_WIDTH // math.ceil(math.sqrt(2 * series)) - CELL_GAP))
            return aim, aim
        columns = self.columns(series, variables)
        aim = min(720, max(96, PAGE_WIDTH // columns - (130 if self.wrap is None else 50)))
        if self.width == "container":  # a browser drops the bins that a narrower box has no pixel for
            return aim, aim
        return aim, 1200 if columns == 1 else max(aim, 400)


@dataclass(frozen=True)
class MapOptions:
    """The user's options for strips on a map."""

    longitude: Any
    latitude: Any
    basemap: Any
    projection: str
    width: int

    @property
    def columns(self) -> list[Any]:
        return [column for column in (self.longitude, self.latitude) if column is not None]

    @property
    def given(self) -> bool:
        return bool(self.columns) or self.basemap is not None

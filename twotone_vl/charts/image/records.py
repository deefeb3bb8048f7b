"""What a data image carries: for each line, a datum with the user's columns and a record with all that is drawn."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.charts.image.colors import CellColors
from twotone_vl.charts.image.layout import NAME, UNSEEN, ImageBands, ImageLayout
from twotone_vl.charts.rows.sides import SideColors
from twotone_vl.charts.vega.data import can_encode, public_name
from twotone_vl.charts.vega.layers import Spec
from twotone_vl.charts.vega.raster import png_url
from twotone_vl.charts.vega.text import literal, nullable, rounded
from twotone_vl.color.convert import to_rgb
from twotone_vl.data.tables.frames import Floats, Ints, to_name
from twotone_vl.errors import plural
from twotone_vl.limits import check_bytes
from twotone_vl.transforms.image import DataImage
from twotone_vl.transforms.rows.attributes import read_categories
from twotone_vl.transforms.series.aggregate import pick_state

MOST_FIELDS = 200  # Vega copies every field of a row to each of its cells, so more variables than this are not fields
HIDDEN = -1  # the color of a cell in the hidden triangle
SMALLER = "Use a smaller height=, or fewer columns=."


@dataclass(frozen=True)
class ImageLines:
    """The lines from the top down, with their cells from left to right. Line i pools the places from `firsts[i]` on."""

    image: DataImage
    firsts: Ints
    cell_colors: CellColors
    sides: list[SideColors]
    triangle: str | None

    def __len__(self) -> int:
        return len(self.firsts) - 1

    @property
    def pooled(self) -> bool:
        return bool(self.firsts[-1] > len(self))

    @property
    def slivers(self) -> bool:
        """Whether a line has one row only where a group cuts it short. The axis then leaves it unnamed, as the rest."""
        return bool(self.firsts[-1] >= 2 * len(self))

    @property
    def rows(self) -> Ints:
        """The first row of each line, by its number in the input."""
        return self.image.rows.order[self.firsts[:-1]]

    @property
    def line_of(self) -> Ints:
        """The line of each row, by its number in the input."""
        return np.repeat(np.arange(len(self)), np.diff(self.firsts))[self.image.rows.places]

    @property
    def members(self) -> list[list[str]]:
        """The names of each line's rows."""
        names = [self.image.observations.names[row] for row in self.image.rows.order]
        return [names[first:stop] for first, stop in pairwise(self.firsts.tolist())]

    @cached_property
    def names(self) -> list[str]:
        """The names of the bands, which all differ."""
        seen, names = Counter[str](), []
        for row, size in zip(self.rows.tolist(), np.diff(self.firsts).tolist(), strict=True):
            name = self.image.observations.names[row] + (f" and {plural(size - 1, 'other')}" if size > 1 else "")
            apart = seen[name] or (size == 1 and self.slivers)
            names.append(f"{name}{UNSEEN}{seen[name]}" if apart else name)
            seen[name] += 1
        return names

    @cached_property
    def values(self) -> Floats:
        values = self.pool(self.image.arranged(self.image.values), bool(self.image.states))
        return rounded(values, 6) if self.pooled else values

    @cached_property
    def colors(self) -> Ints:
        image, scale = self.image, self.image.cell_scale
        places = (
            self.values / scale.scale.thresholds[-1] if image.states else self.pool(image.arranged(scale.places), False)
        )
        colors = self.cell_colors.color_index(
            places, (self.values == 0) & image.scaled.logarithmic[image.columns.order]
        )
        beyond = np.arange(colors.shape[1]) - self.firsts[:-1, None]
        return (
            np.where(beyond > 0 if self.triangle == "lower" else beyond < 0, HIDDEN, colors)
            if self.triangle
            else colors
        )

    @cached_property
    def side_keys(self) -> list[Floats]:
        keys = [(side.attribute.key[self.image.rows.order, None], side.attribute.categorical) for side in self.sides]
        return [self.pool(key, categorical)[:, 0] for key, categorical in keys]

    @cached_property
    def columns(self) -> dict[str, Any]:
        """The user's columns under their own names. A pooled line has its means and its commonest categories."""
        seen, rows = self.image.observations, self.rows
        named = [
            *seen.keys,
            *seen.others,
            *seen.details,
            *seen.attributes,
            *([] if seen.group is None else [seen.group]),
        ]
        columns = {to_name(column.name): column.array[rows] for column in named}
        for column, side, keys in zip(seen.attributes[::-1], self.sides[::-1], self.side_keys[::-1], strict=False):
            if self.pooled and side.attribute.categorical:
                codes, holders = np.unique(side.attribute.key, return_index=True)
                columns[side.attribute.name] = column.array[holders[np.searchsorted(codes, keys)]]
        if len(seen.cells) <= MOST_FIELDS:
            raw = seen.nominal and not self.pooled
            cells = [seen.cells[i].array[rows] for i in self.image.columns.order] if raw else self._shown_values().T
            columns |= dict(zip(self.image.variables, cells, strict=True))
        return {public_name(name): column for name, column in columns.items()}

    @property
    def label_field(self) -> str:
        """The field of the bands' names: the user's own, if it holds just those."""
        name = public_name(self.image.observations.label)
        same = can_encode(name) and name in self.columns and pd.Series(self.columns[name]).tolist() == self.names
        return name if same and not self.pooled else NAME

    def public(self, name: str) -> str:
        """The field of a cell's 'variable' or 'value', which has that name unless one of the user's columns has."""
        return f"__{name}" if name in self.columns else name

    @property
    def data(self) -> dict[str, Any]:
        return {**self.columns, self.label_field: self.names, "__series": np.arange(len(self))}

    @property
    def values_are_fields(self) -> bool:
        return not (self.pooled or self.image.states or self.values.shape[1] > MOST_FIELDS)

    def value_at(self, record: str, column: str) -> str:
        """The expression for a cell's value, from those for its line's record and its column's number."""
        if self.values_are_fields:
            return f"datum[{literal(list(map(public_name, self.image.variables)))}[{column}]]"
        return f"{record}.values[{column}]"

    @cached_property
    def notes(self) -> dict[str, Any]:
        """The text of the tooltips' further rows, by title."""
        seen, notes = self.image.observations, {}
        for side, keys in zip(self.sides, self.side_keys, strict=True):
            shown = rounded(keys, 6) if self.pooled and not side.attribute.categorical else keys
            notes[side.title] = replace(side.attribute, key=shown).shown()
        for one in map(read_categories, [*([] if seen.group is None else [seen.group]), *seen.details, *seen.others]):
            notes.setdefault(seen.title(one.name), one.texts(one.bins[self.rows]).tolist())
        return notes

    def records(self, with_values: bool, **more: Sequence[Any]) -> list[Spec]:
        """For each line: its `name`, `colors` and tooltip `notes`. A pooled one has its `first` row and `size`."""
        image = self.image
        check_bytes(4 * self.colors.size, SMALLER)
        fields: dict[str, Any] = {"name": self.names, "colors": self.colors.tolist(), **more}
        if self.pooled:
            fields |= {"first": self.firsts[:-1].tolist(), "size": np.diff(self.firsts).tolist()}
        if notes := self.notes:
            fields["notes"] = zip(*notes.values(), strict=True)
        if with_values:
            fields["values"] = self._shown_values().tolist() if image.states else nullable(self.values)
        if image.scaled.by == "row":
            fields["scaled"] = nullable(self.pool(image.arranged(image.scaled.values), False).round(4))
        return [dict(zip(fields, line, strict=True)) for line in zip(*fields.values(), strict=True)]

    def urls(self, layout: ImageLayout) -> list[list[str]]:
        """For each line, an image one pixel high at each exposure. Gaps between groups are transparent."""
        column = _pixel_columns(layout.columns)
        colors = np.where(column < 0, HIDDEN, self.colors[:, column])
        tables = [to_rgb(scale.palette) for scale in self.cell_colors.scales]
        if colors.min() == HIDDEN:
            tables = [np.pad(np.pad(rgb, ((0, 0), (0, 1)), constant_values=255), ((0, 1), (0, 0))) for rgb in tables]
        urls, size = [], 0
        for line in colors:
            urls.append([png_url(table[line][None]) for table in tables])
            check_bytes(size := size + sum(map(len, urls[-1])), SMALLER)
        return urls

    def _shown_values(self) -> Any:
        if not self.image.states:
            return self.values
        return np.array([*self.image.states, None], dtype=object)[np.nan_to_num(self.values, nan=-1).astype(int)]

    def pool(self, matrix: Floats, states: bool) -> Floats:
        """A line's mean, or its commonest state, in each column of a matrix whose rows are as drawn."""
        if not self.pooled:
            return matrix
        line = np.repeat(np.arange(len(self)), np.diff(self.firsts))
        if states:
            return np.column_stack([pick_state(line, codes, len(self)) for codes in matrix.T])
        return pd.DataFrame(matrix).groupby(line).mean().to_numpy()


def _pixel_columns(columns: ImageBands) -> Ints:
    """The column that each pixel of an image shows, or -1. A column has several pixels only if gaps cut into it."""
    each = round(columns.step) if columns.blocks[-1] and not columns.thin else 1
    pixels = np.full(columns.count * each, -1)
    for number, (slot, late, under) in enumerate(zip(columns.slots, *columns.margins, strict=True)):
        pixels[slot * each + late : (slot + 1) * each + min(under, 0)] = number
    return pixels

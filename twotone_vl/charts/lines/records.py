"""The chart's data: one record a line."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from twotone_vl.charts.lines.state import RADIX
from twotone_vl.charts.parts.layers import Spec, inline
from twotone_vl.charts.parts.text import rounded
from twotone_vl.data.frames import Floats, Ints
from twotone_vl.limits import check_bytes
from twotone_vl.transforms.attributes import attribute_scale
from twotone_vl.transforms.line_grid import LineGrid
from twotone_vl.transforms.lines import ColorLines
from twotone_vl.transforms.ordering.order import rank

_DIGITS = np.frombuffer(b"0123456789abcdefghijklmnopqrstuvwxyz", np.uint8)


@dataclass(frozen=True)
class Paints:
    """The `shade` of each line in each column, of samples and then of attributes, as an index into the colors.

    `ramps` are the attributes' colors, from low to high or by category.
    """

    shade: Ints
    colors: list[str]
    grays: list[str]
    ramps: list[list[str]]


def mix_paints(lines: ColorLines, grid: LineGrid) -> Paints:
    """The samples' shades and the attributes', which keep their colors outside a brush."""
    colors, missing = lines.scale.palette, len(lines.scale.fills)
    columns, extra, ramps = [lines.color_index(np.arange(lines.count)[:, None], grid.value)], list[str](), []
    for number, attribute in enumerate(lines.attributes):
        scale = attribute_scale(attribute, number)
        own = scale.color_index(attribute.key) + len(colors) + len(extra)
        columns.append(np.where(np.isnan(attribute.key), missing, own))
        extra += scale.fills
        ramps.append(list(scale.fills))
    return Paints(np.column_stack(columns), colors + extra, lines.gray_scale.palette + extra, ramps)


def line_data(name: str, lines: ColorLines, grid: LineGrid, keys: Floats, more: dict[str, list[Any]]) -> Spec:
    """The records: each line's number, name, ranks, values and, if they are its own, labels of x; and `more`."""
    fields: dict[str, list[Any]] = {
        "line": list(range(lines.count)),
        "name": lines.samples.names,
        "ranks": _packed_ranks(keys),
        "values": _shown_values(lines, grid),
        **({} if grid.own is None else {"own": pack(grid.own, digits_for(len(grid.labels)))}),
        **more,
    }
    data = inline(dict(zip(fields, row, strict=True)) for row in zip(*fields.values(), strict=True))
    check_bytes(len(data["values"]))
    return {"name": name, **data}


def digits_for(count: int) -> int:
    """How many digits the numbers below `count` need."""
    return len(np.base_repr(max(count - 1, 0), RADIX))


def pack(numbers: Ints, digits: int) -> list[str]:
    """Each row of whole numbers as a text with so many digits for each."""
    codes = np.stack([_DIGITS[numbers // RADIX**power % RADIX] for power in reversed(range(digits))], axis=2)
    return [row.tobytes().decode("ascii") for row in codes]


def _packed_ranks(keys: Floats) -> list[str]:
    """Each line's rank by each column of keys, forwards and in reverse."""
    ranks = np.stack([rank(keys), rank(keys, reverse=True)], axis=2).astype(np.int32)
    return pack(ranks.reshape(len(keys), -1), digits_for(len(keys)))


def _shown_values(lines: ColorLines, grid: LineGrid) -> list[list[Any]]:
    """What hovering tells of each line in each column."""
    rows = nullable(rounded(grid.value, 5) if grid.pooled else grid.value)
    for attribute in lines.attributes:
        for row, value in zip(rows, attribute.shown(), strict=True):
            row.append(value)
    return rows


def nullable(numbers: Floats) -> list[Any]:
    """An array as lists, with None for NaN."""
    return np.where(np.isnan(numbers), None, numbers).tolist()  # type: ignore[call-overload]

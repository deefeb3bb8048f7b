"""What is written on the cells."""

from typing import Any, Literal, get_args

import numpy as np

from twotone_vl.charts.image.layout import ImageLayout, label_pitch
from twotone_vl.charts.image.numbers import column_labels
from twotone_vl.charts.image.records import ImageLines
from twotone_vl.charts.vega.box import sized
from twotone_vl.charts.vega.text import number_captions, text_width
from twotone_vl.data.tables.frames import is_numeric, to_name, to_numbers
from twotone_vl.errors import TooSmallError, TwoToneError, unknown
from twotone_vl.transforms.side_tables import read_cell_table

CellLabels = Literal["auto", "values", "names", "none"]

AUTO_NUMBERS, MOST_NUMBERS = 400, 30_000


def cell_texts(
    lines: ImageLines, layout: ImageLayout, labels: Any, value_format: str | None
) -> tuple[list[list[Any]], int]:
    """The text of each cell if any is asked for, or the values if there are few and they fit.

    With a `value_format`, a value is left as a number for the browser to write.
    """
    word = labels if isinstance(labels, str) and labels.isalnum() else None
    if word and word not in get_args(CellLabels):
        raise unknown("cell_labels=", word, get_args(CellLabels))
    if lines.pooled and word in ("names", None):
        what = "cell_labels='names'" if word else "A table in cell_labels="
        raise TwoToneError(f"{what} needs a line for each row. Use a greater height=, or fewer rows.")
    if word in ("names", "none") or (word == "auto" and (lines.values.size > AUTO_NUMBERS or lines.image.states)):
        return [], 0
    if lines.values.size > MOST_NUMBERS:
        raise TwoToneError(f"cell_labels= can label {MOST_NUMBERS:,} cells, not {lines.values.size:,}. Use 'auto'.")
    texts = shown = _value_texts(lines, value_format) if word else _table_texts(lines, labels)
    if word and value_format:
        shown = np.where(np.isnan(lines.values), texts.astype(object), lines.values)
    needed = int(max(map(text_width, set(texts.flat)))) + sized(4)
    if needed <= layout.columns.step and not layout.rows.thin:
        return list(shown.tolist()), needed
    if word == "auto":
        return [], 0
    width, height = (
        max(bands.length, least * (bands.count if least < label_pitch() else len(bands)))
        for bands, least in ((layout.columns, needed), (layout.rows, label_pitch()))
    )
    message = f"The labels do not fit on the cells. Use width={width} and height={height}, or fewer cells."
    if width > layout.columns.length:
        raise TooSmallError(message, "width", width - layout.columns.length)
    raise TooSmallError(message, "height", height - layout.rows.length)


def _value_texts(lines: ImageLines, value_format: str | None) -> Any:
    values, states = lines.values, lines.image.states
    if states:
        return np.array([*states, "–"])[np.nan_to_num(values, nan=-1).astype(int)]
    if value_format:
        texts = [caption.text for caption in number_captions(np.nan_to_num(values).ravel().tolist(), value_format)]
        return np.where(np.isnan(values), "–", np.reshape(texts, values.shape))
    alike = values.T if lines.image.scaled.by == "variable" else values.T.reshape(1, -1)
    return np.reshape([column_labels(part) for part in alike], values.T.shape).T


def _table_texts(lines: ImageLines, given: Any) -> Any:
    """A second table's cells. Numbers are written as the values are, and missing cells stay blank."""
    seen = lines.image.observations
    table = read_cell_table(given, seen.names, seen.variables, "cell_labels")
    columns = [table.iloc[:, i] for i in range(table.shape[1])]
    texts = np.array([[to_name(cell) for cell in column] for column in columns], dtype=object)
    if numeric := [i for i, column in enumerate(columns) if is_numeric(column)]:
        numbers = np.concatenate([to_numbers(columns[i]) for i in numeric])
        texts[numeric] = np.reshape(column_labels(numbers), (len(numeric), -1))
    return lines.image.arranged(np.where(table.isna(), "", texts.T))

"""Headers that are numbers themselves: years, hours, depths."""

import re

import numpy as np

from twotone_vl.files.tables.cells import kind_of, number
from twotone_vl.files.tables.rows import Body, Row


def _numbers(row: Row, body: Body) -> np.ndarray:
    """The numbers in a row's first columns of numbers or markers."""
    columns = [column for column, kind in body.kinds.items() if kind != "text"][:60]
    texts = (number(row.cell(column), ".") or number(row.cell(column), ",") for column in columns)
    return np.array([float(text) for text in texts if text])


def _is_ordered(numbers: np.ndarray) -> bool:
    return bool(np.all(numbers[1:] > numbers[:-1]) or np.all(numbers[1:] < numbers[:-1]))


def _is_even(numbers: np.ndarray) -> bool:
    if len(numbers) < 3 or not np.isfinite(numbers).all():
        return False
    return _is_ordered(numbers) and bool(np.allclose(np.diff(numbers), numbers[1] - numbers[0]))


def are_years(row: Row, below: list[Row], body: Body) -> bool:
    """Whether a row's numbers are years in order, and those below it are not of their kind."""
    columns = [c for c, kind in body.kinds.items() if kind_of(row.cell(c)) in ("number", "date") and kind != "text"]
    if not columns or not all(re.fullmatch(r"(1\d|2[0-4])\d\d(\.0)?", row.cell(column)) for column in columns):
        return False
    years = np.array([float(row.cell(column)) for column in columns])
    if len(years) < len(body.typed) - body.labels(row) or not (_is_ordered(years) or len(set(years)) < len(years) > 3):
        return False
    under = [_numbers(other, body) for other in below[:5]]
    yearly = len(years) > 1 and np.all(np.abs(np.diff(years)) == 1) and years.min() > 1700 and years.max() <= 2100
    if yearly:
        return not any(len(n) == len(years) and np.all(np.abs(np.diff(n)) == 1) and n.min() > 1700 for n in under[:1])
    alike = any(np.any((numbers > 500) & (numbers < 5000) & (numbers == numbers.round())) for numbers in under)
    modern = years.min() >= 1900 and years.max() <= 2100 and _is_ordered(years)
    keyed = bool(body.keys)
    return bool(below and modern and ((keyed and len(years) > 2 and np.all(years % 5 == 0)) or not alike))


def counts_off(row: Row, below: list[Row], body: Body) -> bool:
    """Whether a row's numbers run like an axis (hours, depths, wavelengths), and those below it do not."""
    numbers, under = _numbers(row, body), [_numbers(other, body) for other in below[:10]]
    if _is_even(numbers):
        return sum(map(_is_even, under)) <= len(under) / 2
    keyed = bool(body.keys) or not row.cells[0]
    return keyed and len(numbers) > 4 and _is_ordered(numbers) and not any(map(_is_ordered, under))

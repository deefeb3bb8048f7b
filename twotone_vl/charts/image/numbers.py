"""Numbers short enough for a cell."""

import math

import numpy as np

from twotone_vl.charts.vega.text import number_labels
from twotone_vl.data.tables.frames import Floats


def digits_for(values: Floats) -> int:
    """Three significant digits, or more where the values differ only in later ones."""
    low, high = float(np.fmin.reduce(values)), float(np.fmax.reduce(values))
    if not high / 2 > low / 2:
        return 3
    return int(np.clip(2 + math.ceil(math.log10(max(high, -low) / 2 / (high / 2 - low / 2))), 3, 15))


def short(number: float, digits: int = 3) -> str:
    """A number to so many digits. Below a million, those before the point are all kept."""
    if not math.isfinite(number):
        return "–"
    rounded = round(number) if 10**digits <= abs(number) < 1e6 else float(f"{number:.{digits}g}")
    if digits > 6 and 1e-4 <= abs(rounded) < 1e15:
        return f"{rounded:,.15g}".replace("-", "−")
    return number_labels([rounded if math.isfinite(rounded) else number])[0]


def column_labels(values: Floats) -> list[str]:
    """A variable's values with the same number of decimals, unless that would cost the small ones their digits.

    Among values of both signs, a small one is just near zero, and needs none.
    """
    digits, known = digits_for(values), values[~np.isnan(values)]
    largest = float(np.abs(known).max(initial=0))
    if 0.01 <= largest < 1e6:
        most = max(0, digits - 1 - math.floor(math.log10(largest)))
        decimals = next((n for n in range(most) if np.array_equal(known.round(n), known.round(most))), most)
        if known.min() < 0 < known.max() or np.all(np.abs(known.round(decimals) - known) <= 0.05 * np.abs(known)):
            return ["–" if math.isnan(x) else f"{x:z,.{decimals}f}".replace("-", "−") for x in values.tolist()]
    return [short(value, digits) for value in values.tolist()]

"""How an automatic scale avoids magnifying noise: like series share a scale, and a steady one gets a wide one."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from twotone_vl.data.tables.frames import Floats

LEAST_CHANGE = 1e-4  # of a series' level; less is no change
LEAST_NOISE = 0.05  # the same, for a series whose neighboring samples are unrelated
_FAR_APART = 10  # ranges; series with like names that lie further apart are different quantities

WITH_UNIT = re.compile(r"(.*?)\s*[(\[]([^()\[\]]+)[)\]]")


def values_to_fit(
    groups: Mapping[tuple[str, int], Floats], names: Sequence[str], automatic: Collection[str]
) -> dict[tuple[str, int], Floats]:
    """What each scale should cover, given its values by column and series.

    Only `automatic` columns change. The series of a family get one and the same array.
    """
    fitted = dict(groups)
    for column in automatic:
        series = [values for (own, _), values in groups.items() if own == column]
        for family in families(names, series) if series else ():
            values = np.concatenate([series[i] for i in family])
            if span := flat_span(values, noise=len(family) < len(series)):
                values = np.nanmean(values) + np.linspace(-span / 2, span / 2, 9)
            elif len(family) > 1:  # a summary, as each of them is fitted to it
                values = np.nanquantile(values, np.linspace(0, 1, 1001))
            fitted |= {(column, i): values for i in family}
    return fitted


def flat_span(values: Floats, *, noise: bool = True) -> float:
    """The length of a scale on which a series that barely changes looks flat; 0 for any other series."""
    values = values[~np.isnan(values)]
    if not len(values) or not (change := np.ptp(values)):
        return 0
    level = abs(float(values[0]))
    if change >= LEAST_NOISE * level:
        return 0
    least = level * (LEAST_NOISE if noise and _is_noise(values) else LEAST_CHANGE)
    return 10 * least if change < least else 0


def _is_noise(values: Floats) -> bool:
    """Whether neighboring samples are about as unlike as any two."""
    values = values[~np.isnan(values)]
    values = values / (np.abs(values).max(initial=0) or 1)
    return len(values) >= 12 and bool(np.diff(values).var() > 1.2 * values.var())


def families(names: Sequence[str], series: Sequence[Floats]) -> list[list[int]]:
    """The series that measure one quantity, by their places.

    Their names differ only in a number, as 'W1' and 'W2' do, and their values lie near each other; or they have
    one unit and end in the same word. Where most series are in no family, a likeness of names may be chance, and
    counts only if one of them is noise.
    """
    alike = defaultdict(list)
    for i, (name, values) in enumerate(zip(names, series, strict=False)):
        match = WITH_UNIT.fullmatch(name)
        stem, unit = (match[1].rpartition(" ")[2], match[2]) if match else (name, "")
        alike[(re.sub(r"(\b[A-Z])?\d+", "0", stem), unit) if np.isfinite(values).any() else (str(i), "empty")].append(i)
    found = [
        family
        for (_, unit), members in alike.items()
        for family in ([members] if unit or len(members) == 1 else _near(members, series))
    ]
    if sum(len(family) for family in found if len(family) > 1) > len(series) / 2:
        return found
    return [
        part
        for family in found
        for part in (
            [family] if len(family) == 1 or any(_is_noise(series[i]) for i in family) else [[i] for i in family]
        )
    ]


def _near(members: list[int], series: Sequence[Floats]) -> list[list[int]]:
    found: list[list[int]] = []
    start = end = -np.inf
    for low, high, i in sorted((np.nanmin(series[i]), np.nanmax(series[i]), i) for i in members):
        if not found or low - end > _FAR_APART * max(high - low, end - start):
            found.append([])
            start = low
        found[-1].append(i)
        end = max(end, high)
    return [sorted(family) for family in found]

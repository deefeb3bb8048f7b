"""`scale="auto"`: the plainest scale on which a reader sees each series vary.

A series' variation is the median distance from its median, among the values that differ from it. It is seen in
full if it takes `PLAIN` of the scale's length. A scale is judged by the mean share that is seen.
"""

import logging
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from twotone_vl.data.tables.frames import Floats
from twotone_vl.errors import listing, warn
from twotone_vl.options import is_list
from twotone_vl.transforms.scales import thresholds as th
from twotone_vl.transforms.scales.auto_noise import families, flat_span, values_to_fit
from twotone_vl.transforms.scales.fit import fit_scale
from twotone_vl.transforms.scales.scale import Scale, ScaleOptions, Status

AUTO = "auto"
PLAIN = 0.03  # a wave then moves the boundary by half of a strip's height
ENOUGH = 0.75  # the share seen at which no further scale is tried
FLAT = 0.25  # the share seen below which a series is flat
GAIN = 0.15  # what a scale must add to the share seen to be worth its less plain legend
MANY_FLAT = 0.25  # rows keep one scale unless this share of them is flat on a linear one
MOST_CLAMPED = 0.03  # of the values; more are no spikes, but the tail of the distribution

_MOST_SERIES, _MOST_VALUES = 300, 2000  # that are looked at
_DIRECTION = re.compile(
    r"(^| )(w(ind)? ?dir\w*|dir(ection)?s?|wd|mwd|drct|heading|bearing|azimuth|course|cog|yaw|\w*richtung)( |\d|$)"
)

Choice = dict[str, Any]  # options under their public names

log = logging.getLogger("twotone_vl")


@dataclass(frozen=True)
class Variable:
    """The values of each series that would share a scale, and the options given for it. `free` is 'auto'.

    `names` are those of the series, where like ones would share a scale.
    """

    series: Sequence[Floats]
    options: ScaleOptions
    free: bool = True
    names: Sequence[str] = ()


def choose_scales(variables: Mapping[str, Variable], *, by_series: bool, clamps: bool = True) -> Choice:
    """The options that 'auto' stands for, without those at their defaults; as dicts where variables differ.

    `by_series` is whether it may give each series its own scale, and `clamps` whether the chart marks outliers.
    """
    free = {name: variable for name, variable in variables.items() if variable.free}
    best, chosen = {name: _best(variable, clamps) for name, variable in free.items()}, Choice()
    in_families = any(map(_is_mostly_families, free.values()))  # then no one scale is meant for all, not even a log
    may_split = by_series and best and all(map(_may_split, variables.values()))
    if may_split and ((shared := _mean_seen(best)) < ENOUGH or in_families):
        split = {n: _best(replace(v, options=replace(v.options, scale_by="series")), clamps) for n, v in free.items()}
        flat = np.concatenate([_shares(each) < FLAT for each in free.values()])
        if _mean_seen(split) >= shared + (-GAIN if in_families else GAIN) and flat.mean() >= MANY_FLAT:
            best, chosen = split, {"scale_by": "series"}
    for option in ("scale", "breaks", "levels"):
        if each := {name: choice[option] for name, (choice, _) in best.items() if option in choice}:
            first = next(iter(each.values()))
            alike = len(each) == len(variables) and all(value == first for value in each.values())
            chosen[option] = first if alike else each
    return chosen


def share_seen(variable: Variable, **options: Any) -> float:
    """How much of their variation the series show, from 0 to 1. One that barely changes has nothing to lose."""
    return float(np.mean(_shares(replace(variable, options=replace(variable.options, **options)))))


def is_flat(variable: Variable) -> bool:
    """Whether most of its series are flat."""
    return bool(np.mean(_shares(variable) < FLAT) > 0.5)


def _shares(variable: Variable) -> Floats:
    series, options, shares = variable.series, replace(variable.options, palette=None), []
    shared = None if options.scale_by == "series" else fit_scale(np.concatenate(series), options, "")
    fitted = {("", i): own for i, own in enumerate(series)}
    fitted = values_to_fit(fitted, variable.names, [""]) if variable.names and not shared else fitted
    for i in _some(range(len(series)), _MOST_SERIES):
        values = np.sort(_some(series[i][~np.isnan(series[i])], _MOST_VALUES))
        if len(values) and values[0] < values[-1] and not flat_span(series[i], noise=len(series) > 1):
            places, middle = _places(shared or fit_scale(fitted["", i], options, ""), values), len(values) // 2
            distances = np.abs(places - places[middle])[values != values[middle]]
            shares.append(min(float(np.median(distances)) / PLAIN, 1))
    return np.array(shares or [1.0])


def report(chosen: Choice, remark: str = "") -> None:
    """Log what was chosen, for whoever listens, as the command does."""
    chosen = {name: value for name, value in chosen.items() if value != "linear"}
    log.info(
        "scale='auto' chose %s.%s",
        _spelled(chosen) or "the default scale",
        remark and f" {remark}",
        extra={"chosen": chosen, "remark": remark},
    )


def warn_of_flat(names: Sequence[str], chosen: Choice, default: str) -> None:
    """Name the option for variables that show little on the default scale."""
    warn(
        f"Most of {listing(names, 5)} is one flat color. Use scale='auto', which here means {_spelled(chosen)}. "
        f"To keep this picture, pass scale={default!r}."
    )


def names_a_direction(name: str) -> bool:
    """Whether a variable is called something like 'wind_dir_deg', 'WDIR' or 'trueHeading'."""
    words = re.sub(r"[\W_]+", " ", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)).lower()
    return bool(_DIRECTION.search(words)) and not re.search(
        r"\b(id|std|sd|stdev|sigma|err(or)?|rate|size|count)\b", words
    )


def are_degrees(low: float, high: float) -> bool:
    """Whether values of this range can be compass degrees, rather than radians or the numbers of sectors."""
    return low >= 0 and 36 < high <= 360


def _spelled(chosen: Choice) -> str:
    return " and ".join(f"{option}={value!r}" for option, value in chosen.items())


def _mean_seen(best: Mapping[str, tuple[Choice, float]]) -> float:
    return float(np.mean([seen for _, seen in best.values()]))


def _is_mostly_families(variable: Variable) -> bool:
    sizes = [len(family) for family in families(variable.names, variable.series)]
    return len(sizes) > 1 and sum(size for size in sizes if size > 1) > len(variable.series) / 2


def _may_split(variable: Variable) -> bool:
    options = variable.options
    fixed = is_list(options.levels) or options.breaks == "quantile" or options.scale == "nominal"
    return len(variable.series) > 1 and options.scale_by is None and not fixed


def _best(variable: Variable, clamps: bool) -> tuple[Choice, float]:
    """The first choice that shows enough, or else the last that gains on those before it, and what it shows."""
    best, most = Choice(), share_seen(variable)
    for choice in _choices(variable, clamps) if most < ENOUGH else ():
        if (seen := share_seen(variable, **choice)) >= most + GAIN:
            best, most = choice, seen
        if most >= ENOUGH:
            break
    return best, most


def _choices(variable: Variable, clamps: bool) -> Iterator[Choice]:
    """What may take the place of an even scale over all values, the plainest first."""
    options, values = variable.options, np.concatenate(variable.series)
    if options.scale != "linear" or options.breaks != "round" or is_list(options.levels):
        return
    values, split = values[~np.isnan(values)], options.scale_by == "series"
    if clamps and options.style != "horizon":
        groups = [own[~np.isnan(own)] for own in variable.series] if split else [values]
        robust = replace(options, breaks="robust", palette=None)
        fitted = [(own, fit_scale(own, robust, "")) for own in groups if len(own)]
        outside = sum(np.count_nonzero(scale.locate(own)[2]) for own, scale in fitted)
        if outside <= max(MOST_CLAMPED * len(values), len(variable.series)):
            if not any(own.min() < 0 < th.robust_range(own)[0] for own, _ in fitted):
                yield {"breaks": "robust"}
            elif not split and options.origin is None and options.levels is None:
                yield {"levels": _with_tails(fitted[0][1].thresholds, values)}
    if values.min() >= 0 and options.origin is None and not split:
        yield {"scale": "log"}


def _with_tails(thresholds: Sequence[float], values: Floats) -> list[float]:
    """Positive thresholds, with intervals for the values beyond them, of which one is for those below zero."""
    low, high = (float(next(th.steps_from(end))) for end in (-values.min(), max(values.max(), thresholds[-1])))
    return sorted({-low, 0.0, *thresholds, *([high] if values.max() > thresholds[-1] else [])})


def _some(items: Any, most: int) -> Any:
    """At most so many, picked in no rhythm that the data could share, and the same each time."""
    if len(items) <= most:
        return items
    picked = (np.arange(most) * 0.6180339887498949 % 1 * len(items)).astype(int)
    return items[picked] if isinstance(items, np.ndarray) else [items[i] for i in picked]


def _places(scale: Scale, values: Floats) -> Floats:
    """How far along a scale each value lies. Zero, which has a look of its own, is an interval before a log scale."""
    interval, fraction, status = scale.locate(values)
    return np.where(status == Status.ZERO, -1, interval + fraction) / scale.intervals

"""The rules that a palette should keep. Distances are CIEDE2000."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from twotone_vl.color.convert import blend
from twotone_vl.color.vision import VISIONS, Floats, coordinates, delta_e, distances

MOST_STEPS = 25  # a longer ramp is read as continuous
CONTINUOUS_STEPS = 13
EXTREMES_APART = 20
CATEGORIES_APART = 10
LIGHTNESS_SLACK = 1.5  # L*
HUE_SLACK = 20  # degrees
HUELESS = 0.04  # Oklch chroma
QUIET = 0.06  # Oklch chroma


@dataclass(frozen=True)
class Finding:
    """Whether a palette keeps one rule, and what was measured."""

    rule: str
    passed: bool
    detail: str


def judge(colors: Sequence[str], kind: str, center: float | None = None) -> tuple[Finding, ...]:
    """The findings on each rule that applies to this kind. `center` is the index of a diverging ramp's middle."""
    colors = list(colors)
    if kind == "categorical":
        return tuple(_categories(colors, vision) for vision in VISIONS)
    if kind == "cyclic" and colors[0] == colors[-1] and len(colors) > 2:
        colors.pop()
    middle = (len(colors) - 1) / 2 if center is None else center
    findings = [_extremes(colors, kind, middle), _lightness(colors, kind, middle), _hues(colors, kind, middle)]
    if kind == "diverging" and len(colors) > 2:
        findings.append(_quiet_middle(colors, middle))
    return (*findings, *(_neighbors(colors, kind, vision) for vision in VISIONS))


def in_grayscale(colors: Sequence[str], kind: str) -> Finding:
    """Whether all colors keep their own gray, by L*. In a ramp that is read as continuous, no gray may come twice."""
    colors = list(colors)
    continuous = kind != "categorical" and len(colors) > MOST_STEPS
    if continuous and (turns := _turns(lightness := coordinates(colors)[:, 0])):
        sides = lightness[: turns[0]], lightness[turns[0] + 1 :]
        twice = np.abs(sides[0][:, None] - sides[1]) <= LIGHTNESS_SLACK
        i, j = max(np.argwhere(twice).tolist() or [[turns[0] - 1, 0]], key=lambda pair: pair[1] - pair[0])
        pair = f"{colors[i]} and {colors[turns[0] + 1 + j]}"
        return Finding("grayscale", False, f"lightness turns, so colors on both sides merge, such as {pair}")
    if continuous:
        colors = [_at(colors, index) for index in np.linspace(0, len(colors) - 1, CONTINUOUS_STEPS).tolist()]
    lightness = coordinates(colors)[:, 0]
    needed = CATEGORIES_APART if kind == "categorical" else _step_needed(len(colors) - 1)
    pairs = sorted((abs(lightness[i] - lightness[j]), i, j) for i, j in combinations(range(len(colors)), 2))
    if merged := [f"{colors[i]} and {colors[j]}" for apart, i, j in pairs if apart < needed]:
        more = f", and {len(merged) - 3:,} more pairs" if len(merged) > 3 else ""
        return Finding("grayscale", False, f"these merge: {', '.join(merged[:3])}{more} (needs {needed:.3g} in L*)")
    return Finding("grayscale", True, f"all are at least {pairs[0][0]:.1f} apart in L* (needs {needed:.3g})")


def _step_needed(steps: int) -> float:
    """The fewer the steps, the larger each should be."""
    return float(np.clip(30 / steps, 2, 10))


def _at(colors: list[str], index: float) -> str:
    return blend(tuple(colors), index / (len(colors) - 1))


def _extremes(colors: list[str], kind: str, middle: float) -> Finding:
    """The ends differ, with any vision, and stand out from the middle. On a cycle, opposite colors differ."""
    if kind == "cyclic":
        lab = coordinates(colors)
        least = delta_e(lab, np.roll(lab, len(lab) // 2, axis=0)).min()
        detail = f"opposite colors are at least {least:.1f} apart (needs {EXTREMES_APART / 2:g})"
        return Finding("extremes", bool(least >= EXTREMES_APART / 2), detail)
    ends = [colors[0], colors[-1]]
    apart, *blind = (distances(ends, vision)[0, 1] for vision in VISIONS)
    # The short arm of an off-center ramp is meant to stay near the middle.
    far = [end for end, arm in zip(ends, (middle, len(colors) - 1 - middle), strict=True) if 2 * arm >= len(colors) - 1]
    from_middle = distances([_at(colors, middle), *far])[0, 1:].min()
    detail = (
        f"{apart:.1f} apart, {min(blind):.1f} with color blindness, {from_middle:.1f} from the middle "
        f"(needs {EXTREMES_APART}, {EXTREMES_APART // 2} and {EXTREMES_APART // 2})"
    )
    return Finding("extremes", bool(min(apart, 2 * min(blind), 2 * from_middle) >= EXTREMES_APART), detail)


def _turns(lightness: Floats) -> list[int]:
    """The indices of peaks and troughs, ignoring ripples."""
    turns, way, low, high = [], 0, 0, 0
    for i, level in enumerate(lightness):
        low, high = (i if level < lightness[low] else low), (i if level > lightness[high] else high)
        if way <= 0 and level - lightness[low] > LIGHTNESS_SLACK:
            turns += [low] if way else []
            way, high = 1, i
        elif way >= 0 and lightness[high] - level > LIGHTNESS_SLACK:
            turns += [high] if way else []
            way, low = -1, i
    return turns


def _lightness(colors: list[str], kind: str, middle: float) -> Finding:
    """One way, or one turn near the middle. A cycle has one peak and one trough."""
    lightness = coordinates(colors)[:, 0]
    span = f"L* {lightness.min():.0f} to {lightness.max():.0f}"
    if kind == "cyclic":
        from_darkest = np.roll(lightness, -int(lightness.argmin()))
        peaks = (len(_turns(np.append(from_darkest, from_darkest[0]))) + 1) // 2
        return Finding("lightness", peaks <= 1, f"peaks round the cycle: {peaks} ({span}; at most 1)")
    turns, last = _turns(lightness), len(colors) - 1
    if len(turns) > 1:
        return Finding("lightness", False, f"turns {len(turns)} times, which draws false edges ({span})")
    if turns:
        near = abs(turns[0] - middle) <= max(last / 6, 1 if kind == "diverging" else 0.5)
        where = "near the middle" if near else f"far from the middle at {middle / last:.0%}"
        return Finding("lightness", near, f"turns once, at {turns[0] / last:.0%} of the way, {where} ({span})")
    if np.ptp(lightness) <= LIGHTNESS_SLACK and kind == "sequential":
        return Finding("lightness", False, f"is flat, so it shows no order ({span})")
    return Finding("lightness", True, f"runs one way ({span})")


def _hues(colors: list[str], kind: str, middle: float) -> Finding:
    """Hues go one way round the wheel, and at most once. The arms of a diverging ramp are judged apart."""
    arms = [colors[: int(middle) + 1], colors[int(np.ceil(middle)) :]] if kind == "diverging" else [colors]
    sweeps = [_sweep(arm, closed=kind == "cyclic") for arm in arms]
    if None in sweeps:
        return Finding("hues", False, "turn back, or go round the color wheel more than once")
    return Finding("hues", True, "are in order, over " + " and ".join(f"{sweep:.0f}°" for sweep in sweeps))


def _sweep(colors: list[str], closed: bool) -> float | None:
    """The angle that the hues cover, if they are in order in either direction."""
    _, chroma, hue = coordinates(colors, space="oklch").T
    hue = hue[chroma > HUELESS]
    sweeps = []
    for way in (1, -1):
        steps = (way * np.diff(np.append(hue, hue[:1]) if closed else hue) + HUE_SLACK) % 360 - HUE_SLACK
        path = np.append(0, np.cumsum(steps))
        if np.max(np.maximum.accumulate(path) - path) <= HUE_SLACK and path[-1] <= 360.001:
            sweeps.append(float(np.ptp(path)))
    return min(sweeps, default=None)


def _quiet_middle(colors: list[str], middle: float) -> Finding:
    """The middle is near gray, or far less vivid than the arms."""
    chroma = coordinates([_at(colors, middle), *colors], space="oklch")[:, 1]
    most = max(QUIET, chroma.max() / 3)
    return Finding("middle", bool(chroma[0] <= most), f"has an Oklch chroma of {chroma[0]:.3f} (at most {most:.3f})")


def _neighbors(colors: list[str], kind: str, vision: str) -> Finding:
    path, sampled = [*colors, colors[0]] if kind == "cyclic" else colors, len(colors) > MOST_STEPS
    if sampled:
        path = [_at(path, index) for index in np.linspace(0, len(path) - 1, CONTINUOUS_STEPS).tolist()]
    lab = coordinates(path, vision)
    steps = delta_e(lab[:-1], lab[1:])
    i, needed = int(steps.argmin()), _step_needed(len(steps))
    note = f", of {CONTINUOUS_STEPS} even samples" if sampled else ""
    return _closest(vision, path[i], path[i + 1], steps[i], needed, note)


def _categories(colors: list[str], vision: str) -> Finding:
    """Any two categories may be neighbours."""
    apart = distances(colors, vision) + np.diag(np.full(len(colors), np.inf))
    i, j = np.unravel_index(apart.argmin(), apart.shape)
    return _closest(vision, colors[i], colors[j], apart[i, j], CATEGORIES_APART, "")


def _closest(vision: str, first: str, second: str, apart: float, needed: float, note: str) -> Finding:
    needed = needed if vision == "normal" else needed / 2
    detail = f"closest{note}: {first} and {second}, {apart:.1f} apart (needs {needed:.3g})"
    return Finding("neighbors" if vision == "normal" else vision, bool(apart >= needed), detail)

"""The ticks and labels of an axis of times, from which a reader can tell the full date of every tick.

The first label has the day or the year on a second line, and each new day, month or year is named where it starts. So
no label may be dropped, and the ticks are kept far enough apart for all of them.
"""

from twotone_vl.charts.vega.box import sized
from twotone_vl.charts.vega.layers import Spec, expr
from twotone_vl.data.times import clock as ck

SECOND_LINE = 12  # pixels

_MONTH = 30.4 * ck.DAY
# Vega's name for each unit, its length, the steps that are taken in it, and the pixels that a label needs.
_UNITS = (
    ("seconds", ck.SECOND, (1, 2, 5, 10, 15, 30), 60),
    ("minutes", ck.MINUTE, (1, 2, 5, 10, 15, 30), 52),
    ("hours", ck.HOUR, (1, 2, 3, 6, 12), 52),
    ("date", ck.DAY, (1, 2), 48),
    ("week", ck.WEEK, (1,), 44),
    ("month", _MONTH, (1, 2, 3, 6), 34),
    ("year", 12 * _MONTH, (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000), 40),
)
_ZOOMS = range(-7, 5)  # powers of √2: the times per pixel, beside the planned one, for which a step is prepared
_PER_TICK = 110  # pixels, if Vega chooses the step. It may then take one that is less than half as long.
_FORMATS = "week:'%b %-d',date:'%b %-d',hours:'%H:%M',minutes:'%H:%M',seconds:'%H:%M:%S',milliseconds:'%H:%M:%S.%L'"
_AMONG_DAYS = f"{{year:'%b %-d',quarter:'%b %-d',month:'%b %-d',{_FORMATS}}}"
_AMONG_MONTHS = f"{{year:'%Y',quarter:'%b',month:'%b',{_FORMATS}}}"


def time_labels(length: float, on_top: bool, pixels: float = 600, finest: float = 0, channel: str = "x") -> Spec:
    """The properties of an axis that is planned for a `length` of time on some `pixels`, and may be zoomed or resized.

    Ticks are no closer than the `finest` step of the data. In a concatenation the scale has another name than its
    `channel`, so its extent is not known, and Vega chooses the step.
    """
    room = 1 if channel == "x" else 2  # labels over each other need half of it
    pixels *= room
    span, size = f"abs(span(domain('{channel}')))", f"abs(span(range('{channel}')))" + " * 2" * (room - 1)
    count = f"max(2.3, ({size} || {pixels:g}) / {sized(_PER_TICK)})"
    days_apart = f"({span} || {length / 1e3:.0f}) / {count} / 864e5"

    chosen = [_step(length / pixels * 2 ** (zoom / 2), pixels, finest) for zoom in _ZOOMS]
    steps = ",".join(chosen)
    zoom = f"ceil(log({span} / ({size}) / {length / 1e3 / pixels:.6g}) * 2 / LN2 - 0.1)"
    by_days = "false" if finest >= 28 * ck.DAY else f"{days_apart} < 18"

    timed = "timeFormat(datum.value, '%H%M%S%L') > 0"
    # Every other day is an odd one, so the 31st would crowd the 1st. Weeks need not start on January 1.
    days = [0 if step == "0" else 2 if step == "{interval:'date',step:2}" else 1 for step in chosen]
    every_other = f"inrange({days}[{zoom} + {-_ZOOMS[0]}] || {days_apart}, [1.4, 3.8])"
    crowded = f"date(datum.value) == 31 && datum.index && {every_other}"
    no_weeks = "false" if finest > ck.DAY else f"{span} / ({size}) < 2e6"
    new_year = f"dayofyear(datum.value) < (day(datum.value) || {no_weeks} ? 2 : 8) && !({timed})"
    has_context = f"(!datum.index || milliseconds(datum.value) || {new_year}) && datum.label != year(datum.value)"
    context = f"timeFormat(datum.value, {timed} ? '%b %-d, %Y' : '%Y')"
    lines = f"{context}, datum.label" if on_top else f"datum.label, {context}"
    axis = {
        "tickCount": expr(f"[{steps}][{zoom} + {-_ZOOMS[0]}] || {count}"),
        "format": expr(f"{by_days} ? {_AMONG_DAYS} : {_AMONG_MONTHS}"),
        "labelExpr": f"{has_context} ? [{lines}] : {crowded} ? '' : datum.label",
        "tickOpacity": expr(f"{crowded} ? 0 : 1"),
        "labelOverlap": "greedy",  # for a font that is larger than planned
        "labelSeparation": 2,
        "labelFlush": False,
        "tickMinStep": max(finest / 1e3, 1500),  # for whole seconds, as Vega keeps only the last tick of each second
    }
    return axis | (two_lines_on_top(has_context) if on_top else {})


def two_lines_on_top(test: str = "true") -> Spec:
    """Room over a plot for the labels that pass a test. Vega writes a second line below the first on any side."""
    padding = expr(f"{test} ? {2 + sized(SECOND_LINE)} : 2")
    return {"labelPadding": padding, "labelLineHeight": sized(SECOND_LINE), "minExtent": sized(17) + sized(SECOND_LINE)}


def _step(pace: float, pixels: float, finest: float) -> str:
    """The finest step whose labels have room at a `pace` of time per pixel, or 0 if it would leave too few ticks."""
    for unit, length, steps, needed in _UNITS:
        for step in steps:
            if length * step >= max(sized(needed) * pace, 0.9 * finest):
                few = length * step > pace * pixels * 0.6
                return "0" if few else f"{{interval:'{unit}',step:{step}}}"
    return "0"

"""The x scale and axis of rows of samples, in the coordinates that a user's own layers share.

A position on it is a *place*: a number itself, a wall time in milliseconds, a duration in hours, the number of a
category, or in wrapped rows the distance from the start of the row.

Panels side by side are stretches of one long scale. A second scale would need a second axis, and then Vega-Lite would
give each of the user's layers an axis too.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from twotone_vl.charts.guides.ticks import Ticks, x_ticks
from twotone_vl.charts.guides.time_axis import SECOND_LINE, time_labels, two_lines_on_top
from twotone_vl.charts.vega import local_time as lt
from twotone_vl.charts.vega.box import current_box, sized
from twotone_vl.charts.vega.data import can_encode, public_name
from twotone_vl.charts.vega.layers import IN_BROWSER, Spec, calculate, expr
from twotone_vl.charts.vega.locale import in_locale
from twotone_vl.charts.vega.text import inert, literal
from twotone_vl.data.tables.fields import UNSET, Field
from twotone_vl.data.tables.frames import Floats
from twotone_vl.data.times import clock as ck
from twotone_vl.errors import TwoToneError
from twotone_vl.transforms.series.wrap import WrappedRows

OFFSET = "__offset"  # the x field of wrapped rows
AXIS_HEIGHT = 20

_STRETCHES = (0.2, 0.35, 0.5, 0.7, 1, 1.5, 2.5, 5, 12)  # of a panel's width, for which ticks are prepared
# Vega-Lite crashes if a layer with no axis lies over one that has an axis, so ours is only made invisible.
HIDDEN_AXIS: Spec = {"title": None, **dict.fromkeys(("aria", "domain", "grid", "labels", "ticks"), False)}


@dataclass(frozen=True)
class XScale:
    """The scale for `rows`, made for `panels` that are `width` pixels wide and `spacing` pixels apart.

    `channel` is what the user said of x. With `on_top`, the axis stands over the rows, and `lift`
    pixels higher still. On either side it leaves room for a `rail`. With `whole`, the domain does not follow the user's
    filters. It follows the places `from` and `to` in the store `zoom`. Such a scale numbers its categories, as a band
    scale cannot show part of an image.
    """

    rows: WrappedRows
    width: int
    channel: Field | None = None
    panels: int = 1
    spacing: float = 0
    on_top: bool = False
    lift: int = 0
    whole: bool = False
    rail: int = 0
    rail_in_picture: bool = True
    zoom: str | None = None
    flush: bool = False  # whether labels on top must stay within the ends, clear of the names of side columns

    @property
    def kind(self) -> str:
        """Vega-Lite's type. A browser's times end at milliseconds, so less than a second of them are plain numbers."""
        axis = self.rows.axis
        if self.rows.wrap is not None or (axis.kind == "time" and self.rows.length < ck.SECOND):
            return "quantitative"
        if self.zoom and axis.kind == "category":
            return "quantitative"
        return {"time": "temporal", "category": "nominal"}.get(axis.kind, "quantitative")

    @property
    def field(self) -> str:
        """The user's name for x if it can be, so that a selection on it filters the user's own charts."""
        name = public_name(self.rows.axis.title)
        return OFFSET if self.rows.wrap is not None else name if can_encode(name) else "__x"

    @property
    def reversed(self) -> bool:
        return bool(self.channel and self.channel.reverse)

    @cached_property
    def extent(self) -> tuple[float, float]:
        """The places at the ends of the first panel."""
        low, high = self.rows.places(np.array([0.0, 1.0])).tolist()
        return low, high

    @property
    def period(self) -> float:
        """From a place in one panel to the same in the next."""
        period = (self.extent[1] - self.extent[0]) * (1 + self.spacing / self.width)
        return math.ceil(period - 1e-9) if self.kind == "nominal" else period

    @property
    def full_width(self) -> int:
        """The pixels that all panels take."""
        return round(self.width * (1 + (self.panels - 1) * self.period / (self.extent[1] - self.extent[0])))

    def steps(self, start: str, end: str | None = None, panel: str = "0", *, aligned: bool = False) -> list[Spec]:
        """The transforms that give the fields of `encoding` their values, from expressions for places.

        `aligned` promises that times start a `local_time.BLOCK`, which makes them quicker to convert.
        """
        shift = f" + {panel} * {self.period!r}" if panel != "0" else ""
        ends = {self.field: start} | ({"__x2": end} if end else {})
        if self.kind == "temporal":
            return calculate(**{name: lt.local_time(place, aligned=aligned) + shift for name, place in ends.items()})
        if self.kind == "quantitative":
            return calculate(**{name: place + shift for name, place in ends.items()})
        numbers = {self.field: f"round({start})"} | ({"__x2": f"round({end}) - 1"} if end else {})
        names, first = literal(self._categories), int(self.extent[0])
        return calculate(**{name: f"{names}[{number} - {first}{shift}]" for name, number in numbers.items()})

    def encoding(self, *, ranged: bool = True) -> Spec:
        """x and x2 for a layer that has the `steps`. One layer of the chart must add the `guides` to its x."""
        sides = (1, 0) if self.reversed else (0, 1)
        first, last = ({"bandPosition": side} if self.kind == "nominal" else {} for side in sides)
        x = {"x": {"field": self.field, "type": self.kind, **first}}
        return x | {"x2": {"field": "__x2", **last}} if ranged else x

    def guides(self, *, whole: bool = False) -> Spec:
        """The scale and the axis. What they state wins over the defaults of a user's layer."""
        return {"scale": self.scale(whole=whole), "axis": self.axis()}

    @property
    def clipped(self) -> bool:
        """Whether the user's domain may leave marks outside the plot."""
        return bool(self.zoom or (self.channel and self.channel.domain is not None))

    def scale(self, *, whole: bool = False) -> Spec:
        """The domain follows the data, and so the user's filters and layers, unless it is `whole` rows or panels."""
        if self.reversed and self.panels > 1:
            raise TwoToneError("x cannot be reversed in panels side by side. Pass n_columns=1.")
        scale: Spec = {"reverse": True} if self.reversed else {}
        if self.kind == "nominal":
            if self.clipped:
                raise TwoToneError(f"{self.rows.axis.title!r} holds names. Choose some with x_range=[first, last].")
            return scale | {"type": "band", "domain": expr(literal(self._categories)), "padding": 0}
        scale |= {"nice": False, "round": True} | ({} if self.kind == "temporal" else {"zero": False})
        if self.zoom:
            zoom, local = f"data('{self.zoom}')[0]", lt.local_time if self.kind == "temporal" else str
            scale["domainRaw"] = expr(f"{zoom} ? [{local(f'{zoom}.from')}, {local(f'{zoom}.to')}] : null")
        elif self.channel and isinstance(self.channel.domain, dict):
            whole, scale["domainRaw"] = True, self._selected(self.channel.domain)
        elif self.channel and self.channel.domain is not None:
            ends = self.rows.places_of(np.array([self.rows.axis.position(end) for end in self.channel.domain]))
            return scale | {"domain": self._domain(*((end, 0) for end in ends.tolist()))}
        if whole or self.whole or self.rows.fixed or self.rows.wrap is not None or self.panels > 1:
            return scale | {"domain": self._domain((self.extent[0], 0), (self.extent[1], self.panels - 1))}
        return scale

    def axis(self) -> Spec:
        given = self.channel.axis if self.channel else UNSET
        if given is None:
            return HIDDEN_AXIS
        given = dict(given or {})
        axis: Spec = {"title": self._title(), "orient": "top" if self.on_top else "bottom"}
        axis |= {"domain": False, "grid": False, "labelFlush": False, "labelOverlap": True, "offset": 1}
        on_top = given.get("orient", axis["orient"]) == "top"
        axis["offset"] += self.lift * on_top
        with_rail = axis["offset"] + self.rail
        axis["offset"] = with_rail if self.rail_in_picture else expr(f"{IN_BROWSER} ? {with_rail} : {axis['offset']}")
        axis |= {"minExtent": sized(AXIS_HEIGHT - 3)} if on_top else {}  # legends count on it, even with no ticks
        # A container keeps no room for a label that comes to an end of the axis only once the plot is fitted.
        within = (on_top and self.flush) or (current_box().container and self.panels == 1)
        flush = {"labelFlush": sized(20)} if within and self.kind != "nominal" else {}
        own_ticks = given.keys() & {"values", "tickCount", "tickMinStep", "labelExpr"}
        if own_ticks and self.panels > 1:
            raise TwoToneError(f"The axis' {min(own_ticks)} cannot apply to panels side by side. Pass n_columns=1.")
        if self.kind == "nominal":
            axis |= {"labelAngle": 0, "labelSeparation": 6, "labelLimit": sized(140)} | self._category_ticks()
        elif self.zoom and self.rows.axis.kind in ("category", "duration"):
            axis |= self._zooming_labels()
        elif not own_ticks and (
            self.panels > 1 or self.rows.wrap is not None or (self.rows.axis.temporal and self.kind != "temporal")
        ):
            axis |= two_lines_on_top() if self._dated_on_top and "format" not in given else {}
            axis |= self._prepared_ticks(given.pop("format", None))
        elif not given.keys() & {"format", "labelExpr"}:
            finest = 0 if self.zoom else self.rows.step
            times = self.kind == "temporal"
            axis |= time_labels(self.rows.length, on_top, self.width, finest) if times else self._number_labels()
        return axis | flush | given

    @property
    def above(self) -> int:
        """The pixels that the axis takes over the rows."""
        axis = self.axis()
        texts = sized(AXIS_HEIGHT + 16 * bool(axis["title"])) + sized(SECOND_LINE) * ("labelLineHeight" in axis)
        return (texts + self.lift + self.rail) * (axis.get("orient") == "top")

    @property
    def _dated_on_top(self) -> bool:
        return self.on_top and self.rows.wrap is None and self.rows.axis.kind == "time"

    def uneven_places(self) -> Floats:
        """The places at which an image must be cut, as the scale may change its pace there for some viewers."""
        low, high = self.extent
        visible = self.kind == "temporal" and lt.HOUR / (high - low) * self.width >= 0.5
        return lt.uneven_blocks(low, high) if visible else np.empty(0)

    def _selected(self, domain: Spec) -> Spec:
        """The range of a user's selection: on the field that it names, or that of x, or else on its first."""
        name, field = domain["param"], literal(domain.get("field", self.field))
        first = f"data('{name}_store')[0]"
        return expr(f"{name}[{field}] || ({first} ? {first}.values[0] : null)")

    def _title(self) -> Any:
        if self.channel and self.channel.title is not UNSET:
            title = self.channel.title
            return inert(title) if isinstance(title, str) else title
        axis, wrap = self.rows.axis, self.rows.wrap
        if wrap is not None:
            return None if isinstance(wrap, str) else "samples from the start of the row"
        return inert(axis.title) if axis.kind == "number" and axis.title not in ("x", "year") else None

    def _value(self, place: float, panel: int = 0) -> str:
        """The expression for a place as a value of the scale."""
        if self.kind != "temporal":
            return repr(place + panel * self.period)
        time = np.datetime_as_string(ck.to_datetimes(place * 1e3), "ms")
        return f"time(toDate('{time}'))" + (f" + {round(panel * self.period)}" if panel else "")

    def _domain(self, *ends: tuple[float, int]) -> Any:
        """The domain between places in panels."""
        if self.kind == "temporal":
            return expr(f"[{', '.join(self._value(*end) for end in ends)}]")
        return [place + panel * self.period for place, panel in ends]

    @cached_property
    def _categories(self) -> list[str]:
        """The names along all panels. Those of later panels, and the blanks between, differ by invisible spaces."""
        names = self.rows.axis.categories[int(self.extent[0]) : int(self.extent[1])]
        blanks = int(self.period) - len(names)
        keys = [
            name + "\u200b" * panel
            for panel in range(self.panels)
            for name in (*names, *("\u2060" * (i + 1) for i in range(blanks)))
        ]
        return keys[: len(keys) - blanks]

    def _category_ticks(self) -> Spec:
        """Every name has a tick if there is room, and every panel has the same ones."""
        count = int(self.extent[1] - self.extent[0])
        if self.panels == 1 and self.width >= sized(8) * count:
            return {}
        shown = [int(share * count) for share, _ in x_ticks(self.rows, self.width)]
        keys = [self._categories[i + panel * int(self.period)] for panel in range(self.panels) for i in shown]
        return {"values": expr(literal(keys))}

    def _prepared_ticks(self, label_format: str | None) -> Spec:
        """Ticks that Vega cannot choose. There is a set for each of several widths, and the scale picks one."""
        sets: dict[float, Ticks] = {}
        for stretch in _STRETCHES:
            ticks = x_ticks(self.rows, self.width * stretch)
            if ticks not in sets.values() and (stretch <= 1 or len(ticks) * self.panels <= 200):
                sets[stretch] = ticks
        # In a concatenation the scale has another name, and then the width is taken to be the planned one.
        length = self.extent[1] - self.extent[0]
        stretch_now = f"(abs(span(range('x')) / span(domain('x'))) * {length / self.width!r} || 1)"

        def picked(lists: Iterable[list[str]]) -> str:
            narrowest, *wider = (f"[{','.join(items)}]" for items in lists)
            tests = [f"{stretch_now} >= {stretch * 0.97:g}" for stretch in list(sets)[1:]]
            return "".join(f"{t} ? {items} : " for t, items in zip(tests[::-1], wider[::-1], strict=True)) + narrowest

        places = [self.rows.places(np.array([share for share, _ in ticks])).tolist() for ticks in sets.values()]
        values = picked([self._value(p, panel) for panel in range(self.panels) for p in own] for own in places)
        labels = picked([self._label(*tick, label_format) for tick in ticks] * self.panels for ticks in sets.values())
        return {"values": expr(values), "tickCount": 1000, "labelExpr": f"({labels})[indexof({values}, +datum.value)]"}

    def _label(self, share: float, text: str | list[str], label_format: str | None) -> str:
        if label_format is None:
            lines = [text] if isinstance(text, str) else text
            lines = [*lines, ""][1::-1] if self._dated_on_top else lines
            written = ",".join(map(literal if self.rows.axis.kind == "category" else in_locale, lines))
            return f"[{written}]" if len(lines) > 1 else written
        rows, x = self.rows, self.rows.edges[0] + share * self.rows.length
        if not rows.axis.temporal:
            return f"format({float(rows.places(np.array(share)))!r}, {literal(label_format)})"
        wall = ck.month_start(x) if rows.in_months else x if rows.wrap is not None else rows.axis.clock.wall(x)
        return f"utcFormat({round(float(wall) / 1e3)}, {literal(label_format)})"

    def _zooming_labels(self) -> Spec:
        """Labels of names or of durations for any tick that Vega chooses."""
        if self.rows.axis.kind == "category":
            names = literal(self.rows.axis.categories)
            return {
                "tickMinStep": 1,
                "labelAlign": "left",
                "labelSeparation": 6,
                "labelExpr": f"{names}[datum.value] || ''",
            }
        time = f"round(abs(datum.value) * {lt.HOUR})"
        rest = f"utcFormat({time}, {time} % 1000 ? ':%M:%S.%L' : {time} % 6e4 ? ':%M:%S' : ':%M')"
        hours = f"(datum.value < 0 ? '−' : '') + format(floor({time} / {lt.HOUR}), '02d')"
        return {"labelSeparation": 8, "labelExpr": f"{hours} + {rest}"}

    def _number_labels(self) -> Spec:
        (low, high), whole = self.extent, self.rows.step % 1 == 0 and self.rows.wrap is None
        years = whole and low >= 1000 and high <= 2500
        if not whole:
            return {"labelSeparation": 8}
        label = f"datum.value % 1 ? '' : format(datum.value, '{'d' if years else ','}')"
        return {"labelSeparation": 8, "tickMinStep": 1, "labelExpr": label}

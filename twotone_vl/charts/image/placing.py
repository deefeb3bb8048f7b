"""Which lines show, and in what order, after a user's filter, a click, a drag and a search.

The browser works this out, and the y scale follows. So a user's layer stays on its row.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from twotone_vl.charts.image.layout import GAP, LABEL_PITCH, NAME, ROW_PITCH, UNSEEN, ImageBands, band, edge
from twotone_vl.charts.image.records import ImageLines
from twotone_vl.charts.rows.scale import RANK, RowScale
from twotone_vl.charts.rows.search import SearchBox
from twotone_vl.charts.rows.sorting import SortState, over
from twotone_vl.charts.vega.hover import pointed_at
from twotone_vl.charts.vega.layers import UNAFFECTED, Spec, calculate, expr, mark_layer, window
from twotone_vl.charts.vega.text import literal
from twotone_vl.limits import AUTO_RECTS

LABEL = f"split(datum.{NAME}, {literal(UNSEEN)})[0]"
NAMED = {"filter": f"(datum.__place - 1) % ceil({LABEL_PITCH} / datum.__step) == 0"}  # the rows with room for a name
_OVERSHOOT = 40  # how far past the first or the last row a drag may end


@dataclass(frozen=True)
class Placing:
    """Rows that can all be named keep their height, and the chart shrinks with them.

    Thin rows share the chart's height, so they grow when there are fewer. With `enlarge`, a drag chooses some.
    """

    lines: ImageLines
    rows: ImageBands
    name: str
    search: SearchBox | None
    enlarge: bool

    @property
    def sort(self) -> SortState:
        return SortState(self.name)

    @property
    def height(self) -> Spec | int:
        return self.rows.length if self.rows.thin else {"step": self.rows.step}

    def steps(self, records: str, members: str | None) -> list[Spec]:
        """The transforms of all layers over the lines, from the expressions for their records and their rows' records.

        They give each datum the record that is `__shown`, its `__place` from 1 among `__count`, and its `__step`.
        """
        steps = [*calculate(__line=f"{records}[datum.__row]"), *self._ranked()]
        if self.enlarge:
            span = f"[{self.name}_enlarged.__from[0], {self.name}_enlarged.__to[0]]"
            steps.append({"filter": f"!{self.name}_enlarged.__from || inrange(datum.{RANK}, {span})"})
        if self.search:
            steps.append(self.search.keep("datum.__line.names" if self.lines.pooled else LABEL))
        steps += self._unpooled(members) if members else calculate(__shown="datum.__line", __member="-1")
        return steps + self._spaced()

    def _ranked(self) -> list[Spec]:
        """Variables are the keys from 0 up, and side colors those from -1 down. A click undoes a cut's gaps."""
        image, key = self.lines.image, self.sort.key
        value = f"datum.__line.scaled[{key}]" if image.scaled.by == "row" else self.lines.value_at("datum.__line", key)
        if image.states:
            value = f"datum.__line.colors[{key}] < {len(image.states)} ? datum.__line.colors[{key}] : null"
        block = "datum.__line.block" if image.rows.group_by else f"{self.sort.way} ? 0 : datum.__line.block"
        ranked = self.sort.rank_by(f"({key} < 0 ? datum.__line.keys[-1 - {key}] : {value})", "__row", "__block")
        return [*calculate(__block=block), *ranked]

    def _unpooled(self, members: str) -> list[Spec]:
        """Once few enough lines are left, each gives way to its rows."""
        most = min(len(self.rows), AUTO_RECTS // len(self.lines.image.variables))
        own = "sequence(datum.__line.first, datum.__line.first + datum.__line.size)"
        return [
            *calculate(__size="datum.__line.size"),
            {"joinaggregate": [{"op": "sum", "field": "__size", "as": "__total"}], "groupby": []},
            *calculate(__members=f"datum.__total <= min({most}, length({members})) ? {own} : [-1]"),
            {"flatten": ["__members"], "as": ["__member"]},
            *calculate(__shown=f"{members}[datum.__member] || datum.__line", **{NAME: "datum.__shown.name"}),
            *([{"filter": f"datum.__member < 0 || {self.search.matches(LABEL)}"}] if self.search else []),
        ]

    def _spaced(self) -> list[Spec]:
        """As `ImageBands.margins`: a line starts `__late`, and reaches `__under` the next, so that no seam shows."""
        neighbours = [{"op": op, "field": "__block", "as": f"__{op}"} for op in ("lag", "lead")]
        step = f"min({ROW_PITCH}, {self.rows.length} / datum.__count)" if self.rows.thin else repr(self.rows.step)
        order = [RANK, "__member"]
        return [
            window([{"op": "row_number", "as": "__place"}, *neighbours], order),
            {"joinaggregate": [{"op": "count", "as": "__count"}], "groupby": []},
            *calculate(
                __step=step,
                __ends="isValid(datum.__lead) && datum.__lead != datum.__block",
                __blanks=f"datum.__step < {LABEL_PITCH} ? ceil({GAP} / max(floor(datum.__step), 1)) : 0",
                __late=f"isValid(datum.__lag) && datum.__lag != datum.__block && !datum.__blanks ? {GAP - 1} : 0",
                __under="datum.__ends ? (datum.__blanks ? 0 : -1) : isValid(datum.__lead) ? 1 : 0",
                __zone=f"'{self.name}_rows'",
            ),
        ]

    def scale_layer(self, axis: Spec) -> Spec:
        """The layer that decides the y scale. It draws nothing."""
        # Places are counted within each panel of a facet, but a scale that the panels share keeps the table's order.
        order = f"{self.sort.way} || datum.__member >= 0 ? datum.__place : datum.__row"
        field, steps = NAME, calculate(__order=order)
        if self.rows.thin:  # blank bands make the gaps, and keep the last few rows from growing too high
            slots, least = (
                [f"__{i}" for i in range(1 + GAP * bool(self.rows.blocks[-1]))],
                {"start": 1, "stop": self.rows.length // ROW_PITCH + 1},
            )
            blank = f"{literal(UNSEEN)} + datum.__order"
            field, steps = (
                "__band",
                [
                    *calculate(**{slot: str(i) for i, slot in enumerate(slots)}),
                    {"fold": slots, "as": ["__slot", "__number"]},  # a flatten would break a facet's shared scale
                    {"filter": "datum.__number <= (datum.__ends ? datum.__blanks : 0)"},
                    {"impute": "__number", "key": "__place", "keyvals": least, "value": 1},
                    *calculate(
                        __order=f"(datum.{NAME} == null ? 1e6 + datum.__place : {order}) + datum.__number / {GAP + 1}"
                    ),
                    *calculate(__band=f"datum.__number ? {blank} : datum.{NAME}"),
                ],
            )
        y = {"field": field, "type": "nominal"} | RowScale(field, 1, 1, "__order").guides(axis)
        return mark_layer("line", {"y": y, **edge("x", 0), **UNAFFECTED}, steps, stroke=None, point=False, order=False)

    def drag_layers(self) -> list[Spec]:
        """While a row is pressed, each other row has a cover that holds the span from that one to itself."""
        if not self.enlarge:
            return []
        press, reach, cover = (f"{self.name}_{part}" for part in ("press", "reach", "cover"))
        start = f"{press}.{RANK}[0]"
        steps = [
            {"filter": f"{press}.__place && abs(datum.__place - {press}.__place[0]) * datum.__step >= 3"},
            *calculate(__from=f"min(datum.{RANK}, {start})", __to=f"max(datum.{RANK}, {start})", __zone=f"'{cover}'"),
        ]
        chosen = f"{reach}.{RANK} && {press}.{RANK} && inrange(datum.{RANK}, [{start}, {reach}.{RANK}[0]])"
        layer = mark_layer(
            "rect",
            {**edge("x", 0, "width"), **band("y", NAME), **UNAFFECTED},
            steps,
            fill=expr(f"{chosen} ? '#ffffff99' : 'transparent'"),
            yOffset=expr(f"isValid(datum.__lag) ? 0 : -{_OVERSHOOT}"),
            y2Offset=expr(f"!isValid(datum.__lead) ? {_OVERSHOOT} : datum.__ends ? {GAP} : 0"),
            cursor="ns-resize",
        )
        released = "window:pointerup, window:pointercancel"
        params = [
            pointed_at(press, [RANK, "__place"], f"pointerdown[{over(f'{self.name}_rows')}]", clear=released),
            pointed_at(reach, [RANK], f"pointerover[{over(cover)}]", clear=released),
            pointed_at(f"{self.name}_enlarged", ["__from", "__to"], f"pointerup[{over(cover)}]", clear="dblclick"),
        ]
        return [layer | {"params": params}]

    @property
    def counted(self) -> list[Spec]:
        """Transforms that leave one datum, which says whether the table is `__whole`, with no line hidden."""
        counts = [{"op": "count", "as": "__count"}, {"op": "max", "field": "__member", "as": "__member"}]
        return [{"aggregate": counts}, *calculate(__whole=f"datum.__count == {len(self.rows)} && datum.__member < 0")]


def member_fields(lines: ImageLines, with_names: bool) -> dict[str, list[Any]]:
    """The fields that lead from pooled lines to their rows, and perhaps those rows' names to search in."""
    names = np.array(lines.image.observations.names, dtype=object)[lines.image.rows.order]
    joined = {"names": ["\n".join(part) for part in np.split(names, lines.firsts[1:-1])]} if with_names else {}
    return {"first": lines.firsts[:-1].tolist(), "size": np.diff(lines.firsts).tolist(), **joined}

"""The lines of a data image in the frame of rows: their sort keys, their brush and their names."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from twotone_vl.charts.guides.axes import HIDDEN_AXIS
from twotone_vl.charts.guides.labels import fit_labels
from twotone_vl.charts.guides.margins import RIGHT, at
from twotone_vl.charts.image.layout import GAP, ROW_PITCH, UNSEEN, ImageBands, band, label_pitch
from twotone_vl.charts.image.records import ImageLines
from twotone_vl.charts.rows.frame import Frame
from twotone_vl.charts.rows.names import RowNames
from twotone_vl.charts.rows.place import Placement
from twotone_vl.charts.rows.plan import RowLayout, RowOptions
from twotone_vl.charts.rows.scale import RowScale
from twotone_vl.charts.rows.sorting import Sorter
from twotone_vl.charts.rows.state import SERIES
from twotone_vl.charts.vega.box import font_size, sized
from twotone_vl.charts.vega.data import datum
from twotone_vl.charts.vega.layers import GUIDE_COLOR, Spec, calculate, expr, mark_layer, text_layer
from twotone_vl.charts.vega.text import literal
from twotone_vl.limits import AUTO_RECTS, MAX_CELLS
from twotone_vl.transforms.rows.model import Rows
from twotone_vl.transforms.rows.order import SortKey

NAME_LIMIT = 220


class ImageFrame(Frame):
    """The rows are the image's lines, numbered from the top. With `enlarge`, a drag over thin ones enlarges them.

    Names stand on the right, or `elsewhere`: on the 'cells' or along the 'diagonal'. Of thin rows, the axis names some.
    """

    def __init__(
        self,
        name: str,
        lines: ImageLines,
        bands: ImageBands,
        width: int,
        options: RowOptions,
        enlarge: bool,
        elsewhere: str | None,
    ) -> None:
        image, seen, groups = lines.image, lines.image.observations, int(bands.blocks[-1]) + 1
        self.lines, self.elsewhere, self.enlarges = lines, elsewhere, enlarge and bands.thin
        groups *= groups > 1 or image.model.groups is not None
        least = bands.length // sized(ROW_PITCH) * bands.thin  # which keeps the last few rows from growing too high
        placement = Placement(len(lines), groups, bands.blanks, headed=False, stretch=bands.thin, least=least)
        channel = seen.fields.get(seen.label)
        labels = fit_labels(seen.names, options.label_width, channel, usual=NAME_LIMIT, sides=len(lines.sides) + 1)
        y = RowScale(lines.label_field, bands.step, bands.step)
        layout = RowLayout(y, placement, width, bands.length, labels, channel, "row", mirrored=True)
        super().__init__(name, _as_rows(lines), options, layout, lines.sides, lines.members)
        self.names = RowNames(f"split({datum(y.field)}, {literal(UNSEEN)})[0]", labels, on_right=True)
        self.name_tip = channel.titled(image.model.title) if channel else image.model.title, self.names.name
        self.every_name = self.state.add_fact("names", lines.names)

        if not lines.triangle:
            keys = lines.pool(image.arranged(image.scaled.values), False) if image.scaled.by == "row" else lines.values
            self.sorter = Sorter(self.state, self.rows, image.titles, keys, None, ("input", "name", "mean"), cycle=True)
        thin = f"datum.__count * {label_pitch()} > group().height" if self.enlarges else None
        self.add_brush(pd.DataFrame(lines.columns), image.model.keys, lines.line_of, thin)

    def record_steps(self, records: str, members: str | None, *, always: bool = False) -> list[Spec]:
        """The chart's transforms, which give a datum the record that is `__shown`, from the expressions for the lists.

        Once few enough pooled lines are left, each gives way to its rows, whose records are the `members`.
        With `always`, they do so however many are left, and whatever is searched for.
        """
        if members is None:
            return (
                calculate(__shown=f"{records}[{SERIES}]") + calculate(__size="datum.__shown.size") * self.lines.pooled
            )
        most = MAX_CELLS if always else min(len(self.lines), AUTO_RECTS // len(self.lines.image.variables))
        own = "sequence(datum.__line.first, datum.__line.first + datum.__line.size)"
        found = not always and self.search and self.search.matches("datum.__shown.searched")
        self.every_name = f"pluck({members}, 'name')"
        return [
            *calculate(__line=f"{records}[{SERIES}]", __line_size="datum.__line.size"),
            {"joinaggregate": [{"op": "sum", "field": "__line_size", "as": "__total"}], "groupby": []},
            *calculate(__members=f"datum.__total <= {most} ? {own} : [-1]"),
            {"flatten": ["__members"], "as": ["__member"]},
            *calculate(__shown=f"{members}[datum.__member] || datum.__line", __size="datum.__shown.size || 1"),
            *calculate(**{self.y.field: "datum.__shown.name"}),
            *calculate(
                __within="datum.__member < 0 ? 0 : (datum.__member - datum.__line.first + 0.5) / datum.__line.size"
            ),
            *([{"filter": f"!datum.__within || {found}"}] if found else []),
        ]

    @property
    def margins(self) -> tuple[str, str]:
        """As `ImageBands.margins`: the pixels by which a placed line starts late, and reaches under the next."""
        placement, under = self.layout.placement, "datum.__dense < datum.__rows ? 1 : 0"
        if not placement.groups:
            return "0", f"({under})"
        late = "0" if placement.stretch else f"(datum.__in_group == 1 && datum.__nth_group > 1 ? {GAP - 1} : 0)"
        ends = "datum.__in_group == datum.__group_size && datum.__nth_group < datum.__groups"
        return late, f"({ends} ? {0 if placement.stretch else -1} : {under})"

    @property
    def _most_names(self) -> int:
        return max(self.layout.height // label_pitch(), 1)

    @property
    def _samples_names(self) -> bool:
        return self.layout.placement.stretch and self.wanted is None and not self.elsewhere

    def name_axis(self) -> Spec:
        axis = HIDDEN_AXIS if self.elsewhere else super().name_axis()
        if axis is HIDDEN_AXIS:
            return axis
        own: Spec = {"labelExpr": self.layout.labels.expression(f"split(datum.value, {literal(UNSEEN)})[0]")}
        if self._samples_names:
            own |= {"values": expr(self.every_name), "tickCount": self._most_names, "labelPadding": 3}
            own |= {
                "ticks": True,
                "tickSize": 4,
                "tickColor": GUIDE_COLOR,
                "tickRound": False,
                "labelOverlap": "greedy",
            }
            own |= {} if self.lines.pooled else {"minExtent": expr(f"{self.names_room} + 4")}
        return axis | own | ((self.layout.channel and self.layout.channel.axis) or {})

    def name_layers(self) -> list[Spec]:
        lines, labels, name = self.lines, self.layout.labels, self.names.name
        spaced = {"filter": f"(datum.__dense - 1) % ceil({label_pitch()} / {self.pitch}) == 0"}
        if self.elsewhere == "cells":  # with a white shadow
            text: Spec = {"text": expr(name), "align": "left", "limit": expr(f"{RIGHT} - 8"), "fill": "#000000"}
            shadow: Spec = {"stroke": "#ffffff", "strokeWidth": 3, "strokeJoin": "round"}
            place = at(x=4) | self.y.middle()
            return [mark_layer("text", place, [spaced], fontSize=font_size(), **text, **more) for more in (shadow, {})]
        if self.elsewhere == "diagonal":
            steps = [spaced, *calculate(__last=f"{literal(lines.image.variables)}[{SERIES}]")]
            look: Spec = {"text": expr(labels.expression(name)), "align": "left", "dx": 5, "limit": labels.cut_at}
            return [text_layer(band("x", "__last", 1) | self.y.middle(), steps, **look)]
        if not self._samples_names:
            return super().name_layers()
        if not lines.pooled:
            return []
        # The axis names only single rows. These are the lines that are enlarged, but still pool rows.
        enlarged = {"filter": f"datum.__rows < {len(lines)} && datum.__shown.size > {0 if lines.slivers else 1}"}
        place = at(x=f"{RIGHT} + 7") | self.y.middle()
        return [text_layer(place, [enlarged, spaced], text=expr(name), align="left", limit=labels.limit)]

    @property
    def status_in_picture(self) -> bool:
        return bool(len(self.rows.brushed) or self.options.link or (self._samples_names and not self.lines.pooled))

    def count_remark(self) -> str:
        """Vega halves the names on the axis until they are few enough."""
        if not self._samples_names or self.lines.pooled:
            return "''"
        stride = f"pow(2, ceil(log(datum.__rows / {self._most_names}) / {math.log(2)!r} - 1e-9))"
        return f"({stride} > 1 ? ', one in ' + {stride} + ' named' : '')"


def _as_rows(lines: ImageLines) -> Rows:
    """The lines from the top down. One that pools rows has their mean keys, and is brushed if any of them is."""
    model, first = lines.image.model, lines.rows
    down = np.arange(len(lines), dtype=float)
    return replace(
        model,
        names=lines.names,
        keys=model.keys.iloc[first],
        carried=model.carried.iloc[first],
        attributes=[replace(side.attribute, key=keys) for side, keys in zip(lines.sides, lines.side_keys, strict=True)],
        sort=SortKey(model.sort.label, -down if model.reverse else down, word=model.sort.word),
        groups=model.groups and replace(model.groups, key=model.groups.key[first]),
        cut=None if model.cut is None else model.cut[first],
        brushed=np.unique(lines.line_of[model.brushed]),
        word_key=lambda word: lines.pool(model.word_key(word)[model.order, None], False)[:, 0],
    )

"""The frame of every chart of rows: all but the painting of the rows themselves, and what stands along x."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import altair as alt
import numpy as np
import pandas as pd

from twotone_vl.charts.guides.axes import HIDDEN_AXIS
from twotone_vl.charts.rows import link, names
from twotone_vl.charts.rows.brush import SHOWN, RowBrush, listed
from twotone_vl.charts.rows.header import HeaderLayers
from twotone_vl.charts.rows.place import GROUP_STRIDE, ORDER
from twotone_vl.charts.rows.plan import Header, Painting, RowLayout, RowOptions
from twotone_vl.charts.rows.scale import label_width, names_room
from twotone_vl.charts.rows.search import SearchBox
from twotone_vl.charts.rows.sides import SideColors, SideColumns
from twotone_vl.charts.rows.sorting import Sorter
from twotone_vl.charts.rows.state import SERIES, ChartState
from twotone_vl.charts.rows.trees import ROW_DEPTH, Dendrogram, Leaves
from twotone_vl.charts.vega.box import current_box, share_of_box, sized
from twotone_vl.charts.vega.data import chart_data, datum
from twotone_vl.charts.vega.hosts import add_params
from twotone_vl.charts.vega.layers import (
    IN_BROWSER,
    Spec,
    calculate,
    content_name,
    expr,
    layer_chart,
    narrower_than,
    unseen_layer,
)
from twotone_vl.charts.vega.stores import match_every_row
from twotone_vl.data.tables.frames import Ints
from twotone_vl.errors import TooSmallError
from twotone_vl.options import as_list
from twotone_vl.transforms.rows.model import Rows


def chart_name(prefix: str, rows: Rows, values: np.ndarray, look: object) -> str:
    """A name that only the same chart has, as charts of one name share their stores and selections."""
    numbers = hashlib.sha256(b"".join(each.tobytes() for each in (values, rows.sort.key, rows.brushed))).digest()
    carried = list(rows.carried), rows.carried.astype(str).to_numpy().tolist()
    order = rows.sort.label, rows.reverse, rows.groups and (rows.groups.title, rows.groups.key.tobytes())
    return content_name(prefix, numbers, rows.title, rows.names, carried, order, look)


class Frame:
    """The order, search and brush of some `rows`. A painter draws with its expressions, and `chart` does the rest.

    A row may stand for several of the user's: then `members` has their names, and the field `__size` their number. Once
    those are drawn one by one, `__within` orders them, between 0 and 1.
    """

    def __init__(
        self,
        name: str,
        rows: Rows,
        options: RowOptions,
        layout: RowLayout,
        sides: Sequence[SideColors],
        members: Sequence[Sequence[str]] | None = None,
    ) -> None:
        self.state, self.rows, self.options, self.layout, self.y = ChartState(name), rows, options, layout, layout.y
        self.members = members or [[name] for name in rows.names]
        self.sides = SideColumns(self.state, sides, rows.attributes, on_left=layout.mirrored)
        self.names = names.RowNames(datum(self.y.field), layout.labels, on_right=layout.mirrored)
        self.name_tip = rows.title, f"'' + {self.names.name}"
        texts = ["\n".join(own) for own in self.members]
        self.search = SearchBox(self.state, texts, options.search) if options.searches else None
        self.sorter: Sorter | None = None
        self.brush: RowBrush | None = None
        self.on_buttons = match_every_row(dict([*rows.keys.items(), *rows.carried.items()]))
        self.wanted = None
        if options.row_labels is not None:
            self.wanted = names.read_row_labels(options.row_labels, [name for own in self.members for name in own])
        self.state.facts |= {"title": rows.title, "names": rows.names}

    def add_brush(self, table: pd.DataFrame, keys: pd.DataFrame, numbers: Ints, enlarges: str | None = None) -> None:
        """Add the brush, and the user's own selections on the columns of a `table` of the rows.

        `keys` name the user's rows, which are drawn in the rows with these `numbers`. See `RowBrush` for `enlarges`.
        """
        shared = self.layout.placement.stretch and not self.layout.mirrored
        self.brush = RowBrush(self.state, self.rows.brushed, share_pixels=shared, enlarges=enlarges)
        self._link = link.Link(self.state, as_list(self.options.link), table, keys, numbers)

    @property
    def shown(self) -> str | None:
        """The test of whether a row is shown. A search looks through all rows, also while some are enlarged."""
        alone = self.brush.enlarged if self.brush else None
        enlarged = f"(!{alone.active} || {alone.holds(SERIES)})" if alone else None
        if self.search:
            return f"({self.search.text} ? {self.search.matches()} : {enlarged or 'true'})"
        return enlarged

    @property
    def ordered(self) -> list[Spec]:
        """The transforms that give a datum its `__group` and its `ORDER`."""
        sorter, group = self.sorter, self._group
        position = sorter.position if sorter else f"{self.state.add_fact('rank', self.rows.rank.tolist())}[{SERIES}]"
        order = f"datum.__group * {GROUP_STRIDE} + {position} + (datum.__within || 0)"
        return [*(sorter.steps if sorter else []), *calculate(__group=group, **{ORDER: order})]

    @property
    def placed(self) -> list[Spec]:
        return [*self.ordered, *self.layout.placement.steps]

    @property
    def as_opened(self) -> str:
        return self.sorter.as_opened if self.sorter else "true"

    @property
    def whole(self) -> str:
        """For a placed row: whether no row is hidden."""
        return f"(datum.__rows == {self.rows.count} && !datum.__within)"

    @property
    def group_label(self) -> str:
        assert self.rows.groups
        return f"{self.state.add_fact('group_labels', self.rows.groups.labels)}[datum.__group]"

    @property
    def _group(self) -> str:
        """A cut that has no labels parts the rows only while they stand as clustered."""
        rows = self.rows
        if rows.groups:
            return f"{self.state.add_fact('groups', rows.groups.key.astype(int).tolist())}[{SERIES}]"
        if rows.cut is not None and self.layout.placement.groups:
            return f"({self.as_opened} ? {self.state.add_fact('groups', (rows.cut - 1).tolist())}[{SERIES}] : 0)"
        return "0"

    @cached_property
    def tree(self) -> Dendrogram:
        rows, placement = self.rows, self.layout.placement
        groups = rows.groups.key if rows.groups else rows.cut - 1 if rows.cut is not None else np.zeros(rows.count)
        slots = np.arange(rows.count) + placement.blanks * (groups[rows.order].astype(int) + placement.headed)
        firsts = np.cumsum([0, *(len(self.members[row]) for row in rows.order)])
        starts = firsts[rows.groups.starts] if rows.groups else firsts
        leaves = Leaves(firsts, slots, placement.places, self.layout.height, self.y.inner / self.y.pitch)
        return Dendrogram(rows.trees if self.options.dendrograms else [], starts, rows.cut, leaves)

    @property
    def tree_depth(self) -> int:
        shallow = len(self.rows.trees) > 1
        return share_of_box(ROW_DEPTH // 2 if shallow else ROW_DEPTH, 0.12) + 3 if self.tree else 0

    @property
    def outer(self) -> int:
        """The pixels from the plot to the far side of the side columns and the tree."""
        return round(self.sides.width + self.layout.beyond) + self.tree_depth

    @property
    def _tree_share(self) -> str:
        """The expression for how much of its depth the tree has."""
        tablet = f"{narrower_than(sized(760))} ? 0.6 : " * current_box().container
        return f"({narrower_than()} ? 0.3 : {tablet}1)"

    @property
    def _outer_now(self) -> str:
        return f"({self.outer - self.tree_depth} + {self.tree_depth} * {self._tree_share})"

    @cached_property
    def names_room(self) -> str:
        """The expression for the pixels that the longest name takes."""
        return names_room([name for own in self.members for name in own], self.layout.labels, self.layout.indent)

    @property
    def left_room(self) -> str:
        """The expression for about the pixels that stand left of the plot."""
        if not self.layout.mirrored:
            return f"{self.names_room} + {sized(names.LEADER) * (self.wanted is not None)}"
        labels = self.rows.groups.labels if self.rows.groups else []
        groups = round(label_width(labels, share_of_box(names.GROUP_LIMIT, 0.2)) * 1.2) + sized(8) if labels else 0
        return f"max({self._outer_now} + {groups}, {sized(40)})"

    def name_axis(self) -> Spec:
        """The axis that names the rows, unless they are too thin for that."""
        layout, labels = self.layout, self.layout.labels
        axis = self.y.name_axis(layout.channel, indent=layout.indent, labels=labels, on_right=layout.mirrored)
        if axis is HIDDEN_AXIS:
            return axis
        room = self.names_room
        if layout.placement.stretch:  # the axis keeps the room for the names that come into view, which a picture lacks
            room += f" + {sized(names.LEADER)}" * (self.wanted is not None)
            return axis | {"values": [], "minExtent": expr(room if self.wanted else f"{IN_BROWSER} ? {room} : 0")}
        steady = {"minExtent": expr(room)} if self.search or self.brush else {}  # as the longest names come and go
        chosen = {} if self.wanted is None else {"values": expr(self.state.add_fact("wanted", sorted(self.wanted)))}
        return self.faded_names | steady | chosen | axis

    @property
    def faded_names(self) -> Spec:
        """The properties of an axis of names that fade those outside the brush."""
        number = f"max(indexof({self.state.add_fact('names', self.rows.names)}, '' + datum.value), 0)"
        return {"labelOpacity": expr(f"{link.for_series(self.state.brushed, number)} ? 1 : 0.5")} if self.brush else {}

    def name_layers(self) -> list[Spec]:
        """Over placed rows that are too thin for the axis: the chosen names, and all once there is room."""
        layout = self.layout
        if not layout.placement.stretch or (layout.channel and layout.channel.axis is None):
            return []
        layers = [self.names.when_roomy(layout.height, self.y.middle())]
        if self.wanted is None:
            return layers
        texts = [", ".join(layout.labels.of(name) for name in own if name in self.wanted) for own in self.members]
        if (needed := sum(map(bool, texts)) * sized(names.CHOSEN_PITCH)) > layout.height:
            message = f"The names in row_labels= do not fit. Use height={needed} or more, or name fewer rows."
            raise TooSmallError(message, "height", needed - layout.height)
        own = f"indexof({self.state.add_fact('wanted', sorted(self.wanted))}, {self.names.name}) >= 0"
        member = f"{own} && {layout.labels.expression(self.names.name)}"
        text = f"(datum.__within ? {member} : {self.state.add_fact('chosen', texts)}[{SERIES}])"
        return [*layers, self.names.chosen(text, self.y, layout.height)]

    def side_cells(self, box: tuple[Spec, Spec]) -> list[Spec]:
        """Over placed rows: their attributes, on which a click sorts."""
        if not self.sorter:
            return self.sides.cell_layers([], box, self.name_tip)
        clicks = self.sorter.on_click(f"{self.sorter.first_attribute} + datum.__side")
        return self.sides.cell_layers(clicks, (box[0], box[1] | {"cursor": "pointer"}), self.name_tip)

    def chart(self, painting: Painting, x: tuple[Spec, Sequence[Spec]], header: Header) -> alt.LayerChart:
        """The finished chart. `x` has the encoding of x with its scale and axis, and the transforms for its field."""
        layout, state = self.layout, self.state
        keep = [{"filter": self.shown}] if self.shown else []
        kept = keep * painting.hides
        each = [*kept, *painting.each_row]
        # The first layer has the scales and axes, and gets the user's selections.
        down = self.y.encoding(ranged=False)["y"] | replace(self.y, order="__band").guides(self.name_axis())
        # A first step of its own keeps it from sharing sorted data with other layers, which Vega copies at each sort.
        domain = [*each, *calculate(__own="0"), *self.ordered, *layout.placement.domain_steps(self.y.field), *x[1]]
        layers = [unseen_layer(x[0] | {"y": down}, domain), *painting.layers]
        if on_rows := self._on_rows(painting):
            placed = [*each, *self.placed, *(SHOWN if self.brush else [])]
            layers.append({"transform": placed, "layer": on_rows})
        if self.brush:
            layers.append({"transform": each, "layer": [HeaderLayers(self, header).count()]})
        layers += [{"transform": kept, "layer": list(painting.guides)}] if kept and painting.guides else painting.guides
        layers += [
            *([self.search.none_found()] if self.search else []),
            *self._side_names(),
            *HeaderLayers(self, header).layers(),
        ]
        params = self._link.finish() if self.brush else []
        state.facts["page"] = painting.page | {"any_brush": state.any_brush, "brushed": state.brushed}
        chart = layer_chart(
            [*layers, state.carrier()],
            chart_data(painting.columns),
            width="container" if self.options.width == "container" else layout.width,
            height=layout.height if layout.placement.stretch else self.y.step,
            description=header.description,
            title=self.options.title,
            lookups=[*keep * (not painting.hides), *painting.lookups],
        )
        add_params(chart, params)
        return chart

    def _on_rows(self, painting: Painting) -> list[Spec]:
        """The layers over placed rows."""
        layout, brush, state = self.layout, self.brush, self.state
        layers = self.side_cells(painting.box)
        if brush:
            sides = (self.sides.width, 0) if layout.mirrored else (0, self.sides.width)
            layers += [brush.veil(self.y, *sides)] * (not painting.grays)
            layers += brush.layers(self.y, -sized(4))
        if self.tree:
            side, base = (
                "left" if layout.mirrored else "right",
                self.outer - self.tree_depth + 2 + 5 * (not self.sides.width),
            )
            layers.append(
                self.tree.layer(
                    state,
                    side,
                    base,
                    f"{self.tree_depth - 3} * {self._tree_share}",
                    self.whole,
                    self.as_opened,
                    picks=bool(brush),
                )
            )
        return [*layers, *self.name_layers(), *self._group_labels()]

    def _group_labels(self) -> list[Spec]:
        """With a brush, a click on one brushes the group."""
        layout = self.layout
        if not self.rows.groups:
            return []
        steps = [*listed("__picked", ["__group"]), *self.state.zone("pick")] if self.brush else []
        if layout.placement.headed:
            layers = [names.group_heading(self.group_label, self.y, steps)]
        else:
            pitch = f"(bandwidth('y') || bandwidth('child_y') || {self.pitch})"
            layers = names.group_bracket(self.group_label, self.y, steps, f"-{self._outer_now} - {sized(9)}", pitch)
        if self.brush:
            layers[-1]["encoding"]["tooltip"] = {"value": "Brush this group"}
            layers[-1]["mark"]["cursor"] = "pointer"
        return layers

    @property
    def pitch(self) -> str:
        """For a placed row: the pixels from one row to the next, at the planned height."""
        return f"({self.layout.height} / datum.__count)" if self.layout.placement.stretch else repr(self.y.pitch)

    def _side_names(self) -> list[Spec]:
        if not (sorter := self.sorter):
            return self.sides.name_layers(None, None)
        key = f"{sorter.first_attribute} + datum.__side"
        return self.sides.name_layers([*self.on_buttons, *sorter.on_click(key)], (f"{key} == {sorter.key}", sorter.way))

    @property
    def status_in_picture(self) -> bool:
        """Whether the line that says how the rows are sorted and how many are brushed is news without a click."""
        return bool(self.rows.sort.label != "input" or len(self.rows.brushed) or len(self.state.brushes) > 1)

    def count_remark(self) -> str:
        """The expression for more words after the number of rows."""
        return "''"

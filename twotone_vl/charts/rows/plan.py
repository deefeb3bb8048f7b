"""What a builder hands to the frame: the options, the layout, the painted rows, and what is said over them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from twotone_vl.charts.guides.heading import Notes
from twotone_vl.charts.guides.labels import Labels
from twotone_vl.charts.guides.legend import Legend
from twotone_vl.charts.rows.place import Placement
from twotone_vl.charts.rows.scale import RowScale
from twotone_vl.charts.rows.sides import SideColors
from twotone_vl.charts.vega.layers import (
    Spec,
)
from twotone_vl.data.tables.fields import Field
from twotone_vl.options import LegendKind, is_list


@dataclass(frozen=True)
class RowOptions:
    """The user's options for the tools and the guides of a chart of rows, under their public names."""

    controls: bool = True
    search: bool | str = False
    link: Any = None
    combine: str = "and"
    overview: bool | Sequence[Any] = False
    events: Any = None
    dendrograms: bool = False
    row_labels: Sequence[Any] | None = None
    attribute_colors: Mapping[str, Any] | None = None
    title: str | None = None
    legend: LegendKind = True
    label_width: int | None = None
    width: Any = None
    render: str = "auto"
    name: str | None = None

    @property
    def searches(self) -> bool:
        return isinstance(self.search, str) or bool(self.search)

    @property
    def zooms(self) -> bool:
        return is_list(self.overview) or bool(self.overview)


@dataclass(frozen=True)
class RowLayout:
    """Rows on the scale `y`, in a plot of `width` by `height` pixels. Their count calls each a `noun`.

    Their names stand to the left, `indent` pixels further out, and all else to the right, `beyond` pixels further out
    than the side columns. A layout that is `mirrored` has it the other way round. `channel` is the user's for the
    names.
    """

    y: RowScale
    placement: Placement
    width: int
    height: int
    labels: Labels
    channel: Field | None
    noun: str
    indent: float = 0
    beyond: float = 0
    mirrored: bool = False


@dataclass(frozen=True)
class Painting:
    """What a painter hands to the frame: the `columns` of its data, the `lookups` into them, and the rows' `layers`.

    `each_row` are transforms that leave one datum for each row, with its number `SERIES` and its name. `box` puts a
    mark on a placed row. Rows outside the brush get a veil, unless the painter `grays` them itself. One that `hides`
    the rows which the frame's test `shown` fails gets all the data. `guides` are further layers over the rows. `page`
    has what a saved page needs to list the values: their titles, and the transforms that give its `cells`.
    """

    columns: Mapping[str, Any]
    lookups: Sequence[Spec]
    layers: Sequence[Spec]
    each_row: Sequence[Spec]
    box: tuple[Spec, Spec]
    guides: Sequence[Spec] = ()
    page: Spec = field(default_factory=dict)
    grays: bool = False
    hides: bool = False


@dataclass(frozen=True)
class Header:
    """What is said over the rows, clear of the pixels that stand `above` them. `axis` of those are an x axis.

    Legends also keep clear of the pixels `below` the rows. `more_sides` are attributes of the columns.
    """

    description: str
    legends: Sequence[Legend] = ()
    notes: Notes = field(default_factory=Notes)
    above: int = 0
    axis: int = 0
    below: int = 0
    more_sides: Sequence[SideColors] = field(default_factory=list)

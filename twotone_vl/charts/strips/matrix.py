"""A matrix of strips: a row key by a column key, with a series in each cell (Saito et al. 2005, figure 10)."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.charts.guides.axes import HIDDEN_AXIS, XScale
from twotone_vl.charts.guides.margins import RIGHT, at, room_layer
from twotone_vl.charts.rows.scale import LABEL_LIMIT, LABEL_PAD, RANK, RowScale, label_width
from twotone_vl.charts.strips.layout import PANEL, StripLabels, StripLayout
from twotone_vl.charts.strips.records import ROW, Y
from twotone_vl.charts.strips.sizes import CELL_GAP, StripSize
from twotone_vl.charts.vega.box import current_box, font_size, sized
from twotone_vl.charts.vega.layers import CONTAINER_WIDTH, UNAFFECTED, Spec, calculate, expr, inline, lookup, text_layer
from twotone_vl.charts.vega.text import literal
from twotone_vl.data.tables.frames import Ints, to_name


def in_matrix(x: XScale, size: StripSize, labels: StripLabels, keys: pd.DataFrame) -> StripLayout:
    """Rows by the first column of the series' `keys`, which go by rank, and columns by the second."""
    (row, row_names), (column, column_names) = (_places(keys.iloc[:, i]) for i in (0, 1))
    x, wrapped = replace(x, panels=len(column_names), spacing=sized(CELL_GAP)), x.rows.wrap is not None
    first = pd.Series(column).groupby(row).idxmin().to_numpy()  # in a triangle, names follow the diagonal
    if wrapped:  # rows are numbered, with empty ones between the cells
        period = x.rows.count + math.ceil(sized(CELL_GAP) / size.pitch)
        tops: list[Any] = [i * period for i in range(len(row_names))]
        y, domain = RowScale(Y, size.pitch, size.inner), list(range(tops[-1] + x.rows.count))
    else:
        tops = domain = [labels.names[i] for i in first]
        y = RowScale(Y, size.pitch + sized(CELL_GAP) - 2, size.inner)
    cells = ({PANEL: int(j), "__top": tops[i]} for i, j in zip(row, column, strict=True))
    steps = calculate(**{Y: "datum.__top" + (f" + datum.{ROW}" if wrapped else "")})
    guides = {"x": {"scale": x.scale(), "axis": HIDDEN_AXIS}, "y": y.guides(domain=expr(literal(domain)))}
    width, height = x.full_width, round((len(domain) - 1) * y.pitch + y.inner)
    layout = StripLayout(x, y, guides, (width, height), steps, f"datum.{PANEL}", lookups=[lookup(RANK, cells)])

    def names(places: list[tuple[int, Any, str]], depth: float, text: str = "datum.text", **look: Any) -> Spec:
        records = inline({PANEL: panel, Y: top, "text": name} for panel, top, name in places)
        return {"data": records, **layout.label([], text, f"{depth}", limit=sized(LABEL_LIMIT), **look)}

    def title(text: object, left: Any, top: float, angle: int) -> Spec:
        place = at(x=left, y=top) | {"text": {"field": "text"}}
        return {"data": inline([{"text": str(text)}]), **text_layer(place | UNAFFECTED, heading=True, angle=angle)}

    across, middle = width / x.panels, size.rows_height(x.rows.count) / 2
    slanted = label_width(column_names) > across
    above = round(label_width(column_names) / 2 + sized(8) if slanted else sized(16)) + sized(16)
    beside = list(zip(column[first].tolist(), tops, row_names, strict=True))
    step = f"{RIGHT} / {x.panels}"
    # A container keeps the margins that the plot had before it was fitted, so they are made for a narrower one.
    least = f"({CONTAINER_WIDTH} - {sized(200)}) / {x.panels}" if current_box().container else step
    outermost = f"min({', '.join(f'{panel} * {least} - {label_width([name]):.1f}' for panel, _, name in beside)})"
    # Where the columns are too narrow for all their names, every so many is named.
    needed = 1.7 * font_size() if slanted else label_width(column_names) - sized(4)
    spaced = f"datum.{PANEL} % ceil({needed:g} / ({step})) ? '' : datum.text"
    half = f"{RIGHT} * {x.width / 2 / width:g}"
    over: Spec = (
        {"align": "left", "angle": 330, "xOffset": expr(f"{half} - {sized(8)}")} if slanted else {"xOffset": expr(half)}
    )
    layers = [
        names(beside, middle, align="right", dx=-sized(LABEL_PAD)),
        names([(j, tops[0], name) for j, name in enumerate(column_names)], -sized(7 if slanted else 9), spaced, **over),
        title(keys.columns[1], f"{RIGHT} / 2", sized(7) - above, 0),
        title(keys.columns[0], f"{outermost} - {sized(12)}", middle if column[first].any() else height / 2, 270),
    ]
    if not current_box().container:
        return replace(layout, layers=layers, above=above)
    ends = (f"{0.87 * label_width([name]):.0f} - {x.panels - j - 0.5} * {least}" for j, name in enumerate(column_names))
    layers += [room_layer(x=0, x2=f"{RIGHT} + max(0, {', '.join(ends)})", y=0, y2=0)] * slanted
    return replace(layout, layers=layers, above=above, left=f"{sized(18)} - {outermost}")


def _places(keys: pd.Series) -> tuple[Ints, list[str]]:
    """Each series' place among the distinct keys: as an ordered categorical has them, or else as the series come."""
    ordered = isinstance(keys.dtype, pd.CategoricalDtype) and keys.cat.ordered
    places, distinct = pd.factorize(keys, sort=ordered, use_na_sentinel=False)
    return np.asarray(places), [to_name(key) for key in distinct]

"""The x and y scales that a user's own layers share with the strips, in data coordinates."""

import numpy as np

from twotone_vl.charts.parts.layers import Spec
from twotone_vl.charts.parts.text import literal
from twotone_vl.charts.strips.layout import Placement, Stack
from twotone_vl.data import clock as ck
from twotone_vl.transforms.series.wrap import WrappedRows


def data_frame(stack: Stack, placement: Placement) -> Spec:
    """Encodings that span the first column of strips: y is the series, or the row's number if they wrap."""
    if placement.frame:
        return placement.frame
    x = x_encoding(stack.rows)
    if placement.width != stack.width:
        x["scale"]["range"] = [0, stack.width]
    if stack.rows.wrap is None:
        keys: list[str] | list[int] = [stack.names[i] for i in stack.order if placement.left[i] == 0] or [""]
    else:
        keys = list(range(stack.rows.count))
    y: Spec = {"type": "band", "domain": {"expr": literal(keys)}, "paddingOuter": 0}
    y["paddingInner"] = 1 - stack.inner / stack.pitch
    if (height := (len(keys) - 1) * stack.pitch + stack.inner) != placement.height:
        y["range"] = [0, height]
    return {
        "x": {"field": "x", "axis": None, **x},
        "y": {"field": "y", "type": "nominal", "axis": None, "scale": y},
    }


def x_encoding(rows: WrappedRows) -> Spec:
    """The type and scale of an x in data coordinates that spans these rows."""
    axis, plain = rows.axis, {"nice": False, "zero": False}
    if rows.wrap is not None:
        unit = rows.step
        if isinstance(rows.wrap, str):
            unit = 1 if rows.in_months else ck.DAY if rows.length > ck.DAY else ck.HOUR
        return {"type": "quantitative", "scale": {"domain": [0, rows.length / unit], **plain}}
    if axis.kind == "category":
        names = axis.categories[int(rows.edges[0]) : int(rows.edges[1])]
        return {
            "type": "nominal",
            "scale": {"type": "band", "domain": {"expr": literal(names)}, "padding": 0},
        }
    if axis.kind == "time":
        # Local time, as that is how a browser reads the zoneless times of the user's layer.
        times = np.datetime_as_string(ck.to_datetimes(axis.clock.wall(rows.edges)), "ms")
        ends = [{"expr": f"toDate('{time}')"} for time in times]
        return {"type": "temporal", "scale": {"domain": ends, "nice": False}}
    return {
        "type": "quantitative",
        "scale": {"domain": (rows.edges / (ck.HOUR if axis.temporal else 1)).tolist(), **plain},
    }

"""The x that a user's layers share with the lines."""

import numpy as np

from twotone_vl.charts.parts.layers import Spec
from twotone_vl.charts.parts.text import literal
from twotone_vl.data import clock as ck
from twotone_vl.transforms.series.wrap import WrappedRows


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

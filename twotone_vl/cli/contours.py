"""`twotone-vl contours`."""

from typing import Any

import pandas as pd

from twotone_vl.charts.contours.builder import contours
from twotone_vl.cli.chart_command import chart_command
from twotone_vl.cli.guess import Guess
from twotone_vl.data.tables.axis import x_labels
from twotone_vl.transforms.contours.tables import contour_table


def _guess(frame: pd.DataFrame, options: dict[str, Any]) -> Guess:
    """A named column before columns that are positions is y; three named columns are x, y and the value."""
    names = list(frame.columns)
    positions = x_labels(names)
    if options.keys() & {"x", "y", "value"}:
        return Guess()
    if len(names) > 2 and positions == names[1:]:
        return Guess({"y": names[0]})
    if len(names) != 3 or positions:
        return Guess()
    if str(names[0]).casefold() in ("y", "lat", "latitude", "row"):
        names[:2] = names[1], names[0]
    return Guess(dict(zip(("x", "y", "value"), names, strict=True)))


command = chart_command("contours", contours, contour_table, _guess)

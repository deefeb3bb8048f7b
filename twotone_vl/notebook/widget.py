"""The Python side of `explore`: it answers the browser's requests for a view with a chart. widget.js is the other."""

import json
import re
import threading
import warnings
from importlib.resources import files
from typing import Any

import anywidget
import numpy as np
import traitlets

from twotone_vl.charts.figure import box_of
from twotone_vl.charts.lines.builder import color_lines, draw_lines
from twotone_vl.charts.strips.builder import two_tone
from twotone_vl.charts.strips.draw import draw_strips
from twotone_vl.errors import TwoToneError, TwoToneWarning, unknown
from twotone_vl.export import vega_bundle
from twotone_vl.options import Length, check_arguments, fits, is_list, with_defaults
from twotone_vl.transforms.array_calls import as_series, table_call
from twotone_vl.transforms.zoom import View, Zoom

WIDTH = 800
NAME = "explored"  # of every view's stores, which the browser hands on from one to the next
_CHARTS: dict[str, Any] = {"strips": (two_tone, draw_strips), "lines": (color_lines, draw_lines)}
LEAST_SAMPLES = 2  # in the narrowest view

# The options that cannot be zoomed, with the values that leave them off.
_ONE_COLUMN: dict[str, Any] = {"layout": "list", "n_columns": 1, "overview": False}
_ONE_COLUMN |= dict.fromkeys(("wrap", "collapse", "longitude", "latitude", "basemap"))


def _script() -> str:
    """The widget's module, with a Vega of its own that leaves the host's alone."""
    vega = re.sub(r"\bwindow\.(vegaEmbed|vegaLite|vega)=", r"bundled.\1=", vega_bundle())
    own = files(__package__).joinpath("widget.js").read_text(encoding="utf-8")
    return f"const bundled = {{}};\n{{\n{vega}\n}}\n{own}"


class Explorer(anywidget.AnyWidget):
    """Rows that follow a view of x. `chart` is the one on display."""

    _esm = _script()
    _picture = traitlets.Dict().tag(sync=True)
    _status = traitlets.Dict().tag(sync=True)
    _zoom: Zoom

    def __init__(self, data: Any, chart: str, options: dict[str, Any]) -> None:
        if chart not in _CHARTS:
            raise unknown("chart=", chart, _CHARTS)
        self._builder, self._painter = _CHARTS[chart]
        for name, off in _ONE_COLUMN.items():
            if options.get(name) is not None and (off is None or is_list(options[name]) or options[name] != off):
                raise TwoToneError(f"explore() zooms one column of whole rows. Leave out {name}=, or use two_tone().")
        if (given := options.get("x_range")) is not None and not (is_list(given) and len(given) == 2):
            raise TwoToneError(f"x_range= must be a list of two values, not {given!r}.")
        check_arguments(two_tone, options)
        if any(fits(options.get(side), Length) for side in ("width", "height")):
            raise TwoToneError("explore() draws for a screen. Give width= and height= in pixels.")
        self._given = options | {"width": options.get("width") or WIDTH, "name": options.get("name") or NAME}
        self._turn = threading.RLock()  # a kernel may answer the browser while a cell runs
        self._wanted: View | None = None
        picture = self._read(data, None)
        super().__init__(_picture=picture, _status={"error": None, "answered": None})
        self.on_msg(self._on_request)

    def __repr__(self) -> str:
        return f"<explore: x_range={self.x_range}>"

    @property
    def error(self) -> str | None:
        """Why the last zoom or update failed, or None if it did not."""
        return self._status["error"]

    @property
    def x_range(self) -> list[Any]:
        """The values of x at the ends of the view. Set it to two values, or to None for everything."""
        shown = self._zoom.shown
        axis, ends = shown.first.axis, np.array(self._picture["view"], float)
        return axis.values(ends - [0, axis.kind == "category"]).tolist()

    @x_range.setter
    def x_range(self, ends: Any) -> None:
        if ends is not None and not is_list(ends):
            raise TwoToneError(f"x_range must be a list of two values or None, not {ends!r}.")
        axis = self._zoom.whole.first.axis
        low, high = axis.range([None, None] if ends is None else list(ends))
        self._wanted = low, high + (axis.kind == "category")
        self._answer()

    def update(self, data: Any) -> None:
        """Draw new data in the same view. If that fails, the error is shown and the old data stays."""
        self._answer(data=[data])

    def _on_request(self, _widget: Any, request: dict[str, Any], _buffers: Any) -> None:
        low, high = request["view"] or (-np.inf, np.inf)
        self._wanted = float(low), float(high)
        self._answer(request["id"])

    def _answer(self, request: str | None = None, data: list[Any] | None = None) -> None:
        """Draw the view that was asked for last. As answers take turns, a slow one cannot come after a newer one."""
        with self._turn, warnings.catch_warnings(), self.hold_sync():
            warnings.simplefilter("ignore", TwoToneWarning)  # the first chart has given them
            wanted, error = self._wanted, None
            try:
                if data:
                    self._picture = self._read(data[0], wanted)
                else:
                    self._picture = self._draw(self._data, self._options, self._zoom, wanted)
            except Exception as failure:  # the browser has no other way to learn of it
                error = str(failure) if isinstance(failure, TwoToneError) else f"{type(failure).__name__}: {failure}"
            if self._wanted is wanted:
                view = self._picture["view"]
                self._wanted = None if view == self._picture["bounds"] else tuple(view)
            self._status = {"error": error, "answered": request or self._status["answered"]}

    def _read(self, data: Any, view: View | None) -> dict[str, Any]:
        """Draw a view of a new table, which is kept if that works."""
        table, options = table_call(as_series, self._builder, data, self._given)
        earlier = self._zoom.whole if hasattr(self, "_zoom") else None
        zoom = Zoom(earlier)
        picture = self._draw(table, options, zoom, view)
        self._data, self._options, self._zoom = table, options, zoom
        return picture

    def _draw(self, table: Any, options: dict[str, Any], zoom: Zoom, view: View | None) -> dict[str, Any]:
        """What the browser needs to show a view and to turn the pointer's movements into the next."""
        zoom.wanted = view
        chart = box_of(options).call(self._painter, table, with_defaults(self._builder, options), zoom)
        spec, self.chart = json.dumps(chart.to_dict(validate=False)), chart
        return {
            "spec": spec,
            "name": options["name"],
            "rows": zoom.whole.first.names,
            "view": list(zoom.shown.view),
            "bounds": list(zoom.bounds),
            "least": LEAST_SAMPLES * zoom.finest_step,
            "reversed": zoom.reversed,
        }

"""Rows in a notebook that fetch their detail again on zoom."""

from typing import Any, Literal

from twotone_vl.errors import TwoToneError


def explore(data: Any, *, chart: Literal["strips", "lines"] = "strips", **options: Any) -> Any:
    """Draw strips or color lines as a notebook widget, in which a zoom or a pan queries the visible range again.

    Scroll over the rows to zoom, drag sideways to pan, and double-click to see everything. The detail arrives down to
    single samples, while the scale and the order of the rows stay those of the whole table. The widget needs a running
    Python and the `notebook` extra, and no network.

    Parameters
    ----------
    data
        A table, as for `two_tone`. Of a Polars LazyFrame, a DuckDB relation or a PySpark DataFrame, each view is cut
        and reduced in the engine.
    chart
        Whether to draw the strips of `two_tone` or the lines of `color_lines`.
    **options
        The options of that builder, except those that make more than one column of whole rows or zoom on their own:
        `wrap`, `layout`, `n_columns`, a map's options and `overview`. `x_range` limits the data.

    Returns
    -------
    anywidget.AnyWidget
        `update(data)` draws new data in the same view. `x_range` is the view, and may be set. `chart` is the Altair
        chart on display, which `save` writes, and
        `error` the text of the error on display, or None.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> widget = tt.explore({"v": range(100_000)})
    >>> widget.x_range = [500, 520]
    >>> widget.x_range
    [500, 520]
    """
    try:
        from twotone_vl.notebook.widget import Explorer
    except ModuleNotFoundError as error:
        if error.name not in ("anywidget", "traitlets"):
            raise
        raise TwoToneError("explore() needs the package anywidget. Install it with `pip install anywidget`.") from error
    return Explorer(data, chart, options)

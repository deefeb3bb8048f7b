"""The text of a figure's caption."""

from typing import Any

import altair as alt

from twotone_vl.charts.guides.heading import CAPTION
from twotone_vl.charts.panels import described
from twotone_vl.charts.vega.data import chart_spec
from twotone_vl.errors import TwoToneError


def caption(chart: Any) -> str:
    """Say how a chart is read and what was done to its data, in sentences for a figure's caption.

    These are the chart's own notes, whether or not `note=` and `legend=` let it draw them. A chart that has no notes
    gives its description.

    Parameters
    ----------
    chart
        A builder's chart, which may be layered, faceted or joined with others.

    Returns
    -------
    str
        A line for each joined chart whose notes differ from those before it.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> from vega_datasets import local_data
    >>> tt.caption(tt.data_image(local_data.iris(), sort_columns="input", note=False))[:14]
    'Rows clustered'
    """
    if not isinstance(chart, alt.TopLevelMixin):
        raise TwoToneError(f"caption() takes a chart, not a {type(chart).__name__}.")
    if not (headings := described(chart_spec(chart, validate=False), CAPTION)):
        raise TwoToneError("caption() takes a chart that twotone_vl drew, and this one has no such part.")
    texts = (heading["description"].removeprefix(CAPTION).replace("\u2060", "") for heading in headings)
    return "\n".join(dict.fromkeys(texts))

"""The ticks and labels of an axis of times."""

from twotone_vl.charts.vega.layers import Spec
from twotone_vl.data.times import clock as ck

_TIME_FORMATS = {"year": "%Y", "quarter": "%b", "month": "%b", "week": "%b %-d", "date": "%b %-d"}
_TIME_FORMATS |= {"hours": "%H:%M", "minutes": "%H:%M", "seconds": "%H:%M:%S", "milliseconds": "%S.%L"}


def time_labels(length: float, on_top: bool) -> Spec:
    """The properties of an axis over a `length` of time. The first label also gives the day or the year."""
    timed = "hours(datum.value) || minutes(datum.value) || seconds(datum.value) || milliseconds(datum.value)"
    context = f"timeFormat(datum.value, {timed} ? '%b %-d, %Y' : '%Y')"
    both = f"{context} + ' ' + datum.label" if on_top else f"[datum.label, {context}]"
    label = f"datum.index || datum.label == {context} ? datum.label : {both}"
    days = dict.fromkeys(("year", "quarter", "month"), "%b %-d") if length < 100 * ck.DAY else {}
    return {"format": _TIME_FORMATS | days, "labelExpr": label, "labelSeparation": 8}

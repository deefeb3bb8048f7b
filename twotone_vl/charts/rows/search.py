"""The `search=` option: a box that keeps the rows whose names contain what is typed, in any case."""

from dataclasses import dataclass

import altair as alt

from twotone_vl.charts.guides.margins import label_layer
from twotone_vl.charts.vega.layers import Spec, inline
from twotone_vl.charts.vega.text import literal


@dataclass(frozen=True)
class SearchBox:
    """The box of the chart whose selections are named after `name`. Its `param` goes in the chart's own `params`."""

    name: str

    @property
    def param(self) -> alt.VariableParameter:
        bind = alt.BindInput(input="search", name="Search ", placeholder="Part of a name")
        return alt.VariableParameter(name=f"{self.name}_search", value="", bind=bind)

    @property
    def text(self) -> str:
        """The expression for what is typed, which is falsy while there is nothing to look for."""
        return f"lower(trim({self.name}_search))"

    def matches(self, name: str, text: str | None = None) -> str:
        """Whether the expression for a row's name contains the text, or an earlier one. It is never a pattern."""
        return f"indexof(lower('' + {name}), {text or self.text}) >= 0"

    def keep(self, name: str) -> Spec:
        """The transform that keeps the rows that match."""
        return {"filter": self.matches(name)}

    def none_found(self, names: list[str]) -> Spec:
        """The layer that says so when none of the names matches."""
        nowhere = {"filter": f"!({self.matches(literal(chr(10).join(names)))})"}  # no line break can be typed
        return {"data": inline([{}]), **label_layer("'No name contains this text.'", 0, 8, [nowhere])}

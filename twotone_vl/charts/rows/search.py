"""The `search=` option: a box that keeps the rows whose names contain what is typed, whatever its case and accents."""

import unicodedata
from collections.abc import Sequence

from twotone_vl.charts.guides.margins import label_layer
from twotone_vl.charts.rows.state import SERIES, ChartState
from twotone_vl.charts.vega.layers import Spec, calculate, inline
from twotone_vl.charts.vega.stores import over
from twotone_vl.charts.vega.text import inert, literal

# Letters that Unicode does not take apart into a plain one and an accent.
_PLAIN = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "\u0131": "i", "æ": "ae", "œ": "oe", "þ": "th", "’": "'"}
)


def searchable(name: str) -> str:
    """A name in lower case and, on a second line, without its accents. No line break can be typed."""
    parts = unicodedata.normalize("NFKD", name.casefold())
    plain = "".join(part for part in parts if not unicodedata.combining(part)).translate(_PLAIN)
    return "\n".join(dict.fromkeys([name.lower(), plain]))


class SearchBox:
    """A box for rows with these `names`, which opens with the text `opening` unless that is True.

    It is a selection, since a click on 'reset' could not change a plain parameter. It goes back just before that
    click: of two changes of the chart's height in one event, Vega keeps the first.
    """

    def __init__(self, state: ChartState, names: Sequence[str], opening: str | bool) -> None:
        self.opening = opening if isinstance(opening, str) else ""
        self._texts = state.add_fact("searched", list(map(searchable, names)))
        self.text = f"lower(trim(replace({state.named('search')} || '', regexp('\\u2060', 'g'), '')))"
        select = {"type": "point", "fields": ["search"], "toggle": False, "clear": False}
        state.params.append(
            {
                "name": state.name,
                "select": select | {"on": f"pointerup[{over(state.named('reset'))}]"},
                "value": [{"search": inert(self.opening)}],
                "bind": {"input": "search", "name": "Search ", "placeholder": "Part of a name"},
            }
        )

    def matches(self, text: str | None = None) -> str:
        """Whether the row `SERIES`, or an expression for a `searchable` text, has what is typed. It is no pattern."""
        return f"indexof({text or f'{self._texts}[{SERIES}]'}, {self.text}) >= 0"

    @property
    def reset_steps(self) -> list[Spec]:
        """The transform that the button 'reset' needs, to put the opening text back."""
        return calculate(search=literal(self.opening))

    def none_found(self) -> Spec:
        """The layer that says so when no name matches."""
        nowhere = {"filter": f"!({self.matches(f'join({self._texts}, {literal(chr(10))})')})"}
        return {"data": inline([{}]), **label_layer("'No name contains this text.'", 0, 8, [nowhere])}

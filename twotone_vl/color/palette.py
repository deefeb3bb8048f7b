"""The value that every palette function returns."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal

import numpy as np

from twotone_vl.color.convert import blend, to_hex
from twotone_vl.errors import TwoToneError
from twotone_vl.options import Range, fits, in_words

if TYPE_CHECKING:
    import altair as alt

Kind = Literal["sequential", "diverging", "cyclic", "categorical"]
MOST_COLORS = 4096
Count = Annotated[int, Range(2, MOST_COLORS)]


def require(name: str, value: Any, annotation: Any) -> None:
    """Check an argument that may be given by position, which `checked` leaves alone."""
    if not fits(value, annotation):
        raise TwoToneError(f"{name} must be {in_words(annotation)}, not {repr(value)[:80]}.")


class Palette(tuple[str, ...]):
    """A tuple of '#rrggbb' colors that knows its `kind`. Any chart takes it as `palette=`.

    A cyclic palette does not repeat its first color at the end.
    """

    kind: str

    def __new__(cls, colors: Iterable[str], kind: str = "sequential") -> "Palette":
        require("The kind", kind, Kind)
        palette = super().__new__(cls, map(to_hex, colors))
        palette.kind = kind
        return palette

    @property
    def stops(self) -> tuple[str, ...]:
        """The colors from one end of a scale to the other, so a cycle is closed."""
        return (*self, self[0]) if self.kind == "cyclic" else tuple(self)

    def reversed(self) -> "Palette":
        """The same colors from the other end."""
        return Palette(self.stops[::-1][: len(self)], self.kind)

    def scale(self, domain: Sequence[Any] | None = None, **properties: Any) -> "alt.Scale":
        """The palette as a scale for the color channel of any Altair chart.

        Parameters
        ----------
        domain
            The lowest and highest number, or the names of an ordinal or nominal field, which get a color each.
        **properties
            Further properties of `altair.Scale`, such as `domainMid=0`.
        """
        import altair as alt

        colors = list(self.stops)
        if domain is not None:
            properties["domain"] = names = domain.tolist() if hasattr(domain, "tolist") else list(domain)
            if self.kind == "categorical" and len(names) > len(self):
                raise TwoToneError(f"The palette has {len(self)} colors for {len(names)} names. Make a longer one.")
            if self.kind != "categorical" and (len(names) != 2 or isinstance(names[0], str)):
                places = np.linspace(0, 1, len(names), endpoint=self.kind != "cyclic")
                colors = [blend(self.stops, place) for place in places.tolist()]
        return alt.Scale(**{"range": colors, "interpolate": "lab", **properties})

    def _repr_html_(self) -> str:
        width = min(24, 512 / max(len(self), 1))
        boxes = "".join(f'<div style="width:{width:g}px;background:{color}" title="{color}"></div>' for color in self)
        return f'<div style="display:flex;height:24px">{boxes}</div>'

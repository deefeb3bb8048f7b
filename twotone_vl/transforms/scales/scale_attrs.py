"""A tidy table's `attrs["scale"]`: the thresholds and colors, for a legend of the user's own."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from twotone_vl.transforms.scales.scale import Scale


class ScalesByName(dict[str, Any]):
    """pandas copies `attrs` deeply in every operation, which would be slow for the scales of thousands of series."""

    def __deepcopy__(self, memo: Any) -> "ScalesByName":
        return ScalesByName(self)


def scale_attrs(scale: Scale, colors: Sequence[str]) -> dict[str, Any]:
    """One scale as plain data. A nominal one has states in place of thresholds."""
    if scale.states:
        return {"kind": "nominal", "states": list(scale.states), "colors": list(scale.fills)}
    return {"kind": scale.kind, "thresholds": [float(edge) for edge in scale.thresholds], "colors": list(colors)}


def blend_at_thresholds(scale: Scale) -> list[str]:
    """The color that each threshold has where colors blend."""
    places = np.linspace(0, len(scale.fills), len(scale.thresholds)).round().astype(int)
    return [scale.fills[min(place, len(scale.fills) - 1)] for place in places]

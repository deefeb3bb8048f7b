"""Colors for the regions of a map, with neighbours far apart."""

import math
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from twotone_vl.color.categories import farthest_first
from twotone_vl.color.convert import to_hex
from twotone_vl.color.palette import Palette
from twotone_vl.color.ramps import PaletteLike, get_ramp
from twotone_vl.color.vision import BLINDNESS, Floats, coordinates, delta_e, distances
from twotone_vl.errors import TwoToneError, unknown, warn
from twotone_vl.options import checked

if TYPE_CHECKING:
    import altair as alt

Neighbors = Mapping[Any, Iterable[Any]]

MOST_REGIONS = 20_000
MOST_COLORS = 256
DEFAULT_COLORS = 38
_ROUNDS = 30
_SHARPNESS = 8  # the cost of a border is its distance to minus this power, so the worst borders count most


class Assignment(dict[Any, str]):
    """A dict from each region to its color."""

    def scale(self) -> "alt.Scale":
        """The scale for a nominal color channel whose field names the regions."""
        return Palette(self.values(), "categorical").scale(list(self))


@checked
def neighbors(shapes: Any, *, key: str = "id", layer: str | None = None) -> dict[str, list[str]]:
    """Which regions of a map meet, along a border or at a corner.

    Parameters
    ----------
    shapes
        The path or dict of GeoJSON or TopoJSON, or anything with __geo_interface__.
    key
        The property that names a region, or 'id'. Features with the same name are one region.
    layer
        The object of a TopoJSON. By default, its first.

    Examples
    --------
    >>> import shapely, twotone_vl as tt
    >>> tt.palettes.neighbors([shapely.box(x, 0, x + 1, 1) for x in range(3)])
    {'0': ['1'], '1': ['0', '2'], '2': ['1']}
    """
    import shapely

    from twotone_vl.geo.shapes import read_shapes

    regions = read_shapes(shapes, layer=layer)
    names, geometries = regions.keys(key), regions.geometries
    # Borders that were digitized or simplified twice leave slivers between regions.
    sliver = 1e-3 * np.sqrt(np.median(shapely.area(geometries)))
    pairs = shapely.STRtree(geometries).query(geometries, "dwithin", distance=sliver)
    found: dict[str, dict[str, None]] = {name: {} for name in names}
    for i, j in sorted(pairs.T.tolist()):
        found[names[i]][names[j]] = None
    return {name: [other for other in others if other != name] for name, others in found.items()}


@checked
def assign(neighbors: Neighbors, *, palette: PaletteLike | None = None) -> Assignment:
    """Give each region a color that is far from its neighbours', also under color blindness.

    Each color is used once if there are enough, and otherwise about equally often. The search is local, so the result
    is good and repeatable, but not proven best.

    Parameters
    ----------
    neighbors
        A dict from each region to those that it meets, as from `neighbors`.
    palette
        The colors to share out. By default, `categorical` with one for each region, up to 38.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> tt.palettes.assign({"a": ["b"], "b": ["c"], "c": []}, palette=["white", "silver", "black"])["b"]
    '#000000'
    """
    regions, borders = _borders(neighbors)
    if len(regions) > MOST_REGIONS:
        raise TwoToneError(f"There are {len(regions):,} regions; the limit is {MOST_REGIONS:,}. Merge or filter them.")
    ramp = get_ramp(
        Palette(farthest_first()[: min(len(regions), DEFAULT_COLORS)], "categorical") if palette is None else palette
    )
    given = ramp.kind in ("list", "categorical")
    colors = list(dict.fromkeys(ramp.stops if given else ramp.colors(min(len(regions), DEFAULT_COLORS))))
    if len(colors) > MOST_COLORS:
        raise TwoToneError(f"palette= has {len(colors):,} colors; at most {MOST_COLORS} can be shared out. Give fewer.")
    blind = np.min([distances(colors, vision) for vision in BLINDNESS], axis=0)
    chosen = _search(len(regions), borders, np.minimum(distances(colors), 2 * blind))
    if clashes := int(np.sum(chosen[borders[:, 0]] == chosen[borders[:, 1]])):
        warn(f"The same color is on both sides of {clashes:,} of the borders. Give palette= more colors.")
    return Assignment(zip(regions, (colors[i] for i in chosen), strict=True))


@checked
def smallest_distance(colors: Mapping[Any, str], neighbors: Neighbors, *, vision: str = "normal") -> float:
    """The smallest CIEDE2000 distance across any border; infinity if there is no border.

    Parameters
    ----------
    colors
        A dict from each region to its CSS color.
    neighbors
        A dict from each region to those that it meets.
    vision
        'normal', 'protanopia', 'deuteranopia' or 'tritanopia'.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> round(tt.palettes.smallest_distance({"a": "black", "b": "white"}, {"a": ["b"]}))
    100
    """
    if vision not in ("normal", *BLINDNESS):
        raise unknown("vision", vision, ["normal", *BLINDNESS])
    regions, borders = _borders(neighbors)
    if absent := [region for region in regions if region not in colors]:
        raise TwoToneError(f"The region {absent[0]!r} has no color. Give a dict with a color for each region.")
    lab = coordinates([to_hex(colors[region]) for region in regions], vision)
    return float(delta_e(lab[borders[:, 0]], lab[borders[:, 1]]).min(initial=math.inf))


def _borders(neighbors: Neighbors) -> tuple[list[Hashable], NDArray[np.intp]]:
    """The regions, and each pair of them that meets, once."""
    lists = isinstance(neighbors, Mapping) and all(
        isinstance(others, Iterable) and not isinstance(others, str) for others in neighbors.values()
    )
    if not lists or not neighbors:
        raise TwoToneError("Give a dict from each region to a list of those it meets, as tt.palettes.neighbors does.")
    number = {region: i for i, region in enumerate(neighbors)}
    pairs = {
        tuple(sorted((number[region], number.setdefault(other, len(number)))))
        for region, others in neighbors.items()
        for other in others
        if other != region
    }
    return list(number), np.array(sorted(pairs), np.intp).reshape(-1, 2)


def _search(count: int, borders: NDArray[np.intp], apart: Floats) -> NDArray[np.intp]:
    """Deal the colors out evenly, then let each region make the swap that helps most, until none does."""
    cost = (20 / np.maximum(apart, 2)) ** _SHARPNESS * (1 + 9 * np.eye(len(apart)))
    near: list[list[int]] = [[] for _ in range(count)]
    for i, j in borders.tolist():
        near[i].append(j)
        near[j].append(i)
    everyone = np.arange(count)
    chosen = everyone % len(apart)
    pain = np.array([cost[chosen[others]].sum(axis=0) for others in near])  # of each region in each color
    own = pain[everyone, chosen]
    for _ in range(_ROUNDS):
        settled = True
        for i in np.argsort(-own, kind="stable")[:1000].tolist():
            mine = chosen[i]
            gain = own[i] + own - pain[i, chosen] - pain[:, mine]
            gain[near[i]] += 2 * (cost[mine, mine] - cost[mine, chosen[near[i]]])  # their own border stays as it is
            j = int(gain.argmax())
            spare = np.flatnonzero(np.bincount(chosen, minlength=len(apart)) == 0)
            best = int(spare[pain[i, spare].argmin()]) if len(spare) else mine
            if max(gain[j], own[i] - pain[i, best]) <= 1e-4 * own[i] + 1e-5:
                continue
            if gain[j] >= own[i] - pain[i, best]:
                chosen[i], chosen[j] = chosen[j], mine
            else:
                chosen[i] = best
            for k in {i, j, *near[i], *near[j]}:
                pain[k] = cost[chosen[near[k]]].sum(axis=0)
                own[k] = pain[k, chosen[k]]
            settled = False
        if settled:
            break
    return chosen

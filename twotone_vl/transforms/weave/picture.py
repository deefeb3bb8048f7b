"""The woven picture, and the regions that are too small for its pattern."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from twotone_vl.data.grids.textures import BUILT_IN, read_texture
from twotone_vl.data.tables.frames import Ints, to_name
from twotone_vl.errors import TwoToneError, listing, plural
from twotone_vl.transforms.weave.maps import MapRegions
from twotone_vl.transforms.weave.patterns import Bytes, PatternOptions, Tile
from twotone_vl.transforms.weave.regions import Regions
from twotone_vl.transforms.weave.variables import WovenVariable

MAX_TEXTURES = 6
COARSEST_GRAIN = 4


@dataclass(frozen=True)
class Weaving:
    """`tiles` has a tile for each of the categories that any region with data has."""

    regions: Regions
    variables: list[WovenVariable]
    tiles: dict[int, Tile]

    @classmethod
    def of(cls, regions: Regions, variables: list[WovenVariable], pattern: PatternOptions, texture: Any) -> "Weaving":
        codes = np.unique(regions.categories.codes[regions.has_data]).tolist()
        sources = _sources(texture, regions.categories.column, [regions.categories.names[code] for code in codes])
        textures = [None if source is None else read_texture(source) for source in sources]
        pattern.warn_unused(textures)
        grain, tiles = _grain(regions, len(variables)), {}
        for code, own in zip(codes, textures, strict=True):
            present = [
                one.scale is not None or bool(one.shown[regions.categories.codes == code].any()) for one in variables
            ]
            tiles[code] = pattern.tile(own, present, grain)
        return cls(regions, variables, tiles)

    @cached_property
    def colors(self) -> Bytes:
        """RGBA by region and variable."""
        return np.stack([variable.rgba(variable.steps) for variable in self.variables], axis=1)

    def _pixels_of(self, code: int) -> tuple[Ints, Ints, Ints]:
        """The region, row and column of each pixel in one tile."""
        owner = self.regions.owner
        rows, columns = np.nonzero((owner >= 0) & (self.regions.categories.codes == code)[owner])
        return owner[rows, columns], rows, columns

    def picture(self) -> Bytes:
        pixels = np.zeros((*self.regions.owner.shape, 4), dtype=np.uint8)
        for code, tile in self.tiles.items():
            regions, rows, columns = self._pixels_of(code)
            used, places = np.unique(regions, return_inverse=True)
            pixels[rows, columns] = tile.paint(self.colors[used], places, rows, columns)
        return pixels

    def too_small(self) -> Ints:
        """The regions with data in which some variable of their tile has no pixel."""
        small = np.zeros(len(self.colors), dtype=bool)
        for code, tile in self.tiles.items():
            regions, rows, columns = self._pixels_of(code)
            parts = tile.parts_at(rows, columns)
            for variable in (0,) if tile.parts is None else tile.carried:
                counts = np.bincount(regions[parts == variable], minlength=len(small))
                small |= (counts == 0) & (self.regions.categories.codes == code)
        return np.flatnonzero(small & self.regions.has_data)

    def change_rate(self) -> float:
        """How often a variable's step differs between neighbouring cells of a grid, as they are drawn."""
        owner, shares = self.regions.owner, []
        for first, second in ((owner[:, :-1], owner[:, 1:]), (owner[:-1], owner[1:])):
            neighbours = (first != second) & (first >= 0) & (second >= 0)
            first, second = first[neighbours], second[neighbours]
            shares += [np.mean(one.steps[first] != one.steps[second]) for one in self.variables if len(first)]
        return float(np.mean(shares or [0]))


def _sources(texture: Any, by: Any, categories: Sequence[str]) -> list[Any]:
    """The texture of each category."""
    several = isinstance(texture, Mapping) or (
        isinstance(texture, list | tuple) and not any(isinstance(item, list | tuple) for item in texture)
    )
    if by is None:
        if several:
            raise TwoToneError("Several textures need a column that chooses among them. Name it with texture_by=.")
        return [texture]
    if len(categories) > MAX_TEXTURES:
        raise TwoToneError(
            f"{by!r} has {len(categories):,} categories; textures can tell {MAX_TEXTURES} apart. Merge some."
        )
    if isinstance(texture, Mapping):
        named = {to_name(category): source for category, source in texture.items()}
        if lacking := [category for category in categories if category not in named]:
            raise TwoToneError(f"texture= has no entry for {listing(lacking)}, which {by!r} holds. Add one for each.")
        return [named[category] for category in categories]
    sources = list(BUILT_IN) if texture is None else list(texture) if several else [texture]
    if len(sources) < len(categories):
        raise TwoToneError(
            f"{by!r} holds {listing(categories)}, but there {'is' if len(sources) == 1 else 'are'} only "
            f"{plural(len(sources), 'texture')}. Give texture= one for each: 'basket', 'parquet' or an image's path."
        )
    return sources[: len(categories)]


def _grain(regions: Regions, count: int) -> int:
    """The coarsest squares of which nine regions in ten hold several for each variable."""
    if not isinstance(regions, MapRegions):
        return 3
    areas = np.bincount(regions.owner[regions.owner >= 0], minlength=len(regions.categories.codes))[regions.has_data]
    return int(np.clip(np.sqrt(np.quantile(areas, 0.1) / (4 * count)), 1, COARSEST_GRAIN))

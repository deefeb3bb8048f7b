"""A surface's variables, woven: the picture, and the regions that it cannot do justice to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from twotone_vl.charts.weave.surface import MapSurface, Surface
from twotone_vl.data.frames import Ints, to_name
from twotone_vl.data.textures import BUILT_IN, read_texture
from twotone_vl.errors import TwoToneError, listing, plural
from twotone_vl.transforms.cloth import Bytes, Cloth, Loom
from twotone_vl.transforms.strengths import Strand

MAX_TEXTURES = 6
COARSEST_GRAIN = 4


@dataclass(frozen=True)
class Fabric:
    """`cloths` has a cloth for each of the surface's categories that any region with data has."""

    surface: Surface
    strands: list[Strand]
    cloths: dict[int, Cloth]

    @classmethod
    def woven(cls, surface: Surface, strands: list[Strand], loom: Loom, texture: Any, by: Any) -> "Fabric":
        kinds = np.unique(surface.kinds[surface.has_data]).tolist()
        sources = _sources(texture, by, [surface.categories[kind] for kind in kinds])
        grain, cloths = _grain(surface, len(strands)), {}
        for kind, source in zip(kinds, sources, strict=True):
            present = [not one.by_presence or bool(one.shown[surface.kinds == kind].any()) for one in strands]
            cloths[kind] = loom.cloth(None if source is None else read_texture(source), present, grain)
        return cls(surface, strands, cloths)

    @cached_property
    def colors(self) -> Bytes:
        """RGBA by region and variable."""
        return np.stack([strand.rgba(strand.steps) for strand in self.strands], axis=1)

    def _pixels_of(self, kind: int) -> tuple[Ints, Ints, Ints]:
        """The region, row and column of each pixel in one cloth."""
        owner = self.surface.owner
        rows, columns = np.nonzero((owner >= 0) & (self.surface.kinds == kind)[owner])
        return owner[rows, columns], rows, columns

    def picture(self) -> Bytes:
        pixels = np.zeros((*self.surface.owner.shape, 4), dtype=np.uint8)
        for kind, cloth in self.cloths.items():
            regions, rows, columns = self._pixels_of(kind)
            used, places = np.unique(regions, return_inverse=True)
            pixels[rows, columns] = cloth.paint(self.colors[used], places, rows, columns)
        return pixels

    def too_small(self) -> Ints:
        """The regions with data in which some variable of their cloth has no pixel."""
        small = np.zeros(len(self.colors), dtype=bool)
        for kind, cloth in self.cloths.items():
            regions, rows, columns = self._pixels_of(kind)
            parts = cloth.parts_at(rows, columns)
            for variable in (0,) if cloth.parts is None else cloth.carried:
                counts = np.bincount(regions[parts == variable], minlength=len(small))
                small |= (counts == 0) & (self.surface.kinds == kind)
        return np.flatnonzero(small & self.surface.has_data)

    def restlessness(self) -> float:
        """How often a variable's step differs between neighbouring cells of a grid, as they are drawn."""
        owner, shares = self.surface.owner, []
        for first, second in ((owner[:, :-1], owner[:, 1:]), (owner[:-1], owner[1:])):
            first, second = first[first != second], second[first != second]
            shares += [np.mean(one.steps[first] != one.steps[second]) for one in self.strands if len(first)]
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


def _grain(surface: Surface, count: int) -> int:
    """The coarsest squares of which nine regions in ten hold several for each variable."""
    if not isinstance(surface, MapSurface):
        return 3
    areas = np.bincount(surface.owner[surface.owner >= 0], minlength=len(surface.kinds))[surface.has_data]
    return int(np.clip(np.sqrt(np.quantile(areas, 0.1) / (4 * count)), 1, COARSEST_GRAIN))

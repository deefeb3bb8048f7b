"""Patterns that give each pixel to one of several variables, and the painting of regions through them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from twotone_vl.data.grids.textures import Texture
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.errors import TwoToneError, warn_unused
from twotone_vl.transforms.weave import segments as sg

Pattern = Literal["noise", "stripes", "composite", "intensity", "orientation"]
Angle = Literal[0, 45, 90, 135]
Bytes = NDArray[np.uint8]

NEUTRAL = (234, 234, 234)  # of a texture's background, and of a variable that is absent
DARKEST = 0.64  # the factor by which a texture's black darkens a color
SWATCH = 24  # the side of the part of a swatch that has to show every variable
SPACING = 7  # pixels; by default an image is shrunk until its threads are this far apart


@dataclass(frozen=True)
class Tile:
    """Two arrays that repeat over the picture: each pixel's variable (or `BACKGROUND`), and the factor of its shading.

    `parts` is None if colors are blended, not woven. `carried` are the variables that the tile can show.
    """

    parts: Ints | None
    shade: Floats
    carried: tuple[int, ...]

    def parts_at(self, rows: Ints, columns: Ints) -> Ints:
        return _repeated(np.zeros((1, 1), dtype=int) if self.parts is None else self.parts, rows, columns)

    def paint(self, colors: Bytes, regions: Ints, rows: Ints, columns: Ints) -> Bytes:
        """The RGBA of the pixels at `rows` and `columns`, which lie in `regions`, from `colors[region, variable]`."""
        background = np.where(colors[..., 3:].any(axis=1, keepdims=True), [*NEUTRAL, 255], 0).astype(np.uint8)
        if self.parts is None:  # washes of 1, 1/2, 1/3... opacity, one over the other, leave each an equal share
            colors = (colors.mean(axis=1, keepdims=True).round() * colors[..., 3:].all(axis=1, keepdims=True)).astype(
                np.uint8
            )
        pixels = np.concatenate([colors, background], axis=1)[regions, self.parts_at(rows, columns)]
        if self.shade.size > 1:
            pixels[..., :3] = np.round(pixels[..., :3] * _repeated(self.shade, rows, columns)[..., None])
        return pixels

    def swatch(self, colors: Bytes, width: int, height: int) -> Bytes:
        """A piece in one color for each variable, cut where the scarcest of those that are colored shows best."""
        top = left = 0
        colored = [i for i in self.carried if tuple(colors[i, :3]) != NEUTRAL]
        if self.parts is not None and self.shade.size > 1 and colored:
            parts, half = self.parts[:240, :240], SWATCH // 2
            shares = [ndimage.uniform_filter((parts == i) * 1.0, SWATCH, mode="wrap", origin=-half) for i in colored]
            best = np.min(shares, axis=0)[::half, ::half].round(2)
            top, left = (int(place) * half for place in np.unravel_index(best.argmax(), best.shape))
        rows, columns = np.indices((height, width))
        return self.paint(colors[None], np.zeros_like(rows), rows + top, columns + left)


def _repeated(tile: NDArray[Any], rows: Ints, columns: Ints) -> NDArray[Any]:
    return tile[rows % tile.shape[0], columns % tile.shape[1]]


def noise(count: int, grain: int, seed: int) -> Ints:
    """Squares in random order, with every variable once in each run of `count`, so small regions get them all."""
    side, random = 180, np.random.default_rng(seed)  # a multiple of every count
    runs = random.permuted(np.tile(np.arange(count), (side, side // count, 1)), axis=2).reshape(side, side)
    squares = np.take_along_axis(runs, (np.arange(side) + random.integers(count, size=(side, 1))) % side, axis=1)
    return squares.repeat(grain, axis=0).repeat(grain, axis=1)


def stripes(count: int, grain: int, angle: int) -> Ints:
    down, right = np.indices((count * grain, count * grain))
    return {0: down, 45: right + down, 90: right, 135: right - down}[angle] // grain % count


@dataclass(frozen=True)
class PatternOptions:
    """The options that decide a pattern."""

    pattern: Pattern | None = None
    grain: int | None = None
    angle: Angle = 45
    texture_size: int | None = None
    foreground: sg.Foreground = "light"
    seed: int = 0

    def _kind(self, texture: Texture | None) -> Pattern:
        return self.pattern or ("noise" if texture is None else "orientation" if texture.seamless else "intensity")

    def warn_unused(self, textures: Sequence[Texture | None]) -> None:
        kinds = {self._kind(texture) for texture in textures}
        warn_unused(
            f"with pattern={min(kinds)!r}",
            grain=self.grain and not kinds & {"noise", "stripes"},
            angle=self.angle != 45 and "stripes" not in kinds,
            foreground=self.foreground != "light" and "orientation" not in kinds,
            seed=self.seed and not kinds & {"noise", "intensity"},
        )
        warn_unused("without a texture=", texture_size=self.texture_size and not any(textures))

    def tile(self, texture: Texture | None, present: Sequence[bool], grain: int) -> Tile:
        """A tile for some variables, of which those not `present` may be left out to make room for the others."""
        count, grain = len(present), self.grain or grain
        pattern, everyone = self._kind(texture), tuple(range(count))
        gray = np.ones((1, 1)) if texture is None else texture.resized(self._size(texture))
        low, high = np.quantile(gray, [0.01, 0.99])
        shade = np.interp(gray, (low, high), (DARKEST, 1)) if high > low else np.ones((1, 1))
        if pattern == "composite":
            return Tile(None, shade, everyone)
        if pattern in ("noise", "stripes"):
            parts = noise(count, grain, self.seed) if pattern == "noise" else stripes(count, grain, self.angle)
            return Tile(parts, shade, everyone)
        if texture is None:
            raise TwoToneError(f"pattern={pattern!r} divides a texture. Give one, such as texture='parquet'.")
        if pattern == "intensity":
            return Tile(sg.by_intensity(gray, count, self.seed), shade, everyone)
        parts, carried = self._by_direction(texture, present)
        rows, columns = (
            ((np.arange(new) + 0.5) * old / new).astype(int) for new, old in zip(gray.shape, parts.shape, strict=True)
        )
        return Tile(parts[np.ix_(rows, columns)], shade, carried)

    def _size(self, texture: Texture) -> int:
        width = texture.gray.shape[1]
        size = self.texture_size or texture.size or round(width * min(1, SPACING / sg.wavelength(texture.gray)))
        return max(8, min(size, 4096 * width // texture.gray.shape[0]))

    def _by_direction(self, texture: Texture, present: Sequence[bool]) -> tuple[Ints, tuple[int, ...]]:
        directions = sg.by_orientation(texture.gray, self.foreground, seamless=texture.seamless)
        own = [direction for direction in sg.DIRECTIONS if (directions == direction).any()]
        if not own or np.ptp(texture.gray) == 0:
            raise TwoToneError(
                f"No direction stands out in {texture.name}. Use pattern='intensity', or another texture."
            )
        carried = [i for i, shown in enumerate(present) if shown or len(present) <= len(own)]
        parts, length = np.full(directions.shape, sg.BACKGROUND), sg.wavelength(texture.gray)
        for direction, variables in share_directions(carried, own).items():
            mask = directions == direction
            sections = sg.subdivide(mask, direction, len(variables), length) if len(variables) > 1 else 0
            parts[mask] = np.array(variables)[sections]
        return parts, tuple(carried)


def share_directions(variables: Sequence[int], directions: Sequence[int]) -> dict[int, list[int]]:
    """The variables of each direction. The first four keep theirs in every texture that has it; the rest even out."""
    shares = {direction: [i for i in variables if i == sg.DIRECTIONS.index(direction)] for direction in directions}
    for variable in variables:
        if not any(variable in share for share in shares.values()):
            min(shares.values(), key=len).append(variable)
    return {direction: share for direction, share in shares.items() if share}

"""The legend of a weave: each variable's steps in its own part of the pattern, and keys for the rest."""

from dataclasses import dataclass, field

import numpy as np
from scipy import ndimage

from twotone_vl.charts.parts.canvas import Box, Guides, Label
from twotone_vl.charts.parts.layers import Spec
from twotone_vl.charts.parts.raster import image_layer
from twotone_vl.charts.parts.text import number_labels, text_width
from twotone_vl.transforms.scales.scale import Status
from twotone_vl.transforms.weave.patterns import NEUTRAL, Bytes, Tile
from twotone_vl.transforms.weave.picture import Weaving

SWATCH = 24
BAR = 5  # the plain color under a swatch
HEADING = 18
GAP = 26
CLEARANCE = 10


@dataclass
class Block:
    """Part of the legend, from its own top left. `swatches` are (x, y, pixels)."""

    guides: Guides = field(default_factory=Guides)
    swatches: list[tuple[int, int, Bytes]] = field(default_factory=list)
    width: int = 0
    height: int = HEADING + SWATCH

    @classmethod
    def headed(cls, title: str) -> "Block":
        return cls(Guides([Label(0, 7, title, heading=True, limit=320)]))

    def key(self, pixels: Bytes | None, text: str) -> None:
        """Add a swatch, or an empty frame, with a text to its right."""
        left, top = self.width + 12 * bool(self.width), HEADING
        right = left + (SWATCH if pixels is None else pixels.shape[1])
        if pixels is None:
            self.guides.boxes += [Box(left, y, right, y + 1) for y in (top, top + SWATCH - 1)]
            self.guides.boxes += [Box(x, top, x + 1, top + SWATCH) for x in (left, right - 1)]
        else:
            self.swatches.append((left, top, pixels))
        self.guides.labels.append(Label(right + 5, top + SWATCH / 2, text, limit=160))
        self.width = right + 5 + round(min(text_width(text), 160))

    @property
    def reach(self) -> int:
        return max(self.width, *(round(min(text_width(one.text, 12), 320)) for one in self.guides.labels[:1]))


def swatch(tile: Tile, colors: Bytes, width: int = SWATCH) -> Bytes:
    """A piece of tile in one color for each variable, cut where the scarcest of those that are colored shows best."""
    top = left = 0
    colored = [i for i in tile.carried if tuple(colors[i, :3]) != NEUTRAL]
    if tile.parts is not None and tile.shade.size > 1 and colored:
        parts = tile.parts[:240, :240]
        shares = [ndimage.uniform_filter((parts == i) * 1.0, SWATCH, mode="wrap", origin=-SWATCH // 2) for i in colored]
        step = np.s_[:: SWATCH // 2, :: SWATCH // 2]
        best = np.min(shares, axis=0)[step].round(2)
        top, left = (int(place) * SWATCH // 2 for place in np.unravel_index(best.argmax(), best.shape))
    rows, columns = np.indices((SWATCH, width))
    return tile.paint(colors[None], np.zeros_like(rows), rows + top, columns + left)


def _alone(weaving: Weaving, variable: int | None = None, step: int = 0) -> Bytes:
    """The colors of a region in which one variable is at a step, and the others are absent."""
    colors = np.tile(np.array([*NEUTRAL, 255], dtype=np.uint8), (len(weaving.variables), 1))
    if variable is not None:
        colors[variable] = weaving.variables[variable].rgba(np.array(step))
    return colors


def variable_block(weaving: Weaving, variable: int, title: str) -> Block:
    strand, block = weaving.variables[variable], Block.headed(title)
    tiles = [tile for tile in weaving.tiles.values() if variable in tile.carried]
    if strand.by_presence:
        pieces = [swatch(tile, _alone(weaving, variable), 36) for tile in tiles]
        pixels = np.hstack([np.pad(piece, ((0, 0), (0, 2), (0, 0))) for piece in pieces]) if pieces else None
        threshold = number_labels(strand.edges)[0]
        block.key(pixels, ("yes" if strand.is_flag else f"above {threshold}") + ("" if pieces else ": nowhere"))
        block.guides.boxes.append(
            Box(0, block.height + 1, 38 * max(len(pieces), 1) - 2, block.height + 1 + BAR, strand.colors[0])
        )
        block.height += 1 + BAR
        return block
    texts = number_labels(strand.edges)
    texts[0], texts[-1] = (
        "≤" * (Status.BELOW in strand.seen) + texts[0],
        "≥" * (Status.ABOVE in strand.seen) + texts[-1],
    )
    step, count = int(max(SWATCH, *(text_width(text) + 7 for text in texts))), len(texts) - 1
    for row, tile in enumerate(tiles):
        pieces = [swatch(tile, _alone(weaving, variable, i), step) for i in range(count)]
        block.swatches.append((0, HEADING + row * (SWATCH + 1), np.hstack(pieces)))
    top = HEADING + len(tiles) * (SWATCH + 1)
    block.guides.boxes += [Box(i * step, top, (i + 1) * step, top + BAR, strand.colors[i]) for i in range(count)]
    for i, text in enumerate(texts):
        x = min(i * step, count * step - 1)
        block.guides.boxes.append(Box(x, top + BAR, x + 1, top + BAR + 3))
        block.guides.labels.append(Label(x + 0.5, top + BAR + 10, text, "center"))
    block.width, block.height = count * step + round(text_width(texts[-1]) / 2), top + BAR + 16
    if Status.ZERO in strand.seen:
        block.key(swatch(tiles[0], _alone(weaving)), "0")
    return block


def texture_block(weaving: Weaving, title: str) -> Block:
    block = Block.headed(title)
    for kind, tile in weaving.tiles.items():
        block.key(swatch(tile, _alone(weaving), 36), weaving.regions.categories[kind])
    return block


def gap_block() -> Block:
    block = Block.headed("")
    block.key(None, "no data")
    return block


def enlarged_block(weaving: Weaving, region: int, name: str, title: str) -> Block:
    block = Block.headed(title)
    block.key(swatch(weaving.tiles[int(weaving.regions.kinds[region])], weaving.colors[region], 36), name)
    return block


def block_layers(blocks: list[Block], room: int, *, below: int | None = None) -> list[Spec]:
    """Blocks in rows that end above the plot, or that start at `below`."""
    corners, x, y, row_height = [], 0, 0, 0
    for block in blocks:
        if x and x + block.reach > max(room, 240):
            x, y, row_height = 0, y + row_height + 8, 0
        corners.append((x, y))
        x, row_height = x + block.reach + GAP, max(row_height, block.height)
    height = y + row_height
    top = -height - CLEARANCE if below is None else below
    guides, placed = Guides(), []
    for block, (x, y) in zip(blocks, corners, strict=True):
        guides.add(block.guides, x, top + y)
        placed += [(x + left, y + down, pixels) for left, down, pixels in block.swatches]
    sheet = np.zeros((height, max((x + pixels.shape[1] for x, _, pixels in placed), default=1), 4), dtype=np.uint8)
    for x, y, pixels in placed:
        sheet[y : y + pixels.shape[0], x : x + pixels.shape[1]] = pixels
    return [image_layer(sheet, 0, top, sheet.shape[1], top + height), *guides.layers()]

"""The sizes past which a chart is refused, because a browser would freeze or draw nothing."""

from twotone_vl.errors import TwoToneError

MAX_INTERVALS = 24
AUTO_RECTS = 20_000  # for render="auto". Images paint sooner from fewer cells on, but cannot be filtered by x or value.
ZOOM_RECTS = 1_000  # the same for `explore`, which paints again and again, and takes no filters
MAX_RECTS = 150_000
MAX_CELLS = 5_000_000
MAX_SIDE = 16_000  # a canvas stops at 32,767 device pixels, and dense screens have two for each of ours
MAX_AREA = 30_000_000
DETAIL = 16  # with an overview, how many times the width is kept for zooming in,
DETAIL_CELLS = 500_000  # as long as that makes no more cells than this
MAX_SPEC_BYTES = 64_000_000
MAX_SPEC_DEPTH = 48
MAX_SPEC_MARKS = 100


def use_raster(render: str, cells: int, auto_rects: int = AUTO_RECTS) -> bool:
    """Settle `render=` for a chart of this many cells."""
    check_cells(cells)
    if render == "rects" and cells > MAX_RECTS:
        raise TwoToneError(
            f"{cells:,} cells are too many for render='rects' (the limit is {MAX_RECTS:,}). "
            "Use render='raster' or 'auto'."
        )
    return render == "raster" or (render == "auto" and cells > auto_rects)


def detail_width(width: int, rows: int) -> int:
    """How many samples to keep of each of some rows, in a chart of this width that has an overview."""
    return max(width, min(width * DETAIL, MAX_SIDE, DETAIL_CELLS // rows))


def check_cells(cells: float, fix: str = "Use a smaller width=, or fewer series.") -> None:
    """Refuse more cells than a chart may have."""
    if cells > MAX_CELLS:
        raise TwoToneError(f"The chart would have {cells:,.0f} cells; the limit is {MAX_CELLS:,}. {fix}")


def check_size(width: float, height: float, fix: str) -> None:
    """Refuse a picture that a browser's canvas cannot hold."""
    if max(width, height) > MAX_SIDE or width * height > MAX_AREA:
        raise TwoToneError(
            f"The chart would be {width:,.0f} x {height:,.0f} pixels; the limits are {MAX_SIDE:,} a side "
            f"and {MAX_AREA:,} in all. {fix}"
        )


def check_bytes(size: int, fix: str = "Use a smaller width=, or fewer series.") -> None:
    """Refuse more inline data than a page should hold."""
    if size > MAX_SPEC_BYTES:
        raise TwoToneError(
            f"The chart would hold {size / 1e6:,.0f} MB of data; the limit is {MAX_SPEC_BYTES / 1e6:.0f} MB. {fix}"
        )

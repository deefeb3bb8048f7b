"""Equal boxes, each as near its anchor as it can be without covering another box or an anchor."""

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from twotone_vl.data.tables.frames import Floats, Ints

CLEARANCE = 3  # around an anchor
MOST_PLACES = 8_000


def capacity(size: tuple[int, int], room: tuple[int, int]) -> int:
    return (room[0] // size[0]) * (room[1] // size[1])


def place_boxes(anchors: Floats, size: tuple[int, int], room: tuple[int, int]) -> Ints:
    """The top left corners of at most `capacity` boxes, which would like to stand just above or below their anchors.

    Boxes are first assigned to the places of a grid, with the least sum of squared distances, which keeps leader
    lines short and mostly uncrossed. Then each slides on towards its anchor while there is room.
    """
    extent = np.array(size)
    sides = np.array([[[size[0] / 2, size[1] + CLEARANCE + 1]], [[size[0] / 2, -CLEARANCE - 1]]])
    wanted = np.rint(anchors - sides).clip(0, np.array(room) - extent)
    grid = np.mgrid[0 : room[0] - size[0] + 1 : size[0], 0 : room[1] - size[1] + 1 : size[1]].reshape(2, -1).T
    if len(grid) > MOST_PLACES:
        grid = grid[np.argsort(KDTree(anchors - extent / 2).query(grid)[0], kind="stable")[:MOST_PLACES]]
    covering = _covers(grid, anchors, extent).any(axis=1)  # such a place is a last resort
    cost = cdist(anchors, grid + extent / 2, "sqeuclidean") + covering * (4.0 * size[0]) ** 2
    corners = grid[linear_sum_assignment(cost)[1]]
    shares = np.array([(x, y) for x in (1, 0.75, 0.5, 0.25, 0) for y in (1, 0.5, 0.25, 0)])
    for _ in range(3):
        for i in range(len(corners)):
            tries = np.rint(corners[i] + (wanted[:, i, None] - corners[i]) * shares).astype(int).reshape(-1, 2)
            others = np.delete(corners, i, axis=0)
            blocked = (np.abs(tries[:, None] - others) < extent).all(axis=2).any(axis=1)
            blocked |= _covers(tries, anchors, extent).any(axis=1)
            if not blocked.all():
                corners[i] = tries[np.where(blocked, np.inf, np.hypot(*(tries + extent / 2 - anchors[i]).T)).argmin()]
    return corners


def _covers(corners: Ints, anchors: Floats, extent: Ints) -> np.ndarray:
    """By box and anchor, whether the one hides the other."""
    across, down = (np.abs(anchors[:, i] - (corners[:, i, None] + extent[i] / 2)) for i in (0, 1))
    return (across < extent[0] / 2 + CLEARANCE) & (down < extent[1] / 2 + CLEARANCE)

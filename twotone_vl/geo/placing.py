"""Equal boxes, each as near its anchor as it can be without covering another box or an anchor."""

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from twotone_vl.data.tables.frames import Floats, Ints

CLEARANCE = 3  # around an anchor
MOST_PLACES = 8_000
_SHARES = np.array([(x, y) for x in (1, 0.75, 0.5, 0.25, 0) for y in (1, 0.5, 0.25, 0)])  # of the way, for a box to try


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
    reach = extent / 2 + CLEARANCE  # from a box's center, within which it hides an anchor
    covering = KDTree(anchors / reach).query((grid + extent / 2) / reach, p=np.inf)[0] < 1  # a last resort
    cost = cdist(anchors, grid + extent / 2, "sqeuclidean")
    cost += covering * (4.0 * size[0]) ** 2
    corners = grid[linear_sum_assignment(cost)[1]]
    boxes, hiding = corners.T.astype(float, order="C"), np.ascontiguousarray((anchors - extent / 2).T)
    for _ in range(3):
        for i in range(len(corners)):
            tries = np.rint(corners[i] + (wanted[:, i, None] - corners[i]) * _SHARES).reshape(-1, 2)
            boxes[:, i] = np.inf  # it is not in its own way
            blocked = _near(tries, boxes, extent) | _near(tries, hiding, reach)
            if not blocked.all():
                corners[i] = tries[np.where(blocked, np.inf, np.hypot(*(tries - hiding[:, i]).T)).argmin()]
            boxes[:, i] = corners[i]
    return corners


def _near(tries: Floats, others: Floats, reach: Floats | Ints) -> np.ndarray:
    """Whether each of a few points that lie close together is within `reach` of any of many, given as x and y."""
    (left, top), (right, bottom), (x, y) = tries.min(axis=0) - reach, tries.max(axis=0) + reach, others
    x, y = others[:, (x > left) & (x < right) & (y > top) & (y < bottom)]
    return ((np.abs(tries[:, :1] - x) < reach[0]) & (np.abs(tries[:, 1:] - y) < reach[1])).any(axis=1)

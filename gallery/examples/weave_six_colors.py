"""Four colors in four directions, and six in two

Six discs overlap. On the left, four of them each take one direction of the texture. On the right the texture has only
two, so each direction is divided into three strands, and all six hues meet in the middle.

Theme: Weaving
Figure: Shenas and Interrante (2005), figure 3
Data: made up
"""

import numpy as np

import twotone_vl as tt

y, x = np.mgrid[-1:1:400j, -1:1:400j]


def discs(count, texture):
    turns = np.arange(count) * 2 * np.pi / count
    inside = {"ABCDEF"[i]: np.hypot(x - 0.3 * np.sin(t), y - 0.3 * np.cos(t)) < 0.68 for i, t in enumerate(turns)}
    return tt.weave(inside, variables=list(inside), extent=[-1, 1, -1, 1], texture=texture, texture_size=72, width=520)


chart = discs(4, "parquet") | discs(6, "basket")

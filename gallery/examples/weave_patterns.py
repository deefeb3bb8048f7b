"""Noise, stripes and compositing

Three fields overlap. Woven by noise or by stripes, each keeps its hue, and all three can be found in the middle.
Composited, they make new colors there, from which the parts cannot be told.

Theme: Weaving
Figure: Shenas and Interrante (2005), figure 1
Data: made up
"""

import altair as alt
import numpy as np

import twotone_vl as tt

y, x = np.mgrid[-1:1:150j, -1:1:150j]
centers = {"A": (0, 0.33), "B": (-0.33, -0.24), "C": (0.33, -0.24)}
fields = {name: np.exp(-((np.hypot(x - a, y - b) / 0.68) ** 4)) for name, (a, b) in centers.items()}

chart = alt.hconcat(
    *(
        tt.weave(
            fields,
            variables=list(fields),
            extent=[-1, 1, -1, 1],
            levels=[0, 0.3, 0.7, 1],
            pattern=pattern,
            width=320,
            title=pattern.capitalize(),
        )
        for pattern in ("noise", "stripes", "composite")
    )
)

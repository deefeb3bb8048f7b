"""Error along a curve

Four cubic Bézier arcs make a near circle. With the usual handles, 0.5523 of the radius long, the curve never falls
inside the circle and bulges out by at most 0.027%. Slightly shorter handles spread the error to both sides.

Theme: Layouts
Figure: Saito et al. (2005), figure 12
Data: computed
"""

import altair as alt
import numpy as np
import pandas as pd

import twotone_vl as tt


def circle(handle):
    t = np.linspace(0, 1, 60, endpoint=False)
    arc = (1 - t) ** 3 + 3 * (1 - t) ** 2 * t * (1 + handle * 1j) + 3 * (1 - t) * t**2 * (handle + 1j) + t**3 * 1j
    return np.concatenate([arc * 1j**quarter for quarter in range(4)])


handles = {"0.5523": 4 * (2**0.5 - 1) / 3, "0.5519": 0.5519, "0.5515": 0.5515}
arcs = pd.concat(
    pd.DataFrame({"handle": name, "x": z.real + 2.3 * i, "y": z.imag, "error": (abs(z) - 1) * 1e4})
    for i, (name, z) in enumerate((name, circle(handle)) for name, handle in handles.items())
)
ribbons = tt.two_tone_ribbon(
    arcs,
    x="x",
    y="y",
    value="error",
    series="handle",
    closed=True,
    width=860,
    strip_height=20,
    axes=False,
    title="Bézier arcs that approximate a circle",
    value_title="Radial error (ten-thousandths of the radius)",
)
centers = arcs.groupby("handle", as_index=False)[["x", "y"]].mean()
chart = ribbons + alt.Chart(centers.assign(text="handles of " + centers.handle)).mark_text(color="gray").encode(
    x="x", y="y", text="text"
)

"""One isovalue over the samples

The line at 600 m, closed along the border so that every ring encloses higher ground, lies over a heatmap of the
samples. The marker on the highest sample is an ordinary Altair layer, in the same coordinates.

Theme: Contours
Figure: Color schemes and contours, section 4
Data: Matplotlib's sample elevation model of the Jacksboro fault
"""

import altair as alt
import numpy as np
import pandas as pd

import twotone_vl as tt

heights = tt.read_table(tt.example_file("jacksboro_elevation_m.csv")).to_numpy()[::-1]
row, column = np.unravel_index(heights.argmax(), heights.shape)
summit = alt.Chart(pd.DataFrame({"x": [column], "y": [row]})).encode(x="x", y="y")

chart = tt.contours(
    heights, levels=[600], closed=True, heatmap=True, palette="moss", title="Above 600 m", value_title="Height (m)"
) + summit.mark_point(shape="triangle", size=140, fill="white", stroke="black", opacity=1)

"""How marching squares works

Each sample is at or above the isovalue (a filled dot) or below it. The high corners of a cell add up to its case: 1 for
the lower left, 2 for the lower right, 4 for the upper right and 8 for the upper left. The case says which edges the
contour crosses, and linear interpolation says where. In cases 5 and 10 the mean of the corners decides: a high mean
joins the high corners as an isthmus, and a low one leaves straits between them. This grid has all 16 cases.

Theme: Contours
Figure: Color schemes and contours, section 1.3
Data: made up
"""

import altair as alt
import numpy as np
import pandas as pd

import twotone_vl as tt

LEVEL, INK, RED = 5, "#24448f", "#ad302f"
grid = np.array(
    [
        [1, 2, 3, 2, 1, 2, 1, 2, 1],
        [2, 3, 9, 9, 2, 1, 6, 1, 2],
        [3, 9, 9, 9, 7, 2, 1, 7, 1],
        [3, 9, 9, 8, 9, 4, 2, 1, 2],
        [1, 3, 7, 3, 4, 9, 8, 3, 9],
        [1, 6, 2, 1, 2, 7, 7, 8, 4],
        [0, 1, 1, 1, 1, 2, 2, 1, 0],
    ]
)

rows, columns = np.indices(grid.shape)
dots = alt.Chart(pd.DataFrame({"x": columns.ravel(), "y": rows.ravel(), "value": grid.ravel()})).encode(x="x", y="y")
cases = tt.contour_cases(grid, levels=[LEVEL])
cells = alt.Chart(cases).encode(x="x", y="y")
middles = alt.Chart(cases.assign(x=cases["x"] + 0.5, y=cases["y"] + 0.5)).encode(x="x", y="y")
high = alt.when(alt.datum.value >= LEVEL)

chart = alt.layer(
    tt.contours(
        grid, levels=[LEVEL], palette=["#f6f4ee", "#a9dbe8"], line_color=INK, labels=False, legend=False, width=640
    ),
    cells.mark_rect(filled=False, stroke="#b9b9b9", strokeWidth=0.5).encode(x2="x2", y2="y2"),
    dots.mark_point(size=300, stroke=INK, strokeWidth=1, opacity=1).encode(
        fill=high.then(alt.value(INK)).otherwise(alt.value("white"))
    ),
    dots.mark_text().encode(text="value", color=high.then(alt.value("white")).otherwise(alt.value(INK))),
    middles.mark_text(fontSize=15, fontWeight="bold", color=RED).encode(text="case:Q"),
    middles.transform_filter("isValid(datum.saddle)").mark_text(dy=14, color=RED).encode(text="saddle:N"),
    title=alt.Title(f"Each cell's case at the isovalue {LEVEL}", anchor="start", offset=16),
).configure_axis(labels=False, ticks=False, domain=False, titleOpacity=0)

"""Four classic schemes on one landscape

The rainbow draws bright bands at cyan and yellow that are not in the ground. Blue, white and red suggest a meaningful
middle that heights do not have. Heat and gray keep the order. These are plain Altair charts with our scales.

Theme: Palettes
Figure: Color schemes and contours, section 2
Data: Matplotlib's sample of the Jacksboro fault
"""

import altair as alt
import pandas as pd

import twotone_vl as tt

grid = pd.read_csv(tt.example_file("jacksboro_elevation_m.csv"), header=None).iloc[::3, ::3]
heights = grid.stack().rename_axis(["y", "x"]).reset_index(name="height")
landscape = alt.Chart(heights, width=272, height=232).mark_rect()
landscape = landscape.encode(alt.X("x:O", axis=None), alt.Y("y:O", axis=None))
schemes = {
    "Rainbow": tt.palettes.rainbow(),
    "Blue, white, red": tt.palettes.blue_white_red(),
    "Heat": tt.palettes.heat(),
    "Grayscale": tt.palettes.grayscale(),
}
maps = [
    landscape.encode(alt.Color("height", scale=palette.scale(), title="Height (m)")).properties(title=title)
    for title, palette in schemes.items()
]
chart = alt.concat(*maps, columns=2).resolve_scale(color="independent")

"""One table in heat colors and two HSV ramps

Heat colors change hue, which needs a key. The paper's blue changes only in saturation and its red in value too, so
that more is simply stronger. The white shadow keeps the names readable on black cells and on pale ones.

Theme: Data images
Figure: Data images in HSV and LogLuv, figures 1 to 3
Data: US Statistical Abstract
"""

import altair as alt

import twotone_vl as tt

states = tt.read_table(tt.example_file("us_states_2009.csv")).drop(columns="fips")
palettes = {
    "Heat colors": tt.palettes.heat(),
    "Hue 222°, saturation 0.25 to 0.85": tt.palettes.hsv((222, 0.25, 1), (222, 0.85, 1)),
    "Hue 0°, and value falling to 0.8": tt.palettes.hsv((0, 0.25, 1), (0, 0.85, 0.8)),
}
plain = {"cell_labels": "names", "dendrograms": False, "scale": "rank", "width": 300, "height": 663}
chart = alt.hconcat(*(tt.data_image(states, palette=p, title=title, **plain) for title, p in palettes.items()))

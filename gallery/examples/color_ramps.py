"""Palettes from a few colors

Name two to four colors and get a sequential, diverging or cyclic ramp whose steps look equal. Categories get colors
that stay apart under color blindness.

Theme: Palettes
Figure: Color schemes and contours, sections 1.2 and 3.2
Data: none
"""

import altair as alt

import twotone_vl as tt

palettes = [
    tt.palettes.sequential(["lightyellow", "mediumseagreen", "midnightblue"], n=9),
    tt.palettes.diverging(["darkslategray", "cadetblue", "peru", "saddlebrown"], n=11),
    tt.palettes.cyclic(["navy", "crimson", "khaki", "teal"], n=12),
    tt.palettes.categorical(38),
]
chart = alt.concat(*(tt.palettes.check(palette).chart() for palette in palettes), columns=2, spacing=30)

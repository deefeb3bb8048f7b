"""Half of the range is not half of the lines

The brush in the curves view takes the upper half of the range of values in 1960, from 5 births up. The lines show
what the overlapping curves hide: that is about two thirds of all countries.

Theme: Color lines
Figure: Matković et al. (2007), figure 9
Data: World Bank, World Development Indicators
"""

import twotone_vl as tt

fertility = tt.read_table(tt.example_file("world_fertility.csv")).dropna(subset="1960")
chart = tt.color_lines(
    fertility,
    series="Country Name",
    sort=1960,
    brush_values=[5, 8.5],
    title="Five births or more in 1960",
    value_title="Births per woman",
)

"""A brush that survives sorting

The quarter of countries with the highest fertility in 1960 was brushed, and the
lines were then sorted by 2010. The brushed ones are now scattered over most of the order, from Costa Rica and
Iran at under two births to Niger at over seven. The split view closes them up.

Theme: Color lines
Figure: Matković et al. (2007), figures 5 and 8
Data: World Bank, World Development Indicators
"""

import twotone_vl as tt

fertility = tt.read_table(tt.example_file("world_fertility.csv")).dropna(subset=["1960", "2010"])
chart = tt.color_lines(
    fertility,
    series="Country Name",
    brush=[0.75, 1],
    brush_sort=1960,
    sort=2010,
    title="Where the highest fertility of 1960 went",
    value_title="Births per woman",
)

"""A brush that stays together

The quarter of countries with the highest fertility in 1990 is brushed, and the lines are sorted by 2010. Most
of the brushed lines stay near the bottom: 1990 tells much about 2010.

Theme: Color lines
Figure: Matković et al. (2007), figure 6
Data: World Bank, World Development Indicators
"""

import twotone_vl as tt

fertility = tt.read_table(tt.example_file("world_fertility.csv")).dropna(subset=["1990", "2010"])
chart = tt.color_lines(
    fertility,
    series="Country Name",
    brush=[0.75, 1],
    brush_sort=1990,
    sort=2010,
    title="Where the highest fertility of 1990 went",
    value_title="Births per woman",
)

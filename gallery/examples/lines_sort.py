"""Sorting lines at one x

Each country is a line, and they are sorted by their fertility in 1960. A click on the gray bar under the lines sorts
by another year. The countries that started low stayed low; those that started high have since parted ways.

Theme: Color lines
Figure: Matković et al. (2007), figures 2, 3 and 4a
Data: World Bank, World Development Indicators
"""

import twotone_vl as tt

fertility = tt.read_table(tt.example_file("world_fertility.csv")).dropna(subset="1960")
chart = tt.color_lines(
    fertility,
    series="Country Name",
    sort=1960,
    views="curves",
    split=False,
    title="Fertility since 1960",
    value_title="Births per woman",
)

"""Exact values for the chosen few

Some 190 countries are drawn as lines, with like ones together. The tenth with the highest fertility in 1980 is
brushed, and appears beneath as two-tone strips, whose values can be read. To read any other country, double-click the
lines to clear the brush, and type a part of its name.

Theme: Color lines
Data: World Bank, World Development Indicators
"""

import twotone_vl as tt

chart = tt.color_lines(
    tt.read_table(tt.example_file("world_fertility.csv")).dropna(subset=["1960", "2011"]),
    series="Country Name",
    sort="cluster",
    brush=[0.9, 1],
    brush_sort=1980,
    split="strips",
    search=True,
    title="What became of the highest fertility of 1980",
    value_title="Births per woman",
)

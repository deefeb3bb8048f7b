"""Hundreds of series in columns

Every country gets a strip and a name. Sorted by their latest value, the strips show when each country's fertility
fell, and how fast: compare Iran's sudden drop with India's long slide.

Theme: Strips
Figure: Saito et al. (2005), figure 2
Data: World Bank, World Development Indicators
"""

import twotone_vl as tt

fertility = tt.read_table(tt.example_file("world_fertility.csv")).dropna(subset="2011")
chart = tt.two_tone(
    fertility,
    series="Country Name",
    sort="last",
    title="Fertility since 1960",
    value_title="Births per woman",
)

"""Finding one series, and those like it

Which countries took the same path as yours? In cluster order, like strips are neighbors. Type part of a name, click
its strip to brush it, and empty the box: the strip stays lit among its neighbors.

Theme: Strips
Data: World Bank, World Development Indicators
"""

import twotone_vl as tt

fertility = tt.read_table(tt.example_file("world_fertility.csv")).dropna(subset=["1960", "2011"])
chart = tt.two_tone(
    fertility,
    series="Country Name",
    sort="cluster",
    search=True,
    controls=True,
    title="Fertility since 1960",
    value_title="Births per woman",
)

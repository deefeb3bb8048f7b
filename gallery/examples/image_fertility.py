"""One scale for all columns

Where all variables have one unit, they can share a scale and keep their order. Clustering brings together the
countries whose fertility fell at the same time.

Theme: Data images
Data: World Bank, World Development Indicators
"""

import twotone_vl as tt

fertility = tt.read_table(tt.example_file("world_fertility.csv")).dropna(subset="2011")
chart = tt.data_image(
    fertility,
    label="Country Name",
    columns=[str(year) for year in range(1960, 2012)],
    scale_by="all",
    sort_columns="input",
    groups=5,
    summary=False,
    title="Fertility since 1960",
    value_title="Births per woman",
)

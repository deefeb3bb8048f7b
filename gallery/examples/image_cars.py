"""Z-scores and side colors

The group of heavy cars with big engines is all American, although origin played no part in the clustering. Cars
with a missing figure are placed by the figures that they have.

Theme: Data images
Data: 1983 ASA Data Exposition, by way of vega_datasets
"""

from vega_datasets import local_data

import twotone_vl as tt

cars = tt.read_table(local_data.cars.filepath).drop(columns="Year").rename(columns=lambda name: name.replace("_", " "))
chart = tt.data_image(
    cars, label="Name", scale="zscore", groups=3, column_groups=2, width=435, title="406 cars of 1970 to 1982"
)

"""Delays by region

Destinations from New York are grouped by their longitude, and sorted by July's delay within each group. Of the 17
airports with the longest delays in July, 13 are in the East, which has 40 of the 69.

Theme: Color lines
Data: nycflights13 (CC0)
"""

import pandas as pd

import twotone_vl as tt

airports = tt.read_table(tt.example_file("nyc_arrival_delay_by_airport.csv"))
airports["region"] = pd.cut(airports.longitude, [-180, -104, -87, -60], labels=["West", "Middle", "East"])
chart = tt.color_lines(
    airports,
    series="airport",
    group_by="region",
    sort="Jul",
    split=False,
    title="Where July's delays were longest",
    value_title="Mean arrival delay (minutes)",
)

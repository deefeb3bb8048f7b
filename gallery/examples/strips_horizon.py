"""Horizon chart with a cursor

Employment by industry, as the change since January 2006. Construction and manufacturing had not recovered from 2008
by the end of 2015, while education and health hardly noticed it. Move the pointer to read all strips at once.

Theme: Interaction
Data: US Bureau of Labor Statistics, by way of vega_datasets
"""

from vega_datasets import local_data

import twotone_vl as tt

jobs = local_data.us_employment().set_index("month").loc[:, "mining_and_logging":"government"]
jobs = jobs.drop(columns=["trade_transportation_utilties", "durable_goods", "nondurable_goods"])  # subtotals and parts
jobs = jobs.rename(columns=lambda name: name.replace("_", " ").capitalize())
chart = tt.two_tone(
    (100 * jobs / jobs.iloc[0] - 100).round(1),
    style="horizon",
    levels=8,
    sort="last",
    reverse=True,
    strip_height=20,
    cursor=True,
    title="US jobs through the recession",
    value_title="Change since January 2006 (%)",
)

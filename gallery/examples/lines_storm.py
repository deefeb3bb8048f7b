"""A winter storm in 119 zones

Each line is a US zone's hourly demand for electricity, against its usual week. The storm of February 2021 stands out.
Drag down across some lines to pick them, or click the gray bar to sort by an hour.

Theme: Color lines
Data: US Energy Information Administration, cleaned by Ruggles, Farnham and Wongel (CC BY 4.0)
"""

import twotone_vl as tt

file = tt.example_file("us_hourly_demand_mw_2021.csv")
chart = tt.color_lines(
    tt.read_table(file).set_index("time_utc"),
    baseline="week",
    derive="percent",
    sort="cluster",
    levels=[-75, -30, -10, 0, 10, 30, 140],
    split=False,
    width=672,
    height=357,
)

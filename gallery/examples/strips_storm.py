"""Which zones did the storm hit?

A finished finding, with several tools at once. Each strip is the demand for electricity in a zone of the central US, as
the percent above its median for that weekday and hour. The chart opens zoomed to February, sorted by the mean during
the storm, and with the eight zones of the Texas grid brushed. Far West Texas is at the top: it averaged 56% under its
baseline, while most zones used more than usual. Click *only brushed* to compare the eight, or type `SWPP` to see their
neighbors to the north.

Theme: Interaction
Data: US Energy Information Administration, cleaned by Ruggles, Farnham and Wongel (CC BY 4.0)
"""

import twotone_vl as tt

demand = tt.read_table(tt.example_file("us_hourly_demand_mw_2021.csv")).set_index("time_utc")
storm = ["2021-02-15", "2021-02-19 23:00"]
chart = tt.two_tone(
    demand.filter(regex="ERCO|SWPP|MISO"),
    baseline="week",
    derive="percent",
    levels=[-75, -50, -25, 0, 25, 50, 75, 150],
    sort="mean",
    sort_range=storm,
    brush_series=[zone for zone in demand if zone.startswith("ERCO")],
    search=True,
    overview=["2021-02-04", "2021-02-28"],
    events=[{"start": storm[0], "end": storm[1], "label": "Winter storm"}],
    width=672,
    title="US electricity demand in early 2021",
)

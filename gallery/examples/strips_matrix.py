"""Travelling time between all stations

Each tooth is a wait for a train, shrinking as its departure nears. The colors are the whole time from turning up to
arriving, with a change of trains where that helps. Trips between the express stops at 96, 72, 42, 34 and 14 St and
Chambers St are lighter than their neighbours.

Theme: Layouts
Figure: Saito et al. (2005), figure 10
Data: MTA GTFS feed, December 2024
"""

import twotone_vl as tt
from gallery.timetable import travelling_times

stops = tt.read_table("gallery/data/nyc_subway_southbound.csv")
chart = tt.two_tone(
    travelling_times(stops, range(18 * 60, 24 * 60)),
    x="time",
    y="minutes",
    series=["from", "to"],
    layout="matrix",
    wrap="1h",
    title="A weekday evening on New York's southbound 1 and 2 trains",
    value_title="Wait and ride (minutes)",
)

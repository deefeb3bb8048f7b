"""Travelling time between all stations

Each tooth is a wait for a train, shrinking as its departure nears. The colors are the whole time from turning up to
arriving, with a change of trains where that helps. Trips between the express stops at 96, 72, 42, 34 and 14 St and
Chambers St are lighter than their neighbors.

Theme: Layouts
Figure: Saito et al. (2005), figure 10
Data: MTA GTFS feed, December 2024
"""

import numpy as np
import pandas as pd

import twotone_vl as tt


def travelling_times(stops, minutes):
    """For each pair of stations and each minute of turning up, the minutes until the earliest arrival.

    `stops` has a row for each train at each station of a one-way line: trip, station, station_order, arrival and
    departure. A passenger may change to any train that leaves no earlier than theirs arrived.
    """
    names = stops.groupby("station_order").station.first()
    arrivals, departures = (
        stops.assign(minute=pd.to_timedelta(stops[event]).dt.total_seconds() / 60)
        .pivot(index="station_order", columns="trip", values="minute")
        .to_numpy()
        for event in ("arrival", "departure")
    )
    start, tables = np.array(minutes, dtype=float), []
    for origin in range(len(names) - 1):
        aboard = departures[origin] >= start[:, None]  # by minute and train: whether it can have been boarded
        for stop in range(origin + 1, len(names)):
            earliest = np.where(aboard & ~np.isnan(arrivals[stop]), arrivals[stop], np.inf).min(axis=1)
            aboard |= departures[stop] >= earliest[:, None]
            pair = {"from": names.iloc[origin], "to": names.iloc[stop]}
            tables.append(pd.DataFrame({**pair, "time": pd.to_timedelta(start, "min"), "minutes": earliest - start}))
    return pd.concat(tables, ignore_index=True)


stops = tt.read_table(tt.example_file("nyc_subway_southbound.csv"))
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

"""Actual travelling time (Saito et al. 2005, section 4.2): from turning up at a station to arriving at another."""

import numpy as np
import pandas as pd


def travelling_times(stops: pd.DataFrame, minutes: range) -> pd.DataFrame:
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

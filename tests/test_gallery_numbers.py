"""The numbers that the computed examples rest on."""

import runpy

import pandas as pd
import pytest


def test_travelling_times_against_brute_force(gallery_data):
    travelling_times = runpy.run_path(str(gallery_data.parent / "examples/strips_matrix.py"))["travelling_times"]
    stops = pd.read_csv(gallery_data / "nyc_subway_southbound.csv")
    stops[["arrival", "departure"]] = stops[["arrival", "departure"]].apply(pd.to_timedelta)
    rides = sorted(
        (board.departure, leave.arrival, board.station, leave.station)
        for _, trip in stops[stops.departure.between("07:30:00", "10:00:00")].groupby("trip")
        for board in trip.itertuples()
        for leave in trip.itertuples()
        if board.station_order < leave.station_order
    )
    found = travelling_times(stops, range(480, 500, 3))
    assert len(found) == 7 * 18 * 17 / 2
    for (origin, time), group in found.groupby(["from", "time"]):
        best = {origin: time}
        for departure, arrival, here, there in rides:  # every ride that can be caught, in order of departure
            if here in best and best[here] <= departure:
                best[there] = min(arrival, best.get(there, arrival))
        assert group.minutes.tolist() == [(best[to] - time).total_seconds() / 60 for to in group.to]
    local = travelling_times(stops[stops.service == 1], range(480, 500, 3))
    assert (found.minutes < local.minutes)[(found["from"] == "79 St") & (found.to == "Chambers St")].any()


def test_3x_plus_1(gallery_data):
    paths = runpy.run_path(str(gallery_data.parent / "examples/strips_collatz.py"))["paths"].groupby("start")
    assert paths.ngroups == 255 and paths.term.max()[27] == 9232
    assert paths.step.max()[[7, 27, 145, 147, 343, 345, 347]].tolist() == [16, 111, 116, 116, 125, 125, 125]


def test_the_usual_bezier_arc(gallery_data):
    errors = runpy.run_path(str(gallery_data.parent / "examples/strips_bezier.py"))["arcs"].groupby("handle").error
    assert errors.max()["0.5523"] == pytest.approx(2.7253, abs=0.01) and errors.min()["0.5523"] > -1e-9

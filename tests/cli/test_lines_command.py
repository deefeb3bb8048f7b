import json

import pandas as pd

from tests.pictures import Picture


def test_a_chart_and_its_table(run, gallery_data, tmp_path):
    file = gallery_data / "nyc_arrival_delay_by_airport.csv"
    flags = ["--attributes", "latitude,longitude", "--sort", "latitude", "--brush", "0.75,1", "--brush-sort", "Jul"]
    assert run("lines", file, *flags, "--views", "scatter,histogram", "--no-split", "-o", "out.json").exit_code == 0
    texts = Picture(json.loads((tmp_path / "out.json").read_text())).texts()
    assert {"17 of 69 lines brushed (24.6%)", "Sorted by latitude, lowest at the top", "Lines by latitude"} <= set(
        texts
    )
    assert run("lines", file, *flags, "-o", "out.csv").exit_code == 0
    table, frame = pd.read_csv(tmp_path / "out.csv"), pd.read_csv(file)
    assert table.sort_values("rank").series.unique().tolist() == frame.sort_values("latitude").airport.tolist()
    assert set(table[table.brushed].series) == set(frame.nlargest(17, "Jul").airport)


def test_a_year_outside_the_data(run, gallery_data):
    result = run("lines", gallery_data / "world_fertility.csv", "--sort", "2050")
    assert result.exit_code == 2 and "from 1960 to 2011" in result.stderr

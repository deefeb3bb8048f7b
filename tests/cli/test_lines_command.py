import json

import pandas as pd
import pytest

import twotone_vl as tt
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


def test_strips_search_and_groups_as_flags_and_in_a_spec(run, tmp_path):
    (tmp_path / "in.csv").write_text("town,zone,Jan,Feb\na,south,1,2\nb,north,9,3\nc,north,4,5\n")
    flags = ["--series", "town", "--group-by", "zone", "--sort", "Jan", "--brush", "0,0.7"]
    assert run("lines", "in.csv", *flags, "--split", "strips", "--search", "-o", "out.json").exit_code == 0
    mark = {"type": "colorlines", "sort": "Jan", "brush": [0, 0.7], "split": "strips", "search": True}
    encoding = {"series": {"field": "town"}, "group_by": {"field": "zone"}}
    in_spec = tt.from_spec({"data": {"url": "in.csv"}, "mark": mark, "encoding": encoding}).to_dict()
    for spec in (json.loads((tmp_path / "out.json").read_text()), in_spec):
        texts = [str(item["text"]) for item in sorted(Picture(spec).items("text"), key=lambda item: item["y"])]
        rows = [text for text in texts if text in ("a", "b", "c", "north", "south") or "halfway" in text]
        assert rows[:5] + rows[6:] == ["north", "c", "b", "south", "a", "north", "c", "south", "a"]
        assert "halfway" in rows[5] and '"input": "search"' in json.dumps(spec)
    assert run("lines", "in.csv", *flags, "-o", "out.csv").exit_code == 0
    table = pd.read_csv(tmp_path / "out.csv").query("x == 'Jan'")
    assert table[["zone", "rank", "brushed"]].values.tolist() == [
        ["south", 2, True],
        ["north", 1, False],
        ["north", 0, True],
    ]


@pytest.mark.parametrize("command", ["strips", "lines"])
def test_a_chart_opens_searched_and_zoomed(run, gallery_data, tmp_path, command):
    flags = ["--search", "guinea", "--overview", "1981,1989", "--series", "Country Name", "-o", "out.json"]
    assert run(command, *flags, gallery_data / "world_fertility.csv").exit_code == 0
    picture = Picture(json.loads((tmp_path / "out.json").read_text()))
    countries = set(pd.read_csv(gallery_data / "world_fertility.csv")["Country Name"])
    assert countries & set(picture.texts()) == {"Guinea", "Guinea-Bissau", "Equatorial Guinea", "Papua New Guinea"}
    assert {"1982", "1984", "1988"} <= set(picture.texts("axis-label"))

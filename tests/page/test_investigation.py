"""The link at the end of the manual's investigation."""

import re
from pathlib import Path

import pytest

from tests.page.reader import Reader

TEXT = (Path(__file__).parents[2] / "docs/investigation.md").read_text(encoding="utf-8")


@pytest.mark.slow
def test_the_link_shows_the_finding(open_chart, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(re.findall(r"```python\n(.*?)```", TEXT, re.DOTALL)), names := {})
    file, fragment = re.findall(r"```text\n(.*)#(.*)", TEXT)[-1]
    page = Reader(open_chart(tmp_path / file))
    page.page.goto("about:blank")
    page.page.goto(f"{(tmp_path / file).as_uri()}#{fragment}")
    page.settle()

    order = "Sorted by the mean from 2021-02-15 00:00 to 2021-02-20 00:00, lowest at the top"
    assert order in page.chart.labels("mark") and order in page.status.inner_text()
    demand = names["demand"]
    usual = demand.groupby([demand.index.day_of_week, demand.index.hour]).transform("median")
    storm = (100 * (demand / usual - 1))["2021-02-15":"2021-02-19"].mean().sort_values()
    assert page.order(demand.columns) == storm.index.tolist()
    texas = [zone for zone in storm.index if zone.startswith("ERCO")]
    assert page.brushed.all_inner_texts() == texas and len(texas) == 8
    assert texas[0] == storm.index[0] == "ERCO-FWES" and len(set(texas) & set(storm.index[-15:])) > 4

"""Long names are shortened where they do not differ."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import twotone_vl as tt
from tests.pictures import Picture
from twotone_vl.charts.guides.labels import fit_labels
from twotone_vl.charts.vega.text import text_width

PATTERN = 'http_requests_total{{cluster="production-eu-west", pod="{}", status="{}"}}'
PODS = [PATTERN.format(f"api-{i}", 200) for i in (1, 2, 3)]
LONG = "Mean concentration of nitrogen dioxide at the "


@pytest.mark.parametrize(
    ("names", "labels", "note"),
    [
        (["sensor 1", "sensor 2"], ["sensor 1", "sensor 2"], ""),
        (PODS, ["api-1", "api-2", "api-3"], PATTERN.format("…", 200)),
        ([PODS[0], PATTERN.format("db", 500)], ["api-1, 200", "db, 500"], PATTERN.format("…", "…")),
        ([f"{LONG}harbor", f"{LONG}hill"], ["harbor", "hill"], f"{LONG}…"),
    ],
)
def test_what_all_share_is_said_once(names, labels, note):
    fitted = fit_labels(names, None)
    assert (list(map(fitted.of, names)), fitted.note) == (labels, note)


def test_names_that_only_some_share_keep_what_tells_them_apart():
    names = [f"{LONG}harbor", f"{LONG}hill", "Ozone"]
    harbor, hill, ozone = map(fit_labels(names, None).of, names)
    assert harbor.startswith("Mean") and harbor.endswith("…harbor") and hill.endswith("…hill") and ozone == "Ozone"


@given(
    st.lists(st.lists(st.sampled_from(["alpha", "alphabet", " ", "/", "7", "W" * 20]), max_size=12).map("".join)),
    st.integers(60, 200),
)
def test_labels_fit_and_stay_distinct(names, limit):
    labels = set(map(fit_labels(names, limit).of, names))
    assert len(labels) == len(set(names)) and all(text_width(label) <= limit + 10 for label in labels)


@pytest.mark.parametrize("builder", [tt.two_tone, tt.color_lines, tt.data_image])
def test_the_axis_shows_labels_for_the_full_names(builder):
    frame = pd.DataFrame(np.arange(12.0).reshape(3, 4) % 5, columns=["Jan", "Feb", "Mar", "Apr"]).assign(name=PODS)
    chart = builder(frame, **{"label" if builder is tt.data_image else "series": "name"}, legend=False)
    picture = Picture(chart)
    assert {"api-1", "api-2", "api-3"} <= set(picture.texts("axis-label"))
    assert sum("production" in text for text in picture.texts()) == 1
    assert PODS[0].replace('"', "") in chart.to_json().replace("\\", "").replace('"', "")

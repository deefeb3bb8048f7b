import gc
import os
from contextlib import closing
from pathlib import Path

import altair as alt
import pandas as pd
import pytest
from hypothesis import settings

from tests.chromium import launch
from tests.pages import Pages
from tests.validation import validate

ROOT = Path(__file__).parent.parent

settings.register_profile("quick", max_examples=40, derandomize=True, deadline=None, database=None)
settings.load_profile("quick")

alt.SchemaBase.validate = classmethod(validate)


def pytest_collection_finish():
    """Spare the garbage collector its walks through all that has been imported."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session")
def gallery_data():
    return ROOT / "gallery/data"


@pytest.fixture(scope="session")
def reference_data():
    """Data that may not be redistributed, so it is not part of the repository."""
    folder = Path(os.environ.get("TWOTONE_REFERENCE_DATA", ROOT.parent / "shared/data/reference"))
    if not folder.is_dir():
        pytest.skip("the reference data is absent; set TWOTONE_REFERENCE_DATA to its folder")
    return folder


@pytest.fixture
def weather(gallery_data):
    return pd.read_csv(gallery_data / "nyc_weather_hourly_2013.csv", parse_dates=["time"])


@pytest.fixture(scope="module")
def browser():
    yield from launch()


@pytest.fixture
def open_chart(browser, tmp_path):
    """Open a chart or a saved page. The test fails if the page logs a warning or uses the network."""
    with closing(Pages(browser, tmp_path)) as pages:
        yield pages.open

from contextlib import closing

import pytest

from tests.chromium import launch
from tests.pages import Pages, save_in_a_host


@pytest.fixture(scope="package")
def browser():
    """One browser for all the files of this folder."""
    yield from launch()


@pytest.fixture
def open_chart(browser, tmp_path):
    """These tests are of charts alone, as any host shows them. Those of saved pages are in tests/page."""
    with closing(Pages(browser, tmp_path, save_in_a_host)) as pages:
        yield pages.open

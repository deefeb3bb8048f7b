import pytest

from tests.chromium import launch


@pytest.fixture(scope="package")
def browser():
    """One browser for all the files of this folder."""
    yield from launch()

"""Firefox and WebKit, driven by Selenium. `make test-browsers` installs them, and gives WebKit a display."""

import shutil
import warnings
from pathlib import Path

import pytest
from selenium import webdriver

BUILT_DRIVER = Path(__file__).parents[2] / "build/geckodriver/bin/geckodriver"


def firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location = shutil.which("firefox-esr") or shutil.which("firefox")
    options.add_argument("-headless")
    return webdriver.Firefox(options, webdriver.FirefoxService(shutil.which("geckodriver") or str(BUILT_DRIVER)))


def webkit():
    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(max(Path("/usr/lib").glob("*/webkit*gtk-*/MiniBrowser")))
    options.add_argument("--automation")
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # of Selenium's own call
        return webdriver.WebKitGTK(options, webdriver.WebKitGTKService(shutil.which("WebKitWebDriver")))


@pytest.fixture(scope="session", params=[firefox, webkit])
def driver(request):
    with request.param() as driver:
        driver.set_window_size(1250, 950)
        driver.set_script_timeout(120)
        yield driver

"""`explore` in real JupyterLab and marimo, with real pointer events and no network."""

import json
import textwrap

import duckdb
import numpy as np
import pytest
from playwright.sync_api import expect

from tests.pictures import decode

ROWS = 2_000_000
WRITE = f"COPY (SELECT i, i AS number FROM range({ROWS}) AS t(i)) TO '{{}}'"
# A query sleeps while the file "slow" is there.
SHOW = """
import pathlib, time, duckdb, twotone_vl as tt

def _late(value: int) -> int:
    while pathlib.Path("slow").exists():
        pathlib.Path("started").touch()
        time.sleep(0.05)
    return value

duckdb.create_function("late", _late, type="arrow")

def rows(sign):
    return duckdb.sql(f"SELECT i, late(number) * {sign} AS v FROM 'rows.parquet'")

widget = tt.explore(rows(1), x="i", y="v", strip_height=40, value_format="d")
"""


def open_jupyterlab(serve, page, folder):
    button = "import ipywidgets\nfeed = ipywidgets.Button(description='Feed')\n"
    button += "feed.on_click(lambda _: widget.update(rows(-1)))\nfeed"
    cells = [
        {"cell_type": "code", "id": f"c{i}", "source": code, "metadata": {}, "outputs": [], "execution_count": None}
        for i, code in enumerate([SHOW + "widget", button])
    ]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    (folder / "a.ipynb").write_text(
        json.dumps({"cells": cells, "metadata": kernel, "nbformat": 4, "nbformat_minor": 5})
    )
    address = serve(
        *("jupyterlab", "--no-browser", "--allow-root", "--ip={host}", "--port={port}", "--expose-app-in-browser"),
        *("--IdentityProvider.token=test", "--LabApp.news_url=None", "--LabApp.extension_manager=readonly"),
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    )
    page.goto(f"{address}/lab/tree/a.ipynb?token=test")
    page.get_by_text("| Idle").wait_for()
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")


def open_marimo(serve, page, folder):
    cells = [
        ("", SHOW + "widget\nreturn rows, widget"),
        (
            "rows, widget",
            "import marimo as mo\nfeed = mo.ui.button(label='Feed', on_click=lambda _: widget.update(rows(-1)))\nfeed",
        ),
    ]
    text = "".join(f"@app.cell\ndef _({names}):\n{textwrap.indent(code.strip(), '    ')}\n\n" for names, code in cells)
    (folder / "app.py").write_text(f"import marimo\n\napp = marimo.App(width='full')\n\n{text}")
    page.goto(serve("marimo", "run", "app.py", "--headless", "--no-token", "--host={host}", "--port={port}"))


class Widget:
    """The widget on a page. Each sample's value is its x, so a tooltip says both what is there and how exact it is."""

    def __init__(self, page):
        self.page, self.root = page, page.locator(".twotone-explore")
        self.status = self.root.get_by_role("status")
        self.settle()
        self.root.scroll_into_view_if_needed()
        box, pixels = self.root.locator("canvas.marks").bounding_box(), self.pixels().astype(int)
        colored = np.ptp(pixels[..., :3], axis=2) > 8
        rows = np.flatnonzero(colored.sum(axis=1) > 600)
        self.left, self.y = box["x"] + int(colored[rows[0]].argmax()), box["y"] + float(rows.mean())

    def settle(self):
        expect(self.root).to_have_attribute("aria-busy", "false", timeout=120_000)

    def pixels(self):
        return decode(self.root.locator("canvas.marks").screenshot())

    def wheel(self, x, distance):
        self.page.mouse.move(self.left + x, self.y)
        self.page.mouse.wheel(0, distance)
        expect(self.status).to_have_text("Loading…")

    def tooltip(self, x):
        self.settle()
        for nudge in (2, 1, 0):
            self.page.mouse.move(self.left + x, self.y + nudge)
        return self.page.locator("#vg-tooltip-element.visible .value").all_text_contents()


@pytest.mark.parametrize("open_host", [open_jupyterlab, open_marimo])
def test_explore(open_host, serve, page, tmp_path):
    duckdb.sql(WRITE.format(file := tmp_path / "rows.parquet"))
    open_host(serve, page, tmp_path)
    widget = Widget(page)
    assert widget.tooltip(400.5)[0] == "1000000 to 1002499"
    page.screenshot(path=tmp_path / "whole.png")

    # The wheel zooms about the pointer, down to single samples. 150 pixels of it halve the view.
    widget.wheel(200, -150 * 17)
    x, value = widget.tooltip(200)
    assert x == value and abs(int(x) - 500_000) <= 2500
    assert int(widget.tooltip(725)[0]) - int(x) in (10, 11)  # of 2,000,000 / 2**17 = 15.3 samples
    page.screenshot(path=tmp_path / "samples.png")

    # A drag takes the sample along.
    page.mouse.move(widget.left + 200, widget.y)
    page.mouse.down()
    page.mouse.move(widget.left + 600, widget.y, steps=5)
    page.mouse.up()
    assert widget.tooltip(600) == [x, x]

    # New data comes in the same view.
    page.get_by_role("button", name="Feed").click()
    for _ in range(100):
        if widget.tooltip(600) != [x, x]:
            break
        page.wait_for_timeout(200)
    assert widget.tooltip(600) == [x, f"−{x}"]

    # An engine's error is shown, and the picture stays.
    page.mouse.move(0, 0)
    before, moved = widget.pixels(), file.rename(tmp_path / "moved")
    widget.root.get_by_role("button", name="Zoom out").click()
    expect(widget.status).to_contain_text("rows.parquet", timeout=60_000)
    assert np.array_equal(widget.pixels(), before)
    page.screenshot(path=tmp_path / "error.png")
    moved.rename(file)

    # While a slow query runs, the user moves on. The last gesture wins.
    (slow := tmp_path / "slow").touch()
    widget.wheel(400, 150 * 8)
    for _ in range(300):
        if (tmp_path / "started").exists():
            break
        page.wait_for_timeout(100)
    assert (tmp_path / "started").exists()
    page.screenshot(path=tmp_path / "waiting.png")
    page.mouse.dblclick(widget.left + 400, widget.y)
    page.wait_for_timeout(300)
    slow.unlink()
    assert widget.tooltip(400.5)[0] == "1000000 to 1002499"
    expect(widget.status).to_contain_text("Scroll to zoom")

"""Real hosts, such as JupyterLab and marimo, served on 127.0.0.1 and driven in Chromium. Run `make test-hosts`."""

import os
import re
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
HOST = "127.0.0.1"


def _free_port():
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        return probe.getsockname()[1]


def _wait_for(server, port, log):
    deadline = time.monotonic() + 120
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex((HOST, port)) == 0:
                return
        time.sleep(0.2)
    pytest.fail(f"The host did not start:\n{log.read_text()}")


@pytest.fixture
def serve(tmp_path):
    """Start `python -m *arguments` in `tmp_path`, which is also its home, and return its address.

    `{host}` and `{port}` in an argument are filled in. What the host prints is in `tmp_path / "host.log"`.
    """
    servers = []

    def serve(*arguments):
        port, log = _free_port(), tmp_path / "host.log"
        command = [sys.executable, "-m", *(str(each).format(host=HOST, port=port) for each in arguments)]
        environment = os.environ | {"HOME": str(tmp_path), "PYTHONPATH": str(ROOT)}
        environment["MARIMO_SERVER_SKIP_UPDATE_CHECK"] = "1"
        with log.open("ab") as output:
            servers.append(
                subprocess.Popen(
                    command, cwd=tmp_path, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output
                )
            )
        _wait_for(servers[-1], port, log)
        return f"http://{HOST}:{port}"

    yield serve
    for server in servers:
        server.terminate()
        try:
            server.wait(15)
        except subprocess.TimeoutExpired:
            server.kill()
            server.wait()


@pytest.fixture
def page(browser):
    """A Playwright page that can reach the host and nothing else."""
    context = browser.new_context(viewport={"width": 1400, "height": 1000})
    context.set_default_timeout(90_000)
    context.route(re.compile(rf"^https?://(?!{re.escape(HOST)}:)"), lambda route: route.abort())
    yield context.new_page()
    context.close()

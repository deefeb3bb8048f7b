"""A switch that may take a value leaves the file alone."""

from collections.abc import Sequence
from typing import Any

import click
import pytest

from twotone_vl.cli.flags import SwitchCommand, flags_of, values_of


def builder(data, *, search: bool | str = False, overview: bool | Sequence[Any] = False, title: str | None = None):
    """Draw.

    Parameters
    ----------
    search, overview, title
        An option.
    """


@pytest.mark.parametrize(
    ("words", "options"),
    [
        ("--search f.csv", {"search": True}),
        ("f.csv --search --no-overview", {"search": True, "overview": False}),
        ("--search 007 f.csv", {"search": "007"}),
        ("f.csv --search=a,b --overview -2,3.5", {"search": "a,b", "overview": [-2, 3.5]}),
        ("--overview f.csv --search oak", {"search": "oak", "overview": True}),
        (
            "--title --search f.csv --overview-range 2020-01-01,",
            {"title": "--search", "overview": ["2020-01-01", None]},
        ),
    ],
)
def test_the_value_or_the_file(tmp_path, monkeypatch, words, options):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "f.csv").touch()
    command = SwitchCommand("draw", params=[click.Argument(["file"]), *flags_of(builder)])
    flags = command.make_context("draw", words.split()).params
    assert flags["file"] == "f.csv" and values_of(builder, flags) == options

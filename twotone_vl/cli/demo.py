"""`twotone-vl demo`."""

from pathlib import Path
from typing import Any

import click
from vega_datasets import local_data

from twotone_vl.charts.strips.builder import two_tone
from twotone_vl.cli import COMMANDS
from twotone_vl.cli.output import output_flags, write_chart


@click.command("demo", help=COMMANDS["demo"], params=output_flags("demo.html", table=False))
def command(output: Path | None, **flags: Any) -> None:
    chart = two_tone(
        local_data.seattle_temps(),
        x="date",
        y="temp",
        wrap="week",
        title="A year in Seattle, hour by hour (data: NOAA)",
        value_title="Temperature (°F)",
    )
    write_chart(chart, output or Path("demo.html"), flags, series=True)

"""`twotone-vl render`."""

from pathlib import Path
from typing import Any

import click

from twotone_vl.cli import COMMANDS
from twotone_vl.cli.output import check_target, default_output, output_flags, write_chart
from twotone_vl.spec import expand_spec


@click.command("render", help=COMMANDS["render"], params=output_flags("SPEC's name with .html", table=False))
@click.argument("spec", type=click.Path(path_type=Path, allow_dash=True))
def command(spec: Path, output: Path | None, **flags: Any) -> None:
    output = output or default_output(spec)
    check_target(output, [spec])
    chart, files = expand_spec(spec)
    check_target(output, files)
    write_chart(chart, output, flags)

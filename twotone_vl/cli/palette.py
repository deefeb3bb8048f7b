"""`twotone-vl palette`."""

import re
from pathlib import Path
from typing import Any

import click

from twotone_vl.cli.flags import flags_of, values_of, warn_of_flags
from twotone_vl.cli.output import check_target, output_flags, write_chart
from twotone_vl.color.named import MAKERS
from twotone_vl.color.ramps import RAMPS
from twotone_vl.export import save
from twotone_vl.options import options_of
from twotone_vl.palettes import check

_COMMA = re.compile(r",(?![^(]*\))")  # not one inside rgb(...) or hsv(...)
_HELP = f"""Check a palette and preview it. The exit status is 1 if it breaks a rule.

PALETTE is CSS colors, a Vega scheme, one of our ramps ({", ".join(RAMPS)}), or a palette function
({", ".join(MAKERS)}) with any arguments, as in 'categorical(12)'."""


def _run(palette: tuple[str, ...], output: Path | None, colors: bool, **flags: Any) -> None:
    if output:
        check_target(output, [])
    else:
        warn_of_flags(flags, options_of(save), "without -o")
    items = [item.strip() for text in palette for item in _COMMA.split(text) if item.strip()]
    report = check(items[0] if len(items) == 1 else items, **values_of(check, flags))
    click.echo(report, err=colors)
    if colors:
        click.echo(",".join(report.palette))
    if output:
        write_chart(report.chart(), output, flags)
    click.get_current_context().exit(0 if report.passed else 1)


command = click.Command(
    "palette",
    callback=_run,
    help=_HELP,
    params=[
        click.Argument(["palette"], nargs=-1, required=True),
        *flags_of(check),
        click.Option(["--colors"], is_flag=True, help="Print the colors, and send the report to standard error."),
        *output_flags("no preview", table=False),
    ],
)

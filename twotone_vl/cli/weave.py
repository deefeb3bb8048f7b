"""`twotone-vl weave`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

from twotone_vl.charts.weave.builder import weave
from twotone_vl.cli.chart_command import LISTS
from twotone_vl.cli.flags import TopicCommand, flags_of, values_of, warn_of_flags
from twotone_vl.cli.opening import is_netcdf, opened, reading_flags
from twotone_vl.cli.output import check_target, output_flags, write_chart
from twotone_vl.errors import TwoToneError
from twotone_vl.files import read_table
from twotone_vl.options import as_list, options_of

_HELP = f"""Weave two to six variables over a map or a grid, each in a hue of its own.

SHAPES is GeoJSON or TopoJSON, and TABLE has a row for each region; without it, the variables are properties of the
shapes. For a grid, give one long table with --x and --y, or NetCDF.

{LISTS} Give a dict as NAME=VALUE, once for each name."""


def _run(shapes: Path, table: Path | None, output: Path | None, **flags: Any) -> None:
    is_grid = bool(flags["x"] or flags["y"]) or is_netcdf(shapes)
    if is_grid and table:
        raise TwoToneError("x= and y= are for a grid, which has no shapes. Give only its table.")
    source = table or shapes
    output = output or Path("chart.html" if str(source) == "-" else f"{source.stem}.html")
    texture = values_of(weave, flags).get("texture")
    images = [Path(str(name)) for name in (texture.values() if isinstance(texture, Mapping) else as_list(texture))]
    check_target(output, [shapes, source, *images])
    if table or is_grid:
        with opened(source, flags) as read:
            chart = weave(None if is_grid else shapes, read.data, **values_of(weave, flags, read.names))
    else:
        warn_of_flags(flags, [*options_of(read_table), "select"], "without a table")
        chart = weave(shapes, None, **values_of(weave, flags))
    write_chart(chart, output, flags)


_PATH = click.Path(path_type=Path, allow_dash=True)
command = TopicCommand(
    "weave",
    callback=_run,
    help=_HELP,
    params=[
        click.Argument(["shapes"], type=_PATH),
        click.Argument(["table"], type=_PATH, required=False),
        *flags_of(weave),
        *reading_flags(),
        *output_flags("the table's name with .html, in this folder", table=False),
    ],
)

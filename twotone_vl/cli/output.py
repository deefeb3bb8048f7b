"""The output file of a command."""

import os
import sys
from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import Any

import click
import pandas as pd

from twotone_vl.cli.flags import flags_of, values_of, warn_of_flags
from twotone_vl.errors import TwoToneError
from twotone_vl.export import FORMATS, check_output, save, write_whole
from twotone_vl.export.page import fit_window
from twotone_vl.options import options_of


def output_flags(default: str, *, table: bool) -> list[click.Parameter]:
    """-o and the options of `save`."""
    formats = ", ".join(FORMATS) + (", or .csv for the tidy table" if table else "")
    text = f"The file to write: {formats}. [default: {default}]"
    saving = [flag for flag in flags_of(save) if flag.name != "format"]  # -o names the format
    return [click.Option(["-o", "--output"], type=click.Path(path_type=Path), help=text), *saving]


def default_output(source: Path) -> Path:
    return Path("chart.html" if str(source) == "-" else f"{source.stem}.html")


def check_target(output: Path, inputs: Iterable[Path], formats: tuple[str, ...] = FORMATS) -> str:
    """Before any work is done, check that the output can be written and is no input. Returns its extension."""
    suffix = check_output(output, formats)
    if output.exists() and any(_same_file(path, output) for path in inputs):
        raise TwoToneError(f"{str(output)!r} is an input, and would be overwritten. Give -o another name.")
    return suffix


def _same_file(source: Path, output: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(sys.stdin.fileno()) if str(source) == "-" else source.stat(), output.stat())
    except (OSError, ValueError):  # no such file, or standard input is not one
        return False


def warn_unused_flags(flags: dict[str, Any], chart: Callable[..., Any], used: Collection[str], output: Path) -> None:
    """Warn of the flags of `chart` and of `save` that are not `used` by the function that makes the output."""
    names = [name for name in (*options_of(chart), *options_of(save)) if name not in used]
    warn_of_flags(flags, names, f"on a {output.suffix} file")


def write_chart(chart: Any, output: Path, flags: dict[str, Any], *, series: bool = False) -> None:
    """Save a chart. Unless --width is given, a page fits its window, where rows of `series` can be narrowed."""
    if output.suffix.lower() == ".html" and not flags.get("width"):
        chart = fit_window(chart, narrow=series)
    save(chart, output, **values_of(save, {**flags, "format": None}))
    click.echo(f"Wrote {output}", err=True)


def write_table(table: pd.DataFrame, output: Path) -> None:
    """Write CSV in which no text can run as a spreadsheet formula."""
    table = table.apply(lambda column: column.map(_defused) if column.dtype.kind == "O" else column)
    write_whole(output, table.rename(columns=_defused).to_csv(index=False, lineterminator="\r\n").encode())
    click.echo(f"Wrote {output}", err=True)


def _defused(cell: Any) -> Any:
    formula = isinstance(cell, str) and cell.lstrip(" ").startswith(tuple("=+-@\t\r\n"))
    return f"'{cell}" if formula else cell

"""The command of any builder that takes one table."""

import inspect
import shlex
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click
import pandas as pd

from twotone_vl.cli.flags import flags_of, values_of
from twotone_vl.cli.output import check_target, default_output, output_flags, write_chart, write_table
from twotone_vl.cli.progress import progress
from twotone_vl.data.fields import POSITION, VALUE, read_field
from twotone_vl.export import FORMATS
from twotone_vl.files import read_table
from twotone_vl.files.scan import scan
from twotone_vl.options import as_list, options_of

LISTS = "Give a list with commas (a,b,c) or by repeating its flag."


def chart_command(
    name: str,
    builder: Callable[..., Any],
    table: Callable[..., pd.DataFrame] | None = None,
    guess: Callable[[pd.DataFrame, dict[str, Any]], dict[str, Any]] | None = None,
) -> click.Command:
    """A command with the builder's options as flags. `guess` supplies column options that were left out."""

    def run(file: Path, output: Path | None, **flags: Any) -> None:
        output = output or default_output(file)
        suffix = check_target(output, [file], (*FORMATS, ".csv") if table else FORMATS)
        reading = values_of(read_table, flags)
        big = scan(file, reading) if {"series", "aggregate"} <= options_of(builder).keys() else None
        head = big.head if big else read_table(file, **reading)
        options = values_of(builder, flags, [str(column) for column in head.columns])
        if guess and (guessed := guess(head, _as_columns(options, builder, head))):
            spelled = (f"--{key} {shlex.quote(str(v))}" for key, value in guessed.items() for v in as_list(value))
            click.echo(f"Using {' '.join(spelled)}", err=True)
            options |= guessed
        make = table if table and suffix == ".csv" else builder
        with progress(big, file.name):
            made = make(
                big.relation if big else head, **{key: options[key] for key in options_of(make) if key in options}
            )
        if make is builder:
            write_chart(made, output, flags)
        else:
            write_table(made, output)

    file = click.Argument(["file"], type=click.Path(path_type=Path, allow_dash=True))
    outputs = output_flags("FILE's name with .html, in this folder", table=table is not None)
    summary = (inspect.getdoc(builder) or "").partition("\n")[0]
    params = [file, *flags_of(builder), *flags_of(read_table), *outputs]
    return click.Command(name, callback=run, params=params, help=f"{summary}\n\n{LISTS}")


def _as_columns(options: dict[str, Any], builder: Callable[..., Any], head: pd.DataFrame) -> dict[str, Any]:
    """The options with each shorthand as its column, for guessing. One that combines rows counts as an aggregate."""
    plain = dict(options)
    for name, given in options.items():
        if options_of(builder)[name].names_columns:
            fields = [read_field(item, head, name, POSITION | VALUE) for item in as_list(given)]
            plain[name] = [field.column for field in fields] if isinstance(given, list) else fields[0].column
            if any(field.aggregate or field.time_unit for field in fields):
                plain.setdefault("aggregate", "mean")
    return plain

"""The command of any builder that takes one table."""

import inspect
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

import click
import pandas as pd

from twotone_vl.cli.auto_scale import on_choice, wants_auto
from twotone_vl.cli.flags import SwitchCommand, as_flags, flags_of, spelled, values_of
from twotone_vl.cli.guess import Guess
from twotone_vl.cli.opening import opened, reading_flags
from twotone_vl.cli.output import (
    check_target,
    default_output,
    output_flags,
    warn_unused_flags,
    write_chart,
    write_table,
)
from twotone_vl.cli.progress import progress
from twotone_vl.cli.repairs import after_guessing, before_guessing, with_quantities_apart
from twotone_vl.cli.titles import units_differ, value_title
from twotone_vl.data.tables.axis import x_labels
from twotone_vl.data.tables.fields import POSITION, VALUE, read_field
from twotone_vl.errors import listing
from twotone_vl.export import FORMATS
from twotone_vl.files.large.scan import Scan
from twotone_vl.options import as_list, fits, options_of
from twotone_vl.transforms.scales.auto import names_a_direction

LISTS = "Give a list with commas (a,b,c) or by repeating its flag."
_MOST_LEGENDS = 3  # that stand side by side

_FILE_FLAGS = ("events", "basemap", "column_attributes", "cell_labels")  # the output replaces none of them


def chart_command(
    name: str,
    builder: Callable[..., Any],
    table: Callable[..., pd.DataFrame] | None = None,
    guess: Callable[[pd.DataFrame, dict[str, Any]], Guess] | None = None,
    of_the_picture: Collection[str] = (),
) -> click.Command:
    """A command with the builder's options as flags. `guess` supplies column options that were left out.

    The flags `of_the_picture` never reach the table, so that a CSV file has the same samples whatever the layout.
    """

    def run(file: Path, output: Path | None, **flags: Any) -> None:
        output = output or default_output(file)
        files = [Path(path) for name in _FILE_FLAGS for path in as_list(flags.get(name))]
        suffix = check_target(output, [file, *files], (*FORMATS, ".csv") if table else FORMATS)
        make = table if table and suffix == ".csv" else builder
        used = [key for key in options_of(make) if make is builder or key not in of_the_picture]
        if make is not builder:
            warn_unused_flags(flags, builder, used, output)
        of_series = {"series", "aggregate"} <= options_of(builder).keys()
        with opened(file, flags, may_scan=of_series) as source, on_choice(_once(_announce_scale)):
            data, big, options = source.data, source.big, values_of(builder, flags, source.names)
            is_table = isinstance(data, pd.DataFrame)
            repairs = of_series and is_table and not big
            if repairs:
                data, options = before_guessing(data, options, source.text_columns)
            if guess and is_table:
                options |= announced(guess(data, _as_columns(options, builder, data)))
            if repairs:
                data = after_guessing(data, columns := _as_columns(options, builder, data))
                if make is builder and _has_variables(builder) and columns == options:
                    data, options = with_quantities_apart(data, options)
            auto = make is builder and wants_auto(builder, options)
            if make is builder and is_table and "value_title" in options_of(builder):
                options |= _titles(data, options, builder, file)
            options |= {"scale": "auto"} if auto else {}
            options = {key: options[key] for key in used if key in options}
            if big:
                with progress(f"Reducing {file.name}", big.progress):
                    made = make(_scanned(big, _as_columns(options, builder, data), builder), **options)
            else:
                made = make(data, **options)
        if make is builder:
            write_chart(made, output, flags, series=name in ("strips", "lines"))
        else:
            write_table(made, output)

    file = click.Argument(["file"], type=click.Path(path_type=Path, allow_dash=True))
    outputs = output_flags("FILE's name with .html, in this folder", table=table is not None)
    summary = (inspect.getdoc(builder) or "").partition("\n")[0]
    params = [file, *flags_of(builder), *reading_flags(), *outputs]
    return SwitchCommand(name, callback=run, params=params, help=f"{summary}\n\n{LISTS}")


def _scanned(big: Scan, options: dict[str, Any], builder: Callable[..., Any]) -> Any:
    """The columns of a big file that the options name."""
    roles = {key: as_list(given) for key, given in options.items() if options_of(builder)[key].names_columns}
    roles = {key: [name for name in names if name is not None] for key, names in roles.items()}
    x, series = roles.pop("x", []), roles.pop("series", [])
    return big.table(x, series, [name for names in roles.values() for name in names] if roles.get("y") else [])


def _has_variables(builder: Callable[..., Any]) -> bool:
    """Whether each column can have a legend of its own."""
    return "scale_by" in options_of(builder) and fits("variable", options_of(builder)["scale_by"].annotation)


def _titles(head: pd.DataFrame, options: dict[str, Any], builder: Callable[..., Any], file: Path) -> dict[str, Any]:
    """The `value_title` that the file offers, unless a flag gives one or a shorthand changes the values."""
    columns, role = _as_columns(options, builder, head), "value" if "value" in options_of(builder) else "y"
    changed = as_list(columns.get(role)) != as_list(options.get(role)) or options.keys() & {"derive", "baseline"}
    if "value_title" in options or changed or options.get("legend") is False:
        return {}
    if role not in options_of(builder) and options.get("scale_by") != "all" and len(x_labels(list(head))) < 3:
        return {}  # an image of several variables has their names
    by_column = fits({}, options_of(builder)["value_title"].annotation)
    added, ys = {}, as_list(columns.get(role))
    if by_column and not options.keys() & {"series", "scale_by", "levels"} and units_differ(head, ys):
        added = announced(Guess({"scale_by": _for_each_unit(ys, builder)}))
    title = value_title(head, columns | added | {"y": ys}, by_column=by_column, file_name=file.name)
    return added | ({"value_title": title} if title else {})


def _for_each_unit(ys: list[Any], builder: Callable[..., Any]) -> str:
    """A legend for each column if they are few or differ in kind, and else each one's range beside it."""
    legends = len(ys) <= _MOST_LEGENDS or any(names_a_direction(str(y)) for y in ys)
    return "variable" if legends and _has_variables(builder) else "series"


def _once(listener: Callable[[dict[str, Any], str], None]) -> Callable[[dict[str, Any], str], None]:
    """A figure of a stated size is drawn several times, each of which chooses the scale."""
    heard: list[object] = []

    def hear(chosen: dict[str, Any], remark: str) -> None:
        if (chosen, remark) not in heard:
            heard.append((chosen, remark))
            listener(chosen, remark)

    return hear


def _announce_scale(chosen: dict[str, Any], remark: str) -> None:
    announced(Guess(chosen))
    if remark:
        click.echo(as_flags(remark), err=True)


def announced(guess: Guess) -> dict[str, Any]:
    """Say which options were picked, and which columns were left out. A long list is counted, not spelled."""
    many = {name: list(each) for name, each in guess.options.items() if isinstance(each, list | dict) and len(each) > 5}
    many = {name: each for name, each in many.items() if isinstance(each[0], str | int)}
    if few := {name: value for name, value in guess.options.items() if name not in many}:
        click.echo(f"Using {spelled(few)}", err=True)
    for name, each in many.items():
        click.echo(f"Chose --{name} for {len(each):,} columns, from {str(each[0])!r} to {str(each[-1])!r}.", err=True)
    if guess.left_out:
        reasons = {
            why: [name for name in guess.left_out if guess.left_out[name] == why] for why in guess.left_out.values()
        }
        named = "; ".join(f"{listing(names, 8)} ({why})" for why, names in reasons.items())
        click.echo(f"Left out {named}. Choose others with --{'y' if 'y' in guess.options else 'columns'}.", err=True)
    return guess.options


def _as_columns(options: dict[str, Any], builder: Callable[..., Any], head: pd.DataFrame) -> dict[str, Any]:
    """The options with each shorthand as its column, for guessing. One that combines rows counts as an aggregate."""
    plain = dict(options)
    for name, given in options.items():
        if options_of(builder)[name].names_columns and given is not None:
            fields = [read_field(item, head, name, POSITION | VALUE) for item in as_list(given)]
            plain[name] = [field.column for field in fields] if isinstance(given, list) else fields[0].column
            if any(field.aggregate or field.time_unit for field in fields):
                plain.setdefault("aggregate", "mean")
    return plain

"""A command's file as a table, as a scan if it is too big for that, or as the arrays of NetCDF."""

import contextlib
import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from twotone_vl.cli.flags import flags_of, values_of, warn_of_flags
from twotone_vl.cli.progress import progress
from twotone_vl.data.tables.axis import read_axis
from twotone_vl.data.tables.data_arrays import coordinate, is_dataset
from twotone_vl.errors import TwoToneError, unknown, warn
from twotone_vl.files import hints_of, naming_the_file, read_content, read_table
from twotone_vl.files.formats.netcdf import looks_like_netcdf, open_netcdf
from twotone_vl.files.formats.source import read_bytes
from twotone_vl.files.large.scan import Scan, scan
from twotone_vl.files.tables.marks import describe_strays

_SELECT = "In NetCDF, draw only the place along a dimension that is nearest to a value, as in time=2020-07-01."


@dataclass(frozen=True)
class Opened:
    """`data` is a DataFrame or a Dataset. With a `big` file, it is a sample."""

    data: Any
    big: Scan | None
    text_columns: tuple[str, ...]

    @property
    def names(self) -> list[str]:
        return list(map(str, self.data.variables if is_dataset(self.data) else self.data.columns))


def reading_flags() -> list[click.Parameter]:
    return [*flags_of(read_table), click.Option(["--select"], multiple=True, metavar="NAME=VALUE", help=_SELECT)]


@contextlib.contextmanager
def opened(file: Path, flags: Mapping[str, Any], *, may_scan: bool = False) -> Iterator[Opened]:
    """The file. An error within this that the file explains is reworded to say so."""
    reading = values_of(read_table, flags)
    hints = hints_of(**reading, for_chart=True)
    with contextlib.ExitStack() as stack:
        big, shares = None, list[float]()
        if may_scan and not is_netcdf(file):
            with progress(f"Reading {file.name}", lambda: shares[-1] if shares else None):
                big = stack.enter_context(scan(file, reading, shares.append))
        with naming_the_file(file):
            source = file if big or is_netcdf(file) else read_bytes(file)
            if big:
                data = big.sample
            elif isinstance(source, Path) or looks_like_netcdf(source):
                data = stack.enter_context(open_netcdf(source, hints))
            else:
                data = read_content(source, hints)
            del source
        if is_dataset(data):
            data = _selected(data, flags["select"])
            stack.enter_context(_naming_flags(data))
        else:
            warn_of_flags(flags, ["select"], "on a table")
            stack.enter_context(_naming_strays(data.attrs.pop("strays", {})))
        yield Opened(data, big, hints.text_columns)


def is_netcdf(file: Path) -> bool:
    if not file.is_file():  # a pipe can be read only once
        return False
    with contextlib.suppress(OSError), file.open("rb") as stream:
        return looks_like_netcdf(stream.read(4))
    return False


@contextlib.contextmanager
def _naming_strays(strays: Mapping[Hashable, list[str]]) -> Iterator[None]:
    """Odd cells among numbers are the cause of an error about their columns, and otherwise a warning."""
    try:
        yield
    except TwoToneError as error:
        if any(repr(str(name)) in str(error) for name in strays):
            raise TwoToneError(describe_strays(strays)) from error
        if strays:
            warn(describe_strays(strays))
        raise
    if strays:
        warn(describe_strays(strays))


def _selected(dataset: Any, choices: Sequence[str]) -> Any:
    for name, _, value in (choice.partition("=") for choice in choices):
        if name not in dataset.dims:
            raise unknown("dimension in select=", name, dataset.dims)
        axis, places = read_axis(coordinate(dataset, name))
        nearest = int(abs(places - axis.position(value)).argmin())
        if (label := axis.labels(places)[nearest]) != value:
            click.echo(f"The nearest {name!r} is {label}.", err=True)
        dataset = dataset.isel({name: nearest})
    return dataset


@contextlib.contextmanager
def _naming_flags(dataset: Any) -> Iterator[None]:
    """Advice on a Dataset, which is in Python, as the flags that do the same."""

    def select(match: re.Match[str]) -> str:
        axis, places = read_axis(coordinate(dataset, match[1]))
        return f"as in select={f'{match[1]}={axis.labels(places)[0]}'!r}."

    try:
        yield
    except TwoToneError as error:
        message = re.sub(r"as in \.isel\(\{'(.*?)': 0\}\).*", select, str(error))
        raise TwoToneError(re.sub(r"dataset\[('.*?')\]", r"sheet=\1", message)) from error

"""Tables from files, as people really save them."""

import contextlib
import re
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal

import pandas as pd

from twotone_vl.data.times.dates import DateOrder
from twotone_vl.errors import TwoToneError
from twotone_vl.files.formats.archive import kind_of_zip, unpack
from twotone_vl.files.formats.decoding import decode
from twotone_vl.files.formats.delimited import read_delimited
from twotone_vl.files.formats.esri import looks_like_grid, read_grid
from twotone_vl.files.formats.netcdf import looks_like_netcdf, read_netcdf
from twotone_vl.files.formats.parquet import read_parquet
from twotone_vl.files.formats.records import looks_like_json, read_json
from twotone_vl.files.formats.source import Source, name_of, not_a_table, read_bytes
from twotone_vl.files.formats.workbook import read_workbook
from twotone_vl.files.hints import Hints
from twotone_vl.options import Column, Range, as_list, checked


@checked
def read_table(
    path: Source,
    *,
    missing: float | str | Sequence[float | str] | None = None,
    date_order: DateOrder | None = None,
    year: Annotated[int, Range(1, 9000)] | None = None,
    decimal: Literal[".", ","] | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    skip_rows: Annotated[int, Range(0, 1_000_000)] | None = None,
    skip_footer: Annotated[int, Range(0, 1_000_000)] | None = None,
    sheet: str | int | None = None,
    text_columns: Column | Sequence[Column] | None = None,
    date_columns: Column | Sequence[Column] | None = None,
) -> pd.DataFrame:
    """Read a table from CSV, TSV, JSON, JSON Lines, Parquet, xlsx, xls, ods, NetCDF or an ESRI grid.

    The format, encoding, delimiter, header and the spelling of numbers and dates are found from the content.
    Titles, comments and footnotes are left out. Where a file can be read in two ways, an error or a warning
    names the option that settles it.

    Parameters
    ----------
    path
        A path, '-' for standard input, or an open file. It may be compressed with gzip or zip.
    missing
        Numbers or texts that stand for a missing value, such as -99.99. Among numbers, markers such as NA, ***
        and - are missing anyway.
    date_order
        The order of day, month and year in dates such as 03/04/2020.
    year
        The first year of dates that leave it out, such as 'Mar 1 06:00'.
    decimal
        The decimal mark in numbers such as 1,234.
    delimiter
        What separates the cells: one character, 'tab', or 'space' for any run of blanks.
    encoding
        The encoding of a file with no byte-order mark, such as 'cp1250'.
    header
        Whether the table's first row names its columns. If not, they are numbered from 0.
    skip_rows
        How many lines are above the table.
    skip_footer
        How many rows are below the table.
    sheet
        The sheet of a workbook, by name or counted from 1; the key of a table inside JSON; a variable of
        NetCDF; or a file in a zip archive.
    text_columns
        Columns to keep as text, whatever they look like.
    date_columns
        Columns that hold dates, such as a spreadsheet's day numbers or Unix times.

    Returns
    -------
    pandas.DataFrame
        Numbers as numbers, dates as datetimes, and keys such as '01001' and 'NA' as text. If the file has a row of
        units, `attrs['units']` is a dict of them by column; `attrs['title']` is a title above the table.

    Examples
    --------
    >>> import io
    >>> saved = "Rainfall\\n\\nland;day;mm\\nNA;13.01.2020;1.204,5\\nZA;14.01.2020;-\\nSource: a gauge\\n"
    >>> read_table(io.StringIO(saved))
      land        day      mm
    0   NA 2020-01-13  1204.5
    1   ZA 2020-01-14     NaN
    """
    hints = hints_of(
        missing=missing,
        date_order=date_order,
        year=year,
        decimal=decimal,
        delimiter=delimiter,
        encoding=encoding,
        header=header,
        skip_rows=skip_rows,
        skip_footer=skip_footer,
        sheet=sheet,
        text_columns=text_columns,
        date_columns=date_columns,
    )
    with naming_the_file(path):
        return read_content(read_bytes(path), hints)


@contextlib.contextmanager
def naming_the_file(path: Source) -> Iterator[None]:
    """Within this, an error says which file cannot be read."""
    try:
        yield
    except TwoToneError as error:
        raise TwoToneError(f"Cannot read {name_of(path)}: {error}") from error.__cause__


def hints_of(**options: Any) -> Hints:
    """The options of `read_table` as one value."""
    if options.get("missing") is not None:
        options["missing"] = tuple(as_list(options["missing"]))
    for name in ("text_columns", "date_columns"):
        options[name] = tuple(map(str, as_list(options.get(name))))
    return Hints(**options)


def read_content(content: bytes, hints: Hints, *, unpacked: bool = False) -> pd.DataFrame:
    if content.startswith(b"PAR1\x15") or (content.startswith(b"PAR1") and content.endswith(b"PAR1")):
        hints.warn_unused("Parquet")
        return read_parquet(content, hints)
    if looks_like_netcdf(content):
        return read_netcdf(content, hints)
    kind = kind_of_zip(content) if content.startswith((b"PK\x03\x04", b"PK\x05\x06")) else None
    if kind == "archive":
        if unpacked:
            raise TwoToneError("It is an archive inside an archive. Unpack it first.")
        return read_content(*unpack(content, hints), unpacked=True)
    if kind or content.startswith(b"\xd0\xcf\x11\xe0"):
        hints.warn_unused("a workbook")
        return read_workbook(content, hints, xlsx=kind == "xlsx")
    text, _ = decode(content, hints.encoding)
    if re.match(r"(?i)\s*<(!doctype|html|\?xml|table)", text):
        raise not_a_table("HTML or XML, perhaps a web page saved in place of the data")
    if text.startswith("version https://git-lfs"):
        raise TwoToneError("It is a Git LFS pointer. Fetch the data with git lfs pull.")
    if hints.delimiter is None and looks_like_json(text):
        return read_json(text, hints)
    if hints.skip_rows is None and looks_like_grid(text):
        hints.warn_unused("an ESRI grid")
        return read_grid(text, hints)
    hints.warn_unused("delimited text")
    return read_delimited(text, hints)

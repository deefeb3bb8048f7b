"""A file that is too large for memory as a run of frames, each read by the rules of `read_table`."""

import contextlib
import itertools
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd

from twotone_vl.data.times.dates import looks_like_date
from twotone_vl.files.formats.decoding import decode
from twotone_vl.files.formats.delimited import split_cells, with_key_parts, without_footer
from twotone_vl.files.formats.layout import Layout
from twotone_vl.files.formats.parquet import to_frame
from twotone_vl.files.formats.sections import find_breaks
from twotone_vl.files.hints import Hints

BLOCK_BYTES = 16_000_000
BLOCK_ROWS = 1_000_000
_MOST_LINES_IN_A_CELL = 1000
# Spellings that can mean one thing only. Digits with a leading zero may be a key, and are not among them.
_PLAIN = (
    (r"^-?(0|[1-9]\d{0,14})$", "int64"),
    (r"^-?((0|[1-9]\d{0,14})|\d+\.\d+)([eE][-+]?\d\d?)?$", "float64"),
    (r"^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d{1,6})?)?)?$", "timestamp[us]"),
)

Report = Callable[[float], None]  # is told the share of the file that has been read


def parquet_blocks(path: Path, report: Report) -> Iterator[pd.DataFrame]:
    import pyarrow as pa
    import pyarrow.parquet as pq

    with pq.ParquetFile(path) as file:
        for place, batch in enumerate(file.iter_batches(BLOCK_ROWS)):
            report(place * BLOCK_ROWS / file.metadata.num_rows)
            yield to_frame(pa.Table.from_batches([batch], file.schema_arrow))


def delimited_blocks(path: Path, layout: Layout, hints: Hints, report: Report) -> Iterator[pd.DataFrame]:
    """The cells as `split_cells` gives them."""
    line, encoding = layout.skip_lines, hints.encoding or (None if layout.encoding == "utf-8" else layout.encoding)
    names: list[str] = []
    for content, last in _whole_rows(path, layout.skip_lines, report):
        here = replace(layout, header=replace(layout.header, start=line))  # so that errors name the file's own lines
        cells = _plain_cells(content, layout, names, hints) if names and not last else None
        if cells is None:
            text = decode(content, encoding)[0]
            cuts = find_breaks(text, layout.delimiter, layout.names)
            if layout.names and hints.skip_footer is None and (cut := next(cuts, None)):
                text, last = text[: cut.position], True
                cut.warn(line + text.count("\n"))
            cells = split_cells(without_footer(text, layout, hints) if last else text, here, hints)
            names = names or list(cells.columns)
        line += content.count(b"\n")
        if not cells.empty:
            yield with_key_parts(cells, layout)
        if last:
            return


def _plain_cells(content: bytes, layout: Layout, names: list[str], hints: Hints) -> pd.DataFrame | None:
    """The cells of regular rows, many times faster; None if any row or number needs a closer look."""
    import pyarrow as pa
    import pyarrow.compute as pc
    from pyarrow import csv

    odd = b"#" in content or b' "' in content or any(line.encode() in content for line in layout.header_lines)
    if odd or layout.delimiter == " " or layout.encoding != "utf-8" or not 1 < len(names) == layout.body.width:
        return None
    places = list(map(str, range(len(names))))
    try:
        table = csv.read_csv(
            pa.BufferReader(content),
            csv.ReadOptions(column_names=places),
            csv.ParseOptions(delimiter=layout.delimiter, newlines_in_values=b'"' in content),
            csv.ConvertOptions(
                column_types=dict.fromkeys(places, pa.string()), null_values=[""], strings_can_be_null=True
            ),
        )
    except pa.ArrowInvalid:
        return None
    if all(column.null_count for column in table.columns):  # there may be empty rows
        return None
    columns, dated_markers = [], any(map(looks_like_date, hints.markers))
    for place, (name, column) in enumerate(zip(names, table.columns, strict=True)):
        if str(name) not in hints.text_columns and not dated_markers:
            for pattern, kind in _PLAIN:
                if (kind != "float64" or layout.usual_decimal == ".") and all(
                    pc.all(pc.match_substring_regex(cells, pattern)).as_py() for cells in (column[:100], column)
                ):
                    with contextlib.suppress(pa.ArrowInvalid):  # such as 30 February
                        column = column.cast(kind)
                    break
        if column.type == pa.string() and layout.body.kinds.get(place) == "number" and place not in layout.text_columns:
            return None
        columns.append(column)
    return pa.table(columns, places).to_pandas().set_axis(pd.Index(names), axis=1)


def _whole_rows(path: Path, skip: int, report: Report) -> Iterator[tuple[bytes, bool]]:
    """Runs of lines that end outside quotes, and whether each is the last, which is long enough to hold a footer."""
    size = path.stat().st_size
    with path.open("rb") as file:
        for _ in range(skip):
            file.readline()
        while size - file.tell() > 2 * BLOCK_BYTES:
            report(file.tell() / size)
            lines = [file.read(BLOCK_BYTES) + file.readline()]
            quotes = lines[0].count(b'"')
            for line in itertools.islice(file, _MOST_LINES_IN_A_CELL if quotes % 2 else 0):
                lines.append(line)
                if (quotes := quotes + line.count(b'"')) % 2 == 0:
                    break
            yield b"".join(lines), False
        yield file.read(), True

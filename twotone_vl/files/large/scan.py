"""Big Parquet and CSV files as DuckDB relations, which are not read into memory.

DuckDB only reduces. A file whose cells need reading is first converted, block by block and by the code of
`read_table`, to Parquet files in a temporary folder.
"""

import contextlib
import datetime as dt
import functools
import glob
import itertools
import tempfile
import warnings
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.times.dates import AmbiguousDates
from twotone_vl.errors import unknown
from twotone_vl.files import hints_of, naming_the_file
from twotone_vl.files.formats.dialect import split_rows
from twotone_vl.files.formats.esri import looks_like_grid
from twotone_vl.files.formats.layout import HEAD, sniff_layout
from twotone_vl.files.formats.parquet import damaged, to_frame
from twotone_vl.files.formats.records import looks_like_json
from twotone_vl.files.formats.source import check_shape
from twotone_vl.files.hints import Hints
from twotone_vl.files.large.blocks import Report, delimited_blocks, parquet_blocks
from twotone_vl.files.large.store import Store, store_blocks
from twotone_vl.files.tables.columns import convert_columns
from twotone_vl.files.tables.marks import Tally
from twotone_vl.files.tables.sentinels import warn_of_sentinels
from twotone_vl.files.tables.yearless import is_yearless
from twotone_vl.limits import MAX_CELLS

BIG_CSV_BYTES = 200_000_000
BIG_PARQUET_ROWS = MAX_CELLS
SAMPLE_ROWS = 40_000
_SAMPLE_RUNS = 16
_MOST_KEYS = 20_000
_TEXT = "'"  # the quote around a text in SQL


@dataclass(frozen=True)
class Scan:
    """A file that DuckDB can read, and a sample from all through it, for choosing columns."""

    connection: Any
    store: Store
    sample: pd.DataFrame

    def progress(self) -> float:
        """The share of the running query that is done."""
        return float(max(self.connection.query_progress(), 0) / 100)

    def table(self, x: Sequence[Hashable], series: Sequence[Hashable], others: Sequence[Hashable]) -> Any:
        """The named columns as a relation, or as a frame where a relation would change them. With no others, all."""
        labels = {str(label): label for label in self.store.names}
        named = list(dict.fromkeys(map(str, [*x, *series, *others] if others else labels)))
        if wrong := [name for name in [*map(str, [*x, *series]), *named] if name not in labels]:
            raise unknown("column", wrong[0], labels)
        used = [labels[name] for name in named]
        alike = len({name.casefold() for name in named}) < len(named)  # DuckDB takes v and V for one name
        if alike or not others or len(x) != 1 or not self._takes_as_x(self.sample[labels[str(x[0])]]):
            return self._load(used)
        files = [glob.escape(str(file.resolve())) for file in self.store.files]
        relation = self.connection.read_parquet(files, union_by_name=True)
        stored = dict(zip(self.store.names, map(_quoted, relation.columns), strict=False))
        keys = [label for label in used if str(label) in map(str, series)]
        cells = {label: self._in_order(stored[label], label) for label in keys}
        return relation.project(", ".join(f"{cells.get(c, stored[c])} AS {_quoted(str(c))}" for c in used))

    def _takes_as_x(self, x: pd.Series) -> bool:
        """Whether DuckDB can hold x. Its times have the connection's zone, so this sets that."""
        import duckdb

        if x.dtype.kind != "M" or x.dt.tz is None:
            return x.dtype.kind in "iufM"
        zone = str(x.dt.tz)
        if (offset := x.dt.tz.utcoffset(None)) is not None:
            zone = f"Etc/GMT{-offset / dt.timedelta(hours=1):+g}" if offset else "UTC"
        try:
            self.connection.execute(f"SET TimeZone = {_quoted(zone, _TEXT)}")
        except duckdb.Error:
            return False
        return True

    def _in_order(self, name: str, label: Hashable) -> str:
        """A column of names that sorts as they first appear, since an engine keeps no order of rows."""
        if pd.api.types.infer_dtype(self.sample[label]) not in ("string", "categorical"):
            return name
        import pyarrow.compute as pc

        keys: dict[str, None] = {}
        for table in _batches(self.store, [self.store.names[label]]):
            keys |= dict.fromkeys(pc.unique(table[0]).drop_null().to_pylist())
            if len(keys) > _MOST_KEYS or not all(isinstance(key, str) for key in keys):
                return name
        return f"CAST({name} AS ENUM({', '.join(_quoted(key, _TEXT) for key in keys)}))" if keys else name

    def _load(self, labels: list[Hashable]) -> pd.DataFrame:
        import pyarrow.parquet as pq

        check_shape(
            sum(pq.read_metadata(file).num_rows for file in self.store.files),
            len(labels),
            "To be scanned, it needs x= as one column of numbers or of times in one zone, and y=.",
        )
        return _joined(list(_batches(self.store, [self.store.names[label] for label in labels])), labels)


@contextlib.contextmanager
def scan(path: Path, options: dict[str, Any], report: Report = lambda share: None) -> Iterator[Scan | None]:
    """The file for DuckDB; None if it is small, DuckDB is absent, or it is of a kind that must be read whole."""
    if not path.is_file() or find_spec("duckdb") is None:
        yield None
        return
    import pyarrow as pa

    hints = hints_of(**options)
    with tempfile.TemporaryDirectory(prefix="twotone-") as folder:
        with naming_the_file(path):
            try:
                store = _open(path, hints, Path(folder), report)
                sample = _sample(store) if store else None
            except (pa.ArrowException, OSError) as error:
                raise damaged(error) from error
        if store is None or sample is None:
            yield None
            return
        import duckdb

        warn_of_sentinels(sample, hints)
        with duckdb.connect(config={"autoinstall_known_extensions": False, "temp_directory": folder}) as connection:
            connection.execute("SET TimeZone = 'UTC'; SET enable_progress_bar = true")
            connection.execute("SET enable_progress_bar_print = false")
            yield Scan(connection, store, sample)


def _open(path: Path, hints: Hints, folder: Path, report: Report) -> Store | None:
    try:
        with path.open("rb") as file:
            start = file.read(HEAD)
    except OSError:
        return None
    if start.startswith(b"PAR1\x15"):
        return _open_parquet(path, hints, folder, report)
    packed = (
        start.startswith((b"PK\x03", b"\x1f\x8b")) or b"\0" in start[:100] or (b"\r" in start and b"\n" not in start)
    )
    if path.stat().st_size < BIG_CSV_BYTES or packed or hints.sheet is not None:
        return None
    if looks_like_json(text := start.decode("utf-8-sig", "replace")) or looks_like_grid(text):
        return None
    layout = sniff_layout(path, hints)
    rows = split_rows(text.split("\n")[layout.skip_lines :][:3], layout.delimiter)
    if hints.year or any(":" in cell and is_yearless(cell) for row in rows for cell in row.cells):
        return None  # only the whole file shows where a new year starts
    blocks = functools.partial(delimited_blocks, path, layout, report=report)
    store = store_blocks(blocks, hints, layout.usual_decimal, folder, typed=False)
    return replace(store, attrs=store.attrs | layout.described(store.names))


def _open_parquet(path: Path, hints: Hints, folder: Path, report: Report) -> Store | None:
    """The file itself, if reading leaves its columns as they are."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    with pq.ParquetFile(path) as file:
        if file.metadata.num_rows <= BIG_PARQUET_ROWS:
            return None
        schema = file.schema_arrow
        saved = to_frame(pa.Table.from_batches([next(file.iter_batches(SAMPLE_ROWS))], schema))
    hints.warn_unused("Parquet")
    with warnings.catch_warnings(action="ignore"), contextlib.suppress(AmbiguousDates):
        read = convert_columns(saved.copy(), hints, None, Tally(), typed=True)
        same = set(read.columns) == set(schema.names) and read.astype(object).equals(saved.astype(object))
        if same and not hints.markers and not any(pa.types.is_nested(field.type) for field in schema):
            return Store([path], {name: name for name in schema.names})
    return store_blocks(lambda _: parquet_blocks(path, report), hints, None, folder, typed=True)


def _batches(store: Store, columns: list[str]) -> Iterator[Any]:
    import pyarrow as pa
    import pyarrow.parquet as pq

    for path in store.files:
        with pq.ParquetFile(path) as file:
            yield from (pa.Table.from_batches([batch]) for batch in file.iter_batches(1 << 20, columns=columns))


def _joined(tables: list[Any], labels: list[Hashable]) -> pd.DataFrame:
    import pyarrow as pa

    table = pa.concat_tables(tables, promote_options="permissive").replace_schema_metadata()
    numbered = labels == list(range(len(labels)))  # as a file with no header has them
    return to_frame(table).set_axis(pd.RangeIndex(len(labels)) if numbered else pd.Index(labels), axis=1)


def _sample(store: Store) -> pd.DataFrame:
    """Runs of rows from all through the table. The last rows are given each column's extremes, if no run has them."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    abouts = {path: pq.read_metadata(path) for path in store.files}
    groups = [(path, i) for path, about in abouts.items() for i in range(about.num_row_groups)]
    chosen = [groups[i] for i in np.unique(np.linspace(0, len(groups) - 1, _SAMPLE_RUNS).round().astype(int))]
    runs = []
    for path, group in chosen:
        with pq.ParquetFile(path) as file:
            batches = itertools.islice(file.iter_batches(SAMPLE_ROWS // len(chosen), [group]), 1)
            runs += [pa.Table.from_batches([batch]) for batch in batches]
    sample = _joined(runs, list(store.names))
    for place, label in enumerate(sample.columns):
        if sample[label].dtype.kind in "iuf" and len(sample) > 2:
            found = [abouts[path].row_group(i).column(place).statistics for path, i in groups]
            if ends := [end for each in found if each and each.has_min_max for end in (each.min, each.max)]:
                for row, end in ((-2, min(ends)), (-1, max(ends))):
                    if not sample[label].min() <= end <= sample[label].max():
                        sample.iloc[row, place] = end
    sample.attrs = store.attrs
    return sample


def _quoted(text: str, mark: str = '"') -> str:
    return mark + text.replace(mark, 2 * mark) + mark

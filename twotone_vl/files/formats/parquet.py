"""A Parquet file as a table."""

from typing import Any

import pandas as pd

from twotone_vl.data.tables.levels import flattened
from twotone_vl.errors import TwoToneError
from twotone_vl.files.formats.source import BIG, MAX_BYTES, check_bytes, check_shape
from twotone_vl.files.hints import Hints
from twotone_vl.files.tables.columns import read_columns


def read_parquet(content: bytes, hints: Hints) -> pd.DataFrame:
    """The table with the types that it was saved with, and its index as columns."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(pa.BufferReader(content))
        about = file.metadata
        check_shape(about.num_rows, about.num_columns)
        check_bytes(sum(about.row_group(i).total_byte_size for i in range(about.num_row_groups)), 4 * MAX_BYTES, BIG)
        frame = to_frame(file.read())
    except (pa.ArrowException, OSError) as error:
        raise damaged(error) from error
    if frame.empty:
        raise TwoToneError("It has no rows of data.")
    return read_columns(frame, hints, typed=True)


def damaged(error: Exception) -> TwoToneError:
    return TwoToneError(f"It is a damaged or incomplete Parquet file ({error}). Save it again.")


def to_frame(table: Any) -> pd.DataFrame:
    """An Arrow table with its nested fields and its index as columns."""
    import pyarrow as pa

    while any(pa.types.is_struct(field.type) for field in table.schema):
        table = table.flatten()
    for place, field in enumerate(table.schema):
        if field.type == pa.time64("ns"):  # finer than Python's times of day
            ticks = table[place].cast(pa.int64())
            if (ticks.drop_null().to_numpy() % 1000).any():
                table = table.set_column(place, field.name, ticks.cast(pa.duration("ns")))
    frame = table.to_pandas(date_as_object=False)
    for field in table.schema:  # floats, which pandas takes for whole numbers with gaps, would merge long ids
        widened = pa.types.is_integer(field.type) and field.name in frame and frame[field.name].dtype == float
        if widened and frame[field.name].abs().max() >= 2**53:
            frame[field.name] = pd.array(table[field.name].to_pylist())
    frame = flattened(frame) if isinstance(frame.columns, pd.MultiIndex) else frame
    counts_rows = frame.index.names == [None] and frame.index.dtype.kind in "iu"
    return frame.reset_index(drop=counts_rows or any(name in frame.columns for name in frame.index.names))

"""A Parquet file as a table."""

import pandas as pd

from twotone_vl.errors import TwoToneError
from twotone_vl.files.columns import read_columns
from twotone_vl.files.hints import Hints
from twotone_vl.files.source import BIG, MAX_BYTES, check_bytes, check_shape


def read_parquet(content: bytes, hints: Hints) -> pd.DataFrame:
    """The table with the types that it was saved with, and its index as columns."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(pa.BufferReader(content))
        about = file.metadata
        check_shape(about.num_rows, about.num_columns)
        check_bytes(sum(about.row_group(i).total_byte_size for i in range(about.num_row_groups)), 4 * MAX_BYTES, BIG)
        table = file.read()
        while any(pa.types.is_struct(field.type) for field in table.schema):
            table = table.flatten()
        frame = table.to_pandas(date_as_object=False)
    except (pa.ArrowException, OSError) as error:
        raise TwoToneError(f"It is a damaged or incomplete Parquet file ({error}). Save it again.") from error
    if frame.empty:
        raise TwoToneError("It has no rows of data.")
    counts_rows = frame.index.names == [None] and frame.index.dtype.kind in "iu"
    frame = frame.reset_index(drop=counts_rows or any(name in frame.columns for name in frame.index.names))
    return read_columns(frame, hints, typed=True)

"""A data image as a LogLuv TIFF."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np

from twotone_vl.color.logluv import AMBER, chromaticity_of, encode_logluv
from twotone_vl.color.tiff import logluv_tiff
from twotone_vl.data.tables.observations import ImageRoles, read_observations
from twotone_vl.errors import TwoToneError
from twotone_vl.export.output import Output, check_output, check_writable, is_path, write
from twotone_vl.limits import MAX_AREA
from twotone_vl.options import Column, Range, checked
from twotone_vl.transforms.image import BY_VARIABLE, CLUSTER, CellScaling, ColumnOptions, Order, arrange_image
from twotone_vl.transforms.rows.clustering import Clustering, Method
from twotone_vl.transforms.rows.distances import Metric
from twotone_vl.transforms.rows.sortable import Ordering

TIFF_FORMATS = (".tif", ".tiff")


@checked
def save_logluv(
    data: Any,
    path: Output,
    *,
    label: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
    scale_by: Literal["variable", "all"] = BY_VARIABLE,
    sort: Order = "cluster",
    reverse: bool = False,
    sort_columns: Order = CLUSTER,
    method: Method | None = None,
    metric: Metric = "euclidean",
    optimal_ordering: bool | None = None,
    chromaticity: Sequence[float] | None = None,
    cell_size: Annotated[int, Range(1, 200)] = 1,
) -> None:
    """Write the cells of `data_image(scale='logluv')` as a 32-bit LogLuv TIFF, before any tone mapping.

    A cell's luminance is its value over its variable's peak, to within 0.14%. A missing cell is a zero with the sign
    bit set. The ImageDescription tag is JSON with the `rows`, `columns` and `peaks` in the picture's order.

    Parameters
    ----------
    data
        The table.
    path
        A path that ends in .tif or .tiff, where the file appears whole or not at all; or an open binary file.
    label, columns, scale_by, sort, reverse, sort_columns, method, metric, optimal_ordering, chromaticity
        As for `data_image`.
    cell_size
        The pixels on each side of a cell in a TIFF.

    Examples
    --------
    >>> import tempfile, twotone_vl as tt
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     tt.save_logluv({"flux": [0.01, 1, 100]}, f"{folder}/flux.tif")
    """
    if is_path(path):
        check_output(Path(path), TIFF_FORMATS)
    else:
        check_writable(path, binary=True)
    u, v = chromaticity_of(AMBER if chromaticity is None else chromaticity)
    seen = read_observations(data, ImageRoles(label, columns, attributes=[]))
    rows = Ordering(sort, Clustering(method, metric, optimal_ordering), reverse=reverse)
    image = arrange_image(seen, CellScaling("logluv", scale_by), rows, ColumnOptions(sort_columns))
    peaks = image.scaled.peaks[0]
    if (area := image.values.size * cell_size**2) > MAX_AREA:
        raise TwoToneError(f"The TIFF would have {area:,} pixels; the limit is {MAX_AREA:,}. Use a smaller cell_size=.")
    pixels = encode_logluv(image.arranged(image.values / peaks), u, v)
    description = {
        "rows": [seen.names[i] for i in image.rows.order],
        "columns": image.variables,
        "peaks": peaks[image.columns.order].tolist(),
    }
    enlarged = np.repeat(np.repeat(pixels, cell_size, axis=0), cell_size, axis=1)
    write(path, logluv_tiff(enlarged, json.dumps(description)))

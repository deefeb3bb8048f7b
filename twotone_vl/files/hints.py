"""What the caller said about a file."""

from dataclasses import dataclass

from twotone_vl.data.times.dates import DateOrder
from twotone_vl.errors import warn_unused

_UNUSED = {
    "Parquet": ("encoding", "delimiter", "decimal", "header", "skip_rows", "skip_footer", "sheet"),
    "a workbook": ("encoding", "delimiter"),
    "JSON records": ("header", "skip_rows", "skip_footer"),
    "an ESRI grid": ("delimiter", "decimal", "date_order", "year", "header", "skip_footer", "sheet"),
    "NetCDF": ("encoding", "delimiter", "decimal", "date_order", "year", "header", "skip_rows", "skip_footer"),
    "delimited text": ("sheet",),
}


@dataclass(frozen=True)
class Hints:
    """The options of `read_table`. Whatever is None is found from the file.

    A table that is read `for_chart` comes from the sheet of figures, and has the odd cells of columns of numbers in
    `attrs['strays']`, in place of a warning.
    """

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    date_order: DateOrder | None = None
    year: int | None = None
    missing: tuple[str | float, ...] | None = None
    header: bool | None = None
    skip_rows: int | None = None
    skip_footer: int | None = None
    sheet: str | int | None = None
    text_columns: tuple[str, ...] = ()
    date_columns: tuple[str, ...] = ()
    for_chart: bool = False

    @property
    def markers(self) -> frozenset[str]:
        """The caller's missing values as text."""
        return frozenset(str(marker).strip() for marker in self.missing or ())

    def warn_unused(self, kind: str) -> None:
        """Warn of the options that do not apply to this kind of file."""
        warn_unused(f"on {kind}", **{name: getattr(self, name) is not None for name in _UNUSED[kind]})

"""What the caller said about a file."""

from dataclasses import dataclass

from twotone_vl.data.dates import DateOrder


@dataclass(frozen=True)
class Hints:
    """The options of `read_table`. Whatever is None is found from the file."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    date_order: DateOrder | None = None
    missing: tuple[str | float, ...] | None = None
    header: bool | None = None
    skip_rows: int | None = None
    skip_footer: int | None = None
    sheet: str | int | None = None
    text_columns: tuple[str, ...] = ()
    date_columns: tuple[str, ...] = ()

    @property
    def markers(self) -> frozenset[str]:
        """The caller's missing values as text."""
        return frozenset(str(marker).strip() for marker in self.missing or ())

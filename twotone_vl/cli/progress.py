"""A progress bar on the terminal while DuckDB works through a big file."""

import contextlib
import sys
from collections.abc import Iterable, Iterator
from typing import Any

from twotone_vl.files.scan import Scan


@contextlib.contextmanager
def progress(scan: Scan | None, name: str) -> Iterator[None]:
    """The bar runs once for each pass over the file."""
    if scan is None or not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    connection = scan.connection

    class QueryProgress(Progress):
        def get_renderables(self) -> Iterable[Any]:
            for task in self.tasks:
                task.completed = max(connection.query_progress(), 0)
            return super().get_renderables()

    columns = ("{task.description}", BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    with QueryProgress(*columns, console=Console(stderr=True), transient=True) as bar:
        bar.add_task(f"Reducing {escape(name)}", total=100)
        yield

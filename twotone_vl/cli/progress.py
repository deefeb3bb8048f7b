"""A progress bar on the terminal while a big file is converted and reduced."""

import contextlib
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any


@contextlib.contextmanager
def progress(title: str, share: Callable[[], float | None]) -> Iterator[None]:
    """Show the share of the work that is done, whenever there is one."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    class Polled(Progress):
        def get_renderables(self) -> Iterable[Any]:
            done = share()
            for task in self.tasks:
                task.visible, task.completed = done is not None, done or 0
            return super().get_renderables()

    columns = ("{task.description}", BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    with Polled(*columns, console=Console(stderr=True), transient=True) as bar:
        bar.add_task(escape(title), total=1)
        yield

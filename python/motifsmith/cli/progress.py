"""A progress bar on a terminal, for jobs that are slow enough to need one."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from .._base.runtime import reporting_to

if TYPE_CHECKING:
    from rich.progress import Progress

DELAY_SECONDS = 0.7  # a quicker job never pays for importing rich


@contextmanager
def progress_bar() -> Iterator[None]:
    due = time.monotonic() + DELAY_SECONDS
    bar: Progress | None = None

    def show(stage: str, share: float) -> None:
        nonlocal bar
        if time.monotonic() >= due:
            bar = bar or stack.enter_context(_make_bar())
            bar.update(bar.task_ids[0], description=stage, completed=share)

    with ExitStack() as stack:
        if sys.stderr.isatty():
            stack.enter_context(reporting_to(show))
        yield


def _make_bar() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    bar.add_task("", total=1.01)  # never reached, since a finished task stops its clock
    return bar

"""Threads, the instruction set, and reports of progress."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .. import _core
from .checks import check_choice, check_integer
from .limits import MAX_THREADS

Runtime = _core.runtime.Runtime
Listener = Callable[[str, float], None]  # the stage, and the finished share of its current loop

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_stage: ContextVar[str] = ContextVar("stage", default="working")


def count_threads(threads: int | None) -> int:
    """Return `threads`, or for None the number of CPUs that this process may use."""
    if threads is not None:
        return check_integer("--threads", threads, 1, MAX_THREADS)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def start_runtime(threads: int | None = None) -> Runtime:
    """Return the handle that one job passes to its kernels."""
    levels = _core.runtime.supported_levels()
    level = check_choice("MOTIFSMITH_SIMD", os.environ.get("MOTIFSMITH_SIMD") or levels[-1], levels)
    return Runtime(count_threads(threads), level, report_progress)


def announce(stage: str) -> None:
    """Name the work that starts now."""
    _stage.set(stage)
    report_progress(0.0)


def report_progress(share: float) -> None:
    if listener := _listener.get():
        listener(_stage.get(), share)


@contextmanager
def reporting_to(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)

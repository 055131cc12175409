"""Running kernels on other threads while this one reads, sorts out and writes."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")

SPARE_TASKS = 16  # keep the threads busy while the next batch is read


def results_of(tasks: Iterable[Callable[[], T]], threads: int) -> Iterator[T]:
    """Yield the results in order. A task must be short, since Ctrl-C waits for it."""
    if threads == 1:
        yield from (task() for task in tasks)
        return
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(threads)
    pending: deque[Callable[[], T]] = deque()
    try:
        for task in tasks:
            try:
                pending.append(pool.submit(task).result)
            except RuntimeError:  # the system has no more threads to give
                pending.append(task)
            if len(pending) > 2 * threads + SPARE_TASKS:
                yield pending.popleft()()
        while pending:
            yield pending.popleft()()
    finally:
        pool.shutdown(cancel_futures=True)

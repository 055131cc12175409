"""Telling a hang by CPU time, so that a busy machine raises no alarm."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

HANG_SECONDS = 10


class Hang(BaseException):
    """Not an `Exception`, so that the code under test cannot catch it."""


@contextmanager
def watched() -> Iterator[None]:
    signal.setitimer(signal.ITIMER_PROF, HANG_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def _give_up(*_: object) -> NoReturn:
    raise Hang


signal.signal(signal.SIGPROF, _give_up)

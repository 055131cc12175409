"""Reading a file at many places. Mapping it would cost more, in faults and in memory."""

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from io import FileIO

import numpy as np

from ..._base.arrays import Codes
from ..._base.checks import FilePath
from ..._base.runtime import report_progress
from ...errors import InputError

CHUNK_BYTES = 1 << 18  # stays in the cache


class File:
    def __init__(self, file: FileIO, name: str) -> None:
        self._file, self.name = file, name
        self.size = file.seek(0, os.SEEK_END)

    def read(self, offset: int, size: int) -> bytes:
        """Return fewer bytes at the end of the file."""
        if not 0 <= offset <= self.size:
            return b""
        return b"".join(self.read_each([offset], [min(size, self.size - offset)]))

    def read_each(self, offsets: Iterable[int], sizes: Iterable[int]) -> list[bytes]:
        pread = getattr(os, "pread", _seek_and_read)
        try:
            return list(map(partial(pread, self._file.fileno()), sizes, offsets))
        except OSError as error:
            raise InputError(f"{self.name}: {error.strerror}; check the disk") from error

    def chunks(self) -> Iterator[Codes]:
        """Yield the whole file. Each chunk overwrites the last."""
        buffer = np.empty(CHUNK_BYTES, np.uint8)
        self._file.seek(0)
        while size := self._file.readinto(buffer.data):
            report_progress(self._file.tell() / self.size)
            yield buffer[:size]


def open_seekable(path: FilePath, name: str, stack: ExitStack) -> File | None:
    try:
        if path == "-" or not os.path.isfile(path):  # noqa: PTH113
            return None
        return File(stack.enter_context(FileIO(path)), name)
    except OSError:  # reading it as a stream will say what is wrong
        return None


def _seek_and_read(descriptor: int, size: int, offset: int) -> bytes:
    """Windows has no pread."""
    os.lseek(descriptor, offset, os.SEEK_SET)
    return os.read(descriptor, size)

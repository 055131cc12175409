"""Files as people save them: any compression, encoding and line ends, told by content."""

import codecs
import io
import sys
from collections.abc import Generator, Iterable, Iterator
from contextlib import ExitStack, closing
from functools import partial
from itertools import chain, islice
from os.path import isdir
from typing import TypeVar

from .._base.checks import FilePath, check_path
from .._base.runtime import report_progress
from .._base.text import decode_text
from ..errors import InputError
from .compression import unwrap

T = TypeVar("T")
Piece = bytes | memoryview  # whole lines

CHUNK_BYTES = 1 << 20
SERIAL_CHUNKS = 2  # a file of no more is not worth a thread
MAX_LINE_BYTES = 4_000_000_000
MAX_TEXT_BYTES = 1 << 29  # of a file that is read whole
MAX_TEXT_LINES = 10_000_000

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def display_name(path: FilePath) -> str:
    name = check_path(path)
    return "standard input" if path == "-" else name


def read_lines(path: FilePath, *, threads: int = 1, is_small: bool = False) -> Iterator[Piece]:
    """Yield a file's text in pieces of whole lines, ASCII-compatible, each line ending in LF."""
    name = display_name(path)
    if path == "-" and not hasattr(sys.stdin, "buffer"):
        raise InputError("standard input is closed; give a file")
    with ExitStack() as stack:
        try:
            # pathlib is slow to import.
            file = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))  # noqa: PTH123
        except OSError as error:
            # Windows would say "Permission denied".
            cause = "Is a directory" if isdir(path) else error.strerror  # noqa: PTH112
            raise InputError(f"{name}: {cause}; check the path") from error
        try:
            size = 0
            if file.seekable():
                origin, size = file.tell(), file.seek(0, io.SEEK_END)
                file.seek(origin)
            head, stream = unwrap(file, name, stack)
            rest = iter(partial(stream.read, CHUNK_BYTES), b"")
            chunks = _with_line_feeds(_as_utf8(head + next(rest, b""), rest))
            # Each with the share that is done. Asking later would wait for the reading thread.
            marked = ((chunk, file.tell() / size if size else 0.0) for chunk in chunks)
            if threads > 1 and size:  # a thread that waits on a pipe could not be stopped
                marked = stack.enter_context(closing(_read_ahead(marked)))
            yield from _whole_lines(marked, name, MAX_TEXT_BYTES if is_small else MAX_LINE_BYTES)
        except (InputError, MemoryError):
            raise
        except UnicodeError as error:
            raise InputError(
                f"{name}: this is not text, or is cut short; save it as UTF-8"
            ) from error
        except Exception as error:  # each decompressor has error types of its own
            raise InputError(
                f"{name}: the file is truncated or damaged ({error}); copy or download it again"
            ) from error


def read_text(path: FilePath) -> str:
    """Return the whole text of a small file, with LF line ends."""
    return join_text(read_lines(path, is_small=True), display_name(path))


def join_text(pieces: Iterable[Piece], name: str) -> str:
    return decode_text(join_lines(pieces, name))


def join_lines(
    pieces: Iterable[Piece], name: str, max_bytes: int = 0, max_lines: int = 0
) -> bytearray:
    """The limits are by default those of a small file."""
    max_bytes, max_lines = max_bytes or MAX_TEXT_BYTES, max_lines or MAX_TEXT_LINES
    data, lines = bytearray(), 0
    for piece in pieces:
        data += piece
        lines += data.count(b"\n", len(data) - len(piece))
        if len(data) > max_bytes or lines > max_lines:
            raise InputError(
                f"{name}: over {max_bytes >> 20} MB or {max_lines:,} lines, "
                "too large for a file of this kind; check the path"
            )
    return data


def _read_ahead(items: Iterator[T]) -> Generator[T, None, None]:
    """Read and decompress each next item on a thread, while the caller parses the last."""
    yield from islice(items, SERIAL_CHUNKS)
    if (item := next(items, None)) is None:
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as pool:
        while item is not None:
            try:
                ahead = pool.submit(next, items, None)
            except RuntimeError:  # the system has no thread to give
                yield from chain([item], items)
                return
            yield item
            item = ahead.result()


def _as_utf8(first: bytes, chunks: Iterator[bytes]) -> Iterator[bytes]:
    encoding = next((e for mark, e in _BYTE_ORDER_MARKS.items() if first.startswith(mark)), None)
    even, odd = first[0:16:2], first[1:16:2]
    if encoding is None and odd and all(even) and not any(odd):
        encoding = "utf-16-le"
    elif encoding is None and odd and all(odd) and not any(even):
        encoding = "utf-16-be"
    if encoding is None:
        return chain([first.removeprefix(codecs.BOM_UTF8)], chunks)
    return (text.encode() for text in codecs.iterdecode(chain([first], chunks), encoding))


def _with_line_feeds(chunks: Iterable[bytes]) -> Iterator[bytes]:
    after_return = False
    for chunk in chunks:
        if after_return:
            chunk = chunk.removeprefix(b"\n")
        after_return = chunk.endswith(b"\r")
        if b"\xef" in chunk:  # files joined by `cat` keep each one's byte-order mark
            chunk = chunk.replace(codecs.BOM_UTF8, b"")
        yield chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in chunk else chunk


def _whole_lines(
    chunks: Iterable[tuple[bytes, float]], name: str, max_bytes: int
) -> Iterator[Piece]:
    begun = bytearray()
    for chunk, share in chunks:
        report_progress(share)
        first, last = chunk.find(b"\n") + 1, chunk.rfind(b"\n") + 1
        if first:
            begun += chunk[:first]
            yield memoryview(begun)
            yield memoryview(chunk)[first:last]
            begun = bytearray()
        begun += chunk[last:]
        if b"\0" in chunk[last:]:
            raise InputError(f"{name}: this is a binary file; give one in a text format")
        if len(begun) > max_bytes:
            raise InputError(f"{name}: a line is longer than {max_bytes:,} bytes; split it")
    if begun:
        begun += b"\n"
        yield memoryview(begun)

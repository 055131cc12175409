"""Files as people save them: any compression, encoding and line ends, told by content."""

import codecs
import io
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import chain
from os import PathLike, fspath
from pathlib import Path
from typing import IO, Any

from ..errors import InputError
from ..runtime import report_progress

FilePath = str | PathLike[str]

CHUNK_BYTES = 1 << 20
MAX_LAYERS = 3  # of compression
MAX_LINE_BYTES = 4_000_000_000
MAX_TEXT_BYTES = 1 << 29  # of a file that is read whole

_COMPRESSIONS = {
    b"\x1f\x8b": "gz",
    b"BZh": "bz2",
    b"\xfd7zXZ": "xz",
    b"\x28\xb5\x2f\xfd": "zst",
    b"PK\x03\x04": "zip",
}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def display_name(path: FilePath) -> str:
    return "standard input" if path == "-" else fspath(path)


def read_lines(path: FilePath, *, threads: int = 1) -> Iterator[bytes | memoryview]:
    """Yield a file's text in pieces of whole lines, ASCII-compatible, each line ending in LF."""
    name = display_name(path)
    with ExitStack() as stack:
        try:
            file = sys.stdin.buffer if path == "-" else stack.enter_context(Path(path).open("rb"))
        except OSError as error:
            raise InputError(f"{name}: {error.strerror}; check the path") from error
        try:
            chunks = _plain_chunks(file, name, threads, stack)
            yield from _whole_lines(_with_line_feeds(_as_utf8(chunks)), name)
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
    return join_text(read_lines(path), display_name(path))


def join_text(pieces: Iterable[bytes | memoryview], name: str) -> str:
    data = bytearray()
    for lines in pieces:
        data += lines
        if len(data) > MAX_TEXT_BYTES:
            raise InputError(f"{name}: too large for a file of this kind; check the path")
    return decode_text(bytes(data))


def decode_text(data: bytes) -> str:
    """Decode UTF-8, or failing that the Western Windows code page."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


class _Rewound(io.RawIOBase):
    """A stream with the bytes that were taken to identify it put back. Pipes cannot seek."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self._head, self._rest = io.BytesIO(head), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self._head.readinto(buffer) or self._rest.readinto(buffer)  # type: ignore[attr-defined]


def _plain_chunks(file: IO[bytes], name: str, threads: int, stack: ExitStack) -> Iterator[bytes]:
    size = 0
    if file.seekable():
        origin, size = file.tell(), file.seek(0, io.SEEK_END)
        file.seek(origin)
    stream = file
    for _ in range(MAX_LAYERS + 1):
        head = stream.read(8)
        kind = next((kind for magic, kind in _COMPRESSIONS.items() if head.startswith(magic)), None)
        if kind is None:
            break
        rewound = io.BufferedReader(_Rewound(head, stream))
        stream = stack.enter_context(_decompressed(rewound, kind, name, threads))
    yield head + stream.read(CHUNK_BYTES)
    while chunk := stream.read(CHUNK_BYTES):
        report_progress(file.tell() / size if size else 0.0)
        yield chunk


def _decompressed(stream: IO[bytes], kind: Any, name: str, threads: int) -> IO[bytes]:
    if kind != "zip":
        from xopen import xopen

        # With a thread, gzip is inflated beside the parser. Other formats would start a program.
        return xopen(stream, "rb", format=kind, threads=int(kind == "gz" and threads > 1))
    import zipfile

    archive = zipfile.ZipFile(io.BytesIO(stream.read()))
    members = [m for m in archive.namelist() if not m.endswith("/") and "__MACOSX" not in m]
    if len(members) != 1:
        raise InputError(
            f"{name}: a zip archive or workbook of {len(members)} files; give one text file"
        )
    return archive.open(members[0])


def _as_utf8(chunks: Iterator[bytes]) -> Iterator[bytes]:
    first = next(chunks)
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


def _whole_lines(chunks: Iterable[bytes], name: str) -> Iterator[bytes | memoryview]:
    partial = bytearray()
    for chunk in chunks:
        first, last = chunk.find(b"\n") + 1, chunk.rfind(b"\n") + 1
        if first:
            partial += chunk[:first]
            yield memoryview(partial)
            yield memoryview(chunk)[first:last]
            partial = bytearray()
        partial += chunk[last:]
        if b"\0" in chunk[last:]:
            raise InputError(f"{name}: this is a binary file; give one in a text format")
        if len(partial) > MAX_LINE_BYTES:
            raise InputError(f"{name}: a line is longer than {MAX_LINE_BYTES:,} bytes; split it")
    if partial:
        partial += b"\n"
        yield memoryview(partial)

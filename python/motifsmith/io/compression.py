"""Seeing through compression, which is told by content."""

import io
from contextlib import ExitStack
from typing import IO, Any

from ..errors import InputError

MAX_LAYERS = 3
MAX_HELD_ARCHIVE_BYTES = 1 << 29  # a zip archive is read from its end, so a piped one is held

_MAGIC = {
    b"\x1f\x8b": "gz",
    b"BZh": "bz2",
    b"\xfd7zXZ": "xz",
    b"\x28\xb5\x2f\xfd": "zst",
    b"PK\x03\x04": "zip",
}


def unwrap(file: IO[bytes], name: str, stack: ExitStack) -> tuple[bytes, IO[bytes]]:
    """Return the first few bytes of a file's content, and a stream of the rest."""
    stream = file if file.seekable() else io.BufferedReader(_Rewound(b"", file))
    for _ in range(MAX_LAYERS + 1):
        head = stream.read(8)
        kind = next((kind for magic, kind in _MAGIC.items() if head.startswith(magic)), None)
        if kind is None:
            return head, stream
        rewound = io.BufferedReader(_Rewound(head, stream))
        if kind == "zip":
            archive = file if stream is file else _held(rewound, name)
            stream = stack.enter_context(_only_member(archive, name))
        else:
            stream = stack.enter_context(_decompressed(rewound, kind))
    raise InputError(f"{name}: compressed more than {MAX_LAYERS} times over; unpack it first")


class _Rewound(io.RawIOBase):
    """A stream with the bytes that were taken to identify it put back. Pipes cannot seek.

    It returns to Python after each read of a pipe, so that no Ctrl-C waits for more input.
    """

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self._head, self._rest = io.BytesIO(head), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self._head.readinto(buffer) or self._rest.readinto1(buffer)  # type: ignore[attr-defined]


def _decompressed(stream: IO[bytes], kind: Any) -> Any:
    if kind == "gz":
        try:  # what xopen would choose, without its import of every other codec
            from isal.igzip import IGzipFile
        except ImportError:
            pass
        else:
            return IGzipFile(fileobj=stream, mode="rb")  # type: ignore[no-untyped-call]
    from xopen import xopen

    return xopen(stream, "rb", format=kind, threads=0)


def _held(stream: IO[bytes], name: str) -> IO[bytes]:
    held = io.BytesIO()
    while held.write(stream.read(1 << 20)):
        if held.tell() > MAX_HELD_ARCHIVE_BYTES:
            raise InputError(f"{name}: too large for a zip archive in a stream; give it as a file")
    return held


def _only_member(stream: IO[bytes], name: str) -> IO[bytes]:
    import zipfile

    archive = zipfile.ZipFile(stream)
    members = [m for m in archive.namelist() if not m.endswith("/") and "__MACOSX" not in m]
    if "[Content_Types].xml" in members or "content.xml" in members:
        raise InputError(f"{name}: this is a workbook or a document; save it as CSV or text")
    if len(members) != 1:
        raise InputError(f"{name}: a zip archive of {len(members)} files; give one text file")
    return archive.open(members[0])

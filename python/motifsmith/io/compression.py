"""Seeing through compression, which is told by content."""

import io
import re
from contextlib import ExitStack
from typing import IO, Any

from ..errors import InputError

MAX_LAYERS = 3
MAX_HELD_ARCHIVE_BYTES = 1 << 29  # a zip archive is read from its end, so a piped one is held

BGZF_HEADER_BYTES, BGZF_BLOCK_BYTES = 18, 1 << 16
BGZF_END = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")

_MAGIC = {
    rb"\x1f\x8b": "gz",
    rb"BZh": "bz2",
    rb"\xfd7zXZ": "xz",
    rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18": "zst",  # pzstd starts with a skippable frame
    rb"PK\x03\x04": "zip",
    rb"\xd0\xcf\x11\xe0": "xls",
    rb"\xeb\xf2\x89\x87|\x87\x89\xf2\xeb": "bigbed",
    rb"\x26\xfc\x8f\x88": "bigwig",
}


def is_bgzf(head: bytes) -> bool:
    return head[:4] == BGZF_END[:4] and head[10:16] == BGZF_END[10:16]


def unwrap(file: IO[bytes], name: str, stack: ExitStack) -> tuple[bytes, IO[bytes]]:
    """Return the first few bytes of a file's content, and a stream of the rest."""
    stream = file if file.seekable() else io.BufferedReader(_Rewound(b"", file))
    for _ in range(MAX_LAYERS + 1):
        head = stream.read(BGZF_HEADER_BYTES)
        kind = _kind_of(head)
        if kind is None:
            return head, stream
        if kind == "bigwig":
            raise InputError(f"{name}: this is bigWig, a track of signal; call peaks on it first")
        rewound = io.BufferedReader((_EndChecked if is_bgzf(head) else _Rewound)(head, stream))
        if kind in ("zip", "xls", "bigbed"):
            whole = file if stream is file else _held(rewound, name)
            stream = stack.enter_context(_opened(whole, kind, name))
        else:
            stream = stack.enter_context(_decompressed(rewound, kind))
    raise InputError(f"{name}: compressed more than {MAX_LAYERS} times over; unpack it first")


def _kind_of(head: bytes) -> str | None:
    if head.startswith((b">", b"@", b"#", b"chr")):  # the usual texts need no pattern compiled
        return None
    return next((kind for magic, kind in _MAGIC.items() if re.match(magic, head)), None)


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


class _EndChecked(_Rewound):
    """bgzip that is cut between two blocks is valid gzip, so only its last block can tell."""

    _tail = b""

    def readinto(self, buffer: Any) -> int:
        size = super().readinto(buffer)
        self._tail = (self._tail + bytes(buffer[:size]))[-BGZF_BLOCK_BYTES:]
        if not size and self._is_cut_short():
            raise EOFError("bgzip's end-of-file block is missing")
        return size

    def _is_cut_short(self) -> bool:
        """Plain gzip may have been joined to it."""
        last = self._tail.rfind(BGZF_END[10:16]) - 10
        size = int.from_bytes(self._tail[last + 16 : last + 18], "little") + 1
        return last >= 0 and last + size == len(self._tail) and not self._tail.endswith(BGZF_END)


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
            raise InputError(f"{name}: too large for an archive in a stream; give it as a file")
    return held


def _opened(stream: IO[bytes], kind: str, name: str) -> IO[bytes]:
    """Return the text in a file that is read from its end or by its index."""
    from .containers import bigbed_text, workbook_text

    if kind != "zip":
        return (bigbed_text if kind == "bigbed" else workbook_text)(stream, name)
    import zipfile

    archive = zipfile.ZipFile(stream)
    members = [m for m in archive.namelist() if not m.endswith("/") and "__MACOSX" not in m]
    if "content.xml" in members or any(m.startswith("xl/workbook.") for m in members):
        return workbook_text(stream, name)
    if "[Content_Types].xml" in members:
        raise InputError(f"{name}: this is a document; save it as CSV or text")
    if len(members) != 1:
        raise InputError(f"{name}: a zip archive of {len(members)} files; give one text file")
    return archive.open(members[0])

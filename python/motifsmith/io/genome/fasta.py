"""FASTA that is read only where it is asked for: by its .fai, or by an index made on the spot."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ... import _core
from ..._base.alphabet import UNKNOWN
from ..._base.arrays import Codes, Integers
from ..._base.runtime import announce
from ..._base.text import decode_text
from ...errors import InputError
from ..compression import BGZF_HEADER_BYTES, is_bgzf
from .contig import Contig
from .files import File

if TYPE_CHECKING:
    from .bgzf import BgzfFile

MAX_HEADER_BYTES, MAX_TRAILING_BYTES = 1 << 16, 1 << 10
INVALID = 255


class _Record(NamedTuple):
    """A line of a .fai, without its name."""

    length: int
    offset: int
    line_bases: int
    line_bytes: int

    def byte_of(self, bases: Integers) -> Integers:
        return self.offset + bases // self.line_bases * self.line_bytes + bases % self.line_bases

    @property
    def end(self) -> int:
        lines, rest = divmod(self.length - 1, self.line_bases)
        return self.offset + lines * self.line_bytes + rest + 1


def indexed_contigs(file: File, mask_lowercase: bool, threads: int) -> list[Contig]:
    """Return nothing if the file can only be read as a stream."""
    text: File | BgzfFile = file
    names, records = _read_fai(Path(f"{file.name}.fai"))
    if records and is_bgzf(file.read(0, BGZF_HEADER_BYTES)):
        from . import bgzf

        text = bgzf.BgzfFile(file, threads)
    headers = _headers(text, records)
    is_indexed = bool(headers) and ["".join(header.split()[:1]) for header in headers] == names
    if not is_indexed:  # there is none, or it is stale
        text, records = file, _make_index(file)
        headers = _headers(text, records)
    codes, total = _codes_of_letters(mask_lowercase), sum(record.length for record in records)
    return [
        Contig.headed(header, record.length, partial(_read, text, header, record, codes))._replace(
            genome_length=total, is_indexed=is_indexed
        )
        for header, record in zip(headers, records, strict=False)
    ]


def _read_fai(path: Path) -> tuple[list[str], list[_Record]]:
    try:
        rows = [line.split("\t") for line in decode_text(path.read_bytes()).splitlines()]
        return [row[0] for row in rows], [_Record(*map(int, row[1:])) for row in rows]
    except (OSError, ValueError, TypeError):
        return [], []


def _make_index(file: File) -> list[_Record]:
    if file.read(0, 1) != b">":
        return []
    announce(f"indexing {file.name}")
    indexer = _core.text.FastaIndexer()
    if not all(map(indexer.feed, file.chunks())) or not indexer.feed(np.array([10], np.uint8)):
        return []
    found = indexer.records().reshape(-1, 3).tolist()
    return [_Record(length, offset, bases, bases + 1) for length, offset, bases in found]


def _headers(text: "File | BgzfFile", records: list[_Record]) -> list[str]:
    """Return nothing unless the records and their headers account for the whole file."""
    if not records or any(
        min(r) < 1 or r.line_bytes < r.line_bases or max(r) > text.size + 1 for r in records
    ):
        return []
    ends = [0, *(record.end for record in records)]
    sizes = [
        offset - end
        for end, offset in zip(ends, [*(r.offset for r in records), text.size], strict=True)
    ]
    if not 0 <= sizes[-1] < MAX_TRAILING_BYTES or not all(
        0 < s < MAX_HEADER_BYTES for s in sizes[:-1]
    ):
        return []
    *lines, trailing = (decode_text(gap).lstrip() for gap in text.read_each(ends, sizes))
    are_headers = all(x.startswith(">") and x.find("\n") == len(x) - 1 for x in lines)
    return [line[1:].strip() for line in lines] if are_headers and not trailing else []


def _codes_of_letters(mask_lowercase: bool) -> bytes:
    codes = bytearray([INVALID] * 256)
    for letter in b"RYSWKMBDHVNXryswkmbdhvnx.-":
        codes[letter] = UNKNOWN
    for letter, code in zip(b"ACGTU", (0, 1, 2, 3, 3), strict=True):
        codes[letter], codes[letter | 32] = code, UNKNOWN if mask_lowercase else code
    return bytes(codes)


def _read(
    text: "File | BgzfFile",
    header: str,
    record: _Record,
    codes: bytes,
    starts: Integers,
    ends: Integers,
) -> Codes:
    offsets = record.byte_of(starts)
    parts = text.read_each(offsets.tolist(), (record.byte_of(ends - 1) + 1 - offsets).tolist())
    bases = b"".join(parts).translate(codes, b"\r\n")
    if len(bases) != (ends - starts).sum() or INVALID in bases:
        for part, start, end in zip(parts, starts, ends, strict=True):
            if len(part := part.translate(codes, b"\r\n")) != end - start or INVALID in part:
                raise InputError(
                    f"{text.name}: {header.split(' ')[0][:60]}:{start + 1}-{end} is not all bases; "
                    f"repair the file, or remove {text.name}.fai if that is stale"
                )
    return np.frombuffer(bases, np.uint8)

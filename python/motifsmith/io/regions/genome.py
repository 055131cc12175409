"""A genome, one contig at a time: FASTA in any compression, or 2bit. No index is ever written."""

import mmap
import os
import struct
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..._base.alphabet import UNKNOWN
from ..._base.arrays import Codes
from ..._base.checks import FilePath
from ..._base.text import decode_text
from ...errors import InputError
from ..fastx import _parser, parse_batches
from ..sniffing import is_fasta, peek
from ..streams import display_name, read_lines

_TWO_BIT_ORDERS = {b"\x43\x27\x41\x1a": "<", b"\x1a\x41\x27\x43": ">"}
_TWO_BIT_CODES = np.array([3, 1, 0, 2], np.uint8)[np.arange(256)[:, None] >> [6, 4, 2, 0] & 3]


class Contig(NamedTuple):
    name: str
    length: int
    read: Callable[[int, int], Codes]  # the bases from a start to an end, both within the contig


def read_contigs(path: FilePath, mask_lowercase: bool, threads: int = 1) -> Iterator[Contig]:
    """2bit, and plain FASTA that already has a .fai, are read only where they are asked for."""
    name = display_name(path)
    if (data := _mapped(path)) is not None:
        if data[:4] in _TWO_BIT_ORDERS:
            yield from _two_bit_contigs(data, name, mask_lowercase)
            return
        if entries := _fai_entries(Path(f"{name}.fai"), data):
            for entry in entries:
                read = partial(_read_indexed, data, entry, name, mask_lowercase)
                yield Contig(entry.name, entry.length, read)
            return
    if name.isalnum() and not os.path.lexists(name):  # as hg38
        raise InputError(f"{name}: no such file; give a FASTA or 2bit file, as none is downloaded")
    head, pieces = peek(read_lines(path, threads=threads))
    if not is_fasta(head):
        raise InputError(f"{name}: not a genome; give --genome a FASTA or uncompressed 2bit file")
    for batch in parse_batches(pieces, name, mask_lowercase):
        for index, length in enumerate(batch.lengths.tolist()):
            read = partial(_read_slice, batch.bases[batch.starts[index] :])
            yield Contig(batch.names[index], length, read)


def _mapped(path: FilePath) -> mmap.mmap | None:
    try:
        if path == "-" or not Path(path).is_file():
            return None
        with Path(path).open("rb") as file:
            return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    except (OSError, ValueError):  # reading it as a stream will say what is wrong
        return None


def _read_slice(bases: Codes, start: int, end: int) -> Codes:
    return bases[start:end].copy()  # a view would keep the whole contig alive


class _FaiEntry(NamedTuple):
    name: str
    length: int
    offset: int
    line_bases: int
    line_bytes: int

    def byte_of(self, base: int) -> int:
        return self.offset + base // self.line_bases * self.line_bytes + base % self.line_bases


def _fai_entries(index: Path, data: mmap.mmap) -> list[_FaiEntry]:
    """Return nothing unless the index accounts for the whole file: it may be stale."""
    try:
        rows = (line.split("\t") for line in decode_text(index.read_bytes()).splitlines())
        entries = [_FaiEntry(name, *map(int, numbers)) for name, *numbers in rows]
    except (OSError, ValueError, TypeError):
        return []
    end = 0
    for entry in entries:
        if min(entry[1:]) < 1 or not end < entry.offset < end + (1 << 16):
            return []
        header = decode_text(data[end : entry.offset]).lstrip()
        is_one_line = header.endswith("\n") and header.count("\n") == 1
        if not is_one_line or header.split()[0] != f">{entry.name}":
            return []
        end = entry.byte_of(entry.length - 1) + 1
    return entries if 0 <= len(data) - end < 1024 and not data[end:].strip() else []


def _read_indexed(
    data: mmap.mmap, entry: _FaiEntry, source: str, mask_lowercase: bool, start: int, end: int
) -> Codes:
    letters = data[entry.byte_of(start) : entry.byte_of(end - 1) + 1].translate(None, b"\r\n")
    parser = _parser.Parser(mask_lowercase, 0)
    try:
        parser.feed(letters + b"\n")
        bases = np.frombuffer(parser.finish()[0], np.uint8)[:-1]
    except _parser.ParseError:
        bases = np.empty(0, np.uint8)
    if len(bases) != end - start:
        raise InputError(
            f"{source}: {entry.name}:{start + 1}-{end} is not all bases; "
            f"repair the file, or remove {source}.fai if that is stale"
        )
    return bases


def _two_bit_contigs(data: mmap.mmap, source: str, mask_lowercase: bool) -> Iterator[Contig]:
    order = _TWO_BIT_ORDERS[data[:4]]
    try:
        version, count = struct.unpack_from(f"{order}II", data, 4)
        pointer, cursor = struct.Struct(order + "IQ"[version]), 16
        for _ in range(count):
            name = data[cursor + 1 : cursor + 1 + data[cursor]]
            (offset,) = pointer.unpack_from(data, cursor + 1 + len(name))
            cursor += 1 + len(name) + pointer.size
            yield _two_bit_contig(data, order, decode_text(name), offset, mask_lowercase)
    except (struct.error, ValueError, IndexError, OverflowError):
        raise InputError(
            f"{source}: the 2bit file is truncated or damaged; copy or download it again"
        ) from None


def _two_bit_contig(
    data: mmap.mmap, order: str, name: str, offset: int, mask_lowercase: bool
) -> Contig:
    (length,) = struct.unpack_from(f"{order}I", data, offset)
    offset += 4
    hidden = []  # the starts and ends of the runs of N, then of lower case
    for is_hidden in True, mask_lowercase:
        (count,) = struct.unpack_from(f"{order}I", data, offset)
        runs = np.frombuffer(data, f"{order}u4", 2 * count, offset + 4)
        offset += 4 + 8 * count
        if is_hidden and count:
            hidden.append(runs.reshape(2, -1).cumsum(0, np.int64))
    packed = np.frombuffer(data, np.uint8, (length + 3) // 4, offset + 4)

    def read(start: int, end: int) -> Codes:
        bases = _TWO_BIT_CODES[packed[start // 4 : (end + 3) // 4]].ravel()
        bases = bases[start % 4 :][: end - start]
        for starts, ends in hidden:
            for run in range(ends.searchsorted(start, "right"), starts.searchsorted(end)):
                bases[max(starts[run] - start, 0) : ends[run] - start] = UNKNOWN
        return bases

    return Contig(name, length, read)

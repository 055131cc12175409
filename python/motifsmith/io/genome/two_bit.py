"""UCSC's 2bit format."""

import struct
from collections.abc import Iterator
from functools import partial

import numpy as np

from ..._base.alphabet import UNKNOWN
from ..._base.arrays import Codes, Integers
from ..._base.text import decode_text
from ...errors import InputError
from .contig import Contig, join_ranges
from .files import File

_BYTE_ORDERS = {b"\x43\x27\x41\x1a": "<", b"\x1a\x41\x27\x43": ">"}
# The four codes of each byte, as one number, so that unpacking is one lookup.
_CODES = (
    np.array([3, 1, 0, 2], np.uint8)[np.arange(256)[:, None] >> [6, 4, 2, 0] & 3].view("u4").ravel()
)

Runs = tuple[int, int]  # the offset and the count of runs that read as unknown


def is_two_bit(file: File) -> bool:
    return file.read(0, 4) in _BYTE_ORDERS


def two_bit_contigs(file: File, mask_lowercase: bool) -> Iterator[Contig]:
    order = _BYTE_ORDERS[file.read(0, 4)]

    def number(offset: int, kind: str = "I") -> int:
        return struct.unpack(order + kind, file.read(offset, struct.calcsize(order + kind)))[0]

    records = []
    try:
        pointer, cursor = "IQ"[number(4)], 16
        for _ in range(number(8)):
            name = file.read(cursor + 1, number(cursor, "B"))
            offset = number(cursor + 1 + len(name), pointer)
            cursor += 1 + len(name) + struct.calcsize(order + pointer)
            length, gaps = number(offset), (offset + 8, number(offset + 4))
            lower_case = gaps[0] + 8 * gaps[1] + 4, number(gaps[0] + 8 * gaps[1])
            packed = lower_case[0] + 8 * lower_case[1] + 4
            number(packed + (length + 3) // 4 - 1, "B")  # its last byte must be there
            hidden = [gaps, lower_case] if mask_lowercase else [gaps]
            records.append((decode_text(name), length, partial(_read, file, order, packed, hidden)))
    except (struct.error, IndexError):
        raise InputError(
            f"{file.name}: the 2bit file is truncated or damaged; copy or download it again"
        ) from None
    total = sum(length for _, length, _ in records)
    return (
        Contig(name, "", length, read, total, is_indexed=True) for name, length, read in records
    )


def _read(
    file: File, order: str, packed: int, hidden: list[Runs], starts: Integers, ends: Integers
) -> Codes:
    sizes = (ends + 3) // 4 - starts // 4
    data = b"".join(file.read_each((packed + starts // 4).tolist(), sizes.tolist()))
    begins = 4 * (sizes.cumsum() - sizes) + starts % 4
    unpacked = _CODES.take(np.frombuffer(data, np.uint8)).view(np.uint8)
    bases = join_ranges(unpacked, begins, begins + ends - starts)
    shifts = np.cumsum(ends - starts) - ends
    for offset, count in hidden:
        runs = np.frombuffer(file.read(offset, 8 * count), f"{order}u4").reshape(2, -1)
        # Where the runs' ends fall among the bases that were read.
        edges = runs.cumsum(0, np.int64)
        nearest = np.minimum(ends.searchsorted(edges, "right"), len(ends) - 1)
        lows, highs = np.clip(edges, starts[nearest], ends[nearest]) + shifts[nearest]
        for low, high in zip(
            lows[lows < highs].tolist(), highs[lows < highs].tolist(), strict=True
        ):
            bases[low:high] = UNKNOWN
    return bases

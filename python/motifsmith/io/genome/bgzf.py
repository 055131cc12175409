"""Reading a bgzip file at many places of its text."""

import struct
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from ..._base.arrays import Integers
from ...errors import InputError
from ..compression import BGZF_BLOCK_BYTES, BGZF_END, BGZF_HEADER_BYTES, is_bgzf
from .files import File

try:
    from isal import isal_zlib as zlib
except ImportError:
    import zlib  # type: ignore[no-redef]

BLOCKS_PER_TASK = 64
SPARE_BYTES = 300


class BgzfFile:
    """Has the interface of `File`, with offsets into the text."""

    def __init__(self, file: File, threads: int) -> None:
        self._file, self._threads, self.name = file, threads, file.name
        if file.read(file.size - len(BGZF_END), len(BGZF_END)) != BGZF_END:
            raise self._damaged("bgzip's end-of-file block is missing")
        self._offsets, self._text_offsets = self._blocks()
        self.size = int(self._text_offsets[-1])

    def read_each(self, offsets: Iterable[int], sizes: Iterable[int]) -> list[bytes]:
        """The ranges must be in order, and within the text."""
        begins = np.fromiter(offsets, np.int64)
        ends = begins + np.fromiter(sizes, np.int64)
        firsts = self._text_offsets.searchsorted(begins, "right") - 1
        groups = np.flatnonzero(np.diff(firsts, prepend=-1))[BLOCKS_PER_TASK::BLOCKS_PER_TASK]
        tasks = [np.split(column, groups) for column in (begins, ends)]
        if self._threads > 1 and len(groups):
            with ThreadPoolExecutor(self._threads) as pool:
                parts = list(pool.map(self._read_near, *tasks))
        else:
            parts = list(map(self._read_near, *tasks))
        return [text for part in parts for text in part]

    def _read_near(self, begins: Integers, ends: Integers) -> list[bytes]:
        """Inflate each block once, and only as far as it is needed."""
        starts = self._text_offsets
        firsts, lasts = (starts.searchsorted(at, "right") - 1 for at in (begins, ends - 1))
        ranges = list(zip(*(c.tolist() for c in (begins, ends, firsts, lasts)), strict=True))
        needed = {b: end for _, end, first, last in ranges for b in range(first, last + 1)}
        texts = {block: self._inflate(block, end) for block, end in needed.items()}
        return [
            b"".join(
                text[max(begin - start, 0) : end - start]
                for start, text in map(texts.__getitem__, range(first, last + 1))
            )
            for begin, end, first, last in ranges
        ]

    def _inflate(self, block: int, end: int) -> tuple[int, bytes]:
        offset, next_offset = self._offsets[block : block + 2].tolist()
        start, stop = self._text_offsets[block : block + 2].tolist()
        packed = self._file.read(offset, next_offset - offset)
        if start == stop:
            return start, b""
        try:
            if not is_bgzf(packed) or packed[-4:] != struct.pack("<I", stop - start):
                raise self._damaged(f"no block starts at byte {offset:,}; is its .gzi stale?")
            size = min(end, stop) - start
            # ISA-L inflates all that it is given, so it gets only as much as should be enough.
            enough = BGZF_HEADER_BYTES + len(packed) * size // (stop - start) + SPARE_BYTES
            inflater, view = zlib.decompressobj(-15), memoryview(packed)
            text = inflater.decompress(view[BGZF_HEADER_BYTES:enough])
            if len(text) < size:
                text += inflater.decompress(view[enough:])
        except zlib.error as error:  # type: ignore[misc]
            raise self._damaged(str(error)) from None
        return start, text

    def _blocks(self) -> tuple[Integers, Integers]:
        """Return where each block starts, in the file and in the text, and then their ends."""
        places = self._indexed_blocks()
        offset, text_offset = places[-1].tolist()
        rest = []
        while offset < self._file.size:
            if not is_bgzf(header := self._file.read(offset, BGZF_HEADER_BYTES)):
                raise self._damaged(f"no block starts at byte {offset:,}")
            offset += int.from_bytes(header[-2:], "little") + 1
            text_offset += int.from_bytes(self._file.read(offset - 4, 4), "little")
            rest.append((offset, text_offset))
        offsets, text_offsets = np.concatenate([places, rest]).T.copy()
        return offsets, text_offsets

    def _indexed_blocks(self) -> Integers:
        """Take what a .gzi knows, if it fits the file. The first block is always known."""
        first = np.zeros((1, 2), np.int64)
        try:
            listed = np.frombuffer(Path(f"{self.name}.gzi").read_bytes(), "<i8")[1:].reshape(-1, 2)
        except (OSError, ValueError):
            return first
        places = np.concatenate([first, listed])
        steps = np.diff(places, axis=0)
        fits = ((steps >= 0) & (steps <= BGZF_BLOCK_BYTES)).all()
        ends_well = fits and is_bgzf(self._file.read(int(places[-1, 0]), BGZF_HEADER_BYTES))
        return places if ends_well else first

    def _damaged(self, cause: str) -> InputError:
        return InputError(
            f"{self.name}: the file is truncated or damaged ({cause}); copy or download it again"
        )

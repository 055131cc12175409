"""One record of a genome, whatever its format."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.arrays import Codes, Integers

# Returns the bases of ranges, end to end. The ranges are in order, apart and within the contig.
Reader = Callable[[Integers, Integers], Codes]


class Contig(NamedTuple):
    name: str
    description: str  # the rest of its header
    length: int
    read: Reader
    genome_length: int = 0  # if that is known before the genome has been read
    is_indexed: bool = False  # whether the genome came with an index

    @classmethod
    def headed(cls, header: str, length: int, read: Reader) -> "Contig":
        name, description, *_ = *header.split(None, 1), "", ""
        return cls(name, description, length, read)

    def cut(self, starts: Integers, ends: Integers) -> tuple[Codes, Integers]:
        """Read any ranges, each base once. Return the bases, and where each range is in them."""
        if not len(starts):
            return np.empty(0, np.uint8), starts
        order = np.argsort(starts, kind="stable")
        reach = np.maximum.accumulate(ends[order])
        opens = np.append(True, starts[order[1:]] > reach[:-1])
        lows, highs = starts[order[opens]], reach[np.append(opens[1:], True)]
        shifts = np.cumsum(highs - lows) - highs
        return self.read(lows, highs), starts + shifts[lows.searchsorted(starts, "right") - 1]


def join_ranges(bases: Codes, starts: Integers, ends: Integers) -> Codes:
    as_one = np.array([0, len(starts)]), np.array([False])
    return _core.dna.splice(bases, starts, ends, *as_one)[:-1]

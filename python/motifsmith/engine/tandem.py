"""Tandem repeats of a few bases."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._base.alphabet import UNKNOWN
from .._base.arrays import Integers, frozen
from ..sequences import Sequences

LONGEST_PERIOD = 5
COMPARED, AGREEING = 12, 10  # of a stretch's bases with those a period on; a substitution costs two


def tandem_stretches(sequences: Sequences) -> Iterator[tuple[int, Integers]]:
    """Yield each period, with the positions where a tandem repeat of that period starts."""
    bases = sequences.bases
    known = bases != UNKNOWN
    for period in range(1, LONGEST_PERIOD + 1):
        same = ((bases[period:] == bases[:-period]) & known[period:]).view(np.uint8)
        twos = same[1:] + same[:-1]
        fours = twos[2:] + twos[:-2]
        starts = np.flatnonzero(fours[8:] + fours[4:-4] + fours[:-8] >= AGREEING)
        ends = starts + COMPARED + period
        yield period, starts[sequences.index_at(starts) == sequences.index_at(ends)]


def without_tandem_repeats(sequences: Sequences) -> Sequences:
    """Mask them: they would distort a background, and put sites at fixed distances."""
    bases = sequences.bases.copy()
    for period, starts in tandem_stretches(sequences):
        # The ends of a stretch may be its two mismatches.
        bases[starts[:, None] + np.arange(1, COMPARED + period - 1)] = UNKNOWN
    return replace(sequences, bases=frozen(bases))

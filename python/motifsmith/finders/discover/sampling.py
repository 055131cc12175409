"""The sample that is searched, and the bases of aligned sites."""

import numpy as np

from ..._base.arrays import Codes, Integers, evenly_spaced
from ...sequences import Sequences, cropped

SEARCH_BASES = 1_500_000  # more add time and little else; all are used to find the sites
FEWEST_SEARCHED = 20  # sequences


def _middles(sequences: Sequences, length: int) -> Sequences:
    lengths = np.minimum(sequences.lengths, length)
    firsts = sequences.starts[:-1] + (sequences.lengths - lengths) // 2
    return cropped(sequences, firsts, firsts + lengths)


def search_sample(sequences: Sequences) -> Sequences:
    """Return evenly spaced sequences; of a few very long ones, the middles."""
    if sequences.total_length <= SEARCH_BASES:
        return sequences
    wanted = max(len(sequences) * SEARCH_BASES // sequences.total_length, FEWEST_SEARCHED)
    sample = sequences.subset(evenly_spaced(len(sequences), wanted))
    if sample.total_length > 2 * SEARCH_BASES:
        sample = _middles(sample, SEARCH_BASES // len(sample))
    return sample.noting(f"searched a sample of {sample.total_length:,} bases, and scanned all")


def base_counts(rows: Codes) -> Integers:
    """Count the known bases of each column."""
    return (rows[:, :, None] == np.arange(4)).sum(0)

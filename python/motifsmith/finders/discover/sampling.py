"""Taking parts of the input: the sample that is searched, and the bases around sites."""

import numpy as np

from ..._base.arrays import Codes, Integers, evenly_spaced
from ...sequences import COMPLEMENT, Sequences, cropped
from ...sites import Sites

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


def surroundings(sites: Sites, margin: int) -> Codes:
    """Return a row for each site, with `margin` bases on each side, as read on its strand."""
    sequences, indices = sites.sequences, sites.indices
    positions = sites.positions[:, None] + np.arange(-margin, sites.width + margin)
    # Past its sequence, a row repeats the unknown base that bounds it.
    limits = sequences.starts[indices, None] - 1, sequences.starts[indices + 1, None] - 1
    rows = sequences.bases[np.clip(positions, *limits)]
    rows[sites.reverse] = COMPLEMENT[rows[sites.reverse, ::-1]]
    return rows


def base_counts(rows: Codes) -> Integers:
    """Count the known bases of each column."""
    return (rows[:, :, None] == np.arange(4)).sum(0)

"""Finding the windows near a word: by one pass over the bases, or in a suffix array."""

import numpy as np

from . import _core
from ._base.alphabet import allowed_bases, core_pattern
from ._base.arrays import NDArray
from ._base.checks import check_integer, check_pattern
from ._base.runtime import Runtime, announce, start_runtime
from .errors import UsageError
from .io.sequences import read_sequences
from .sequences import Sequences, SequenceSource
from .sites import Sites

MAX_SITES = 100_000_000
BASES_PER_INDEX_WORD = 2000  # a pass covers about this many bases in the time of one look-up


class HammingIndex:
    """A suffix array over sequences, for those who query many seeds.

    Give it to `seedham` in place of the sequences, or call `search`. It takes four bytes a base.
    """

    def __init__(self, sequences: SequenceSource) -> None:
        self.sequences = read_sequences(sequences)
        if len(self.sequences.bases) > _core.index.SuffixArray.max_bases:
            raise UsageError("an index holds up to 2.1 billion bases; give seedham the sequences")
        announce("sorting suffixes")
        self._core = _core.index.SuffixArray(start_runtime(1), self.sequences.core)

    @property
    def suffix_array(self) -> NDArray[np.int32]:
        """The start of every suffix of `sequences.bases`, in order."""
        return self._core.suffixes()

    def search(self, seed: str, radius: int = 1, *, strand: str | None = None) -> Sites:
        """Return the sites within `radius` mismatches of an IUPAC word, a site per strand."""
        seed = check_pattern("seed", seed)
        radius = check_integer("radius", radius, 0, len(seed))
        return sites_near(start_runtime(), self, seed, radius, self.sequences.both_strands(strand))


def sites_near(
    runtime: Runtime, source: Sequences | HammingIndex, seed: str, radius: int, both_strands: bool
) -> Sites:
    """Search by whichever way is faster. Both give the same sites."""
    sequences = source.sequences if isinstance(source, HammingIndex) else source
    query = core_pattern(seed), radius, both_strands, MAX_SITES
    try:
        if isinstance(source, HammingIndex) and lookup_pays(seed, radius, sequences):
            packed = source._core.hamming_search(runtime, *query)
        else:
            packed = _core.index.hamming_scan(runtime, sequences.core, *query)
    except ValueError as error:
        raise UsageError(
            f"over {MAX_SITES:,} windows are within {radius} of {seed}; "
            "lower --radius, or give a longer seed"
        ) from error
    return Sites(sequences, packed, len(seed))


def lookup_pays(seed: str, radius: int, sequences: Sequences) -> bool:
    """Whether looking each near word up in a suffix array is quicker than one pass."""
    return ball_size(seed, radius) * BASES_PER_INDEX_WORD <= len(sequences.bases)


def ball_size(seed: str, radius: int) -> float:
    """Count the words within `radius` mismatches of an IUPAC word."""
    at_distance = np.ones(1)
    for allowed in allowed_bases(seed).sum(1).tolist():
        at_distance = np.convolve(at_distance, [allowed, 4 - allowed])
    return float(at_distance[: radius + 1].sum())

"""Steps 2 and 4: the words around a seed, and the matrix that they give."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ... import _core
from ..._base.alphabet import core_pattern
from ..._base.arrays import Flags, Floats, Words
from ..._base.runtime import Runtime
from ...hamming_index import HammingIndex, sites_near
from ...sequences import Sequences
from ...sites import Sites


@dataclass(frozen=True)
class Counting:
    """Which windows count."""

    radius: int
    both_strands: bool
    dominance: bool = False
    palindromes_twice: bool = False

    def counts_opposite(self, words: Words, width: int) -> Flags:
        """Tell the words that are counted again where the reverse strand spells them."""
        palindromic = words == _core.dna.reverse_complements(words, width)
        return self.both_strands & (self.palindromes_twice | ~palindromic)


@dataclass(frozen=True)
class Neighbourhood:
    """The counted windows of some sequences near a seed."""

    seed: str
    counting: Counting
    sites: Sites
    words: Words  # distinct and sorted
    counts: Floats
    seed_count: int  # windows that match the seed, dominant or not

    @classmethod
    def count(
        cls, runtime: Runtime, source: Sequences | HammingIndex, seed: str, counting: Counting
    ) -> "Neighbourhood":
        pattern, width = core_pattern(seed), len(seed)
        sites = sites_near(runtime, source, seed, counting.radius, counting.both_strands)
        core = sites.sequences.core
        words = _core.dna.site_words(core, sites.packed, width)
        counted = ~sites.reverse | counting.counts_opposite(words, width)
        packed, words = sites.packed[counted], words[counted]
        distinct, counts = _tally(words)
        seed_count = int(_core.seedham.multinomial_counts(pattern, 0, distinct, counts)[0].sum())
        if counting.dominance:
            packed = _core.seedham.dominant_sites(
                runtime, core, packed, pattern, counting.both_strands
            )
            distinct, counts = _tally(_core.dna.site_words(core, packed, width))
        return cls(seed, counting, replace(sites, packed=packed), distinct, counts, seed_count)

    @property
    def width(self) -> int:
        return len(self.seed)

    @property
    def pattern(self) -> _core.dna.Pattern:
        return core_pattern(self.seed)

    @cached_property
    def windows(self) -> int:
        """The number of windows on one strand."""
        return int(self.sites.sequences.windows(self.width).sum())

    def counts_of(self, words: Words) -> Floats:
        """Spread the counts over a sorted superset of the words."""
        counts = np.zeros(len(words))
        counts[np.searchsorted(words, self.words)] = self.counts
        return counts

    def matrix_counts(self, words: Words, weights: Floats) -> Floats:
        counts = _core.seedham.multinomial_counts(
            self.pattern, self.counting.radius, words, weights
        )
        return np.maximum(counts, 0)


def _tally(words: Words) -> tuple[Words, Floats]:
    distinct, counts = np.unique(words, return_counts=True)
    return distinct, counts.astype(float)

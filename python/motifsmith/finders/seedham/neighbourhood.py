"""Steps 2 and 4: the words around a seed, and the matrix that they give."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ... import _core
from ..._base.alphabet import allowed_bases, core_pattern, unpack_words
from ..._base.arrays import Flags, Floats, Words
from ..._base.runtime import Runtime
from ...hamming_index import HammingIndex, sites_near
from ...sequences import Sequences
from ...sites import Sites
from . import DEFAULT_GAP


@dataclass(frozen=True)
class Counting:
    """Which windows count."""

    radius: int
    both_strands: bool
    dominance: bool = False
    palindromes_twice: bool = False
    gap: int = DEFAULT_GAP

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
    seed_sites: Sites  # the windows that match the seed, dominant or not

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
        matching = allowed_bases(seed)[np.arange(width), unpack_words(distinct, width)].all(1)
        seed_sites = replace(sites, packed=packed[np.isin(words, distinct[matching])])
        if counting.dominance:
            packed = _core.seedham.dominant_sites(
                runtime, core, packed, pattern, counting.both_strands, counting.gap
            )
            distinct, counts = _tally(_core.dna.site_words(core, packed, width))
        sites = replace(sites, packed=packed)
        return cls(seed, counting, sites, distinct, counts, seed_sites)

    @property
    def width(self) -> int:
        return len(self.seed)

    @property
    def seed_count(self) -> int:
        return len(self.seed_sites)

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

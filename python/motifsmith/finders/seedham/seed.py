"""Step 1: the seed."""

import math
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.alphabet import decode_word, reverse_complement
from ..._base.runtime import Runtime, announce
from ...sequences import Sequences
from ...sites import Sites

LEAST_COUNT = 20  # of a seed that SeedHam+ may move to
LEAST_SHARE = 0.25  # of the commonest word's count, when it must stay near


def palindromic_index(word: str) -> int:
    return sum(a != b for a, b in zip(word, reverse_complement(word), strict=True))


def is_flank(sites: Sites) -> bool:
    """Tell whether most of many sequences hold a site at the same start."""
    sequences = sites.sequences
    if 2 * len(sites) <= len(sequences) or len(sequences) < LEAST_COUNT:
        return False
    return bool(2 * np.unique(sites.starts, return_counts=True)[1].max() > len(sequences))


def find_seed(
    runtime: Runtime,
    sequences: Sequences,
    width: int,
    both_strands: bool,
    clear_radius: int = 0,
    stay_near: bool = False,
) -> str | None:
    """Return the commonest word, or None if there is no window.

    With a `clear_radius`, this is SeedHam+: prefer a word whose neighbourhood of that radius is
    clear of its reverse complement's, if such a word is common enough. With `stay_near` it must
    also be no shifted copy of the commonest word, nor much rarer.
    """
    announce("finding the seed")

    def best_word(least_count: int, wanted_index: int, aligned_with: int | None) -> _Choice | None:
        champions = _core.seedham.commonest_words(
            runtime, sequences.core, width, both_strands, least_count, wanted_index, aligned_with
        )
        choices = [
            _Choice(min(index, wanted_index), count, index, word)
            for index, (word, count) in enumerate(champions)
            if count
        ]
        return max(choices, default=None)

    if (seed := best_word(1, 0, None)) is None:
        return None
    wanted_index = 2 * clear_radius + (clear_radius > 1)
    if seed.palindromic_index < wanted_index:
        expected = int(sequences.windows(width).sum()) * (1 + both_strands) * 4.0**-width
        least = max(LEAST_COUNT, expected + 2 * math.sqrt(expected * (1 - 4.0**-width)))
        if stay_near:
            least = max(least, LEAST_SHARE * seed.occurrences)
        other = best_word(math.ceil(least), wanted_index, seed.word if stay_near else None)
        if other and other.palindromic_index > seed.palindromic_index:
            seed = other
    return decode_word(seed.word, width)


class _Choice(NamedTuple):
    """A candidate seed. The greatest is the best."""

    useful_index: int
    occurrences: int
    palindromic_index: int
    word: int

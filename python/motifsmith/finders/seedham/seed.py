"""Step 1: the seed."""

import math
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.alphabet import decode_word, reverse_complement
from ..._base.arrays import Floats, Words
from ..._base.runtime import Runtime, announce
from ...engine.words import evenly_sampled
from ...hamming_index import sites_near
from ...sequences import Sequences
from ...sites import Sites

LEAST_COUNT = 20  # of a seed that SeedHam+ may move to
# Of the commonest word's count. Far rarer words are mostly background, or overlap a site's flank.
LEAST_SHARE, LEAST_NEAR_SHARE = 0.1, 0.25
MAX_TABLE_WIDTH = 10
MAX_LISTED_BASES = 4_000_000  # wider words are set against a control in samples of this size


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
    control: Sequences | None = None,
) -> str | None:
    """Return the commonest word, or the one most in excess of a control; None if there is none.

    With a `clear_radius`, this is SeedHam+: prefer a word whose neighbourhood of that radius is
    clear of its reverse complement's, if such a word is common enough and no shifted copy of the
    commonest. With `stay_near` it must be commoner still.
    """
    announce("finding the seed")
    excesses = (
        None if control is None else _excesses(runtime, sequences, control, width, both_strands)
    )

    def best_word(least_count: int, wanted_index: int, aligned_with: int | None) -> _Choice | None:
        rules = width, both_strands, least_count, wanted_index, aligned_with
        if excesses is None:
            champions = _core.seedham.commonest_words(runtime, sequences.core, *rules)
        else:
            champions = _core.seedham.best_words(excesses[0], excesses[1], *rules)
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
        by_chance = expected + 2 * math.sqrt(expected * (1 - 4.0**-width))
        least = max(LEAST_COUNT, by_chance if control is None else 0)
        least = max(least, (LEAST_NEAR_SHARE if stay_near else LEAST_SHARE) * seed.occurrences)
        other = best_word(math.ceil(least), wanted_index, seed.word)
        if other and other.palindromic_index > seed.palindromic_index:
            seed = other
    return decode_word(seed.word, width)


def _excesses(
    runtime: Runtime, sequences: Sequences, control: Sequences, width: int, both_strands: bool
) -> tuple[Words, Words]:
    """Return the input's words, and the squared Z-score of each one's excess over the control.

    For a word that the control lacks, that is about its count. No word scores under 1.
    """
    words, ours = _tally(runtime, sequences, width, both_strands)
    others, counts = _tally(runtime, control, width, both_strands)
    places = np.searchsorted(others, words).clip(max=len(others) - 1)
    theirs = np.where(others[places] == words, counts[places], 0)
    scale = ours.sum() / counts.sum()
    squares = np.maximum(ours - scale * theirs, 0) ** 2 / (scale * (ours + theirs))
    return words, np.maximum(np.ceil(squares), 1).astype(np.uint64)


def _tally(
    runtime: Runtime, sequences: Sequences, width: int, both_strands: bool
) -> tuple[Words, Floats]:
    """Count the words. On both strands, each goes under the smaller of its two readings."""
    if width <= MAX_TABLE_WIDTH:
        table = _core.index.count_words(runtime, sequences.core, width)
        words = np.flatnonzero(table).astype(np.uint64)
        counts = table[words].astype(float)
    else:
        sample = evenly_sampled(sequences, MAX_LISTED_BASES)
        sample = sample if sample.windows(width).any() else sequences
        windows = sites_near(runtime, sample, "N" * width, 0, False).packed
        words = _core.dna.site_words(sample.core, windows, width)
        counts = np.ones(len(words))
    if both_strands:
        words = np.minimum(words, _core.dna.reverse_complements(words, width))
    distinct, indices = np.unique(words, return_inverse=True)
    return distinct, np.bincount(indices, counts).astype(float)


class _Choice(NamedTuple):
    """A candidate seed. The greatest is the best."""

    useful_index: int
    occurrences: int
    palindromic_index: int
    word: int

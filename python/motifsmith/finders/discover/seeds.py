"""Words and spaced pairs of words that the input has more of than the negatives."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.alphabet import decode_word
from ..._base.statistics import LN10, log10_binomial_tail, log10_poisson_tail
from ...sequences import Sequences
from .dataset import Dataset

WORD_WIDTHS = (6, 7, 8)
MAX_GAP = 14
SHAPES = [
    *(_core.index.Shape(width, 0) for width in WORD_WIDTHS),
    *(_core.index.Shape(6, gap) for gap in range(1, MAX_GAP + 1)),
]
SEEDS_OFFERED = 200
LONG_WIDTH = 10
LONG_LOG10_LEVEL = -6.5  # few inputs have a word that reaches it by chance
FEWEST_TRIPLETS = 6  # a plainer word is part of a repeat
REPEAT_DISCOUNT = 0.09  # of a repetitive seed's log likelihood ratio


class Seed(NamedTuple):
    pattern: str
    excess: float  # occurrences beyond those expected
    log10_pvalue: float  # corrected for the number of patterns


def is_repetitive(pattern: str) -> bool:
    """Whether occurrences come in clumps, as those of AAAGAA, CCCNNCCC or ACACAC do."""
    letters = pattern.replace("N", "")
    commonest = max(map(letters.count, "ACGT"))
    periodic = any(pattern[period:] == pattern[:-period] for period in (2, 3))
    return commonest >= len(letters) - 1 or periodic or letters[:3] == letters[3:]


class SeedFinder:
    """Keeps the words' counts current as sites are masked."""

    def __init__(self, dataset: Dataset) -> None:
        self.runtime = dataset.runtime
        self.words = _core.index.SpacedWords(self.runtime, dataset.positives.core, SHAPES)
        self.compare_with(dataset)
        # Each width gets an equal share of the error rate, and all the gaps together get one.
        self.log_tests = [
            math.log(self.ranker.words(i) * (MAX_GAP if shape.gap else 1) * (len(WORD_WIDTHS) + 1))
            for i, shape in enumerate(SHAPES)
        ]

    def compare_with(self, dataset: Dataset) -> None:
        """Count the words of the dataset's negatives."""
        sides = [side.core for side in (dataset.shuffled, dataset.control) if side]
        self.ranker = _core.discover.SeedRanker(self.runtime, sides, SHAPES, dataset.both_strands)

    def next(self, unexplained: Sequences) -> Seed | None:
        """Take the best seed. A repetitive one must be far ahead: its counts are inflated."""
        self.words.recount(self.runtime, unexplained.core)
        ranked = self.ranker.best(self.words, self.log_tests, SEEDS_OFFERED)
        if not ranked:
            return None
        least_gain = REPEAT_DISCOUNT * ranked[0].gain
        plain = next((seed for seed in ranked if not is_repetitive(_pattern(seed))), ranked[0])
        seed = self._tested(plain)
        return (
            seed if plain.gain > least_gain and seed.log10_pvalue < 0 else self._tested(ranked[0])
        )

    def _tested(self, seed: _core.discover.Seed) -> Seed:
        """A seed is only as good as it is against every negative set."""
        count, negatives = seed.count, seed.negatives
        tail = max(
            log10_binomial_tail(count, count + other.count, other.scale / (1 + other.scale))
            for other in negatives
        )
        excess = count - max(other.count * other.scale for other in negatives)
        return Seed(_pattern(seed), excess, min(tail + self.log_tests[seed.shape] / LN10, 0))


def _pattern(seed: _core.discover.Seed) -> str:
    shape = SHAPES[seed.shape]
    word = decode_word(seed.word, shape.letters)
    return word[:3] + "N" * shape.gap + word[3:]


def long_seeds(dataset: Dataset, unexplained: Sequences) -> Iterator[Seed]:
    """Yield long words, best first. A rare motif's shorter words are lost among chance ones.

    They are judged by the background model, which is too rough to give them a p-value.
    """
    table = _core.index.count_words(dataset.runtime, unexplained.core, LONG_WIDTH)
    windows = int(table.sum())
    words = np.flatnonzero(table > max(2, 3 * windows // len(table))).astype(np.uint64)
    opposites = _core.dna.reverse_complements(words, LONG_WIDTH)
    both = dataset.both_strands & (words != opposites)
    counts = table[words] + both * table[opposites]
    models = [model.core for model in dataset.backgrounds.models]
    chances = (
        m.probabilities(words, LONG_WIDTH) + both * m.probabilities(opposites, LONG_WIDTH)
        for m in models
    )
    expected = windows * np.mean(list(chances), 0)
    gains = np.where(counts > expected, counts * np.log(counts / expected) - counts + expected, 0)
    for index in np.argsort(-gains, kind="stable")[:SEEDS_OFFERED].tolist():
        if log10_poisson_tail(int(counts[index]), expected[index]) > LONG_LOG10_LEVEL:
            return
        word = decode_word(words[index], LONG_WIDTH)
        triplets = {word[i : i + 3] for i in range(LONG_WIDTH - 2)}
        if len(triplets) >= FEWEST_TRIPLETS and max(map(word.count, "ACGT")) < LONG_WIDTH - 3:
            # Most sites differ from the word, so they are more than its excess.
            yield Seed(word, 2 * (counts[index] - expected[index]), 0.0)

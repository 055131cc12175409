"""Words and spaced pairs of words that the input has more of than the negatives."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ... import _core
from ...alphabet import decode_word
from ...arrays import Integers
from ...sequences import Sequences
from ...statistics import log10_binomial_tail
from .preparation import Setting, stretches

Counts = NDArray[np.float32]

WORD_WIDTHS = (6, 7, 8)
MAX_GAP = 14
PAIR_LETTERS = 6
LONGEST = PAIR_LETTERS + MAX_GAP
SEEDS_OFFERED = 200


class Seed(NamedTuple):
    pattern: str
    excess: float  # occurrences beyond those expected
    z: float
    log10_pvalue: float  # corrected for the number of patterns

    @property
    def repetitive(self) -> bool:
        """Whether occurrences come in clumps, as those of AAAGAA, CCCNNCCC or ACACAC do."""
        letters = self.pattern.replace("N", "")
        commonest = max(map(letters.count, "ACGT"))
        periodic = any(self.pattern[period:] == self.pattern[:-period] for period in (2, 3))
        return commonest >= len(letters) - 1 or periodic or letters[:3] == letters[3:]


class SeedFinder:
    """Holds the counts of all patterns in one array: a table per width, then one per gap."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.shapes = [(width, 0) for width in WORD_WIDTHS]
        self.shapes += [(PAIR_LETTERS, gap) for gap in range(1, MAX_GAP + 1)]
        self.table_starts = np.cumsum([0] + [4**letters for letters, _ in self.shapes])
        reversed_words = {
            letters: _core.dna.reverse_complements(np.arange(4**letters, dtype=np.uint64), letters)
            for letters in WORD_WIDTHS
        }
        tables = zip(self.table_starts, self.shapes, strict=False)
        opposites = np.concatenate(
            [start + reversed_words[n].astype(int) for start, (n, _) in tables]
        )
        cells = np.arange(len(opposites))
        self.cells = np.flatnonzero(cells <= opposites) if setting.both_strands else cells
        self.opposites = opposites[self.cells]
        self.distinct = (self.cells != self.opposites) & setting.both_strands
        self.bounds = np.searchsorted(self.cells, self.table_starts)
        self.sizes = np.diff(self.bounds)
        # Each width gets an equal share of the error rate, and all the gaps together get one.
        shares = [1 if gap == 0 else MAX_GAP for _, gap in self.shapes]
        self.log_tests = np.repeat(
            np.log(self.sizes * shares * (len(WORD_WIDTHS) + 1)), self.sizes
        ).astype(np.float32)
        sides = filter(None, (setting.shuffled, setting.control))
        self.negatives = [self._fold(self._count(side)) for side in sides]
        self._last = setting.positives, self._count(setting.positives)

    def best(self, sequences: Sequences) -> Iterator[Seed]:
        """Yield the seeds, best first. Each is only as good as it is against every negative set."""
        counts, windows = self._fold(self._recount(sequences))
        scales = [
            np.repeat(windows / other_windows, self.sizes) for _, other_windows in self.negatives
        ]
        gains = []
        for (other, _), scale in zip(self.negatives, scales, strict=True):
            # Logarithms are slow, so only the patterns two deviations ahead get one.
            ahead = np.flatnonzero(counts - scale * other > 2 * np.sqrt(scale * (counts + other)))
            gains.append(np.zeros_like(counts))
            gains[-1][ahead] = _log_likelihood_ratio(counts[ahead], other[ahead], scale[ahead])
        gain = np.minimum.reduce(gains)
        ahead = np.flatnonzero((gain > 0) & (counts > 1))
        for i in ahead[
            np.argsort(self.log_tests[ahead] - gain[ahead], kind="stable")[:SEEDS_OFFERED]
        ].tolist():
            count = int(counts[i])
            sides = [
                (int(other[i]), float(scale[i]))
                for (other, _), scale in zip(self.negatives, scales, strict=True)
            ]
            tail = max(
                log10_binomial_tail(count, count + other, scale / (1 + scale))
                for other, scale in sides
            )
            excess = count - max(other * scale for other, scale in sides)
            yield Seed(
                self._pattern(i),
                excess,
                math.sqrt(2 * gain[i]),
                min(tail + float(self.log_tests[i]) / math.log(10), 0),
            )

    def _recount(self, sequences: Sequences) -> Integers:
        """Count again after masking, but only around the bases that changed."""
        before, forward = self._last
        size, changed = len(sequences.bases), np.flatnonzero(before.bases != sequences.bases)
        opens = np.diff(changed, prepend=-3 * LONGEST) > 2 * LONGEST
        firsts = np.maximum(changed[opens] - LONGEST + 1, 0)
        lengths = np.minimum(changed[np.roll(opens, -1)] + LONGEST, size - 1) - firsts
        if (lengths + 1).sum() > size / 3:
            forward = self._count(sequences)
        elif len(changed):
            old, new = (self._count(stretches(s, firsts, lengths)) for s in (before, sequences))
            forward = forward - old + new
        self._last = sequences, forward
        return forward

    def _count(self, sequences: Sequences) -> Integers:
        """Count every pattern on the forward strand."""
        runtime, core = self.setting.runtime, sequences.core
        tables = [_core.index.count_words(runtime, core, width) for width in WORD_WIDTHS]
        return np.concatenate(
            [*tables, _core.index.count_word_pairs(runtime, core, MAX_GAP)], dtype=np.int64
        )

    def _fold(self, forward: Integers) -> tuple[Counts, Counts]:
        """Return each pattern's count on the strands in use, and each table's total."""
        counts = forward[self.cells] + forward[self.opposites] * self.distinct
        totals = np.maximum(np.add.reduceat(forward, self.table_starts[:-1]), 1)
        return counts.astype(np.float32), totals.astype(np.float32)

    def _pattern(self, index: int) -> str:
        table = int(np.searchsorted(self.bounds, index, "right")) - 1
        letters, gap = self.shapes[table]
        word = decode_word(self.cells[index] - self.table_starts[table], letters)
        return word[:3] + "N" * gap + word[3:]


def _log_likelihood_ratio(ours: Counts, theirs: Counts, scale: Counts) -> Counts:
    """Compare two Poisson counts whose sets' sizes are in the ratio `scale`."""
    theirs_expected = (ours + theirs) / (1 + scale)
    own = ours * np.log(ours / (scale * theirs_expected))
    return own + theirs * np.log(np.maximum(theirs, 1) / theirs_expected)

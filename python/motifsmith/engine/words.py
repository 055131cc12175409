"""How surprising a word is, once all the words that a search could have chosen are paid for."""

import math

import numpy as np

from .._base.alphabet import allowed_bases
from .._base.arrays import Floats, Integers
from .._base.pwm import normalise
from .._base.runtime import Runtime
from .._base.statistics import log10_poisson_tail
from ..background import Background
from ..sequences import Sequences
from ..sites import Sites

SAMPLED_BASES = 1_000_000
GC_CLASSES = 16
ALIKE_GC = 0.005  # a standard deviation
HIGHEST_ORDER = 2
WORDS_AT_ONCE = 256


def log10_words(width: int, both_strands: bool) -> float:
    """Count the words of a width. On two strands, a word and its reverse complement are one."""
    palindromes = 0 if width % 2 else 2**width
    return math.log10((4**width + palindromes) // 2 if both_strands else 4**width)


def count_clumps(positions: Integers, width: int) -> int:
    """Count the runs of overlapping sites. Unlike the sites, they are nearly independent."""
    return int(np.count_nonzero(np.diff(positions) >= width)) + (len(positions) > 0)


def evenly_sampled(sequences: Sequences, bases: int) -> Sequences:
    step = sequences.total_length // bases + 1
    return sequences if step == 1 else sequences.subset(np.arange(0, len(sequences), step))


def true_gc_contents(sequences: Sequences) -> Floats:
    """Return the GC contents, less the spread that chance gives to those of short sequences."""
    lengths, gc = sequences.windows(1), sequences.gc_content()
    known = lengths > 0
    if not known.any() or not (variance := gc[known].var()):
        return gc
    mean = gc[known].mean()
    by_chance = mean * (1 - mean) * np.mean(1 / lengths[known])
    return mean + (gc - mean) * np.sqrt(max(1 - by_chance / variance, 0))


class LikeText:
    """Random text with the input's short words, and with its spread of GC contents.

    Under a plainer model, every large set of real sequences would hold significant words.
    """

    def __init__(self, runtime: Runtime, data: Sequences, width: int, both_strands: bool) -> None:
        sample = evenly_sampled(data, SAMPLED_BASES)
        # A higher order would absorb a short motif's own letters.
        order = min(max((width - 2) // 3, 0), HIGHEST_ORDER)
        model = Background.fit(sample, order, False, runtime)
        gc, lengths = true_gc_contents(sample), sample.windows(1)
        gc, lengths = gc[lengths > 0].clip(0.05, 0.95), lengths[lengths > 0]
        classes = min(GC_CLASSES, len(gc)) if len(gc) and gc.std() > ALIKE_GC else 1
        self.shares, tilts = np.ones(1), np.ones((1, 4))
        if classes > 1:
            parts = np.array_split(np.argsort(gc, kind="stable"), classes)
            self.shares = np.array([lengths[part].sum() for part in parts]) / lengths.sum()
            own = np.array([gc[part].mean() for part in parts])
            strong, weak = own / (own @ self.shares), (1 - own) / (1 - own @ self.shares)
            tilts = np.column_stack([weak, strong, strong, weak])
        rows = model.frequencies.reshape(-1, 4)
        self.starts = rows.sum(1)
        self.transitions = np.array([normalise(rows * tilt) for tilt in tilts])
        self.both_strands = both_strands

    def matches_expected(self, words: Floats, radius: int) -> Floats:
        """Return each word's expected matches at one place, within 0 to `radius` mismatches.

        words[word, column, base] is 1 for an allowed base. The strands are summed.
        """
        strands = [words, words[:, ::-1, ::-1]][: 1 + self.both_strands]
        expected = np.zeros((len(words), radius + 1))
        for first in range(0, len(words), WORDS_AT_ONCE):
            batch = slice(first, first + WORDS_AT_ONCE)
            expected[batch] = sum(self._chances(strand[batch], radius) for strand in strands)
        return expected

    def _chances(self, words: Floats, radius: int) -> Floats:
        # By mismatches so far, class, the last bases, and word.
        states = np.zeros((radius + 1, len(self.shares), len(self.starts), len(words)))
        states[0] = np.outer(self.shares, self.starts)[..., None]
        for allowed in np.ascontiguousarray(words.transpose(1, 2, 0)):
            steps = states[:, :, :, None] * self.transitions[..., None]
            kept = steps * allowed
            kept[1:] += steps[:-1] - kept[:-1]
            states = kept.reshape(*states.shape[:2], 4, -1, len(words)).sum(2)
        return states.sum((1, 2)).cumsum(0).T

    def log10_tail(self, pattern: str, matches: Sites) -> float:
        """Return log10 of the chance of so many clumps of matches, or more."""
        rate = self.matches_expected(allowed_bases(pattern)[None].astype(float), 0)[0, 0]
        windows = int(matches.sequences.windows(len(pattern)).sum())
        clumps = count_clumps(matches.positions, matches.width)
        return log10_poisson_tail(clumps, max(windows * rate, 1e-300))

"""Telling repeats from motifs."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.alphabet import allowed_bases, decode_word, reverse_complement
from ..._base.pwm import Pwm, normalise
from ..._base.statistics import log10_binomial_tail, log10_poisson_tail
from ...background import Background
from ...engine.tandem import COMPARED, LONGEST_PERIOD, tandem_stretches
from ...hamming_index import sites_near
from ...motif import LOG10_LEVEL
from .dataset import Dataset

REPEAT_WIDTH, SHORT_REPEAT_WIDTH = 12, 8
REPEAT_UNITS = 160  # distinct units of up to five bases, on both strands
REPEATS_TRIED = 4
MIXED_COMPOSITION = 30  # how much commoner a repeat is by chance where GC content varies
PERIODIC = 0.68


class Repeat(NamedTuple):
    unit: str
    holders: int
    log10_pvalue: float

    def matrix(self, width: int = REPEAT_WIDTH) -> Pwm:
        return normalise(allowed_bases((self.unit * width)[:width]) + 0.02)


def common_repeats(dataset: Dataset) -> Iterator[Repeat]:
    """Yield the commonest tandem repeats that independent bases do not explain."""
    runtime, sequences, both_strands = dataset.runtime, dataset.positives, dataset.both_strands
    units: dict[str, int] = {}
    for period, starts in tandem_stretches(sequences):
        starts = starts[np.diff(sequences.index_at(starts), prepend=-1) > 0] + COMPARED // 2
        words, counts = np.unique(
            _core.dna.site_words(sequences.core, 2 * starts, period), return_counts=True
        )
        for word, count in zip(words.tolist(), counts.tolist(), strict=True):
            unit = decode_word(word, period)
            if (2 * unit).index(unit, 1) == period:  # no shorter unit makes it up
                strands = [unit, reverse_complement(unit)][: 1 + both_strands]
                unit = min(s[i:] + s[:i] for s in strands for i in range(period))
                units[unit] = units.get(unit, 0) + count

    model = Background.fit(sequences, 0, both_strands, runtime)
    windows = int(sequences.windows(REPEAT_WIDTH).sum()) * (1 + both_strands)
    for unit in sorted(units, key=lambda unit: -units[unit])[:REPEATS_TRIED]:
        word = (unit * REPEAT_WIDTH)[:REPEAT_WIDTH]
        holders = _holders(dataset, word)
        expected = windows * model.chance_of(word) * MIXED_COMPOSITION
        log10_pvalue = log10_poisson_tail(holders, max(expected, 1e-300)) + math.log10(REPEAT_UNITS)
        if log10_pvalue <= LOG10_LEVEL:
            yield Repeat(unit, holders, log10_pvalue)


def log10_strand_bias(dataset: Dataset, repeat: Repeat) -> float:
    """Test a repeat against its reverse complement, which a genome has as often.

    Runs of U are left out, since every transcript has more of them than of A.
    """
    word = (repeat.unit * SHORT_REPEAT_WIDTH)[:SHORT_REPEAT_WIDTH]
    ours, theirs = (_holders(dataset, strand) for strand in (word, reverse_complement(word)))
    if len(repeat.unit) == 1:
        return 0.0
    return log10_binomial_tail(ours, ours + theirs, 0.5) + math.log10(REPEATS_TRIED)


def _holders(dataset: Dataset, word: str) -> int:
    return int(
        sites_near(dataset.runtime, dataset.positives, word, 0, dataset.both_strands)
        .holders()
        .sum()
    )


def is_simple_repeat(matrix: Pwm) -> bool:
    """Whether the matrix matches itself a few columns on, as poly-A and (CA)n do."""
    centred = matrix - 0.25
    products = [(centred[p:] * centred[:-p]).sum() for p in range(1, LONGEST_PERIOD + 1)]
    return bool(max(products) >= PERIODIC * (centred**2).sum())

"""Telling repeats from motifs."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ... import _core
from ..._base.alphabet import UNKNOWN, allowed_bases, decode_word, reverse_complement
from ..._base.arrays import Integers, frozen
from ..._base.pwm import Pwm, information, normalise
from ..._base.runtime import Runtime
from ..._base.statistics import log10_poisson_tail
from ...background import Background
from ...hamming_index import sites_near
from ...motif import Motif
from ...sequences import Sequences
from .growth import Fit
from .preparation import Dataset

LONGEST_PERIOD = 5
COMPARED, AGREEING = 12, 10  # of a stretch's bases with those a period on; a substitution costs two
REPEAT_WIDTH = 12
REPEAT_UNITS = 160  # distinct units of up to five bases, on both strands
REPEATS_TRIED = 3
MIXED_COMPOSITION = 30  # how much commoner a repeat is by chance where GC content varies
PERIODIC = 0.68

CONSERVED_BITS = 0.9
CONSERVED_COLUMNS = 26  # no factor reads so many bases so strictly
SHORTEST_CLONE = 16


def tandem_stretches(sequences: Sequences) -> Iterator[tuple[int, Integers]]:
    """Yield each period, with the positions where a tandem repeat of that period starts."""
    bases = sequences.bases
    known = bases != UNKNOWN
    for period in range(1, LONGEST_PERIOD + 1):
        same = ((bases[period:] == bases[:-period]) & known[period:]).view(np.uint8)
        twos = same[1:] + same[:-1]
        fours = twos[2:] + twos[:-2]
        starts = np.flatnonzero(fours[8:] + fours[4:-4] + fours[:-8] >= AGREEING)
        ends = starts + COMPARED + period
        yield period, starts[sequences.index_at(starts) == sequences.index_at(ends)]


def without_tandem_repeats(sequences: Sequences) -> Sequences:
    """Mask them: they would distort the background and the shuffles."""
    bases = sequences.bases.copy()
    for period, starts in tandem_stretches(sequences):
        # The ends of a stretch may be its two mismatches.
        bases[starts[:, None] + np.arange(1, COMPARED + period - 1)] = UNKNOWN
    return replace(sequences, bases=frozen(bases))


def common_repeats(
    runtime: Runtime, sequences: Sequences, both_strands: bool, log10_level: float
) -> Iterator[Motif]:
    """Yield the commonest tandem repeats, if they are significant against independent bases."""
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
        holders = int(sites_near(runtime, sequences, word, 0, both_strands).holders().sum())
        expected = windows * model.chance_of(word) * MIXED_COMPOSITION
        log10_pvalue = log10_poisson_tail(holders, max(expected, 1e-300)) + math.log10(REPEAT_UNITS)
        if log10_pvalue <= log10_level:
            matrix = normalise(allowed_bases(word) + 0.01)
            details = {
                "seed": word,
                "repeat": True,
                "threshold": 0.99 * Motif(matrix).weights.max(1).sum(),
            }
            yield Motif(matrix, log10_pvalue=log10_pvalue, details=details)


def is_simple_repeat(matrix: Pwm) -> bool:
    """Whether the matrix matches itself a few columns on, as poly-A and (CA)n do."""
    centred = matrix - 0.25
    products = [(centred[p:] * centred[:-p]).sum() for p in range(1, LONGEST_PERIOD + 1)]
    return bool(max(products) >= PERIODIC * (centred**2).sum())


def is_clone(dataset: Dataset, fit: Fit) -> bool:
    """Whether the sites are copies of one read or of a transposon, mutations aside."""
    if dataset.keep_copies or is_simple_repeat(fit.model.matrix):
        return False
    conserved = np.count_nonzero(information(normalise(fit.frame_counts + 0.5)) >= CONSERVED_BITS)
    return bool(conserved >= np.clip(0.9 * dataset.length, SHORTEST_CLONE, CONSERVED_COLUMNS))

"""What the background adds to a neighbourhood's counts."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.alphabet import allowed_bases, reverse_complement
from ..._base.arrays import Floats, Words
from ..._base.pwm import normalise
from ..._base.runtime import Runtime
from ...background import Background
from ...hamming_index import ball_size
from ...sequences import Sequences
from .neighbourhood import Neighbourhood

MAX_BALL_WORDS = 1 << 16  # in a larger ball, only the words that were seen are corrected
CARRY_OVER_WIDTH = 8
BISECTIONS = 20


@dataclass(frozen=True)
class Null:
    """What to expect with no motif: the `control`'s counts, or else the `model`'s."""

    model: Background
    control: Sequences | None
    signal_fraction: float | None  # None to estimate it
    clip_words: bool
    subtracted: bool


class Corrected(NamedTuple):
    words: Words
    weights: Floats  # counts less the background; negative unless clipped
    signal_fraction: float | None


def correct(runtime: Runtime, seen: Neighbourhood, null: Null) -> Corrected:
    if not null.subtracted or not len(seen.words):
        return Corrected(seen.words, seen.counts, None)
    if null.control is not None:
        return _subtract_control(runtime, seen, null, null.control)

    words = seen.words
    if not null.clip_words and ball_size(seen.seed, seen.counting.radius) <= MAX_BALL_WORDS:
        words = _core.seedham.hamming_ball(seen.pattern, seen.counting.radius, MAX_BALL_WORDS)
    else:
        null = replace(null, clip_words=True)
    if seen.counting.dominance:
        return _subtract_artefacts(runtime, seen, null, words)
    fraction = null.signal_fraction or 0.0
    opposites = _core.dna.reverse_complements(words, seen.width)
    chances = null.model.core.probabilities(words, seen.width)
    opposite_chances = null.model.core.probabilities(opposites, seen.width)
    chances += seen.counting.counts_opposite(words, seen.width) * opposite_chances
    return _subtract(seen, null, words, (1 - fraction) * seen.windows * chances, fraction)


def _subtract(
    seen: Neighbourhood, null: Null, words: Words, expected: Floats, fraction: float
) -> Corrected:
    weights = seen.counts_of(words) - expected
    return Corrected(words, np.maximum(weights, 0) if null.clip_words else weights, fraction)


def _subtract_control(
    runtime: Runtime, seen: Neighbourhood, null: Null, control: Sequences
) -> Corrected:
    fraction = null.signal_fraction
    if fraction is None:
        now, before = (
            _middle_share(runtime, sequences, seen.counting.both_strands)
            for sequences in (seen.sites.sequences, control)
        )
        fraction = max(1 - now / before, 0.0) if before else 0.0
    other = Neighbourhood.count(runtime, control, seen.seed, seen.counting)
    words = np.union1d(seen.words, other.words)
    scale = (1 - fraction) * seen.windows / other.windows
    return _subtract(seen, null, words, scale * other.counts_of(words), fraction)


def _middle_share(runtime: Runtime, sequences: Sequences, both_strands: bool) -> float:
    """Return the share of windows that the middle half of all words takes, ranked by count.

    Those words are not bound, so their share shrinks from cycle to cycle as the signal grows.
    Words are shorter in a small set, where most 8-mers would be unseen.
    """
    width = int(np.clip(np.log2(sequences.total_length) // 2 - 1, 1, CARRY_OVER_WIDTH))
    counts = _core.index.count_words(runtime, sequences.core, width).astype(float)
    if both_strands:
        counts += counts[_core.dna.reverse_complements(np.arange(4**width, dtype=np.uint64), width)]
    counts.sort()
    return float(counts[len(counts) // 4 : 3 * len(counts) // 4 + 1].sum() / max(counts.sum(), 1))


def _subtract_artefacts(
    runtime: Runtime, seen: Neighbourhood, null: Null, words: Words
) -> Corrected:
    """Section 3.4: subtract the background and the windows that overlap a true site."""
    composition = null.model.composition
    uncorrected = normalise(seen.matrix_counts(seen.words, seen.counts))
    setting = seen.pattern, seen.counting.both_strands, seen.counting.gap, composition, uncorrected
    chances = np.array(_core.seedham.artefact_chances(runtime, words, *setting))
    if seen.counting.both_strands:
        opposites = _core.dna.reverse_complements(words, seen.width)
        opposite_chances = np.array(_core.seedham.artefact_chances(runtime, opposites, *setting))
        chances += seen.counting.counts_opposite(words, seen.width) * opposite_chances
    background, overlap = seen.windows * chances
    reach = 2 * (seen.width + seen.counting.gap) - 1  # windows that one site affects

    def corrected(fraction: float) -> Corrected:
        expected = (1 - fraction * reach) * background + fraction * overlap
        return _subtract(seen, null, words, expected, fraction)

    # Past 1 / reach the background would have a negative weight.
    if null.signal_fraction is not None:
        return corrected(min(null.signal_fraction, 1 / reach))
    low, high = 0.0, 1 / reach
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        matrix = normalise(seen.matrix_counts(words, corrected(middle).weights))
        if _expected_seed_count(seen, composition, matrix, middle) < seen.seed_count:
            low = middle
        else:
            high = middle
    return corrected(low)


def _expected_seed_count(
    seen: Neighbourhood, composition: Floats, matrix: Floats, fraction: float
) -> float:
    flank = np.tile(composition, (seen.width, 1))
    # Offset 0 is pure background. The others overlap the site in every way.
    rows = np.arange(2 * seen.width)[:, None] + np.arange(seen.width)
    models = np.vstack([flank, matrix, flank])[rows]
    chances = sum(
        (models * allowed_bases(strand)).sum(2).prod(1) for strand in counted_strands(seen)
    )
    weights = np.full(len(rows), fraction)
    weights[0] = 1 - fraction * (len(rows) - 1)
    return seen.windows * float((weights * chances).sum())


def counted_strands(seen: Neighbourhood) -> list[str]:
    """List the patterns by which the forward strand adds to the seed's count."""
    opposite = reverse_complement(seen.seed)
    palindrome = opposite == seen.seed and set(opposite) <= set("ACGT")
    once = not seen.counting.both_strands or (palindrome and not seen.counting.palindromes_twice)
    return [seen.seed] if once else [seen.seed, opposite]

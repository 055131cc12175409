"""Matrices with a row per position, in the order A, C, G, T."""

import numpy as np

from .. import _core
from .arrays import ArrayLike, Floats

CountMatrix = Floats
Pwm = Floats  # probabilities
LogOddsMatrix = Floats

SCORE_STEP = 0.1  # bits
TIE_BITS = 1e-4  # equal scores differ by less, from the order in which they were summed


def normalise(counts: ArrayLike) -> Pwm:
    """Scale each row to sum to 1. A row of zeros becomes uniform."""
    rows = np.array(counts, float)
    rows[rows.sum(1) == 0] = 1
    return rows / rows.sum(1, keepdims=True)


def information(matrix: Pwm) -> Floats:
    """Return each column's information in bits, against uniform bases."""
    return 2 + (matrix * np.log2(np.maximum(matrix, 1e-300))).sum(1)


def chances_of_reaching(weights: LogOddsMatrix, bases: Pwm, thresholds: ArrayLike) -> Floats:
    """Return the chance that a window drawn from `bases` scores at least each threshold."""
    # Scores count down from the best, so that only a window's mismatches are rounded.
    best = weights.max(1, keepdims=True)
    losses = np.rint((best - weights) / SCORE_STEP).astype(np.int64)
    within = _core.scan.score_distribution(losses, bases).cumsum()
    # The slack keeps rounding from losing the words that score a threshold exactly.
    allowed = np.ceil((best.sum() - np.asarray(thresholds)) / SCORE_STEP) + 1
    return within[np.clip(allowed, 0, len(within) - 1).astype(int)]

"""Conjugate gradients over all matrices: what section 4.1 compares the climb with."""

import numpy as np

from ..._base.arrays import Floats
from .scoring import Scored, SiteSetScorer
from .search import beats

MAX_ROUNDS = 200
STEPS = 2.0 ** np.linspace(-12, 2, 16)  # of a logarithm, at most, in the line search
LEAST_LOG = -12.0  # of a probability, against its column's largest


def ascend(scorer: SiteSetScorer, current: Scored) -> Scored:
    """Follow Polak and Ribière's directions in the logarithms of the probabilities."""
    no_sets = np.empty((len(STEPS), 0), np.uint64)
    current = scorer.score_matrices(no_sets[:1], current.matrices)
    previous = direction = np.zeros_like(current.matrices)
    for _ in range(MAX_ROUNDS):
        by_log = scorer.gradients(current)
        slope = by_log - current.matrices * by_log.sum(2, keepdims=True)  # columns sum to 1
        carried = np.vdot(slope, slope - previous) / (np.vdot(previous, previous) or np.inf)
        previous, direction = slope, slope + max(carried, 0) * direction
        if np.vdot(direction, slope) <= 0:
            direction = slope
        if not direction.any():
            break
        moves = STEPS[:, None, None] * direction / np.abs(direction).max()
        trials = scorer.score_matrices(no_sets, _softmax(np.log(current.matrices) + moves))
        if not beats(trials.score, current.score):
            break
        current = trials.best()
    return current


def _softmax(logs: Floats) -> Floats:
    weights = np.exp(np.maximum(logs - logs.max(2, keepdims=True), LEAST_LOG))
    return weights / weights.sum(2, keepdims=True)

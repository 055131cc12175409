"""What a fitted matrix must pay before its likelihood ratio counts as evidence.

A Bayes factor averages the likelihood ratio over every matrix, so no search can inflate it: under
the background it exceeds 1/p with probability p at most.
"""

import math

import numpy as np

from .._base.arrays import Floats
from .._base.pwm import CountMatrix, Pwm

COLUMN_PRIOR = 0.4  # of the Dirichlet distribution; the columns of real motifs are sharp
ABUNDANCE_NATS = 2.0  # the cost of a log-uniform prior on the number of sites


def model_cost(
    counts: CountMatrix, fitted: Pwm, sites: float, composition: Floats, widths: int
) -> float:
    """Return the nats that leave the Cheeseman-Stutz lower bound on the log Bayes factor."""
    choices = math.log(widths) + math.log1p(sites) / 2 + ABUNDANCE_NATS
    return _matrix_cost(counts, fitted, composition) + choices


def _matrix_cost(counts: CountMatrix, fitted: Pwm, composition: Floats) -> float:
    """Return how far the log likelihood falls when each column is averaged over its prior.

    The prior is even between a Dirichlet column and a blank one.
    """
    prior = _log_beta([COLUMN_PRIOR] * 4)
    free = [_log_beta(column) - prior for column in (counts + COLUMN_PRIOR).tolist()]
    averaged = np.logaddexp(free, counts @ np.log(composition)) - math.log(2)
    return float((counts * np.log(fitted)).sum() - averaged.sum())


def _log_beta(values: list[float]) -> float:
    return sum(map(math.lgamma, values)) - math.lgamma(sum(values))

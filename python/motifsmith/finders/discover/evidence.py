"""A p-value that allows for the search.

A Bayes factor averages the likelihood ratio over every matrix, so no search can inflate it: under
the background it exceeds 1/p with probability p at most.
"""

import math

import numpy as np

from ... import _core
from ..._base.alphabet import allowed_bases
from ..._base.arrays import Floats
from ..._base.pwm import CountMatrix, Pwm, information, normalise
from ..._base.statistics import LN10
from ...engine.foreground import Foreground
from .dataset import Dataset
from .growth import Fit, Model, draw_sample, share_overlaps
from .seeds import Seed, is_repetitive

LOG10_LEVEL = math.log10(0.05)
COLUMN_PRIOR = 0.4  # of the Dirichlet distribution; the columns of real motifs are sharp
DECISIVE_NATS = 150
# The seed's test gets most of the error rate, since the matrix's is seldom near the threshold.
SEED_SHARE = 0.9
DENSER = 8
SHARP_BITS = 1.0  # a column; no composition is so lopsided
HOLDS_SEED = 0.6  # a cosine
ABUNDANCE_NATS = 2.0  # the cost of a log-uniform prior on the number of sites


def log10_search_pvalue(dataset: Dataset, foreground: Foreground, fit: Fit, seed: Seed) -> float:
    """Take the better of the matrix's test and the seed's, and pay for having two.

    The seed's test serves short words in a few sequences. It counts only if the matrix still
    holds the seed, and the seed's occurrences do not come in clumps.
    """
    by_matrix = -_log_bayes_factor(dataset, foreground, fit) / LN10
    counts = holds_seed(dataset, fit, seed) and not is_repetitive(seed.pattern)
    by_seed = seed.log10_pvalue if counts else 0.0
    return min(by_matrix - math.log10(1 - SEED_SHARE), by_seed - math.log10(SEED_SHARE), 0.0)


def holds_seed(dataset: Dataset, fit: Fit, seed: Seed) -> bool:
    word = normalise(allowed_bases(seed.pattern))
    return _core.scan.align(fit.model.matrix, word, dataset.both_strands).cosine >= HOLDS_SEED


def _log_bayes_factor(dataset: Dataset, foreground: Foreground, fit: Fit) -> float:
    """Return the Cheeseman-Stutz lower bound, less what the motif gains on shuffles too.

    That gain is composition which the background model missed. It is taken off twice, to cover
    its own noise.
    """
    runtime, matrix, sites = dataset.runtime, fit.model.matrix, fit.model.sites
    cost = _matrix_cost(fit.counts, matrix, dataset.backgrounds.composition)
    cost += math.log(len(dataset.widths)) + math.log1p(sites) / 2 + ABUNDANCE_NATS
    model = Model(matrix, fit.model.first, sites)
    share_overlaps(dataset, fit.sample, model)
    evidence = _core.em.log_likelihood(runtime, fit.sample, model) - cost
    if 0 < evidence < DECISIVE_NATS:  # EM has also fitted the noise of its sample
        sample = draw_sample(dataset, foreground, model, DENSER)
        share_overlaps(dataset, sample, model)
        evidence = _core.em.log_likelihood(runtime, sample, model) - cost
    if evidence <= 0 or information(matrix).mean() >= SHARP_BITS:
        return evidence

    sample = draw_sample(dataset, dataset.shuffled_foreground, model)
    copies = len(dataset.shuffled) / len(dataset.positives)
    misfits = []
    for share in 1, 0.3, 0.1:
        model.sites = share * sites * copies
        misfits.append(_core.em.log_likelihood(runtime, sample, model) / copies)
    return evidence - 2 * max(*misfits, 0)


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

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
from ..._base.statistics import LN10, log10_binomial_tail
from ...engine.foreground import Foreground
from ...motif import Motif
from ...sequences import Sequences
from .contrast import Contrast
from .growth import Fit, Model, draw_sample, share_overlaps
from .preparation import Dataset
from .seeds import Seed, is_repetitive

COLUMN_PRIOR = 0.4  # of the Dirichlet distribution; the columns of real motifs are sharp
DECISIVE_NATS = 150
# The seed's test gets most of the error rate, since the matrix's is seldom near the threshold.
SEED_SHARE = 0.9
DENSER = 8
SHARP_BITS = 1.0  # a column; no composition is so lopsided
HOLDS_SEED = 0.6  # a cosine
CONTRAST_TESTS = 100  # allows for the choice of the threshold, and for fitting the input
ABUNDANCE_NATS = 2.0  # the cost of a log-uniform prior on the number of sites


def log10_search_pvalue(
    dataset: Dataset, unmasked: Dataset, foreground: Foreground, fit: Fit, seed: Seed, masked: bool
) -> float:
    """Take the better of the matrix's test and the seed's, and pay for having two.

    The seed's test serves short words in a few sequences. It counts only if the matrix still
    holds the seed, and the seed's occurrences do not come in clumps.
    """
    by_matrix = -_log_bayes_factor(dataset, foreground, fit) / LN10
    word = normalise(allowed_bases(seed.pattern))
    holds_seed = _core.scan.align(fit.model.matrix, word, dataset.both_strands).cosine >= HOLDS_SEED
    by_seed = seed.log10_pvalue if holds_seed and not is_repetitive(seed.pattern) else 0.0
    if unmasked.control is not None and min(by_matrix, by_seed) < 0:
        by_control = _log10_contrast(unmasked, fit, unmasked.control)
        by_matrix = max(by_matrix, by_control)
        # Masking removes bases from the input alone, which biases the seed's own test.
        if masked:
            by_seed = max(by_seed, by_control)
    return min(by_matrix - math.log10(1 - SEED_SHARE), by_seed - math.log10(SEED_SHARE), 0.0)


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


def _log10_contrast(dataset: Dataset, fit: Fit, control: Sequences) -> float:
    """Test the number of sites against the control's, at the threshold where they differ most."""
    counts = Contrast.of(dataset, Motif(fit.model.matrix), control)
    share = counts.scale / (1 + counts.scale)
    tail = log10_binomial_tail(counts.positives, counts.positives + counts.negatives, share)
    return tail + math.log10(CONTRAST_TESTS)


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

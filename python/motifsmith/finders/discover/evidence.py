"""A p-value that allows for the search."""

import math

from ... import _core
from ..._base.alphabet import allowed_bases
from ..._base.pwm import information, normalise
from ..._base.statistics import LN10
from ...engine.bayes import model_cost
from ...engine.foreground import Foreground
from .dataset import Dataset
from .growth import Fit, Model, draw_sample, share_overlaps
from .seeds import Seed, is_repetitive

DECISIVE_NATS = 150
# The seed's test gets most of the error rate, since the matrix's is seldom near the threshold.
SEED_SHARE = 0.9
DENSER = 8
SHARP_BITS = 1.0  # a column; no composition is so lopsided
HOLDS_SEED = 0.6  # a cosine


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
    composition = dataset.backgrounds.composition
    cost = model_cost(fit.counts, matrix, sites, composition, len(dataset.widths))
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

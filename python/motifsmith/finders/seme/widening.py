"""Long, vague motifs, of which no column passes its test on a seed's occurrences alone."""

import numpy as np

from ... import _core
from ..._base.pwm import information
from ..._base.runtime import announce
from ...motif import LOG10_LEVEL
from .evidence import Evidence, Fit, Model

STARTS = 3
VAGUE_BITS = 0.5  # a column, on average
LEAST_SITES = 50  # fewer cannot pay for so many columns
BLUR = 0.2
SAMPLES, ROUNDS, STEPS = 6, 4, 5  # overlaps are shared anew in each round
TOLERANCE, PSEUDOCOUNT = 1e-3, 0.25
BLANK_BITS = 0.03


def widened(evidence: Evidence, fits: list[Fit]) -> list[Fit]:
    """Refit the likeliest fits with every column free, and return those that are significant.

    There is no need if the best is sharp and significant already.
    """
    likeliest = sorted(fits, key=lambda fit: -fit.log_likelihood)[:STARTS]
    if not likeliest or (
        information(likeliest[0].model.matrix).mean() >= VAGUE_BITS
        and evidence.log10_pvalue(likeliest[0].model) <= LOG10_LEVEL
    ):
        return []
    announce("widening")
    wide = (_refit(evidence, fit.model) for fit in likeliest if fit.model.sites >= LEAST_SITES)
    return [
        fit for fit in wide if len(fit.sites) and evidence.log10_pvalue(fit.model) <= LOG10_LEVEL
    ]


def _refit(evidence: Evidence, narrow: Model) -> Fit:
    runtime, spare = evidence.runtime, evidence.max_width - len(narrow.matrix)
    matrix = np.tile(evidence.composition, (evidence.max_width, 1))
    own = matrix[spare // 2 : spare // 2 + len(narrow.matrix)]
    own += (1 - BLUR) * (narrow.matrix - own)
    model = Model(matrix, 0, narrow.sites)
    for _ in range(SAMPLES):
        sample = evidence.sample(model)
        for _ in range(ROUNDS):
            _core.em.converge(runtime, sample, model, STEPS, TOLERANCE, PSEUDOCOUNT)
            evidence.share_overlaps(sample, model)

    bits = (model.matrix * np.log2(model.matrix / evidence.composition)).sum(1)
    kept = np.flatnonzero(bits >= min(BLANK_BITS, bits.max()))
    model = Model(model.matrix[kept[0] : kept[-1] + 1], 0, model.sites)
    sample = evidence.sample(model)
    sites = _core.em.likeliest_sites(runtime, sample, model)
    return Fit(model, sites, [], _core.em.log_likelihood(runtime, sample, model))

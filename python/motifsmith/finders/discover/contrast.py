"""How a matrix scores in the input, in its shuffles and in the control."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Integers, Scores, distinct
from ..._base.pwm import TIE_BITS
from ..._base.statistics import log10_fisher_tail
from ...motif import Motif
from ...sequences import Sequences
from ...sites import Sites
from .dataset import Dataset

LEAST_SITE_BITS = 4.0  # where every site of a sequence counts
CONTROL_TESTS = 300  # allows for the choice of the seed and the threshold, and for the fit
THRESHOLDS = 24


class Contrast(NamedTuple):
    """A motif against the shuffles, by each sequence's best site, or without ZOOPS by all sites."""

    sites: Sites
    scores: Scores
    shuffled_scores: Scores
    scale: float  # the size of the input over that of the shuffles
    threshold: float  # at which the two differ most
    positives: int  # that reach it
    by_chance: float
    trials: float  # the sequences, or without ZOOPS the bases

    @property
    def enrichment(self) -> float:
        return _rate_ratio(self.positives, max(self.by_chance, self.scale), self.trials)

    @property
    def z(self) -> float:
        return (self.positives - self.by_chance) / math.sqrt(self.positives + self.by_chance + 1e-9)

    def excess_at(self, threshold: float) -> float:
        ours, theirs = (
            np.count_nonzero(side >= threshold) for side in (self.scores, self.shuffled_scores)
        )
        return float(ours - self.scale * theirs)

    @property
    def passing(self) -> Sites:
        return replace(self.sites, packed=self.sites.packed[self.scores >= self.threshold])

    @property
    def strongest(self) -> Sites:
        """The sites that are in excess of chance."""
        count = max(round(self.positives - self.by_chance), 1)
        chosen = np.sort(np.argsort(-self.scores, kind="stable")[:count])
        return Sites(self.sites.sequences, self.sites.packed[chosen], self.sites.width)


def against_shuffles(dataset: Dataset, motif: Motif) -> Contrast:
    (sites, ours), (_, theirs) = (
        best_scores(dataset, motif, s) for s in (dataset.positives, dataset.shuffled)
    )
    scale = len(dataset.positives) / len(dataset.shuffled)
    trials = len(ours) if dataset.preset.zoops else dataset.positives.total_length
    levels = np.sort(ours[np.isfinite(ours)])
    if not len(levels):
        return Contrast(sites, ours, theirs, scale, np.inf, 0, 0.0, trials)
    above, others = reaching(ours, levels), reaching(theirs, levels)
    z = (above - scale * others) / np.sqrt(scale * (above + others) + 1 + above * (1 - scale))
    best = int(z.argmax())
    return Contrast(
        sites,
        ours,
        theirs,
        scale,
        float(levels[best]),
        int(above[best]),
        scale * int(others[best]),
        trials,
    )


class Difference(NamedTuple):
    """A motif against the control, at the threshold where they differ most."""

    log10_pvalue: float
    excess: float  # of the input's sites or sequences with one, beyond what the control predicts
    enrichment: float
    threshold: float
    log10_plain_pvalue: float = 0.0  # with no allowance for lengths and composition


def against_control(dataset: Dataset, motif: Motif, ours: Scores) -> Difference:
    assert dataset.control is not None
    theirs = best_scores(dataset, motif, dataset.control)[1]
    levels = np.sort(ours[np.isfinite(ours)])
    if not len(levels):
        return Difference(0.0, 0.0, 0.0, np.inf)
    levels = distinct(levels[-np.geomspace(1, len(levels), THRESHOLDS).astype(int)]) - TIE_BITS
    above, others = reaching(ours, levels), reaching(theirs, levels)
    model = dataset.control_model
    if dataset.preset.zoops:
        size, there = model.ours.size, model.theirs.size
        sizes = model.effective_sizes(motif.weights, levels, others)
    else:
        size, there = (
            max(int(s.windows(motif.width).sum()), 1) for s in (dataset.positives, dataset.control)
        )
        sizes = np.full(len(levels), there)
    tails = [
        log10_fisher_tail(int(k), size, int(other), math.ceil(other_size))
        for k, other, other_size in zip(above, others, sizes, strict=True)
    ]
    best = int(np.argmin(tails))
    observed, expected = int(above[best]), float(size * others[best] / sizes[best])
    log10_pvalue = min(tails[best] + math.log10(CONTROL_TESTS), 0.0)
    enrichment = _rate_ratio(observed, max(expected, 0.5), size)
    plain = log10_fisher_tail(observed, size, int(others[best]), there)
    return Difference(log10_pvalue, observed - expected, enrichment, float(levels[best]), plain)


def _rate_ratio(observed: float, expected: float, trials: float) -> float:
    """Compare the rates of sites that two numbers of hits imply. Long sequences saturate."""
    return math.log1p(-observed / (trials + 1)) / math.log1p(-min(expected, trials) / (trials + 1))


def reaching(scores: Scores, thresholds: Floats | Scores) -> Integers:
    return len(scores) - np.searchsorted(np.sort(scores), thresholds)


def find_sites(
    dataset: Dataset, sequences: Sequences, motif: Motif, threshold: float
) -> tuple[Sites, Scores]:
    """Return the best of each run of overlapping windows above the threshold, and its score."""
    query = sequences.core, motif.weights, dataset.both_strands, threshold
    packed, scores = _core.scan.separate_sites_above(dataset.runtime, *query)
    return Sites(sequences, packed, motif.width), scores


def best_scores(dataset: Dataset, motif: Motif, sequences: Sequences) -> tuple[Sites, Scores]:
    if not dataset.preset.zoops:
        return find_sites(
            dataset, sequences, motif, min(LEAST_SITE_BITS, motif.weights.max(1).sum() / 2)
        )
    packed, scores = _core.scan.best_sites(
        dataset.runtime, sequences.core, motif.weights, dataset.both_strands
    )
    # A sequence without a window has its start for a site, which may be too near the end.
    return Sites(sequences, np.where(np.isfinite(scores), packed, 0), motif.width), scores

"""Which motif is most likely the assayed factor's, and which are the same motif twice."""

import math

import numpy as np

from ... import _core
from ..._base.pwm import Pwm
from ..._base.statistics import area_under_curve
from ...motif import Motif
from .contrast import Contrast
from .growth import grow
from .preparation import Dataset
from .repeats import is_clone, is_simple_repeat
from .search import Candidate

SAME_MOTIF = 0.8  # a cosine
PART_OF_MOTIF = 0.75  # an overlap

# No Markov chain fits a genome exactly, so with enough data even faint words are significant.
LEAST_AREA, RARE_ENRICHMENT = 0.56, 2.5  # in peaks, a motif needs one or the other

STRONGEST = (200, 500)  # the first quarter of the peaks, within these numbers
CENTRAL_BINS = slice(4, 7)
CENTRALITY_WEIGHT = 3.0


def best_distinct(dataset: Dataset, candidates: list[Candidate]) -> list[Candidate]:
    """Return the distinct candidates that stand out: the best first, and simple repeats last."""
    refitted = filter(None, (_on_all_sites(dataset, candidate) for candidate in candidates))
    merits = [(value, c) for c in refitted if (value := _merit(dataset, c)) is not None]
    kept: list[Candidate] = []
    for _, candidate in sorted(merits, key=lambda m: (is_simple_repeat(m[1].matrix), -m[0])):
        if not any(_repeats(dataset, candidate.matrix, better.matrix) for better in kept):
            kept.append(candidate)
    return kept


def _repeats(dataset: Dataset, matrix: Pwm, better: Pwm) -> bool:
    """Whether a motif is a better one again, or a part of it. A composite that holds it is new."""
    alignment = _core.scan.align(better, matrix, dataset.both_strands)
    smaller = ((matrix - 0.25) ** 2).sum() < ((better - 0.25) ** 2).sum()
    return alignment.cosine >= SAME_MOTIF or (smaller and alignment.overlap >= PART_OF_MOTIF)


def _on_all_sites(dataset: Dataset, candidate: Candidate) -> Candidate | None:
    """Refit a motif with nothing masked, unless it then turns into another."""
    if not (candidate.masked and dataset.preset.refits_unmasked):
        return candidate
    fit = grow(dataset, dataset.foreground, candidate.fit.model, passes=1)
    if is_clone(dataset, fit):
        return None
    same = _core.scan.align(fit.model.matrix, candidate.matrix, dataset.both_strands).cosine
    return candidate._replace(fit=fit) if same >= SAME_MOTIF else candidate


def _merit(dataset: Dataset, candidate: Candidate) -> float | None:
    """Return None for a motif too faint to report.

    In peaks the merit is how well it tells them, and above all the strongest, from the negatives,
    and how central it is. A partner's motif may be commoner, but it is seldom nearer the summit.
    """
    motif = Motif(candidate.matrix)
    contrast = Contrast.of(dataset, motif, None)
    if contrast.enrichment < dataset.preset.least_enrichment:
        return None
    if dataset.control is not None:
        contrast = Contrast.of(dataset, motif, dataset.control)
    if not dataset.preset.learns_preferences:
        return contrast.z if dataset.control else -candidate.log10_pvalue

    ours, theirs = contrast.positive_scores, contrast.negative_scores
    strongest = ours[: int(np.clip(len(ours) // 4, *STRONGEST))]
    area = (area_under_curve(ours, theirs) + area_under_curve(strongest, theirs)) / 2
    if area < LEAST_AREA and contrast.enrichment < RARE_ENRICHMENT:
        return None
    position, possible = (
        candidate.fit.position,
        np.array(candidate.fit.sample.possible_sites.position),
    )
    expected = possible[CENTRAL_BINS].sum() * position.sum()
    central = position[CENTRAL_BINS].sum() - expected - math.sqrt(expected)  # less its noise
    return area + CENTRALITY_WEIGHT * max(central, 0) / len(ours)

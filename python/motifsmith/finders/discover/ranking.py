"""Which candidates stand out, and which is most likely the assayed factor's."""

import math
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.statistics import area_under_curve
from ...motif import LOG10_LEVEL, Motif
from .contrast import Contrast, against_control, against_shuffles
from .growth import grow
from .places import offsets
from .repeats import is_simple_repeat
from .search import Candidate

SAME_MOTIF = 0.8  # a cosine

# Shares of the peaks by which a motif's sites crowd the middle.
SLIGHTLY_CENTRAL, CLEARLY_CENTRAL = 0.02, 0.1

STRONGEST = (200, 500)  # the first quarter of the peaks, within these numbers
CENTRAL_BINS, CENTRAL_SHARE = slice(4, 7), 3 / 11
CENTRALITY_WEIGHT = 3.0
TRUSTED_DIGITS = 3.0  # of a p-value
WIDEST_SHARE, NARROWEST_PART = 0.7, 10  # of a sequence, and in columns, for the control's test
CONTENDERS = 3  # for the first place


class Finding(NamedTuple):
    candidate: Candidate
    contrast: Contrast
    centrality: float
    merit: float
    log10_pvalue: float


def ranked(candidates: list[Candidate]) -> list[Finding]:
    """Return the candidates that stand out, the best first."""
    found = list(filter(None, map(_weighed, candidates)))
    findings = [finding for finding in found if not any(_defers(finding, other) for other in found)]
    findings.sort(key=lambda finding: -finding.merit)
    # The first place must not depend on which motif was masked first. Later ones keep their own
    # sites, since a refit would pull them towards the first.
    contenders = [_on_all_sites(finding) for finding in findings[:CONTENDERS]]
    if contenders:
        best = max(range(len(contenders)), key=lambda index: contenders[index].merit)
        findings = [contenders[best], *findings[:best], *findings[best + 1 :]]
    return findings


def _defers(finding: Finding, other: Finding) -> bool:
    """A motif that was fitted to the middle alone gives way to its like from whole sequences."""
    ours, theirs = finding.candidate, other.candidate
    if not ours.place or ours.place.is_fixed or theirs.place or is_simple_repeat(theirs.matrix):
        return False
    likeness = _core.scan.align(theirs.matrix, ours.matrix, ours.dataset.both_strands).cosine
    return likeness >= SAME_MOTIF and other.centrality >= finding.centrality / 2


def _on_all_sites(finding: Finding) -> Finding:
    """Refit a motif with nothing masked, unless it then turns into another."""
    candidate, dataset = finding.candidate, finding.candidate.dataset
    if not (candidate.masked and dataset.preset.refits_unmasked):
        return finding
    fit = grow(dataset, dataset.foreground, candidate.fit.model, passes=1)
    same = _core.scan.align(fit.model.matrix, candidate.matrix, dataset.both_strands).cosine
    return (same >= SAME_MOTIF and _weighed(candidate._replace(fit=fit))) or finding


def _weighed(candidate: Candidate) -> Finding | None:
    """Return None for a motif that is too faint to report, or that the control shares."""
    dataset, motif, preset = candidate.dataset, Motif(candidate.matrix), candidate.dataset.preset
    contrast = against_shuffles(dataset, motif)
    log10_pvalue, enrichment = candidate.log10_pvalue, contrast.enrichment
    specific = 1.0  # the part of its sites that the control does not explain
    merit = -log10_pvalue
    if dataset.control is not None:
        core = _fitting_part(motif, dataset.length)
        alone = contrast if core is motif else against_shuffles(dataset, core)
        difference = against_control(dataset, core, alone.scores)
        specific = min(difference.excess / max(alone.excess_at(difference.threshold), 1), 1)
        log10_pvalue, enrichment = max(log10_pvalue, difference.log10_pvalue), difference.enrichment
        # The test is most cautious where selection has changed the composition, so its p-value
        # would rank a strong motif under its own variants.
        merit = min(merit, -min(difference.log10_plain_pvalue, difference.log10_pvalue))
    centrality = _centrality(candidate, contrast) if preset.centred else 0.0
    if preset.learns_preferences:
        # A motif that is barely significant owes much of its merit to having been fitted.
        trust = -math.expm1(candidate.log10_pvalue / TRUSTED_DIGITS)
        merit = trust * (_area(contrast) - 0.5 + CENTRALITY_WEIGHT * centrality)
    if candidate.place:  # it was tested against the flanks, and not the shuffles
        stands_out = candidate.place.is_fixed or centrality >= SLIGHTLY_CENTRAL
    else:
        stands_out = enrichment >= preset.least_enrichment or centrality >= CLEARLY_CENTRAL
    if not stands_out or log10_pvalue > LOG10_LEVEL:
        return None
    return Finding(candidate, contrast, centrality, specific * merit, log10_pvalue)


def _fitting_part(motif: Motif, length: int) -> Motif:
    """Keep the best columns of a motif so wide that most of its sites overhang their reads."""
    width = max(round(WIDEST_SHARE * length), NARROWEST_PART)
    if motif.width <= width:
        return motif
    first = int(np.convolve(motif.information, np.ones(width), "valid").argmax())
    return Motif(motif.matrix[first : first + width])


def _area(contrast: Contrast) -> float:
    """How well a motif tells the peaks, and above all the strongest, from their shuffles."""
    ours, theirs = contrast.scores, contrast.shuffled_scores
    strongest = ours[: int(np.clip(len(ours) // 4, *STRONGEST))]
    return (area_under_curve(ours, theirs) + area_under_curve(strongest, theirs)) / 2


def _centrality(candidate: Candidate, contrast: Contrast) -> float:
    """Return the share of the peaks by which its sites crowd the middle, less its noise.

    A partner's motif may be commoner than the factor's, but it is seldom nearer the summit.
    """
    fit = candidate.fit
    if candidate.place or candidate.dataset.preset.transcribed:  # EM saw only the middle
        sites = contrast.passing
        lengths = sites.sequences.lengths[sites.indices]
        reach = np.floor(CENTRAL_SHARE * lengths / 2)
        central = np.count_nonzero(np.abs(offsets(sites)) <= reach)
        expected = np.minimum((2 * reach + 1) / (lengths - sites.width + 1), 1).sum()
    else:
        central = fit.position[CENTRAL_BINS].sum()
        expected = sum(fit.sample.possible_sites.position[CENTRAL_BINS]) * fit.position.sum()
    return max(central - expected - math.sqrt(expected), 0) / len(contrast.scores)

"""The list: each motif once, and what is no motif apart."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.arrays import Integers, evenly_spaced
from ..._base.pwm import Pwm, information
from ...motif import LOG10_LEVEL, Motif
from ...sequences import Sequences
from .contrast import against_control, against_shuffles, best_scores, find_sites
from .copies import CONSERVED_COLUMNS, COPIES
from .dataset import Dataset
from .growth import Model, grow
from .polish import polish
from .ranking import CLEARLY_CENTRAL, Finding
from .repeats import SHORT_REPEAT_WIDTH, Repeat, common_repeats, is_simple_repeat, log10_strand_bias
from .search import Candidate

SAME_MOTIF = 0.79  # a cosine
SAME_SITES = 0.68  # a share
ADDED_BITS = 4.0  # that make a composite more than the motif that it holds
CLEAR_Z, CLEAR_ENRICHMENT = 4.6, 4.0  # against the shuffles
SPIKE_REACH, SPIKE_CENTRALITY = 6, 0.1  # bases; a share of the sequences
CONVINCING_LEVEL, CONVINCING_ENRICHMENT = -5, 2.0  # log10 of a p-value; against the shuffles
RARE = 0.02  # a share of the sequences
NEAR_COPY = 30  # bases; a copy's mask stops at an indel
STRAND_BIAS_LEVEL = math.log10(0.01)
SET_ASIDE_SHOWN, FEWEST_SHOWN = 8, 3  # entries; sequences with one
IN_COPIES = 0.3  # the share of a motif's sites in copies, beyond that of all bases
POSITIONS_TRIED = 10_000
SIMPLE_REPEAT = "a simple repeat"
CROSSLINK = "U at the crosslink, which UV light favours whatever the protein"


class Listed(NamedTuple):
    finding: Finding
    matrix: Pwm


def select(
    findings: list[Finding], with_repeats: Dataset, sample: Sequences, wanted: int
) -> tuple[list[Listed], list[Motif]]:
    """Return the distinct motifs in order, and what is set aside.

    A repeat is a motif if it crowds the middle. If nothing else is convincing, it is also one if
    it is common, or on one strand only.
    """
    listed: list[Listed] = []
    doubtful: list[tuple[Finding, str]] = []
    for finding in findings:
        if reason := _doubt(finding, with_repeats.positives, sample):
            doubtful.append((finding, reason))
        elif listed and _is_marginal(finding):
            continue
        elif len(listed) < wanted and not _is_echo(finding, finding.candidate.matrix, listed):
            matrix = polish(finding.candidate)
            if not _is_echo(finding, matrix, listed):
                listed.append(Listed(finding, matrix))

    repeats = list(common_repeats(with_repeats))
    is_convincing = listed and _is_convincing(listed[0].finding)
    if not is_convincing and (lone := _lone_repeat(with_repeats, repeats, doubtful)):
        listed = [Listed(lone, polish(lone.candidate)), *listed][:wanted]
    set_aside = [
        Motif(r.matrix(), sites=r.holders, details={"reason": SIMPLE_REPEAT}) for r in repeats
    ]
    set_aside += [
        Motif(f.candidate.matrix, sites=f.contrast.positives, details={"reason": reason})
        for f, reason in doubtful
    ]
    return listed, set_aside


def worth_showing(dataset: Dataset, set_aside: list[Motif], listed: list[Listed]) -> list[Motif]:
    """Leave out what is shown already, and what the control has too."""
    shown: list[Motif] = []
    for motif in set_aside:
        others = [*(matrix for _, matrix in listed), *(other.matrix for other in shown)]
        alike = (_core.scan.align(other, motif.matrix, dataset.both_strands) for other in others)
        is_repeat = motif.details["reason"] in (SIMPLE_REPEAT, CROSSLINK)
        is_new = all((a.overlap if is_repeat else a.cosine) < SAME_MOTIF for a in alike)
        if (
            is_new
            and motif.sites >= FEWEST_SHOWN
            and len(shown) < SET_ASIDE_SHOWN
            and _beats_control(dataset, motif)
        ):
            shown.append(motif)
    return shown


def _beats_control(dataset: Dataset, motif: Motif) -> bool:
    if dataset.control is None:
        return True
    _, scores = best_scores(dataset, motif, dataset.positives)
    return against_control(dataset, motif, scores).log10_pvalue <= LOG10_LEVEL


def _is_convincing(finding: Finding) -> bool:
    stands_out = finding.candidate.place or finding.contrast.enrichment >= CONVINCING_ENRICHMENT
    return bool(stands_out) and finding.log10_pvalue <= CONVINCING_LEVEL


def _is_marginal(finding: Finding) -> bool:
    """Whether a motif is too weak to follow the first: it would seldom recur in other peaks."""
    contrast, candidate = finding.contrast, finding.candidate
    in_genome = candidate.dataset.preset.learns_preferences and not (
        candidate.place and candidate.place.is_fixed
    )
    # A control is a test in real sequences already.
    return (
        in_genome
        and not candidate.dataset.control
        and contrast.z < CLEAR_Z
        and contrast.enrichment < CLEAR_ENRICHMENT
    )


def _doubt(finding: Finding, unique: Sequences, sample: Sequences) -> str | None:
    """Return the reason to set a finding aside, if there is one."""
    candidate, place = finding.candidate, finding.candidate.place
    if place and candidate.dataset.preset.transcribed:
        is_spike = (
            max(-place.first, place.last) <= SPIKE_REACH and finding.centrality < SPIKE_CENTRALITY
        )
        return CROSSLINK if is_spike and candidate.seed.count("T") >= 3 else None
    if finding.centrality >= CLEARLY_CENTRAL:
        return None
    if is_simple_repeat(candidate.matrix):
        return SIMPLE_REPEAT
    if candidate.dataset.preset.centred and _lies_in_copies(finding, unique, sample):
        return COPIES
    return None


def _lies_in_copies(finding: Finding, unique: Sequences, sample: Sequences) -> bool:
    """Whether a motif is what the masks left of a family.

    It is then rare and wider than a factor's, or its sites are common in the copies.
    """
    candidate, copied = finding.candidate, np.flatnonzero(unique.bases != sample.bases)
    if not len(copied):
        return False
    is_rare = finding.contrast.positives < RARE * len(sample)
    if is_rare and len(candidate.matrix) >= CONSERVED_COLUMNS:
        return True
    sites, _ = find_sites(
        candidate.dataset, sample, Motif(candidate.matrix), finding.contrast.threshold
    )
    if not len(sites):
        return False

    def share_in_copies(positions: Integers) -> float:
        before, after = copied.searchsorted([positions - NEAR_COPY, positions + NEAR_COPY])
        return float(np.mean(after > before))

    share = share_in_copies(sites.positions + sites.width // 2)
    usual = share_in_copies(evenly_spaced(len(sample.bases), POSITIONS_TRIED))
    return share - usual > IN_COPIES * (1 - usual)


def _lone_repeat(
    dataset: Dataset, repeats: list[Repeat], doubtful: list[tuple[Finding, str]]
) -> Finding | None:
    least = dataset.preset.least_bound_repeat * len(dataset.positives)
    for repeat in repeats:
        bias = log10_strand_bias(dataset, repeat) if dataset.preset.transcribed else 0.0
        motif = Motif(repeat.matrix(SHORT_REPEAT_WIDTH))
        is_common = repeat.holders >= least
        if (is_common or bias <= STRAND_BIAS_LEVEL) and _beats_control(dataset, motif):
            # The repeat is most of what a higher order would learn.
            plain = replace(dataset, model=dataset.model.at_order(0), fitted=False)
            plain = plain if is_common else plain.up_to(motif.width)
            plain = replace(plain, preset=plain.preset._replace(tunes_matrix=False))
            fit = grow(plain, plain.foreground, Model(motif.matrix, 0, repeat.holders), passes=1)
            log10_pvalue = repeat.log10_pvalue if is_common else bias
            candidate = Candidate(fit, motif.consensus, log10_pvalue, plain)
            contrast = against_shuffles(plain, Motif(candidate.matrix))
            return Finding(candidate, contrast, 0, 0, log10_pvalue)
    common = (f for f, why in doubtful if why == CROSSLINK or f.contrast.positives >= least)
    return next(common, None)


def _is_echo(finding: Finding, matrix: Pwm, listed: list[Listed]) -> bool:
    """Whether a motif is a better one again, by its looks or by its sites."""
    both_strands, ours = finding.candidate.dataset.both_strands, finding.contrast.strongest
    middles = 2 * ours.positions + ours.width
    for better, better_matrix in listed:
        if _core.scan.align(better_matrix, matrix, both_strands).cosine >= SAME_MOTIF:
            return True
        theirs = better.contrast.passing
        others = np.append(2 * theirs.positions + theirs.width, np.iinfo(np.int64).max)
        reach = max(ours.width, theirs.width)  # half of the narrower then lies on the other
        shared = np.mean(others[np.searchsorted(others, middles - reach)] <= middles + reach)
        if (
            shared >= SAME_SITES
            and information(matrix).sum() < information(better_matrix).sum() + ADDED_BITS
        ):
            return True
    return False

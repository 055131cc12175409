"""From a matrix to the motif that is reported: its sites, shares and preferences."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ... import _core
from ..._base.alphabet import spell
from ..._base.arrays import Integers, Scores, distinct
from ..._base.pwm import TIE_BITS, chances_of_reaching
from ...background import Background
from ...engine.foreground import Foreground, SequenceBackgrounds
from ...motif import Motif
from ...sequences import Sequences
from ...sites import Sites
from .contrast import best_scores, find_sites, reaching
from .dataset import Dataset
from .places import Place, offsets
from .repeats import is_simple_repeat
from .search import FIXED_SPAN, Candidate
from .selection import Listed

PREFERENCE_LEVEL = 0.001
LEAST_TRUE_SHARE = 0.5  # of the sites that are reported

Scan = Callable[[Sequences, float], tuple[Sites, Scores]]  # from sequences and a threshold


def describe(listed: list[Listed], data: Sequences, sample: Sequences) -> Iterator[Motif]:
    """Find the sites in all the `data`, and their preferences in its unmasked `sample`."""
    layout = None
    for finding, matrix in listed:
        candidate, dataset = finding.candidate, finding.candidate.dataset
        layout = layout or SequenceBackgrounds.single(Background.uniform()).foreground(
            dataset.runtime, sample, both_strands=dataset.both_strands, zoops=False, random_seed=0
        )
        if dataset.both_strands and matrix[:, [0, 2]].sum() < len(matrix) / 2:
            matrix = matrix[::-1, ::-1]  # the strand with more purines
        motif = Motif(matrix, log10_pvalue=finding.log10_pvalue)
        place = _place(candidate, motif)
        scan = partial(_sites_at, dataset, motif, place)
        threshold = _threshold(candidate, motif, scan)
        sites = _once_each(scan(data, threshold)[0])
        sampled = sites if sample.total_length == data.total_length else scan(sample, threshold)[0]
        details: dict[str, object] = {
            "log10_search_pvalue": finding.log10_pvalue,
            "seed": spell(candidate.seed, data.rna),
            "threshold": threshold,
            "share": float(sites.holders().mean()),
            "background_share": _background_share(dataset, motif, threshold, scan),
            **_preferences(sampled, layout),
            "repeat": is_simple_repeat(matrix),
        }
        if place:
            details |= {"place": list(place), "note": place.note}
        if halves := candidate.halves:
            details |= {"pair": halves.details, "note": halves.note}
        yield replace(motif, sites=len(sites), locations=sites, details=details)


def _background_share(dataset: Dataset, motif: Motif, threshold: float, scan: Scan) -> float:
    """Return the share of the input that the control, or else the shuffles, expect a site in."""
    sites, _ = scan(dataset.control or dataset.shuffled, threshold)
    shares = sites.holders().mean(keepdims=True)
    if dataset.control and dataset.preset.zoops:
        shares = dataset.control_model.expected_shares(motif.weights, np.array([threshold]), shares)
    return float(shares[0])


def _place(candidate: Candidate, motif: Motif) -> Place | None:
    """Return where a motif's sites lie, if it is too short to mean anything elsewhere."""
    dataset, place = candidate.dataset, candidate.place
    if not (place and dataset.preset.transcribed):
        return None
    if not place.is_fixed:
        return place
    sites, scores = best_scores(dataset, motif, place.only(dataset.positives, FIXED_SPAN))
    chosen = np.argsort(-scores, kind="stable")[: max(round(candidate.fit.model.sites), 1)]
    at, counts = np.unique(offsets(sites)[chosen], return_counts=True)
    at = at[counts >= counts.max() / 4]
    return Place(int(at[0]), int(at[-1]))


def _sites_at(
    dataset: Dataset, motif: Motif, place: Place | None, sequences: Sequences, threshold: float
) -> tuple[Sites, Scores]:
    sites, scores = find_sites(
        dataset, place.only(sequences, motif.width) if place else sequences, motif, threshold
    )
    return replace(sites, sequences=sequences), scores


def _once_each(sites: Sites) -> Sites:
    """Keep the first of the sites that overlapping windows have at one place in the genome."""
    if sites.sequences.loci is None:
        return sites
    _, contigs, starts, _ = sites.places()
    _, firsts = np.unique(contigs * (starts.max(initial=0) + 1) + starts, return_index=True)
    return replace(sites, packed=sites.packed[np.sort(firsts)])


def _threshold(candidate: Candidate, motif: Motif, scan: Scan) -> float:
    """Return the score that as many windows reach as there are true sites, by EM's estimate."""
    dataset, true_sites = candidate.dataset, candidate.fit.model.sites
    scale = len(dataset.positives) / len(dataset.shuffled)
    windows = dataset.positives.total_length * (1 + dataset.both_strands)
    ladder = np.linspace(motif.weights.max(1).sum(), 0, 100)
    chances = chances_of_reaching(motif.weights, np.full((motif.width, 4), 0.25), ladder)
    floor = ladder[np.count_nonzero(chances[:-1] * windows < 2 * true_sites)]
    floor = 0.0 if candidate.place else floor
    (sites, ours), (_, theirs) = (
        scan(side, floor) for side in (dataset.positives, dataset.shuffled)
    )
    if not len(ours):
        return float(floor)
    levels = distinct(ours) - TIE_BITS
    above, by_chance = reaching(ours, levels), scale * reaching(theirs, levels)
    if dataset.preset.centred:  # shuffles keep a short motif, but the outer halves lack it
        outer = np.abs(offsets(sites)) > (sites.sequences.lengths[sites.indices] - sites.width) / 4
        by_chance = np.minimum(by_chance, 2 * reaching(ours[outer], levels) + 2 * np.sqrt(above))
    surest = int(np.argmax((above - by_chance) / np.sqrt(above + by_chance)))
    if dataset.preset.zoops:  # EM counted the sequences
        holders = len(distinct(sites.indices[ours >= levels[surest]]))
        by_chance_in_holders = by_chance[surest] * holders / len(dataset.positives)
        true_sites *= max((above[surest] - by_chance_in_holders) / holders, 1)
    else:  # with so few sites, EM has also fitted those that are there by chance
        true_sites = np.max(above - by_chance, where=above <= true_sites, initial=1)
    usable = by_chance <= (1 - LEAST_TRUE_SHARE) * above
    usable[surest:] = True
    misfit = np.abs(above - true_sites) + by_chance / 4
    return float(levels[np.where(usable, misfit, np.inf).argmin()])


def _preferences(sites: Sites, layout: Foreground) -> dict[str, list[float] | None]:
    sequences, indices = sites.sequences, sites.indices
    possible, edges = layout.possible_sites(sites.width), layout.position_edges
    offsets = sites.starts + (sites.width - sequences.lengths[indices]) / 2
    # Sites in one sequence may not be independent.
    independent = int(sites.holders().sum()) / max(len(sites), 1)
    return {
        "position": _preference(np.searchsorted(edges, offsets), possible.position, independent),
        "position_edges": edges,
        "rank": _preference(
            indices * len(possible.rank) // len(sequences), possible.rank, independent
        ),
    }


def _preference(bins: Integers, possible: list[float], scale: float) -> list[float] | None:
    """Return the sites' shares of the bins, if they differ from the possible's."""
    counts = np.bincount(bins, minlength=len(possible))
    if _core.stats.chi_square_pvalue((scale * counts).tolist(), possible) > PREFERENCE_LEVEL:
        return None
    return (counts / counts.sum()).tolist()

"""From a matrix to the motif that is reported: its sites, shares and preferences."""

from dataclasses import replace

import numpy as np

from ... import _core
from ..._base.alphabet import spell
from ..._base.arrays import Integers
from ...background import Background
from ...engine.foreground import Foreground, SequenceBackgrounds
from ...motif import Motif
from ...sequences import Sequences
from ...sites import Sites
from .contrast import Contrast, find_sites
from .preparation import Dataset

PREFERENCE_LEVEL = 0.001


def describe(
    dataset: Dataset, data: Sequences, sample: Sequences, motifs: list[Motif]
) -> list[Motif]:
    """Find the sites in all the `data`, and their preferences in its unmasked `sample`."""
    layout = SequenceBackgrounds.single(Background.uniform()).foreground(
        dataset.runtime, sample, both_strands=dataset.both_strands, zoops=False, random_seed=0
    )
    searched_whole = sample.total_length == data.total_length
    described = []
    for motif in motifs:
        if dataset.both_strands and motif.matrix[:, [0, 2]].sum() < motif.width / 2:
            motif = replace(motif, matrix=motif.matrix[::-1, ::-1])  # the strand with more purines
        threshold = motif.details.get("threshold")
        threshold = threshold or Contrast.of(dataset, motif, dataset.control).threshold
        sites, _ = find_sites(dataset, data, motif, threshold)
        sampled = sites if searched_whole else find_sites(dataset, sample, motif, threshold)[0]
        by_chance, _ = find_sites(dataset, dataset.negatives, motif, threshold)
        details = {
            "seed": spell(motif.details["seed"], data.rna),
            "threshold": float(threshold) if np.isfinite(threshold) else None,
            "share": float(sites.holders().mean()),
            "background_share": float(by_chance.holders().mean()),
            **_preferences(sampled, layout),
            "repeat": motif.details["repeat"],
            **({"note": "simple repeat"} if motif.details["repeat"] else {}),
        }
        described.append(replace(motif, sites=len(sites), locations=sites, details=details))
    return described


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

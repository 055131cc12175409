"""From a matrix to the motif that is reported: its sites, shares and preferences."""

from dataclasses import replace

import numpy as np

from ... import _core
from ...alphabet import spell
from ...arrays import Integers
from ...background import Background
from ...motif import Motif
from ...sequences import Sequences
from ...sites import Sites
from ...terrain import SequenceBackgrounds, Terrain
from .contrast import Contrast, find_sites
from .preparation import Setting

PREFERENCE_LEVEL = 0.001


def describe(
    setting: Setting, data: Sequences, sample: Sequences, motifs: list[Motif]
) -> list[Motif]:
    """Find the sites in all the `data`, and their preferences in its unmasked `sample`."""
    layout = SequenceBackgrounds.single(Background.uniform()).terrain(
        setting.runtime, sample, both_strands=setting.both_strands, at_most_one=False, random_seed=0
    )
    described = []
    for motif in motifs:
        if setting.both_strands and motif.matrix[:, [0, 2]].sum() < motif.width / 2:
            motif = replace(motif, matrix=motif.matrix[::-1, ::-1])  # the strand with more purines
        threshold = motif.details.get("threshold")
        threshold = threshold or Contrast.of(setting, motif, setting.negatives).threshold
        sites, _ = find_sites(setting, data, motif, threshold)
        sampled = sites if sample is data else find_sites(setting, sample, motif, threshold)[0]
        by_chance, _ = find_sites(setting, setting.negatives, motif, threshold)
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


def _preferences(sites: Sites, layout: Terrain) -> dict[str, list[float] | None]:
    sequences, indices = sites.sequences, sites.indices
    room, edges = layout.room(sites.width), layout.position_edges
    offsets = sites.starts + (sites.width - sequences.lengths[indices]) / 2
    # Sites in one sequence may not be independent.
    independent = int(sites.holders().sum()) / max(len(sites), 1)
    return {
        "position": _preference(np.searchsorted(edges, offsets), room.position, independent),
        "position_edges": edges,
        "rank": _preference(indices * len(room.rank) // len(sequences), room.rank, independent),
    }


def _preference(bins: Integers, room: list[float], scale: float) -> list[float] | None:
    """Return the sites' shares of the bins, if they differ from the room's."""
    counts = np.bincount(bins, minlength=len(room))
    if _core.stats.chi_square_pvalue((scale * counts).tolist(), room) > PREFERENCE_LEVEL:
        return None
    return (counts / counts.sum()).tolist()

"""From a matrix to the motif that is reported: its sites, shares and preferences."""

from dataclasses import replace

import numpy as np

from ... import _core
from ...alphabet import spell
from ...arrays import Integers
from ...motif import Motif
from ...sequences import Sequences
from .contrast import Contrast, find_sites
from .preparation import Setting

PREFERENCE_LEVEL = 0.001


def describe(setting: Setting, data: Sequences, motif: Motif) -> Motif:
    if setting.both_strands and motif.matrix[:, [0, 2]].sum() < motif.width / 2:
        motif = replace(motif, matrix=motif.matrix[::-1, ::-1])  # show the strand with more purines
    threshold = (
        motif.details.get("threshold") or Contrast.of(setting, motif, setting.negatives).threshold
    )
    sites, _ = find_sites(setting, data, motif, threshold)
    by_chance, _ = find_sites(setting, setting.negatives, motif, threshold)

    indices = sites.indices
    first = (
        np.diff(indices, prepend=-1) > 0
    )  # one site a sequence keeps the tests' counts independent
    room, edges = setting.terrain.room(motif.width), setting.terrain.position_edges
    offsets = sites.starts + (motif.width - data.lengths[indices]) / 2
    scale = np.count_nonzero(first) / max(len(sites), 1)
    repeat = motif.details["repeat"]
    details = {
        "seed": spell(motif.details["seed"], data.rna),
        "threshold": threshold if np.isfinite(threshold) else None,
        "share": np.count_nonzero(first) / len(data),
        "background_share": len(np.unique(by_chance.indices)) / len(setting.negatives),
        "position": _preference(np.searchsorted(edges, offsets), room.position, scale),
        "position_edges": edges,
        "rank": _preference(indices * len(room.rank) // len(data), room.rank, scale),
        "repeat": repeat,
        **({"note": "simple repeat"} if repeat else {}),
    }
    return replace(motif, sites=len(sites), locations=sites, details=details)


def _preference(bins: Integers, room: list[float], scale: float) -> list[float] | None:
    """Return the sites' shares of the bins, if they differ from the room's."""
    counts = np.bincount(bins, minlength=len(room))
    if _core.seme.chi_square_pvalue((scale * counts).tolist(), room) > PREFERENCE_LEVEL:
        return None
    return (counts / counts.sum()).tolist()

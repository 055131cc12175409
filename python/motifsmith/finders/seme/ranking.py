"""Phase 4: scoring the candidates against negatives, and dropping redundant ones."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ... import _core
from ..._base.runtime import Runtime
from ..._base.statistics import area_under_curve, log10_normal_tail, rank_sum_z
from ...motif import Motif
from ...sequences import Sequences

MAX_SHARED_SITES = 0.1
THRESHOLD_QUANTILE = 0.25  # of the scores of a motif's own sites, for the Z-score


@dataclass(frozen=True)
class Ranking:
    runtime: Runtime
    positives: Sequences
    negatives: Sequences
    both_strands: bool

    def scored(self, motif: Motif, score: str) -> Motif:
        """Return the motif with its `score` among the details, and the p-value of that score."""
        if score == "auc":
            value = self.area(motif)
            z = rank_sum_z(value, len(self.positives), len(self.negatives))
        else:
            value = z = self.z_score(motif)
        details = {"score": value, "score_kind": score, **motif.details}
        return replace(motif, log10_pvalue=log10_normal_tail(z), details=details)

    def area(self, motif: Motif) -> float:
        """Compare the sequences by their best sites."""
        positive, negative = (
            _core.scan.best_sites(self.runtime, side.core, motif.weights, self.both_strands)[1]
            for side in (self.positives, self.negatives)
        )
        return area_under_curve(positive, negative)

    def z_score(self, motif: Motif) -> float:
        """Compare the numbers of sites, given the numbers of windows. A cluster counts once."""
        assert motif.locations is not None
        own_scores = motif.weights[np.arange(motif.width), motif.locations.bases()].sum(1)
        threshold = float(np.quantile(own_scores, THRESHOLD_QUANTILE)) - 1e-3

        def count_sites(side: Sequences) -> int:
            query = side.core, motif.weights, self.both_strands, threshold
            return len(_core.scan.separate_sites_above(self.runtime, *query)[0])

        found, by_chance = count_sites(self.positives), count_sites(self.negatives)
        here, there = (s.windows(motif.width).sum() for s in (self.positives, self.negatives))
        share, total = here / (here + there), found + by_chance
        return float((found - total * share) / math.sqrt(total * share * (1 - share) or 1))


def without_redundant(ranked: list[Motif], count: int) -> list[Motif]:
    """Keep `count`, but none that has over a tenth of its sites, beyond chance, on a better one."""
    kept: list[Motif] = []
    for motif in ranked:
        if len(kept) < count and not any(_is_redundant(motif, better) for better in kept):
            kept.append(motif)
    return kept


def _is_redundant(motif: Motif, better: Motif) -> bool:
    sites, others = motif.locations, better.locations
    assert sites is not None and others is not None
    chance = len(others) * (sites.width + others.width - 1) / sites.sequences.total_length
    return sites.share_overlapping(others) > min(MAX_SHARED_SITES + chance, 0.9)

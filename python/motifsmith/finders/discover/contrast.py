"""How a matrix scores in the input and in the negatives."""

from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.arrays import Scores
from ...motif import Motif
from ...sequences import Sequences
from ...sites import Sites
from .preparation import Dataset

LEAST_SITE_BITS = 4.0  # in promoters, where every site counts


class Contrast(NamedTuple):
    """The scores of each sequence's best site; for promoters, of all their sites."""

    positive_scores: Scores
    negative_scores: Scores
    scale: float  # the size of the input over that of the negatives
    threshold: float  # at which the two differ most
    positives: int  # that reach it
    negatives: int
    z: float

    @property
    def enrichment(self) -> float:
        return self.positives / (self.scale * max(self.negatives, 1))

    @classmethod
    def of(cls, dataset: Dataset, motif: Motif, control: Sequences | None) -> "Contrast":
        """Compare with the control, or without one with the shuffles."""
        sides = dataset.positives, control or dataset.shuffled
        if not dataset.preset.zoops:
            least = min(LEAST_SITE_BITS, motif.weights.max(1).sum() / 2)
            ours, theirs = (find_sites(dataset, side, motif, least)[1] for side in sides)
        else:
            query = motif.weights, dataset.both_strands
            ours, theirs = (
                _core.scan.best_sites(dataset.runtime, s.core, *query)[1] for s in sides
            )
        if control is None:  # the shuffles are whole copies of the positives' layout
            scale = len(dataset.positives) / len(dataset.shuffled)
        else:
            here, there = (max(int(side.windows(motif.width).sum()), 1) for side in sides)
            scale = here / there

        levels = np.sort(ours[np.isfinite(ours)])
        if not len(levels):
            return cls(ours, theirs, scale, np.inf, 0, 0, 0.0)
        above = len(levels) - np.searchsorted(levels, levels)
        others = len(theirs) - np.searchsorted(np.sort(theirs), levels)
        z = (above - scale * others) / np.sqrt(
            scale * (above + others) + 1 + above * max(1 - scale, 0)
        )
        best = int(z.argmax())
        at_best = float(levels[best]), int(above[best]), int(others[best]), float(z[best])
        return cls(ours, theirs, scale, *at_best)


def find_sites(
    dataset: Dataset, sequences: Sequences, motif: Motif, threshold: float
) -> tuple[Sites, Scores]:
    """Return the best of each run of overlapping windows above the threshold, and its score."""
    query = sequences.core, motif.weights, dataset.both_strands, threshold
    packed, scores = _core.scan.separate_sites_above(dataset.runtime, *query)
    return Sites(sequences, packed, motif.width), scores

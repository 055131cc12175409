"""The scores that sites can have, with their exact p-values. A grade is one score of one motif."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Integers
from ..._base.runtime import Runtime, report_progress
from ...errors import InputError
from ...motif import DEFAULT_SITES, Motif

SCORE_STEPS = 1000  # between a matrix's least and greatest weight, as in FIMO
MAX_WIDTH = 300


class Grades:
    """Each motif's grades lie together, from its threshold up to its best score."""

    def __init__(
        self,
        runtime: Runtime,
        motifs: Sequence[Motif],
        composition: Floats,
        pvalue: float,
        pseudocount: float,
        both_strands: bool,
    ) -> None:
        self.pvalue, self.both_strands = pvalue, both_strands
        self.library = _core.scan.Library(runtime, both_strands)
        self.widths = np.array([motif.width for motif in motifs], np.int64)
        scores, pvalues, thresholds = [np.empty(0)], [np.empty(0)], []
        for number, motif in enumerate(motifs):
            report_progress(number / len(motifs))
            steps, floor, steps_per_bit = _rounded_weights(motif, composition, pseudocount)
            chances = _core.scan.score_distribution(steps, np.tile(composition, motif.width))
            tail = np.minimum(chances[::-1].cumsum(), 1.0)
            passing = int(tail.searchsorted(pvalue, "right"))
            threshold = len(tail) - passing
            self.library.add(steps, threshold)
            thresholds.append(threshold)
            scores.append(floor + np.arange(threshold, len(tail)) / steps_per_bit)
            pvalues.append(tail[:passing][::-1].copy())
        self.scores, self.pvalues = np.concatenate(scores), np.concatenate(pvalues)
        self.firsts = np.cumsum([len(part) for part in scores])  # of each motif, then the end
        self.of_score_zero = self.firsts[:-1] - np.array(thresholds, np.int64)

    @property
    def unreachable(self) -> int:
        """How many motifs' best word misses the threshold."""
        return int(np.count_nonzero(np.diff(self.firsts) == 0))

    def qvalues(self, counts: Integers, tests: Integers) -> Floats:
        """Benjamini-Hochberg for each motif, given the sites of each grade and its windows."""
        qvalues = np.ones(len(counts))
        for (first, end), windows in zip(pairwise(self.firsts), tests, strict=True):
            ranks = counts[first:end][::-1].cumsum()[::-1]
            rates = self.pvalues[first:end] * windows / np.maximum(ranks, 1)
            qvalues[first:end] = np.minimum.accumulate(np.minimum(rates, 1.0))
        return qvalues


def _rounded_weights(
    motif: Motif, composition: Floats, pseudocount: float
) -> tuple[Integers, float, int]:
    """Return the log2 odds as whole steps, the score of no steps, and the steps in a bit."""
    if motif.width > MAX_WIDTH:
        raise InputError(
            f"motif {motif.name} has {motif.width:,} positions; trim it to {MAX_WIDTH} or fewer"
        )
    sites = float(motif.sites or DEFAULT_SITES)
    smoothed = (motif.matrix * sites + pseudocount * composition) / (sites + pseudocount)
    weights = np.log2(smoothed / composition)
    least = math.floor(weights.min())
    steps_per_bit = max(int(SCORE_STEPS / max(weights.max() - least, 1.0)), 1)
    steps = np.floor((weights - least) * steps_per_bit + 0.5).astype(np.int64)
    lowest = steps.min(1, keepdims=True)
    return steps - lowest, least * motif.width + lowest.sum() / steps_per_bit, steps_per_bit

"""Scoring site-sets, and choosing the neighbours that are worth scoring."""

from copy import copy
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.alphabet import unpack_words
from ..._base.arrays import Floats, Integers, Words
from ..._base.runtime import Runtime
from ...engine.site_model import SiteModel
from ...errors import UsageError
from ...sequences import Sequences
from .objectives import Correlation, Objective

PSEUDOCOUNT = 0.25  # per base, in a site-set's matrix
MAX_EXACT_LINKS = 200_000  # with more possible sites, the search weighs only the likely ones
BLUR = 0.1  # the share of uniform bases in the matrix that picks those, for its neighbours' sake
LEAST_LIKELIHOOD_RATIO = 1.0  # of a likely window, against the background


@dataclass(frozen=True, eq=False)
class Problem:
    """Labelled sequences, and the model that a new motif joins."""

    sequences: Sequences
    labels: Floats  # 1 for the input and 0 for the control, or a value per sequence
    objective: type[Objective]
    known: SiteModel
    width: int
    density: float  # the new motif's transition probability

    def subset(self, indices: Integers) -> "Problem":
        known = self.known
        if known.densities.ndim == 2:
            known = replace(known, densities=known.densities[indices])
        sequences, labels = self.sequences.subset(indices), self.labels[indices]
        return replace(self, sequences=sequences, labels=labels, known=known)

    def positives(self) -> Sequences:
        """Return the sequences that site-sets are drawn from."""
        if self.objective is Correlation:
            return self.sequences
        return self.sequences.subset(np.flatnonzero(self.labels))


class Scored(NamedTuple):
    """Matrices, and the site-sets of one size that they come from."""

    sets: Words  # a row each; empty for a matrix that a gradient led to
    matrices: Floats
    scores: Floats
    rates: Floats  # w-scores per base, a row each

    def only(self, index: int | np.integer) -> "Scored":
        return Scored(*(column[index : index + 1] for column in self))  # type: ignore[arg-type]

    def best(self) -> "Scored":
        return self.only(self.scores.argmax())

    @property
    def score(self) -> float:
        return float(self.scores.max())


def matrices_of(sets: Words, width: int) -> Floats:
    """Return W(C) for each row of words."""
    count, size = sets.shape
    bases = unpack_words(sets.ravel(), width).reshape(count, size, width)
    cells = bases + 4 * np.arange(count * width).reshape(count, 1, width)
    counts = np.bincount(cells.ravel(), minlength=4 * count * width).reshape(count, width, 4)
    return (counts + PSEUDOCOUNT) / (size + 4 * PSEUDOCOUNT)


class SiteSetScorer:
    def __init__(self, runtime: Runtime, problem: Problem) -> None:
        self.runtime, self.problem, self.width = runtime, problem, problem.width
        self.objective = problem.objective(problem.labels, problem.density)
        self.per_base = 1 / problem.sequences.lengths
        self.positives = problem.positives()
        try:
            self.kernel = _core.dips.Scorer(
                runtime, problem.sequences.core, problem.known.core, self.width, problem.density,
                False,
            )  # fmt: skip
        except OverflowError:
            raise UsageError(
                "the odds of a site overflow; give a lower --order, or narrower --known motifs"
            ) from None
        self.substrings = _core.dips.Substrings(
            runtime, self.positives.core, self.width, problem.known.both_strands
        )

    def near(self, found: Scored) -> "SiteSetScorer":
        """Return a scorer that is quicker to score, and nearly the same around a site-set."""
        if self.kernel.links <= MAX_EXACT_LINKS:
            return self
        blurred = (1 - BLUR) * found.matrices + BLUR / 4
        nearby = copy(self)
        least_odds = LEAST_LIKELIHOOD_RATIO * self.problem.density
        nearby.kernel = self.kernel.near(self.runtime, blurred, least_odds)
        return nearby

    def score(self, sets: Words) -> Scored:
        return self.score_matrices(sets, matrices_of(sets, self.width))

    def score_matrices(self, sets: Words, matrices: Floats) -> Scored:
        wscores = self.kernel.wscores(self.runtime, matrices)
        rates = wscores.reshape(len(sets), -1)
        rates *= self.per_base
        return Scored(sets, matrices, self.objective.scores(rates), rates)

    def gradients(self, scored: Scored) -> Floats:
        """Return the derivative of each score by the logarithm of each entry of its matrix."""
        slopes = self.objective.slopes(scored.rates) * self.per_base
        scale = np.abs(slopes).max() or 1.0  # for single precision
        by_log = self.kernel.gradients(self.runtime, scored.matrices, slopes / scale)
        return scale * by_log.reshape(scored.matrices.shape)

    def deletions(self, sites: Words) -> Scored:
        """Score each distinct site-set that lacks one of the sites."""
        firsts = np.unique(sites, return_index=True)[1]
        kept = np.arange(len(sites) - 1)
        return self.score(sites[kept + (kept >= firsts[:, None])])

    def additions(self, smaller: Scored, limit: int) -> Words:
        """Return the site-sets with one more site, in falling order of equation 3's estimate."""
        matrices, by_log = smaller.matrices, self.gradients(smaller)
        # One more site moves each column this share of the way to that site's base.
        step = 1 / (smaller.sets.shape[1] + 1 + 4 * PSEUDOCOUNT)
        gains = step * (by_log / matrices - by_log.sum(2, keepdims=True))
        gains[:, 0] += smaller.scores[:, None]
        chosen, words = self.substrings.best_additions(self.runtime, smaller.sets, gains, limit)
        return np.sort(np.column_stack([smaller.sets[chosen], words]))

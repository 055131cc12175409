"""One motif: restarts, the final climb, and a p-value that allows for both."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ... import _core
from ..._base.arrays import Floats
from ..._base.runtime import Runtime, announce
from ...motif import Motif
from . import Options
from .scoring import Problem, Scored, SiteSetScorer, matrices_of
from .search import best_first, climb, highest
from .significance import hold_out, log10_pvalue, upper_half
from .starts import random_starts, word_starts

STARTS = {"words": word_starts, "random": random_starts}
MAX_SEARCHED_BASES = 4_000_000  # of a larger input, the search sees a random sample
DECISIVE = -10  # log10 of a held-out p-value that makes more restarts pointless
SAME_MOTIF = 0.7  # the least similarity


@dataclass(frozen=True)
class Discovery:
    runtime: Runtime
    random: np.random.Generator
    options: Options

    def find(self, problem: Problem) -> Motif:
        problem = self._sample(problem)
        if self.options.permutations:
            return self._find_and_permute(problem)
        return self._find_and_hold_out(problem)

    def can_search(self, problem: Problem) -> bool:
        """Are there two labels to tell apart, and windows enough for a site-set?"""
        return bool(np.ptp(problem.labels)) and (
            int(problem.positives().windows(problem.width).sum()) >= self.options.set_size
        )

    def _find_and_hold_out(self, problem: Problem) -> Motif:
        training, held_out = map(problem.subset, hold_out(problem.labels, self.random))
        if not self.can_search(training):
            return Motif(self._matrix(self._search(problem), problem), log10_pvalue=0.0)
        announce("searching two thirds of the sequences")
        trained = self._restart(SiteSetScorer(self.runtime, training))
        tested = self._matrix(trained, problem)
        model = held_out.known.adding(Motif(tested), problem.density)
        wscores = model.wscores(self.runtime, held_out.sequences)[:, -1]
        # Per window, not per base, so that a difference in length alone is not significant.
        rates = wscores / np.maximum(held_out.sequences.windows(problem.width), 1)
        one_sided = log10_pvalue(rates, upper_half(held_out.labels), self.random)
        significance = min(one_sided + math.log10(2), 0.0)  # doubled, to err on the safe side

        announce("searching all sequences")
        scorer = SiteSetScorer(self.runtime, problem)
        best = climb(scorer, trained, thorough=False)
        if significance > DECISIVE:
            best = highest(scorer, [best, self._restart(scorer)])
        matrix = self._matrix(self._finish(scorer, best), problem)
        # The test speaks only for the motif that was tested.
        same = _core.scan.align(matrix, tested, True).cosine >= SAME_MOTIF
        return Motif(matrix, log10_pvalue=significance if same else 0.0)

    def _find_and_permute(self, problem: Problem) -> Motif:
        announce("searching")
        best, as_high = self._search(problem), 0
        for number in range(1, self.options.permutations + 1):
            announce(f"permutation {number} of {self.options.permutations}")
            permuted = replace(problem, labels=self.random.permutation(problem.labels))
            as_high += not self.can_search(permuted) or self._search(permuted).score >= best.score
        pvalue = (1 + as_high) / (1 + self.options.permutations)
        return Motif(self._matrix(best, problem), log10_pvalue=math.log10(pvalue))

    def _search(self, problem: Problem) -> Scored:
        scorer = SiteSetScorer(self.runtime, problem)
        return scorer.score(self._finish(scorer, self._restart(scorer)).sets)

    def _restart(self, scorer: SiteSetScorer) -> Scored:
        starts = STARTS[self.options.start](
            scorer, self.options.set_size, self.options.restarts, self.random
        )
        # A random start is far from any summit, and a quick climb from it stalls on the way.
        summits = (
            climb(scorer, start, thorough=self.options.start == "random") for start in starts
        )
        return highest(scorer, summits)

    def _finish(self, scorer: SiteSetScorer, best: Scored) -> Scored:
        best = climb(scorer, best, thorough=True)
        return best_first(scorer, best) if self.options.search == "astar" else best

    def _sample(self, problem: Problem) -> Problem:
        """Keep about MAX_SEARCHED_BASES, half from the upper labels and half from the lower."""
        lengths, upper = problem.sequences.lengths, upper_half(problem.labels)
        if lengths.sum() <= MAX_SEARCHED_BASES:
            return problem
        kept = []
        for side in upper, ~upper:
            shuffled = self.random.permutation(np.flatnonzero(side))
            before = lengths[shuffled].cumsum() - lengths[shuffled]
            kept.append(shuffled[before < MAX_SEARCHED_BASES / 2])
        sample = problem.subset(np.sort(np.concatenate(kept)))
        return sample if self.can_search(sample) else problem

    @staticmethod
    def _matrix(found: Scored, problem: Problem) -> Floats:
        return matrices_of(found.sets, problem.width)[0]

"""One motif: restarts, the final climb, and a p-value that allows for both."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ... import _core
from ..._base.arrays import frozen
from ..._base.runtime import Runtime, announce
from ...motif import Motif
from ...sequences import Sequences
from . import Options
from .gradient import ascend
from .objectives import Mean
from .scoring import Problem, Scored, SiteSetScorer
from .search import best_first, climb, highest
from .significance import hold_out, log10_pvalue, log10_word_pvalue, upper_half
from .starts import random_starts, word_starts

STARTS = {"words": word_starts, "random": random_starts}
MAX_SEARCHED_BASES = 4_000_000  # of a larger input, the search sees a random sample
DECISIVE = -10  # log10 of a held-out p-value that makes more restarts pointless
SHUFFLES = 4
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

    def log10_search_pvalue(self, problem: Problem, motif: Motif) -> float:
        """Take the better of the motif's own p-value and its consensus's, at half the level each.

        The held-out p-value is doubled already, and that of permutations needs no second test.
        """
        assert motif.log10_pvalue is not None
        if self.options.permutations:
            return motif.log10_pvalue
        by_word = log10_word_pvalue(self.runtime, problem, motif) + math.log10(2)
        return min(motif.log10_pvalue, by_word)

    def can_search(self, problem: Problem) -> bool:
        """Are there two labels to tell apart, and windows enough for a site-set?"""
        return (problem.objective is Mean or bool(np.ptp(problem.labels))) and (
            int(problem.positives().windows(problem.width).sum()) >= self.options.set_size
        )

    def _find_and_hold_out(self, problem: Problem) -> Motif:
        training, held_out = map(problem.subset, hold_out(problem.labels, self.random))
        if not (len(held_out.labels) and self.can_search(training)):
            return Motif(self._search(problem).matrices[0], log10_pvalue=0.0)
        announce("searching two thirds of the sequences")
        trained = self._restart(SiteSetScorer(self.runtime, training))
        tested = trained.matrices[0]
        if problem.objective is Mean:
            held_out = self._beside_shuffles(held_out)
        model = held_out.known.adding(Motif(tested), problem.density)
        wscores = model.wscores(self.runtime, held_out.sequences)[:, -1]
        # Per window, not per base, so that a difference in length alone is not significant.
        rates = wscores / np.maximum(held_out.sequences.windows(problem.width), 1)
        one_sided = log10_pvalue(rates, upper_half(held_out.labels), self.random)
        significance = min(one_sided + math.log10(2), 0.0)  # doubled, to err on the safe side

        announce("searching all sequences")
        scorer = SiteSetScorer(self.runtime, problem)
        best = self._climb(scorer, trained, thorough=False)
        if significance > DECISIVE:
            best = highest(scorer, [best, self._restart(scorer)])
        matrix = self._finish(scorer, best).matrices[0]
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
        return Motif(best.matrices[0], log10_pvalue=math.log10(pvalue))

    def _search(self, problem: Problem) -> Scored:
        scorer = SiteSetScorer(self.runtime, problem)
        return highest(scorer, [self._finish(scorer, self._restart(scorer))])

    def _restart(self, scorer: SiteSetScorer) -> Scored:
        starts = STARTS[self.options.start](
            scorer, self.options.set_size, self.options.restarts, self.random
        )
        # A random start is far from any summit, and a quick climb from it stalls on the way.
        summits = (
            self._climb(scorer, start, thorough=self.options.start == "random") for start in starts
        )
        return highest(scorer, summits)

    def _climb(self, scorer: SiteSetScorer, start: Scored, *, thorough: bool) -> Scored:
        if self.options.search == "gradient":
            return ascend(scorer, start)
        return climb(scorer, start, thorough=thorough)

    def _beside_shuffles(self, alone: Problem) -> Problem:
        """Give sequences that have no control their own shuffles as one."""
        indices = np.tile(np.arange(len(alone.sequences)), SHUFFLES + 1)
        pool, real = alone.subset(indices), np.arange(len(indices)) < len(alone.sequences)
        order, seed = alone.known.background.order, int(self.random.integers(2**31))
        bases = pool.sequences.shuffled(self.runtime, order, seed).bases.copy()
        bases[: len(alone.sequences.bases)] = alone.sequences.bases
        sequences = Sequences(frozen(bases), pool.sequences.starts)
        return replace(pool, sequences=sequences, labels=real.astype(float))

    def _finish(self, scorer: SiteSetScorer, best: Scored) -> Scored:
        best = self._climb(scorer, best, thorough=True)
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

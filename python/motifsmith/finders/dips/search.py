"""Local search over site-sets (sections 3.3 and 7.3)."""

import heapq
from collections.abc import Iterable

import numpy as np

from ..._base.arrays import Words
from .scoring import Scored, SiteSetScorer

BATCH = 16  # site-sets that the widest register scores at once
MAX_TRIALS = 500  # exact scores before a step gives up
SWAPS_NEARBY = 6  # then the likely windows are chosen again
MAX_SWAPS = 2000  # that choice moves the scores a little, so a climb could go in circles
MIN_GAIN = 1e-6  # relative; less is rounding
FRONTIER = 256
BRANCHING = 32
PATIENCE = 40  # expansions without a new best


def climb(scorer: SiteSetScorer, current: Scored, *, thorough: bool) -> Scored:
    """Swap one site at a time until that gains nothing. A quick climb gives up early.

    The summit's score is that of the nearby scorer, so compare summits with `highest`.
    """
    for swaps in range(MAX_SWAPS):
        if swaps % SWAPS_NEARBY == 0:
            nearby = scorer.near(current)
            current = nearby.score(current.sets)
        if (better := _swap(nearby, current, thorough)) is None:
            break
        current = better
    return current


def highest(scorer: SiteSetScorer, summits: Iterable[Scored]) -> Scored:
    sets, matrices, _, _ = zip(*summits, strict=True)
    return scorer.score_matrices(np.concatenate(sets), np.concatenate(matrices)).best()


def _swap(scorer: SiteSetScorer, current: Scored, thorough: bool) -> Scored | None:
    deletions = scorer.deletions(current.sets[0])
    trials = scorer.additions(deletions.best(), MAX_TRIALS if thorough else BATCH)
    better = _first_better(scorer, trials, current.score)
    if better is None and thorough:  # the big move
        return _first_better(scorer, scorer.additions(deletions, MAX_TRIALS), current.score)
    return better


def best_first(scorer: SiteSetScorer, start: Scored) -> Scored:
    """Expand the best site-set not yet expanded, even if it is worse than its parent."""
    scorer = scorer.near(start)
    start = scorer.score(start.sets)
    best, idle = start, 0
    frontier = [(-start.score, start.sets[0].tobytes())]
    seen = {frontier[0][1]}
    while frontier and idle < PATIENCE:
        sites = np.frombuffer(frontier.pop(0)[1], np.uint64)
        neighbours = scorer.additions(scorer.deletions(sites), MAX_TRIALS)
        fresh = [row for row in neighbours if row.tobytes() not in seen][:BRANCHING]
        idle += 1
        if fresh:
            scored = scorer.score(np.array(fresh))
            keys = [row.tobytes() for row in fresh]
            seen.update(keys)
            entries = zip((-scored.scores).tolist(), keys, strict=True)
            frontier = heapq.nsmallest(FRONTIER, [*frontier, *entries])
            if beats(scored.score, best.score):
                best, idle = scored.best(), 0
    return best


def _first_better(scorer: SiteSetScorer, trials: Words, score: float) -> Scored | None:
    """Return the best of the first batch that holds an improvement."""
    start, size = 0, BATCH
    while start < len(trials):
        scored = scorer.score(trials[start : start + size])
        if beats(scored.score, score):
            return scored.best()
        start, size = start + size, min(2 * size, 4 * BATCH)
    return None


def beats(score: float, other: float) -> bool:
    return score > other + MIN_GAIN * abs(other)

"""Site-sets to start from."""

import numpy as np

from ... import _core
from ..._base.alphabet import core_pattern, decode_word
from ..._base.arrays import Floats, Words
from .objectives import Mean
from .scoring import Scored, SiteSetScorer

SEED_WIDTH = 8
SEEDS = 32  # words that are tried, at least
MISMATCH_WEIGHT = 0.15  # what a word's neighbour counts for it
MAX_PLACEMENTS = 3  # of a seed inside a wider motif


def random_starts(
    scorer: SiteSetScorer, size: int, count: int, random: np.random.Generator
) -> list[Scored]:
    return [scorer.score(_random_sites(scorer, size, random)[None]) for _ in range(count)]


def word_starts(
    scorer: SiteSetScorer, size: int, count: int, random: np.random.Generator
) -> list[Scored]:
    """Gather sites around the words that discriminate best, and keep the best site-sets."""
    seed_width = min(scorer.width, SEED_WIDTH)
    spare = scorer.width - seed_width
    offsets = np.unique(np.linspace(0, spare, MAX_PLACEMENTS).round().astype(int)).tolist()
    starts = []
    for seed in _discriminating_words(scorer, seed_width, max(SEEDS, count)):
        letters = decode_word(seed, seed_width)
        patterns = ["N" * offset + letters + "N" * (spare - offset) for offset in offsets]
        starts += [_nearest_sites(scorer, pattern, size, random) for pattern in patterns]
    scored = scorer.score(np.array(starts))
    return [scored.only(index) for index in np.argsort(-scored.scores, kind="stable")[:count]]


def _random_sites(scorer: SiteSetScorer, size: int, random: np.random.Generator) -> Words:
    ranks = random.choice(len(scorer.substrings), size, replace=False)
    return scorer.substrings.at(np.sort(ranks))


def _discriminating_words(scorer: SiteSetScorer, width: int, count: int) -> list[int]:
    """Return the words whose neighbourhoods go best with the labels, none beside a better one."""
    problem = scorer.problem
    alone = problem.objective is Mean
    weights = (problem.labels - (0 if alone else problem.labels.mean())) * scorer.per_base
    table = _core.dips.weigh_words(scorer.runtime, problem.sequences.core, weights, width)
    words = np.arange(len(table), dtype=np.uint64)
    if alone:
        table = table - table.sum() * problem.known.background.core.probabilities(words, width)
    opposite = _core.dna.reverse_complements(words, width) if problem.known.both_strands else words
    table = table + table[opposite]
    for column in range(width):
        groups = _by_base(table, column)
        groups += MISMATCH_WEIGHT * (groups.sum(1, keepdims=True) - groups)
    peaks = words <= opposite
    for column in range(width):
        groups = _by_base(table, column)
        # Rounding may put a palindrome's two equal neighbours in either order.
        peaks &= (groups >= groups.max(1, keepdims=True) - 1e-9 * np.abs(groups)).ravel()
    found = np.flatnonzero(peaks)
    return found[np.argsort(-table[found], kind="stable")[:count]].tolist()


def _by_base(table: Floats, column: int) -> Floats:
    """View a table of words so that the middle axis is the base in a column."""
    return table.reshape(4**column, 4, -1)


def _nearest_sites(
    scorer: SiteSetScorer, pattern: str, size: int, random: np.random.Generator
) -> Words:
    """Return the windows with the fewest mismatches, breaking ties at random."""
    sequences, both_strands = scorer.positives.core, scorer.problem.known.both_strands
    core = core_pattern(pattern)
    sites = np.empty(0, np.int64)
    for radius in range(len(pattern) + 1):
        within = _core.index.hamming_scan(
            scorer.runtime, sequences, core, radius, both_strands, len(scorer.substrings)
        )
        farther = random.permutation(np.setdiff1d(within, sites, assume_unique=True))
        sites = np.concatenate([sites, farther[: size - len(sites)]])
        if len(sites) == size:
            break
    return np.sort(_core.dna.site_words(sequences, sites, len(pattern)))

"""P-values that allow for the search: from sequences that it has not seen, or from all words."""

import math

import numpy as np

from ..._base.arrays import Flags, Floats, Integers
from ..._base.runtime import Runtime
from ..._base.statistics import LN10, log10_fisher_tail, log_choose
from ...engine.words import LikeText, log10_words
from ...hamming_index import sites_near
from ...motif import Motif
from .objectives import Mean
from .scoring import Problem

HELD_OUT_EVERY = 3
RELABELLINGS = 999
MAX_RELABELLED = 5000  # sequences; with more, only the bound is used
NEWTON_STEPS = 30
LETTERS_PER_MISMATCH = 6


def hold_out(labels: Floats, random: np.random.Generator) -> tuple[Integers, Integers]:
    """Split the sequences into training and held-out ones, each with its share of every label."""
    ranked = np.lexsort([random.random(len(labels)), labels])
    held = np.arange(len(labels)) % HELD_OUT_EVERY == 1
    return np.sort(ranked[~held]), np.sort(ranked[held])


def upper_half(labels: Floats) -> Flags:
    """Cut the labels as near to their middle as ties allow."""
    median = np.median(labels)
    return min(labels > median, labels >= median, key=lambda high: abs(high.mean() - 0.5))


def log10_pvalue(rates: Floats, chosen: Flags, random: np.random.Generator) -> float:
    """How likely is it that as many sequences, chosen at random, have rates as high in sum?"""
    if chosen.all() or not chosen.any() or not rates.std():
        return 0.0
    bound = _log_chernoff_bound(rates, chosen) / LN10
    if len(rates) > MAX_RELABELLED or bound < -math.log10(RELABELLINGS + 1):
        return bound
    relabelled = random.permuted(np.tile(chosen, (RELABELLINGS, 1)), axis=1)
    as_high = (relabelled * rates).sum(1) >= rates[chosen].sum() * (1 - 1e-12)
    return min(bound, math.log10((1 + as_high.sum()) / (1 + RELABELLINGS)))


def log10_word_pvalue(runtime: Runtime, problem: Problem, motif: Motif) -> float:
    """Test the consensus on all the sequences, and pay for every word that it might have been."""
    word = "".join("ACGT"[base] for base in motif.matrix.argmax(1))
    sequences, both_strands = problem.sequences, problem.known.both_strands
    choices = log10_words(len(word), both_strands)
    if problem.objective is Mean:
        matches = sites_near(runtime, sequences, word, 0, both_strands)
        text = LikeText(runtime, sequences, len(word), both_strands)
        return text.log10_tail(word, matches) + choices
    chosen, windows = upper_half(problem.labels), sequences.windows(len(word))
    radii, best = range(len(word) // LETTERS_PER_MISMATCH + 1), 0.0
    for radius in radii:
        sites = sites_near(runtime, sequences, word, radius, both_strands)
        held = sites.holders()
        ours, theirs = (int(np.count_nonzero(held & side)) for side in (chosen, ~chosen))
        # Longer sequences hold more words, so the other side is shrunk to make up for them.
        size, others = int(chosen.sum()), int((~chosen).sum())
        shorter = min(windows[~chosen].mean() / windows[chosen].mean(), 1)
        best = min(best, log10_fisher_tail(ours, size, theirs, max(int(others * shorter), theirs)))
    return best + choices + math.log10(len(radii))


def _log_chernoff_bound(rates: Floats, chosen: Flags) -> float:
    """Bound the p-value from above, however small it is.

    For any slope >= 0 and intercept, at most exp(loss) choices sum as high, where the loss is
    that of logistic regression. So fitting the regression only tightens the bound.
    """
    features = np.column_stack([(rates - rates.mean()) / rates.std(), np.ones(len(rates))])

    def loss(weights: Floats) -> float:
        logits = features @ weights
        return float(np.logaddexp(0, np.where(chosen, -logits, logits)).sum())

    weights = np.array([0, math.log(chosen.sum() / (~chosen).sum())])
    for _ in range(NEWTON_STEPS):
        chances = 0.5 + 0.5 * np.tanh(features @ weights / 2)
        curvature = features.T * (chances * (1 - chances)) @ features + 1e-9 * np.eye(2)
        step = np.linalg.solve(curvature, features.T @ (chosen - chances))
        trials = (weights + step / 2**halvings for halvings in range(10))
        least = loss(weights)
        better = next((w for w in trials if w[0] >= 0 and loss(w) < least - 1e-6), None)
        if better is None:
            break
        weights = better
    return min(loss(weights) - log_choose(len(rates), int(chosen.sum())), 0.0)

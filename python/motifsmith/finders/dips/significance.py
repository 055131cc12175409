"""A p-value from sequences that the search has not seen."""

import math

import numpy as np

from ..._base.arrays import Flags, Floats, Integers
from ..._base.statistics import LN10, log_choose

HELD_OUT_EVERY = 3
RELABELLINGS = 999
MAX_RELABELLED = 5000  # sequences; with more, only the bound is used
NEWTON_STEPS = 30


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

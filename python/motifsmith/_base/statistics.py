"""Tail probabilities as logarithms, since real p-values go far below 1e-308."""

import math
from collections.abc import Callable

import numpy as np

from .arrays import NDArray

LN10 = math.log(10)


def _log_falling_sum(log_first: float, ratio: Callable[[int], float]) -> float:
    """Sum a series of falling terms. ratio(i) is term i + 1 over term i."""
    total, term, index = 1.0, 1.0, 0
    while term > 1e-17 * total:
        term *= ratio(index)
        total += term
        index += 1
    return log_first + math.log(total)


def _log_complement(log_probability: float) -> float:
    return math.log1p(-math.exp(log_probability))


def log_choose(n: float, k: float) -> float:
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)


def log10_poisson_tail(observed: int, mean: float) -> float:
    """Return log10 P(X >= observed). The mean must be positive."""

    def log_mass(k: int) -> float:
        return k * math.log(mean) - mean - math.lgamma(k + 1)

    if observed <= 0:
        return 0.0
    if observed > mean:
        return _log_falling_sum(log_mass(observed), lambda i: mean / (observed + i + 1)) / LN10
    below = _log_falling_sum(log_mass(observed - 1), lambda i: (observed - 1 - i) / mean)
    return _log_complement(below) / LN10


def log10_binomial_tail(observed: int, trials: int, chance: float) -> float:
    """Return log10 P(X >= observed). The chance must lie strictly between 0 and 1."""

    def log_upper_tail(k: int, p: float) -> float:
        first = log_choose(trials, k) + k * math.log(p) + (trials - k) * math.log1p(-p)
        return _log_falling_sum(first, lambda i: (trials - k - i) / (k + i + 1) * p / (1 - p))

    if observed <= 0:
        return 0.0
    if observed > trials * chance:
        return log_upper_tail(observed, chance) / LN10
    return _log_complement(log_upper_tail(trials - observed + 1, 1 - chance)) / LN10


def log10_fisher_tail(ours: int, our_size: int, theirs: int, their_size: int) -> float:
    """Return log10 of the chance of at least `ours` of the hits, or 0 if that is no excess."""
    if ours * their_size <= theirs * our_size:
        return 0.0
    first = log_choose(our_size, ours) + log_choose(their_size, theirs)
    first -= log_choose(our_size + their_size, ours + theirs)

    def ratio(i: int) -> float:
        return (our_size - ours - i) * (theirs - i) / (ours + i + 1) / (their_size - theirs + i + 1)

    return _log_falling_sum(first, ratio) / LN10


def log10_normal_tail(z: float) -> float:
    """Return log10 P(Z >= z) for a standard normal Z."""
    if z < 30:
        return math.log10(math.erfc(z / math.sqrt(2)) / 2)
    return (-z * z / 2 - math.log(z * math.sqrt(2 * math.pi)) + math.log1p(3 / z**4 - z**-2)) / LN10


def area_under_curve(positives: NDArray[np.floating], negatives: NDArray[np.floating]) -> float:
    """Return the chance that a positive outscores a negative, with ties counted as half."""
    ordered, probes = np.sort(negatives), np.sort(positives)
    below = np.searchsorted(ordered, probes, "left") + np.searchsorted(ordered, probes, "right")
    return float(below.mean() / (2 * len(negatives)))


def rank_sum_z(area: float, positives: int, negatives: int) -> float:
    """Standardise an area under the curve, as the Mann-Whitney test does."""
    return (area - 0.5) * math.sqrt(12 * positives * negatives / (positives + negatives + 1))

"""The open problem of section 6: which strand a window was bound on."""

import numpy as np

from ... import _core
from ..._base.alphabet import allowed_bases, reverse_complement, unpack_words
from ..._base.arrays import Floats, Words
from ..._base.pwm import normalise
from .neighbourhood import Neighbourhood

MAX_ROUNDS = 200
TOLERANCE = 1e-5
PSEUDOCOUNT = 0.25


def split_strands(seen: Neighbourhood, words: Words, weights: Floats) -> Floats:
    """Return each word's own part of the count that it shares with its reverse complement."""
    palindromic = words == _core.dna.reverse_complements(words, seen.width)
    if palindromic.all():
        return weights
    bases = unpack_words(words, seen.width)
    start = 6.0 * allowed_bases(seen.seed) + 1
    if seen.seed == reverse_complement(seen.seed):
        # A palindromic matrix is a fixed point. The commonest other word picks a side.
        start[np.arange(seen.width), bases[np.where(palindromic, -np.inf, weights).argmax()]] += 1

    matrix = normalise(start)
    for _ in range(MAX_ROUNDS):
        bias = np.log(matrix / matrix[::-1, ::-1])
        log_ratio = sum(row[column] for row, column in zip(bias, bases.T, strict=True))
        share = (1 + np.tanh(log_ratio / 2)) / 2
        own = weights * np.where(palindromic & ~np.bool_(seen.counting.palindromes_twice), 1, share)
        previous, matrix = matrix, normalise(seen.matrix_counts(words, own) + PSEUDOCOUNT)
        if np.abs(matrix - previous).max() < TOLERANCE:
            break
    return own

"""Matrices with a row per position, in the order A, C, G, T."""

import numpy as np

from .arrays import ArrayLike, Floats

CountMatrix = Floats
Pwm = Floats  # probabilities
LogOddsMatrix = Floats


def normalise(counts: ArrayLike) -> Pwm:
    """Scale each row to sum to 1. A row of zeros becomes uniform."""
    rows = np.array(counts, float)
    rows[rows.sum(1) == 0] = 1
    return rows / rows.sum(1, keepdims=True)


def information(matrix: Pwm) -> Floats:
    """Return each column's information in bits, against uniform bases."""
    return 2 + (matrix * np.log2(np.maximum(matrix, 1e-300))).sum(1)

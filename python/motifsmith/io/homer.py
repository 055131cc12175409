"""HOMER's motif format."""

import math
from collections.abc import Iterator

import numpy as np

from ..arrays import Floats
from ..motif import Motif
from ..result import Result
from ..statistics import LN10
from .text import identifiers

RECALL = 0.9  # the share of a motif's own sites that its threshold lets through
FALSE_POSITIVE_RATE = 1e-3  # the most of random windows that it may let through


def write(result: Result) -> Iterator[str]:
    for identifier, motif in zip(identifiers(result.motifs), result.motifs, strict=True):
        fields = [f">{motif.degenerate}", identifier, f"{threshold(motif):.6f}"]
        if motif.log10_pvalue is not None:
            fields.append(f"{motif.log10_pvalue * LN10:.6f}")
        yield "\t".join(fields)
        for row in motif.matrix:
            yield "\t".join(f"{probability:.6f}" for probability in row)


def threshold(motif: Motif) -> float:
    """Return the least score of a site, in HOMER's natural logarithms against uniform bases."""
    step = 0.01  # bits
    weights = motif.weights
    steps = np.rint((weights - weights.min(1, keepdims=True)) / step).astype(int)

    def lowest_of_top(matrix: Floats, share: float) -> int:
        distribution = np.ones(1)
        for row_steps, row in zip(steps, matrix, strict=True):
            distribution = np.convolve(distribution, np.bincount(row_steps, row))
        return len(distribution) - 1 - int(np.searchsorted(distribution[::-1].cumsum(), share))

    cut = max(
        lowest_of_top(motif.matrix, RECALL),
        lowest_of_top(np.full_like(weights, 0.25), FALSE_POSITIVE_RATE),
    )
    # The margin covers the rounding, so that the consensus always passes.
    return (weights.min(1).sum() + step * (cut - motif.width)) * math.log(2)

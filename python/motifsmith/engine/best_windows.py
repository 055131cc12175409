"""Each sequence's best window of each of many matrices."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .. import _core
from .._base.arrays import Floats, NDArray
from .._base.pwm import LogOddsMatrix
from .._base.runtime import Runtime
from ..sequences import Sequences

ENTRIES_AT_ONCE = 1 << 20  # sequences times matrices
MOST_AT_ONCE = 16


class Best(NamedTuple):
    """Scores are rounded to marks, of which a matrix has some thousands."""

    marks: NDArray[np.int32]  # for each sequence; 0 if it has no window
    starts: NDArray[np.int32]  # in the sequence


class Scale(NamedTuple):
    """What a matrix's marks mean."""

    top: int  # the best word's mark
    best: float  # its score, in bits
    step: float  # the bits between marks
    width: int

    @classmethod
    def of(cls, weights: LogOddsMatrix) -> "Scale":
        width = len(weights)
        steps = _core.scan.BestWindows.steps(min(width, _core.scan.best_width))
        step = max(float(np.ptp(weights, axis=1).sum()), 1e-3) / (steps - width - 1)
        return cls(steps + 1, float(weights.max(1).sum()), step, width)

    def losses(self, weights: LogOddsMatrix) -> Floats:
        """Return how many marks each base costs. The kernel rounds each to a whole number."""
        return (weights.max(1, keepdims=True) - weights) / self.step

    def score(self, marks: NDArray[np.integer]) -> NDArray[np.float64]:
        return self.best - (self.top - marks) * self.step


def best_windows(
    runtime: Runtime, sequences: Sequences, matrices: Sequence[LogOddsMatrix], both_strands: bool
) -> Iterator[Best]:
    windows = _core.scan.BestWindows(runtime, sequences.core)
    count = min(max(ENTRIES_AT_ONCE // len(sequences), 1), MOST_AT_ONCE)
    for first in range(0, len(matrices), count):
        batch = matrices[first : first + count]
        narrow = [weights for weights in batch if len(weights) <= _core.scan.best_width]
        losses = [Scale.of(weights).losses(weights) for weights in narrow]
        widths = np.array(list(map(len, narrow)), np.int64)
        rows = windows.search(
            runtime, np.concatenate([np.empty((0, 4)), *losses]), widths, both_strands
        )
        found = iter(rows.reshape(-1, 2, len(sequences)))
        for weights in batch:
            if len(weights) <= _core.scan.best_width:
                yield Best(*next(found))
            else:
                yield _of_wide(runtime, sequences, weights, both_strands)


def _of_wide(
    runtime: Runtime, sequences: Sequences, weights: LogOddsMatrix, both_strands: bool
) -> Best:
    packed, scores = _core.scan.best_sites(runtime, sequences.core, weights, both_strands)
    scale = Scale.of(weights)
    marks = np.rint(scale.top - (scale.best - scores) / scale.step).clip(0, scale.top)
    return Best(marks.astype(np.int32), ((packed >> 1) - sequences.starts[:-1]).astype(np.int32))

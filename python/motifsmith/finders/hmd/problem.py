"""An (l, d) problem, and what chance alone makes of it."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Integers
from ..._base.checks import check_integer
from ..._base.runtime import Runtime
from ..._base.statistics import log10_binomial_tail
from ..._base.text import plural
from ...errors import InputError, UsageError
from ...sequences import Sequences
from . import CLIQUE_SIZE

SEED_MEMBERS = _core.hmd.seed_members
MAX_CHANCE_CENTRES = 1_000_000
DEFAULT_CHANCE_CENTRES = 10  # the default quorum rises until chance gives no more than this


def chance_within(matches: Floats, mismatches: int) -> float:
    """Return the chance of at most `mismatches`, given each column's chance of a match."""
    spread = np.ones(1)
    for match in matches:
        spread = np.convolve(spread, [match, 1 - match])
    return float(spread[: mismatches + 1].sum())


@dataclass(frozen=True)
class Problem:
    """Which words of `width` are within `mismatches` of a window in `quorum` sequences?"""

    sequences: Sequences
    width: int
    mismatches: int
    quorum: int
    both_strands: bool
    clique_size: int = CLIQUE_SIZE

    @classmethod
    def pose(
        cls, data: Sequences, width: int, mismatches: int, quorum: int | None, both_strands: bool
    ) -> "Problem":
        """Choose the quorum if none is given, and refuse a problem that chance would swamp."""
        problem = cls(data, width, mismatches, len(data), both_strands)
        if (size := problem.text_size) > (limit := _core.hmd.Problem.max_text):
            raise InputError(
                f"{data.source}: hmd takes {limit:,} bases, counting strands and padding, "
                f"and this is {size:,}; give fewer or shorter sequences"
            )
        usable = len(problem.usable)
        if quorum is None:
            half = min(max(math.ceil(usable / 2), SEED_MEMBERS), usable)
            quorum = min(max(half, problem.least_quorum(DEFAULT_CHANCE_CENTRES)), usable)
        quorum = check_integer("--quorum", quorum, 1, usable)
        if (expected := problem.chance_centres(quorum)) > MAX_CHANCE_CENTRES:
            enough = problem.least_quorum(MAX_CHANCE_CENTRES)
            cure = f"raise --quorum to {enough} or more" if enough <= usable else "raise --width"
            raise UsageError(
                f"chance alone gives about {expected:.2g} ({width},{mismatches}) centres in "
                f"{quorum:,} of {plural(usable, 'sequence')}; {cure}, or lower --mismatches"
            )
        return replace(problem, quorum=quorum)

    @cached_property
    def windows(self) -> Integers:
        """Each sequence's windows, on all the strands in use."""
        return self.sequences.windows(self.width) * (1 + self.both_strands)

    @cached_property
    def usable(self) -> Integers:
        """The indices of the sequences that have a window."""
        return np.flatnonzero(self.windows)

    @property
    def text_size(self) -> int:
        """The bases that the kernels lay out."""
        row = _core.hmd.Problem.row
        lengths = (self.sequences.lengths[self.usable] + 1) * (1 + self.both_strands)
        return int((-(-lengths // row) * row).sum())

    @property
    def exhaustive(self) -> int:
        """How many sequences are sure to include three that hold any one centre."""
        return len(self.usable) - self.quorum + SEED_MEMBERS

    def core(self, runtime: Runtime, order: Integers) -> _core.hmd.Problem:
        """Return the problem as kernels take it, with the chosen sequences in that order."""
        chosen = self.sequences.subset(order).core
        return _core.hmd.Problem(
            runtime,
            chosen,
            self.width,
            self.mismatches,
            self.quorum,
            self.both_strands,
            self.clique_size,
        )

    def chance_held(self, matches: Floats, mismatches: int) -> float:
        """Return the mean chance that a random sequence holds a word."""
        return self.chance_held_at(chance_within(matches, mismatches))

    def chance_held_at(self, per_window: float) -> float:
        per_window = min(max(per_window, 1e-300), 1 - 1e-12)
        held = -np.expm1(self.windows[self.usable] * math.log1p(-per_window))
        return min(float(held.mean()), 1 - 1e-12)

    @cached_property
    def uniform_chance(self) -> float:
        return self.chance_held(np.full(self.width, 0.25), self.mismatches)

    def chance_centres(self, quorum: int) -> float:
        """Return the expected number of centres in uniform random sequences of these lengths."""
        tail = log10_binomial_tail(quorum, len(self.usable), self.uniform_chance)
        return 4.0**self.width / (1 + self.both_strands) * math.pow(10, tail)

    def least_quorum(self, centres: float) -> int:
        """Return the least quorum with at most that many chance centres; past all if none."""
        quorums = range(1, len(self.usable) + 1)
        return 1 + bisect_left(quorums, True, key=lambda q: self.chance_centres(q) <= centres)

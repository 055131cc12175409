"""The matches of an IUPAC pattern, and how surprising they are in random text."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import _core
from .._base.alphabet import core_pattern
from .._base.arrays import Floats, Integers
from .._base.runtime import Runtime
from .._base.statistics import LN10
from ..background import Background
from ..errors import UsageError
from ..sequences import Sequences
from ..sites import Sites

MAX_SITES = 200_000_000
MAX_EXACT_WORK = 3e11  # multiplications: some minutes
MAX_EXACT_BYTES = 2e9


@dataclass(frozen=True)
class NullModel:
    """Random text, and the strands on which matches count."""

    runtime: Runtime
    chain: _core.dna.Markov  # stationary
    both_strands: bool

    @classmethod
    def of(cls, runtime: Runtime, background: Background, both_strands: bool) -> "NullModel":
        chain = _core.dna.Markov(_core.stats.equilibrium(background.frequencies))
        return cls(runtime, chain, both_strands)


@dataclass(frozen=True)
class Matches:
    """One pattern in one set of sequences. Each figure is computed when first asked for."""

    pattern: str
    data: Sequences
    null: NullModel

    @cached_property
    def sites(self) -> Sites:
        """A window that matches on both strands is two sites."""
        null = self.null
        try:
            packed = _core.index.hamming_scan(
                null.runtime,
                self.data.core,
                core_pattern(self.pattern),
                0,
                null.both_strands,
                MAX_SITES,
            )
        except ValueError as error:
            raise UsageError(
                f"{self.pattern} has more than {MAX_SITES:,} matches; "
                "give a more specific pattern or less input"
            ) from error
        return Sites(self.data, packed, len(self.pattern))

    @cached_property
    def clumps(self) -> _core.stats.Clumps:
        with self._building_automaton():
            return _core.stats.Clumps(
                core_pattern(self.pattern), self.null.both_strands, self.null.chain
            )

    @cached_property
    def windows(self) -> Integers:
        return self.data.windows(len(self.pattern))

    @cached_property
    def sequences(self) -> int:
        """How many sequences hold a match."""
        return int(np.count_nonzero(np.diff(self.sites.indices, prepend=-1)))

    @property
    def expected(self) -> float:
        return int(self.windows.sum()) * self.clumps.match_rate

    @cached_property
    def log10_p_total(self) -> float:
        """Of at least this many matches, by the compound Poisson approximation."""
        if not self.sites:
            return 0.0
        return _log10_p(self.clumps.score(self.null.runtime, self.windows.sum(), len(self.sites)))

    @cached_property
    def log10_p_seq(self) -> float:
        """Of at least this many sequences with a match."""
        if self.clumps.endless:
            return 0.0
        rate = self.clumps.start_rate
        return _log10_p(_core.stats.sequence_count_score(self.windows, rate, self.sequences))

    def log10_pvalue(self, score: str) -> float:
        """Return that of the "total" count or of the "sequences"."""
        return self.log10_p_total if score == "total" else self.log10_p_seq

    def clump_sizes(self, remainder: float = 1e-12) -> Floats:
        """Return the probabilities of 1, 2, ... matches in a clump, until `remainder` is left."""
        largest = 32
        while (sizes := np.exp(self.clumps.log_sizes(self.null.runtime, largest)))[-1] > remainder:
            largest *= 4
        return sizes[sizes[::-1].cumsum()[::-1] > remainder]

    def exact_log10_masses(self, largest: int) -> Floats:
        """Return log10 P(0 matches), log10 P(1), ..., and last log10 P(`largest` or more)."""
        null = self.null
        with self._building_automaton():
            count = _core.stats.ExactCount(
                core_pattern(self.pattern), null.both_strands, null.chain, self.data.core
            )
        work, size = count.work(largest), count.bytes(largest)
        if work > MAX_EXACT_WORK or size > MAX_EXACT_BYTES:
            raise UsageError(
                f"the exact distribution up to {largest:,} matches needs {work:.0e} steps and "
                f"{size / 1e6:,.0f} MB (limits: {MAX_EXACT_WORK:.0e}, {MAX_EXACT_BYTES / 1e6:,.0f}"
                " MB); leave out --exact, lower --order or give less input"
            )
        return np.minimum(count.log_masses(null.runtime, largest) / LN10, 0.0)

    @contextmanager
    def _building_automaton(self) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            raise UsageError(
                f"the automaton of {self.pattern} has over 2 million states; "
                "give fewer degenerate letters, a lower --order or --strand forward"
            ) from error


def _log10_p(score: float) -> float:
    return -score / LN10 if score > 0 else 0.0

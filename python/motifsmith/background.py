"""The null model: a Markov chain over bases."""

from dataclasses import dataclass
from os import PathLike

import numpy as np

from . import _core
from ._base.alphabet import allowed_bases
from ._base.arrays import Floats, as_floats, frozen
from ._base.checks import check_integer, check_pattern, check_type
from ._base.limits import MAX_NUMBER, MAX_ORDER
from ._base.runtime import Runtime, start_runtime
from .errors import InputError
from .sequences import Sequences, SequenceSource

LEAST_FREQUENCY = 1e-30  # as a share of the largest


@dataclass(frozen=True, eq=False)
class Background:
    """A Markov chain, given by the frequencies of all words of `order` + 1 letters."""

    frequencies: Floats  # in alphabetical order of the words; scaled to sum to 1

    def __post_init__(self) -> None:
        sizes = [4 ** (order + 1) for order in range(MAX_ORDER + 1)]
        frequencies = as_floats(self.frequencies, sizes[-1]).ravel()
        if len(frequencies) not in sizes or not 0 < frequencies.max() <= MAX_NUMBER:
            raise InputError(
                f"a background needs 4^(order + 1) positive frequencies, order 0 to {MAX_ORDER}"
            )
        if frequencies.min() / frequencies.max() < LEAST_FREQUENCY:
            raise InputError(
                f"each frequency must be at least {LEAST_FREQUENCY:g} times the largest"
            )
        object.__setattr__(self, "frequencies", frozen(frequencies / frequencies.sum()))

    @classmethod
    def uniform(cls) -> "Background":
        return cls(np.ones(4))

    @classmethod
    def fit(
        cls, sequences: Sequences, order: int, both_strands: bool, runtime: Runtime | None = None
    ) -> "Background":
        """Estimate the chain from sequences. One pseudocount is spread over all words."""
        width = check_integer("--order", order, 0, MAX_ORDER) + 1
        runtime = check_type("runtime", runtime or start_runtime(), Runtime)
        core = check_type("sequences", sequences, Sequences).core
        counts = _core.index.count_words(runtime, core, width)
        fitted = cls(counts.astype(float) + 4.0**-width)
        return fitted.symmetric() if both_strands else fitted

    @property
    def order(self) -> int:
        return len(self.frequencies).bit_length() // 2 - 1

    @property
    def composition(self) -> Floats:
        """The frequencies of A, C, G and T."""
        return self.at_order(0).frequencies

    @property
    def core(self) -> _core.dna.Markov:
        """The model that kernels take."""
        return _core.dna.Markov(self.frequencies)

    def chance_of(self, pattern: str) -> float:
        """Return the probability that a window matches an IUPAC word."""
        pattern, rows = check_pattern("pattern", pattern), self.frequencies.reshape(-1, 4)
        words, transitions = rows, rows / rows.sum(1, keepdims=True)
        for allowed in allowed_bases(pattern):  # test the first letter, then step on by one
            words = (allowed @ words.reshape(4, -1))[:, None] * transitions
        return float(words.sum())

    def at_order(self, order: int) -> "Background":
        """Return the chain of a lower order that this one implies."""
        words = 4 ** (check_integer("--order", order, 0, self.order) + 1)
        return Background(self.frequencies.reshape(words, -1).sum(1))

    def symmetric(self) -> "Background":
        """Return the chain in which each word is as frequent as its reverse complement."""
        words = np.arange(len(self.frequencies), dtype=np.uint64)
        opposite = _core.dna.reverse_complements(words, self.order + 1)
        return Background(self.frequencies + self.frequencies[opposite])


BackgroundSource = str | PathLike[str] | Background | SequenceSource

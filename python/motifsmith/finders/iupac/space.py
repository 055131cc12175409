"""A space of IUPAC patterns, and the search for its best members."""

from dataclasses import dataclass
from itertools import product
from math import comb, log10

import numpy as np

from ... import _core
from ..._base.alphabet import IUPAC, reverse_complement
from ..._base.arrays import Words
from ..._base.statistics import LN10
from ...engine.patterns import NullModel
from ...errors import UsageError
from ...sequences import Sequences
from . import WEAKEST_PVALUE, Options

MAX_PATTERNS = 2e13


@dataclass(frozen=True)
class Space:
    """All patterns of one width with at most so many letters of two, three and four bases."""

    width: int = Options.declared["width"].default
    max_twofold: int = Options.declared["max_twofold"].default
    max_threefold: int = Options.declared["max_threefold"].default
    max_n: int = Options.declared["max_n"].default

    def check_size(self) -> None:
        if self.size > MAX_PATTERNS:
            raise UsageError(
                f"these options give {self.size:.1e} patterns, above the limit of "
                f"{MAX_PATTERNS:.0e}; lower --width, --max-threefold or --max-twofold"
            )

    @property
    def size(self) -> int:
        width, limits = self.width, (self.max_twofold, self.max_threefold, self.max_n)
        return sum(
            comb(width, two) * comb(width - two, three) * comb(width - two - three, four)
            * 6**two * 4 ** (width - two - four)
            for two, three, four in product(*(range(limit + 1) for limit in limits))
            if two + three + four <= width
        )  # fmt: skip

    @property
    def letters(self) -> list[str]:
        """The letters that its patterns may hold."""
        limits = (0, self.width, self.max_twofold, self.max_threefold, self.max_n)
        return [letter for bases, letter in enumerate(IUPAC) if limits[bases.bit_count()]]

    def best(
        self,
        data: Sequences,
        null: NullModel,
        score: str,
        *,
        keep: int = 1,
        log10_threshold: float = log10(WEAKEST_PVALUE),
        among: Words | None = None,
    ) -> Words:
        """Return the codes of the best patterns up to a p-value, best first; see `decode`."""
        if not data.windows(self.width).any():
            return np.empty(0, np.uint64)
        search = _core.iupac.Search(
            null.runtime,
            data.core,
            null.chain,
            self.width,
            self.max_twofold,
            self.max_threefold,
            self.max_n,
            null.both_strands,
            score == "sequences",
        )
        bar = -log10_threshold * LN10
        return (search.best(keep, bar) if among is None else search.best_among(among, keep, bar))[0]

    def decode(self, code: int, both_strands: bool) -> str:
        """Spell a pattern; on two strands, the one of the pair that is first in the alphabet."""
        pattern = "".join(IUPAC[int(digit, 16)] for digit in f"{int(code):x}")
        return min(pattern, reverse_complement(pattern)) if both_strands else pattern

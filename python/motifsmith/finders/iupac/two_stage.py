"""The paper's search: patterns must first pass a threshold in i.i.d. text."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._base.arrays import Words
from ...engine.patterns import NullModel
from ...errors import UsageError
from ...sequences import Sequences
from . import WEAKEST_PVALUE
from .space import Space

MAX_SHORTLIST = 5_000_000
LOOKAHEAD = 1000


@dataclass(frozen=True)
class TwoStage:
    """The patterns of a space that reach `pvalue` under `iid` in the unmasked `data`."""

    space: Space
    data: Sequences
    iid: NullModel
    score: str
    pvalue: float

    def best(
        self,
        data: Sequences,
        null: NullModel,
        score: str,
        *,
        keep: int = 1,
        log10_threshold: float = math.log10(WEAKEST_PVALUE),
    ) -> Words:
        """As `Space.best`. The first stage can pass millions, so try the second's leaders first."""
        many = keep + LOOKAHEAD
        leaders = self.space.best(data, null, score, keep=many, log10_threshold=log10_threshold)
        passing = leaders[np.isin(leaders, self._first_stage(many, among=leaders))]
        if len(passing) >= keep or len(leaders) < many:
            return passing[:keep]
        return self.space.best(
            data, null, score, keep=keep, log10_threshold=log10_threshold, among=self._shortlist
        )

    @cached_property
    def _shortlist(self) -> Words:
        codes = self._first_stage(MAX_SHORTLIST + 1)
        if len(codes) > MAX_SHORTLIST:
            raise UsageError(
                f"more than {MAX_SHORTLIST:,} patterns pass --two-stage {self.pvalue:g}; "
                "give a smaller p-value, or leave it out for the exact search"
            )
        return codes

    def _first_stage(self, keep: int, among: Words | None = None) -> Words:
        threshold = math.log10(self.pvalue)
        return self.space.best(
            self.data, self.iid, self.score, keep=keep, log10_threshold=threshold, among=among
        )

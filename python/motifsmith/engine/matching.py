"""Matching a motif with known ones."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations
from typing import NamedTuple

import numpy as np

from .. import _core
from .._base.arrays import Floats, Integers, scattered
from .._base.checks import check_choice
from .._base.limits import STRANDS
from .._base.runtime import Runtime
from ..io.motifs.database import MAX_WIDTH, Database
from ..motif import Motif, check_width
from ..sequences import strand_for

POOL_COLUMNS = 4000  # about as many as the null draws from


class Match(NamedTuple):
    """How a known motif lines up with a query."""

    query: str
    name: str
    alias: str
    group: str  # taxonomic, if the database gives it
    consensus: str  # of the known motif, on `strand`
    similarity: float  # 1 for the same matrix
    offset: int  # of the known motif's first column, on `strand`, in the query's columns
    strand: str
    log10_pvalue: float
    log10_evalue: float


@dataclass(frozen=True)
class Matcher:
    runtime: Runtime
    known: Database
    both_strands: bool

    @cached_property
    def pool(self) -> Floats:
        """The columns of random motifs. A small database's come with their bases in any order."""
        columns = self.columns
        if len(columns) < POOL_COLUMNS / 4:
            columns = columns[:, list(permutations(range(4)))].reshape(-1, 4)
        if len(columns) <= POOL_COLUMNS:
            return columns
        return columns[scattered(len(columns), POOL_COLUMNS)]

    @cached_property
    def columns(self) -> Floats:
        return _balanced(self.known.columns)

    def similarities(self, motif: Motif, first: int = 0) -> Floats:
        """Compare a motif with the known ones, from the `first` on."""
        check_width(motif, MAX_WIDTH)
        query, starts = _balanced(motif.matrix), self.known.starts[first:]
        found = _core.compare.similarities(
            self.runtime, query, self.columns[starts[0] :], starts - starts[0], self.both_strands
        )
        return found.astype(float)

    def align(self, matrix: Floats, other: Floats) -> _core.scan.Alignment:
        return _core.scan.align(_balanced(matrix), _balanced(other), self.both_strands)

    def similarity_within(self, motif: Motif, index: int) -> float:
        """Compare with the part of a known motif that lies opposite, leaving out its flanks."""
        target = self.known[index].matrix
        alignment = self.align(motif.matrix, target)
        target = target[::-1, ::-1] if alignment.reverse else target
        opposite = target[max(-alignment.offset, 0) : motif.width - alignment.offset]
        return self.align(motif.matrix, opposite).cosine

    def nearest(self, motif: Motif, count: int) -> list[Match]:
        return [self.match(motif, index) for index in descending(self.similarities(motif))[:count]]

    def match(self, motif: Motif, index: int) -> Match:
        target = self.known[index]
        query, columns = _balanced(motif.matrix), _balanced(target.matrix)
        alignment = self.align(motif.matrix, target.matrix)
        if alignment.reverse:
            target, columns = target.reverse_complement(), columns[::-1, ::-1]
        padded = np.pad(columns, [(motif.width,) * 2, (0, 0)], constant_values=0.25)
        opposite = padded[motif.width - alignment.offset :][: motif.width]
        distance = float(((query - opposite) ** 2).sum())
        pool = np.concatenate([self.pool, columns])  # so that the chance is never 0
        chance = _core.compare.chance_within(
            self.runtime, query, pool, target.width, distance, self.both_strands
        )
        log10_pvalue = math.log10(max(chance, 1e-300))
        return Match(
            motif.name,
            target.name,
            target.alias,
            self.known.groups[index],
            target.consensus,
            alignment.cosine,
            alignment.offset,
            "+-"[alignment.reverse],
            log10_pvalue,
            log10_pvalue + math.log10(len(self.known)),
        )


def on_both_strands(rna_motifs: bool, strand: str | None) -> bool:
    """Tell whether motifs are compared in either orientation."""
    chosen = strand_for(rna_motifs, strand)
    return chosen is None or check_choice("--strand", chosen, STRANDS) == "both"


def _balanced(matrix: Floats) -> Floats:
    """Move each column to the square root of its distance from uniform.

    Relatives share their strong columns, so it is the weak ones that tell them apart.
    """
    centred = matrix - 0.25
    return 0.25 + centred / np.sqrt(np.linalg.norm(centred, axis=1, keepdims=True) + 1e-9)


def descending(values: Floats) -> Integers:
    return np.argsort(-values, kind="stable")

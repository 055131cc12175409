"""Matching a motif with known ones, for `compare` and for the names in a result."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np

from .. import _core
from .._base.arrays import Floats, Integers
from .._base.runtime import Runtime, start_runtime
from ..io.motifs import DatabaseSource, read_database
from ..io.motifs.database import MAX_WIDTH, Database
from ..motif import Motif, check_width
from ..result import Result

POOL_COLUMNS = 4000  # about as many as the null draws from
LABEL_SIMILARITY = 0.7
LABEL_EVALUE = 0.1
LABEL_CANDIDATES = 5
CLOSE = 0.05  # similarities within this do not tell related factors apart
USUAL_GROUP = "vertebrates"
OTHER_NAMES = 6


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


def labelled(result: Result, database: DatabaseSource) -> Result:
    """Add each motif's best significant known match, or None, to its details and its note."""
    if not result.motifs:
        return result
    known = read_database(database)
    # A motif found on one strand of DNA may be known in either orientation.
    matcher = Matcher(start_runtime(1), known, both_strands=not result.rna)
    motifs = []
    for motif in result.motifs:
        if motif.details.get("repeat"):  # some factor always resembles a simple repeat
            motifs.append(motif)
            continue
        details = {**motif.details, "match": (match := matcher.label(motif))}
        if match:
            details["note"] = "; ".join(filter(None, [_note(match), details.get("note")]))
        motifs.append(replace(motif, details=details))
    parameters = {**result.parameters, "database": known.source}
    return replace(result, motifs=tuple(motifs), parameters=parameters)


def _note(match: dict[str, Any]) -> str:
    group = match["group"] if match["group"] != USUAL_GROUP else ""
    known_as = ", ".join(filter(None, [match["alias"] and match["name"], group]))
    note = f"like {match['alias'] or match['name']}"
    if known_as:
        note += f" ({known_as})"
    return f"{note} and others" if match["others"] else note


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
        # Steps of the golden ratio are even, and never in phase with motifs of one width.
        shares = np.arange(POOL_COLUMNS) * (math.sqrt(5) - 1) / 2 % 1
        return columns[(shares * len(columns)).astype(int)]

    @cached_property
    def columns(self) -> Floats:
        return _balanced(self.known.columns)

    def similarities(self, motif: Motif) -> Floats:
        check_width(motif, MAX_WIDTH)
        query, starts = _balanced(motif.matrix), self.known.starts
        found = _core.compare.similarities(
            self.runtime, query, self.columns, starts, self.both_strands
        )
        return found.astype(float)

    def nearest(self, motif: Motif, count: int) -> list[Match]:
        return [self.match(motif, index) for index in _descending(self.similarities(motif))[:count]]

    def match(self, motif: Motif, index: int) -> Match:
        target = self.known[index]
        query, columns = _balanced(motif.matrix), _balanced(target.matrix)
        alignment = _core.scan.align(query, columns, self.both_strands)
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

    def label(self, motif: Motif) -> dict[str, Any] | None:
        """Describe the nearest significant match.

        Relatives across the tree of life share motifs, and most experiments are on vertebrates,
        so another group's motif comes first only if it is clearly nearer.
        """
        similarities = self.similarities(motif)
        near = np.flatnonzero(similarities >= LABEL_SIMILARITY)
        usual = np.array([self.known.groups[index] == USUAL_GROUP for index in near.tolist()])
        for index in near[_descending(similarities[near] + CLOSE * usual)][:LABEL_CANDIDATES]:
            match = self.match(motif, index)
            if match.log10_evalue <= math.log10(LABEL_EVALUE):
                matrix = self.known[index].matrix
                return {
                    **{key: value for key, value in match._asdict().items() if key != "query"},
                    "matrix": (matrix if match.strand == "+" else matrix[::-1, ::-1]).tolist(),
                    "others": self.names_as_near(similarities, index),
                }
        return None

    def names_as_near(self, similarities: Floats, best: int) -> list[str]:
        """Name the other factors that match about as well as `best`."""

        def name(index: int) -> str:
            group = self.known.groups[index]
            suffix = "" if group in ("", self.known.groups[best]) else f" ({group})"
            return (self.known.aliases[index] or self.known.names[index]) + suffix

        close = np.flatnonzero(similarities >= similarities[best] - CLOSE)
        names = dict.fromkeys(map(name, [best, *close[_descending(similarities[close])]]))
        return list(names)[1 : 1 + OTHER_NAMES]


def _balanced(matrix: Floats) -> Floats:
    """Move each column to the square root of its distance from uniform.

    Relatives share their strong columns, so it is the weak ones that tell them apart.
    """
    centred = matrix - 0.25
    return 0.25 + centred / np.sqrt(np.linalg.norm(centred, axis=1, keepdims=True) + 1e-9)


def _descending(values: Floats) -> Integers:
    return np.argsort(-values, kind="stable")

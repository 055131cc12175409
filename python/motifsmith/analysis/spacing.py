"""Gaps and orientations at which two motifs' sites lie more often than chance has them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from .. import _core
from .._base.arrays import Floats, Integers
from .._base.checks import check_integer, check_number
from .._base.pwm import chances_of_reaching
from .._base.runtime import Runtime, announce, report_progress, start_runtime
from .._base.statistics import log10_binomial_tail
from .._base.text import scientific
from ..background import Background
from ..errors import UsageError
from ..io.motifs import DatabaseSource, read_database
from ..io.sequences import read_sequences
from ..motif import Motif
from ..sequences import Sequences, SequenceSource, masked, strand_for
from ..sites import Sites
from .listing import Column, Listing

MOST_MOTIFS = 200
SITE_CHANCE = 3e-4  # of a window on one strand
PALINDROME = 0.9  # the cosine of a matrix with its reverse complement
REACH = 15  # a gap is set against those within this many bases
ORIENTATIONS = ("++", "+-", "-+", "--")


class Spacing(NamedTuple):
    """Read from left to right: a site of `first`, `gap` bases, and a site of `second`."""

    first: str
    second: str
    gap: int
    orientation: str  # the two sites' strands
    count: int  # type: ignore[assignment]  # sequences that have it
    log10_pvalue: float  # corrected for all the pairs, gaps and orientations
    expected: float


_COLUMNS = (
    Column("first", "first"),
    Column("second", "second"),
    Column("gap", "gap", str),
    Column("orientation", "strands", str),
    Column("count", "sequences", "{:,}".format),
    Column("expected", "expected", "{:,.1f}".format),
    Column("log10_pvalue", "p-value", scientific),
)


def spacing(
    motifs: DatabaseSource,
    sequences: SequenceSource,
    *,
    max_gap: int = 50,
    pvalue: float = 0.05,
    strand: str | None = None,
    threads: int | None = None,
) -> Listing[Spacing]:
    """List the significant spacings of each pair of motifs, and of each with itself, best first.

    max_gap: the most bases between two sites.
    pvalue: the largest to list, after the correction.
    """
    max_gap = check_integer("--max-gap", max_gap, 0, 1000)
    level = math.log10(check_number("--pvalue", pvalue, 1e-300, 1))
    runtime, known = start_runtime(threads), read_database(motifs)
    if len(known) > MOST_MOTIFS:
        raise UsageError(
            f"{known.source}: spacing takes up to {MOST_MOTIFS} motifs, not {len(known):,}; "
            "choose some with enrich, or merge them with cluster"
        )
    data = read_sequences(sequences, threads=threads).usable_at(int(np.diff(known.starts).min()))
    both_strands = data.both_strands(strand_for(known.rna, strand))

    announce("finding sites")
    begins, ends, _, _ = _core.index.find_copies(runtime, data.core).T
    if len(begins):
        note = f"left {(ends - begins).sum():,} bases out, as copies of earlier ones"
        data = masked(data, begins, ends).noting(note)
    composition = Background.fit(data, 0, both_strands, runtime).composition
    matches = [_Matches.of(runtime, motif, data, composition, both_strands) for motif in known]

    announce("testing pairs")
    pairs = list(combinations_with_replacement(matches, 2))
    rows: list[Spacing] = []
    tests = math.log10(len(pairs) * (max_gap + 1) * (4 if both_strands else 2))
    for number, (first, second) in enumerate(pairs):
        report_progress(number / len(pairs))
        rows += _test(first, second, max_gap, tests)
    listed = sorted(
        (row for row in rows if row.log10_pvalue <= level), key=lambda r: r.log10_pvalue
    )
    notes = known.notes + data.notes
    return Listing(tuple(listed), Spacing._fields, _COLUMNS, notes, empty="No spacing stands out.")


@dataclass(frozen=True)
class _Matches:
    """A motif's sites, by sequence and then best first."""

    name: str
    sites: Sites
    palindrome: bool

    @classmethod
    def of(
        cls,
        runtime: Runtime,
        motif: Motif,
        data: Sequences,
        composition: Floats,
        both_strands: bool,
    ) -> "_Matches":
        weights = motif.weights
        scores = np.linspace(weights.max(1).sum() - 1e-3, 0, 200)
        chances = chances_of_reaching(weights, np.tile(composition, (motif.width, 1)), scores)
        threshold = scores[max(int((chances <= SITE_CHANCE).sum()) - 1, 0)]
        packed, found = _core.scan.sites_above(runtime, data.core, weights, both_strands, threshold)
        # Ties go by a hash of the place. By the place itself, both sites would lean to one end.
        order = np.lexsort((packed * 2654435761 % 2**32, -found, data.index_at(packed >> 1)))
        centred = motif.matrix - 0.25
        mirrored = np.vdot(centred, centred[::-1, ::-1]) >= PALINDROME * np.vdot(centred, centred)
        return cls(motif.name, Sites(data, packed[order], motif.width), both_strands and mirrored)


def _best_pairs(first: Sites, second: Sites) -> tuple[Integers, Integers]:
    """Index each sequence's best site of `first`, and its best of `second` that is clear of it."""
    best = np.full(len(first.sequences), -1)
    holders, leaders = np.unique(first.indices, return_index=True)
    best[holders] = leaders
    others = np.flatnonzero(best[second.indices] >= 0)
    partners = best[second.indices[others]]
    shifts = second.positions[others] - first.positions[partners]
    clear = np.flatnonzero((shifts >= first.width) | (shifts <= -second.width))
    chosen = clear[np.unique(partners[clear], return_index=True)[1]]
    return partners[chosen], others[chosen]


def _count(first: _Matches, second: _Matches, gaps: int) -> Integers:
    """Count the sequences by orientation and gap, each read so that `first` is on the left."""
    ours, theirs = _best_pairs(first.sites, second.sites)
    shifts = second.sites.positions[theirs] - first.sites.positions[ours]
    flipped = shifts < 0
    gap = np.where(flipped, -shifts - second.sites.width, shifts - first.sites.width)
    left = (first.sites.reverse[ours] ^ flipped) & (not first.palindrome)
    right = (second.sites.reverse[theirs] ^ flipped) & (not second.palindrome)
    kinds = 2 * left + right
    if first is second:
        kinds[kinds == 3] = 0  # the same pair, read on the other strand
    return np.bincount((kinds * gaps + gap)[gap < gaps], minlength=4 * gaps).reshape(4, gaps)


def _test(first: _Matches, second: _Matches, max_gap: int, tests: float) -> Iterator[Spacing]:
    """Set each gap against its neighbours in the same orientation.

    So a liking for the summit, or for one strand, is no spacing.
    """
    gaps = np.arange(max_gap + REACH + 1)
    counts = _count(first, second, len(gaps))
    lengths, numbers = np.unique(first.sites.sequences.lengths, return_counts=True)
    spare = lengths - first.sites.width - second.sites.width + 1
    room = np.maximum(spare - gaps[:, None], 0) @ numbers  # a longer gap fits in fewer places
    for kind, gap in np.argwhere(counts[:, : max_gap + 1] > 1).tolist():
        near = slice(max(gap - REACH, 0), gap + REACH + 1)
        count, total = int(counts[kind, gap]), int(counts[kind, near].sum())
        chance = min(room[gap] / room[near].sum(), 1 - 1e-12)
        if count > total * chance:
            corrected = min(log10_binomial_tail(count, total, chance) + tests, 0.0)
            expected = float((total - count) * chance / (1 - chance))
            yield Spacing(
                first.name, second.name, gap, ORIENTATIONS[kind], count, corrected, expected
            )

"""Gaps and orientations at which two motifs' sites lie more often than chance has them."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement
from typing import Any, NamedTuple

import numpy as np

from .. import _core
from .._base.alphabet import UNKNOWN
from .._base.arrays import Floats, Integers, evenly_spaced
from .._base.pwm import chances_of_reaching
from .._base.runtime import Runtime, report_progress
from .._base.statistics import log10_binomial_tail
from ..background import Background
from ..motif import LOG10_LEVEL, Motif
from ..sequences import Sequences
from ..sites import Sites, surroundings

MAX_GAP = 50
SITE_CHANCE = 3e-4  # of a window on one strand
PALINDROME = 0.9  # the cosine of a matrix with its reverse complement
REACH = 15  # a gap is set against those within this many bases
FLANK = 20  # bases on each side of a pair
COPY_DEVIATIONS = 4.5  # by which the flanks of copies agree more than chance has it: 23 of 40
MOST_COMPARED = 100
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


class Found(NamedTuple):
    spacing: Spacing
    counts: Integers  # of its pair and orientation, at each gap

    def record(self) -> dict[str, Any]:
        return {**self.spacing._asdict(), "counts": self.counts.tolist()}


def find_spacings(
    runtime: Runtime,
    motifs: Iterable[Motif],
    data: Sequences,
    both_strands: bool,
    max_gap: int = MAX_GAP,
    log10_level: float = LOG10_LEVEL,
) -> list[Found]:
    """Test each pair of motifs, and each with itself, in data whose copies are masked."""
    composition = Background.fit(data, 0, both_strands, runtime).composition
    matches = [_Matches.of(runtime, motif, data, composition, both_strands) for motif in motifs]
    pairs = list(combinations_with_replacement(matches, 2))
    tests = math.log10(max(len(pairs), 1) * (max_gap + 1) * (4 if both_strands else 2))
    found: list[Found] = []
    for number, (first, second) in enumerate(pairs):
        report_progress(number / len(pairs))
        found += _test(first, second, max_gap, tests, log10_level)
    return sorted(found, key=lambda each: each.spacing.log10_pvalue)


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


class _Pairs(NamedTuple):
    """An entry for each sequence with both sites, read so that the first motif is on the left."""

    kinds: Integers  # indices into ORIENTATIONS
    gaps: Integers
    packed: Integers  # the stretch from one site to the other

    @classmethod
    def of(cls, first: _Matches, second: _Matches) -> "_Pairs":
        ours, theirs = _best_pairs(first.sites, second.sites)
        here, there = first.sites.positions[ours], second.sites.positions[theirs]
        flipped = there < here
        gaps = np.abs(there - here) - np.where(flipped, second.sites.width, first.sites.width)
        left = (first.sites.reverse[ours] ^ flipped) & (not first.palindrome)
        right = (second.sites.reverse[theirs] ^ flipped) & (not second.palindrome)
        kinds = 2 * left + right
        if first is second:  # "--" is "++", read on the other strand
            flipped ^= kinds == 3
            kinds[kinds == 3] = 0
        return cls(kinds, gaps, 2 * np.minimum(here, there) + flipped)


def _test(
    first: _Matches, second: _Matches, max_gap: int, tests: float, log10_level: float
) -> Iterator[Found]:
    """Set each gap against its neighbours in the same orientation.

    So a liking for the summit, or for one strand, is no spacing.
    """
    pairs, sequences = _Pairs.of(first, second), first.sites.sequences
    gaps, widths = np.arange(max_gap + REACH + 1), first.sites.width + second.sites.width
    cells = (pairs.kinds * len(gaps) + pairs.gaps)[pairs.gaps < len(gaps)]
    counts = np.bincount(cells, minlength=4 * len(gaps)).reshape(4, -1)
    lengths, numbers = np.unique(sequences.lengths, return_counts=True)
    room = np.maximum(lengths - widths + 1 - gaps[:, None], 0) @ numbers  # less for a longer gap
    for kind, gap in np.argwhere(counts[:, : max_gap + 1] > 1).tolist():
        near = slice(max(gap - REACH, 0), gap + REACH + 1)
        count = int(counts[kind, gap])
        others = int(counts[kind, near].sum()) - count
        chance = min(room[gap] / room[near].sum(), 1 - 1e-12)
        expected = float(others * chance / (1 - chance))
        if count <= expected or _corrected(count, others, chance, tests) > log10_level:
            continue
        own = pairs.packed[(pairs.kinds == kind) & (pairs.gaps == gap)]
        unrelated = round(count * _unrelated_share(Sites(sequences, own, widths + gap)))
        if (log10_pvalue := _corrected(unrelated, others, chance, tests)) <= log10_level:
            names = first.name, second.name
            spacing = Spacing(*names, gap, ORIENTATIONS[kind], count, log10_pvalue, expected)
            yield Found(spacing, counts[kind, : max_gap + 1])


def _corrected(count: int, others: int, chance: float, tests: float) -> float:
    return min(log10_binomial_tail(count, count + others, chance) + tests, 0.0)


def _unrelated_share(stretches: Sites) -> float:
    """Return the share whose flanks are unlike those of every earlier one.

    Old copies of a transposon differ too much to be masked, but they still agree once aligned.
    """
    some = replace(stretches, packed=stretches.packed[evenly_spaced(len(stretches), MOST_COMPARED)])
    rows = surroundings(some, FLANK)
    flanks = np.hstack([rows[:, :FLANK], rows[:, -FLANK:]])
    known = (flanks[:, None] != UNKNOWN) & (flanks != UNKNOWN)  # the rest of a copy may be masked
    compared, agreeing = known.sum(2), (known & (flanks[:, None] == flanks)).sum(2)
    are_copies = agreeing > compared / 4 + COPY_DEVIATIONS * np.sqrt(compared * 3 / 16)
    return float(np.mean(~np.tril(are_copies, -1).any(1)))

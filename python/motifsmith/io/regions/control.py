"""A control for peaks: windows from elsewhere in their genome, matched in GC content."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.arrays import Codes, Flags, Floats, Integers, distinct, frozen, median
from ..._base.text import plural
from ...errors import InputError, UsageError
from ...loci import Loci
from ...sequences import Sequences
from ..genome import Contig, read_contigs

POOL_BASES = 1 << 25  # candidates come from about this much of the genome, or all of a smaller one
LEAST_POOL_PER_PEAK = 4  # candidates
STRETCH_BASES = 1 << 13  # that are read at a time
GOOD_MATCH = 5  # percentage points of GC


class _Tiles(NamedTuple):
    """Candidates of one contig."""

    contig: int
    starts: Integers
    lots: Floats  # each tile's stretch drew one, and the lowest are kept
    percentages: Integers  # of GC; -1 with an unknown base
    rows: Codes  # each ends in an unknown base

    def below(self, share: float) -> "_Tiles":
        kept = self.lots < share
        if kept.all():
            return self
        return _Tiles(
            self.contig, self.starts[kept], self.lots[kept], self.percentages[kept], self.rows[kept]
        )


class Pool:
    """Tiles of random stretches of a genome, gathered as it passes by."""

    def __init__(self, lengths: Integers, random_seed: int) -> None:
        """`lengths` are those of the windows that need a control."""
        self.width = width = max(int(median(lengths)), 1)
        self.bases = max(POOL_BASES, LEAST_POOL_PER_PEAK * len(lengths) * width)
        self.random = np.random.default_rng(random_seed)
        self.tiles: list[_Tiles] = []
        self._seen, self._share = 0, 1.0

    def visit(self, number: int, contig: Contig) -> None:
        self._seen += contig.length
        share = self.bases / max(contig.genome_length or self._seen, 1)
        if share < self._share / 2:  # a stream's length is known only at its end
            self.tiles, self._share = [tiles.below(share) for tiles in self.tiles], share
        width = self.width
        stretch, end = max(STRETCH_BASES // width, 1) * width, contig.length // width * width
        firsts = np.arange(0, end, stretch)
        lots = self.random.random(len(firsts))
        firsts, lots = firsts[lots < share], lots[lots < share]
        if not len(firsts):
            return
        counts = (np.minimum(firsts + stretch, end) - firsts) // width
        bases = contig.read(firsts, firsts + counts * width)
        edges = np.arange(counts.sum() + 1)
        begins = width * edges[:-1]
        rows = _core.dna.splice(bases, begins, begins + width, edges, np.zeros(len(begins), bool))
        tiles = Sequences(frozen(rows), (width + 1) * edges)
        percentages = np.where(tiles.windows(width), _percentages(tiles), -1)
        starts = begins + np.repeat(firsts - width * (counts.cumsum() - counts), counts)
        rows = rows.reshape(-1, width + 1)
        self.tiles.append(_Tiles(number, starts, np.repeat(lots, counts), percentages, rows))


def draw_control(
    peaks: Sequences, loci: Loci, random_seed: int, threads: int, pool: Pool | None = None
) -> Sequences:
    """Return a window of the peaks' median length for each peak, none overlapping any other.

    A `pool` that was filled while the peaks were cut saves reading the genome again.
    """
    wanted_pool = Pool(peaks.lengths, random_seed)
    if pool is None or (pool.width, pool.bases) != (wanted_pool.width, wanted_pool.bases):
        pool = _filled(wanted_pool, loci, threads)
    parts = [tiles.below(pool.bases / sum(loci.contig_lengths.values())) for tiles in pool.tiles]
    free = np.flatnonzero(np.concatenate([[], *_are_free(parts, peaks, loci, pool.width)]))
    if not len(free):
        raise InputError(
            f"{loci.genome}: no {pool.width:,} known bases in a row lie outside the peaks; "
            "give a --control file instead"
        )
    wanted, offered = _percentages(peaks), np.concatenate([part.percentages for part in parts])
    chosen = free[_match(wanted, offered[free], pool.random)]

    firsts = np.cumsum([0, *(len(part.starts) for part in parts)])
    owners = firsts.searchsorted(chosen, "right") - 1
    rows = np.empty((len(chosen), pool.width + 1), np.uint8)
    for owner in distinct(owners).tolist():
        rows[owners == owner] = parts[owner].rows[chosen[owners == owner] - firsts[owner]]
    control = Sequences(
        frozen(rows.ravel()),
        np.arange(len(chosen) + 1) * (pool.width + 1),
        source=f"GC-matched windows of {loci.genome}",
        loci=replace(
            loci,
            contigs=np.array([part.contig for part in parts])[owners],
            starts=np.concatenate([part.starts for part in parts])[chosen],
            reverse=np.zeros(len(chosen), bool),
            blocks=None,
        ),
    )
    if len(chosen) < len(peaks):
        control = control.noting(f"found only {plural(len(chosen), 'window')} outside the peaks")
    if poor := np.count_nonzero(abs(offered[chosen] - wanted[: len(chosen)]) > GOOD_MATCH):
        control = control.noting(
            f"found no match within {GOOD_MATCH} points of GC for {plural(int(poor), 'peak')}"
        )
    return control


def _percentages(sequences: Sequences) -> Integers:
    return np.rint(100 * sequences.gc_content()).astype(np.int64)


def _filled(pool: Pool, loci: Loci, threads: int) -> Pool:
    if loci.genome == "-" or not Path(loci.genome).is_file():
        raise UsageError("--gc-control reads the genome again; give --genome a file, not a pipe")
    numbers = {name: number for number, name in enumerate(loci.contig_lengths)}
    for contig in read_contigs(loci.genome, loci.mask_lowercase, threads):
        if (number := numbers.pop(contig.name, None)) is not None:
            pool.visit(number, contig)
    return pool


def _are_free(parts: list[_Tiles], peaks: Sequences, loci: Loci, width: int) -> list[Flags]:
    """A tile is clear if each peak that starts before its end has ended by its start."""
    stride = max(loci.contig_lengths.values()) + 1
    owners, _, starts, sizes = loci.pieces(peaks.lengths)
    begins = loci.contigs[owners] * stride + starts
    begins, ends = np.sort(begins), np.sort(begins + sizes)
    return [
        (begins.searchsorted(tiles + width) == ends.searchsorted(tiles, "right"))
        & (part.percentages >= 0)
        for part in parts
        for tiles in [part.contig * stride + part.starts]
    ]


def _match(wanted: Integers, offered: Integers, random: "np.random.Generator") -> Integers:
    """Give each peak in turn a random free candidate of the nearest percentage."""
    shuffled = random.permutation(len(offered))
    percentages = offered[shuffled].astype(np.uint8)
    ranked = shuffled[np.argsort(percentages, kind="stable")]
    groups = np.split(ranked, np.bincount(percentages, minlength=101).cumsum()[:-1])
    free = [group[: len(wanted)].tolist() for group in groups]
    nearest = np.argsort(abs(np.arange(101)[:, None] - np.arange(101)), kind="stable").tolist()
    chosen = [
        (free[percent] or next(free[other] for other in nearest[percent] if free[other])).pop()
        for percent in wanted[: len(offered)].tolist()
    ]
    return np.array(chosen, np.int64)

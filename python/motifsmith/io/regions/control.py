"""A control for peaks: windows from elsewhere in their genome, matched in GC content."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ..._base.alphabet import UNKNOWN
from ..._base.arrays import Codes, Flags, Integers
from ..._base.text import plural
from ...errors import InputError, UsageError
from ...sequences import Loci, Sequences
from .genome import read_contigs

POOL_BASES = 1 << 25  # candidates come from about this much of the genome, or all of a smaller one
LEAST_POOL_PER_PEAK = 4  # candidates
STRETCH_BASES = 1 << 13  # that are read at a time
GOOD_MATCH = 5  # percentage points of GC


def draw_control(peaks: Sequences, loci: Loci, random_seed: int, threads: int) -> Sequences:
    """Return a window of the peaks' median length for each peak, none overlapping any other."""
    if loci.genome == "-" or not Path(loci.genome).is_file():
        raise UsageError("--gc-control reads the genome again; give --genome a file, not a pipe")
    random = np.random.default_rng(random_seed)
    width = int(np.median(peaks.lengths))
    contigs, starts, rows = _candidates(peaks, loci, width, random, threads)
    wanted = np.rint(100 * peaks.gc_content()).astype(np.int64)
    offered = np.rint(100 * ((rows == 1) | (rows == 2)).mean(1)).astype(np.int64)
    chosen = _match(wanted, offered, random)

    control = Sequences(
        np.pad(rows[chosen], [(0, 0), (0, 1)], constant_values=UNKNOWN).ravel(),
        np.arange(len(chosen) + 1) * (width + 1),
        source=f"GC-matched windows of {loci.genome}",
        loci=replace(
            loci,
            contigs=contigs[chosen],
            starts=starts[chosen],
            reverse=np.zeros(len(chosen), bool),
        ),
    )
    if len(chosen) < len(peaks):
        control = control.noting(f"found only {plural(len(chosen), 'window')} outside the peaks")
    if poor := np.count_nonzero(abs(offered[chosen] - wanted[: len(chosen)]) > GOOD_MATCH):
        control = control.noting(
            f"found no match within {GOOD_MATCH} points of GC for {plural(int(poor), 'peak')}"
        )
    return control


def _candidates(
    peaks: Sequences, loci: Loci, width: int, random: np.random.Generator, threads: int
) -> tuple[Integers, Integers, Codes]:
    """Tile random stretches of the genome. Return the usable tiles' contigs, starts and bases."""
    pool = max(POOL_BASES, LEAST_POOL_PER_PEAK * len(peaks) * width)
    share = pool / sum(loci.contig_lengths.values())
    stretch = max(STRETCH_BASES // width, 1) * width
    numbers = {name: number for number, name in enumerate(loci.contig_lengths)}
    peak_ends = loci.starts + peaks.lengths
    parts = []
    for contig in read_contigs(loci.genome, loci.mask_lowercase, threads):
        if (number := numbers.pop(contig.name, None)) is None:
            continue
        here, end = loci.contigs == number, contig.length // width * width
        taken = np.sort(loci.starts[here]), np.sort(peak_ends[here])
        firsts = np.arange(0, end, stretch)
        for first in firsts[random.random(len(firsts)) < share].tolist():
            rows = contig.read(first, min(first + stretch, end)).reshape(-1, width)
            starts = first + width * np.arange(len(rows))
            free = (rows != UNKNOWN).all(1) & _are_clear(starts, width, *taken)
            if free.any():
                parts.append((np.full(free.sum(), number), starts[free], rows[free]))
    if not parts:
        raise InputError(
            f"{loci.genome}: no {width:,} known bases in a row lie outside the peaks; "
            "give a --control file instead"
        )
    contigs, starts, rows = map(np.concatenate, zip(*parts, strict=True))
    return contigs, starts, rows


def _are_clear(starts: Integers, width: int, peak_starts: Integers, peak_ends: Integers) -> Flags:
    """A tile is clear if each peak that starts before its end has ended by its start."""
    return peak_starts.searchsorted(starts + width) == peak_ends.searchsorted(starts, "right")


def _match(wanted: Integers, offered: Integers, random: np.random.Generator) -> Integers:
    """Give each peak in turn a random free candidate of the nearest percentage."""
    shuffled = random.permutation(len(offered))
    percentages = offered[shuffled]
    free = [shuffled[percentages == percent][: len(wanted)].tolist() for percent in range(101)]
    nearest = np.argsort(abs(np.arange(101)[:, None] - np.arange(101)), kind="stable").tolist()
    chosen = [
        next(free[other] for other in nearest[percent] if free[other]).pop()
        for percent in wanted[: len(offered)].tolist()
    ]
    return np.array(chosen, np.int64)

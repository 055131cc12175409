"""Bases that must count only once: those of overlapping windows, clones and transposons."""

from typing import NamedTuple

import numpy as np

from .. import _core
from .._base.arrays import Integers
from .._base.runtime import Runtime
from .._base.text import plural
from ..sequences import Sequences, masked


class Copies(NamedTuple):
    """An entry for each stretch that repeats an earlier one."""

    anchors: Integers  # a word that it shares, as a packed site
    families: Integers


def without_overlaps(windows: Sequences, both_strands: bool) -> Sequences:
    """Mask the bases of the genome that an earlier window has too."""
    if (loci := windows.loci) is None:
        return windows
    owners, offsets, starts, sizes = loci.pieces(windows.lengths)
    # Windows on opposite strands are different RNAs.
    tracks = loci.contigs if both_strands else 2 * loci.contigs + loci.reverse
    begins = starts + tracks[owners] * (max(loci.contig_lengths.values()) + 1)
    order = np.argsort(begins, kind="stable")
    ends = np.maximum.accumulate((begins + sizes)[order])
    shared = np.zeros(len(sizes), np.int64)
    shared[order[1:]] = np.clip(ends[:-1] - begins[order[1:]], 0, sizes[order[1:]])
    if not shared.any():
        return windows
    from_left, from_right = (
        windows.starts[owners] + offsets,
        windows.starts[owners + 1] - 1 - offsets,
    )
    firsts = np.where(loci.reverse[owners], from_right - shared, from_left)
    opens = np.append(shared[order] == 0, True)
    clusters = opens[:-1] & ~opens[1:]
    members = np.count_nonzero(np.bincount(owners[order[clusters | ~opens[:-1]]]))
    return masked(windows, firsts, firsts + shared).noting(
        f"{members:,} windows overlap, in {plural(int(clusters.sum()), 'cluster')}; "
        "each base counts once"
    )


def without_copies(runtime: Runtime, sequences: Sequences) -> tuple[Sequences, Copies]:
    """Mask every copy but the first."""
    begins, ends, anchors, families = _core.index.find_copies(runtime, sequences.core).T
    if len(begins):
        note = f"left {(ends - begins).sum():,} bases out of the search, as copies of earlier ones"
        sequences = masked(sequences, begins, ends).noting(note)
    return sequences, Copies(anchors, families)

"""Bases that must count only once: overlapping windows, clones, and families of repeats."""

import numpy as np

from ... import _core
from ..._base.arrays import Integers, distinct, evenly_spaced
from ..._base.pwm import normalise
from ..._base.runtime import Runtime
from ..._base.text import plural
from ...motif import Motif
from ...sequences import Sequences, masked
from ...sites import Sites
from .dataset import Dataset
from .sampling import base_counts, surroundings

FEWEST_COPIES, LEAST_COPY_SHARE = 5, 0.005  # of a family that is worth showing
FAMILIES_SHOWN = 3
SHOWN_MARGIN = 9  # bases on each side of a family's commonest word
CONSERVED_BITS = 0.55
CONSERVED_COLUMNS = 26  # no factor reads so many bases so strictly
SHORTEST_CLONE = 16
WIDEST_MOTIF, FLANK, FLANK_BITS = 32, 10, 0.25
COPIES = "copies of one sequence: a transposon, a satellite or a clone"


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


def without_copies(runtime: Runtime, sequences: Sequences) -> tuple[Sequences, list[Motif]]:
    """Mask every copy but the first. Return the largest families too."""
    begins, ends, anchors, families = _core.index.find_copies(runtime, sequences.core).T
    if not len(begins):
        return sequences, []
    ids, sizes = np.unique(families, return_counts=True)
    largest = np.argsort(-sizes, kind="stable")[:FAMILIES_SHOWN]
    largest = largest[sizes[largest] + 1 >= max(FEWEST_COPIES, LEAST_COPY_SHARE * len(sequences))]
    shown = [_family(sequences, anchors[families == family]) for family in ids[largest]]
    note = f"left {(ends - begins).sum():,} bases out of the search, as copies of earlier ones"
    return masked(sequences, begins, ends).noting(note), shown


def _family(sequences: Sequences, anchors: Integers) -> Motif:
    """Show a family by the bases around its commonest anchor."""
    width = _core.index.anchor_width
    words = _core.dna.site_words(sequences.core, anchors, width)
    kinds, counts = np.unique(words, return_counts=True)
    commonest = Sites(sequences, anchors[words == kinds[counts.argmax()]][:200], width)
    counts = base_counts(surroundings(commonest, SHOWN_MARGIN))
    holders = len(distinct(sequences.index_at(anchors >> 1)))
    return Motif(normalise(counts[counts.any(1)]), sites=holders + 1, details={"reason": COPIES})


def is_copies(dataset: Dataset, sites: Sites) -> bool:
    """Whether the sites lie in copies of one read or of a transposon, mutations aside."""
    if dataset.keep_copies or not len(sites):
        return False
    some = Sites(sites.sequences, sites.packed[evenly_spaced(len(sites), 300)], sites.width)
    counts = base_counts(surroundings(some, CONSERVED_COLUMNS))
    depths, composition = counts.sum(1), normalise(counts.sum(0, keepdims=True) + 1)
    shares = normalise(counts)
    # A few sites agree by chance, by about this much.
    bits = (shares * np.log2(np.maximum(shares, 1e-9) / composition)).sum(1) - 2.2 / np.maximum(
        depths, 1
    )
    bits[depths < max(3, len(some) / 4)] = 0
    if np.count_nonzero(bits >= CONSERVED_BITS) >= np.clip(
        0.9 * dataset.length, SHORTEST_CLONE, CONSERVED_COLUMNS
    ):
        return True
    # An old family is less strict, but it goes on past the widest motif.
    first = int(np.convolve(bits, np.ones(WIDEST_MOTIF), "valid").argmax())
    flanks = bits[:first][-FLANK:], bits[first + WIDEST_MOTIF :][:FLANK]
    return bool(max(flank.sum() for flank in flanks) >= FLANK * FLANK_BITS)

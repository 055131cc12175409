"""Telling clones and families of repeats from motifs."""

import numpy as np

from ... import _core
from ..._base.arrays import Integers, distinct, evenly_spaced
from ..._base.pwm import normalise
from ...engine.copies import Copies
from ...motif import Motif
from ...sequences import Sequences
from ...sites import Sites, surroundings
from .dataset import Dataset
from .sampling import base_counts

FEWEST_COPIES, LEAST_COPY_SHARE = 5, 0.005  # of a family that is worth showing
FAMILIES_SHOWN = 3
SHOWN_MARGIN = 9  # bases on each side of a family's commonest word
CONSERVED_BITS = 0.55
CONSERVED_COLUMNS = 26  # no factor reads so many bases so strictly
SHORTEST_CLONE = 16
WIDEST_MOTIF, FLANK, FLANK_BITS = 32, 10, 0.25
COPIES = "copies of one sequence: a transposon, a satellite or a clone"


def largest_families(sequences: Sequences, copies: Copies) -> list[Motif]:
    ids, sizes = np.unique(copies.families, return_counts=True)
    largest = np.argsort(-sizes, kind="stable")[:FAMILIES_SHOWN]
    largest = largest[sizes[largest] + 1 >= max(FEWEST_COPIES, LEAST_COPY_SHARE * len(sequences))]
    return [_family(sequences, copies.anchors[copies.families == id]) for id in ids[largest]]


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

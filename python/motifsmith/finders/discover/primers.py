"""What sequencing adds to reads: primers, adapters and barcodes."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.alphabet import UNKNOWN, allowed_bases, decode, decode_word
from ..._base.arrays import Codes, Integers, evenly_spaced
from ..._base.pwm import normalise
from ..._base.runtime import Runtime
from ...engine.flanks import (
    CONSTANT,
    FEWEST_READS,
    LONGEST_FLANK,
    LONGEST_UMI,
    READS,
    SHORTEST_INSERT,
    constant_flanks,
)
from ...hamming_index import sites_near
from ...motif import Motif
from ...sequences import Sequences, masked
from ...sites import surroundings
from .sampling import base_counts

VARIED = 0.7  # the most that agree in an insert; a diverged clone has more
ANCHOR = 8  # bases of the word by which an adapter is recognised
ANCHOR_OFFSETS = np.arange(0, LONGEST_UMI + 1, 4)  # from an end of the read
ANCHORS_TRIED = 4  # at each end
FEWEST_ANCHORED, LEAST_ANCHORED_SHARE = 5, 0.002
PRIMER_SHARE, SHORTEST_ADAPTER = 0.25, 15  # a rarer and shorter one may be a motif's edge
MATCHED = 12  # bases of an adapter, next to the insert, that are searched for
SHORTEST_REMNANT = 4  # of an adapter, at the very end of a read


class Adapter(NamedTuple):
    letters: str
    at_start: bool  # of the read; otherwise it follows the insert


def without_primers(runtime: Runtime, reads: Sequences) -> tuple[Sequences, list[Motif]]:
    """Mask all that lies outside the inserts.

    Flanks that all reads have at one place are noted. Adapters that only some have are returned.
    """
    sample = reads.subset(evenly_spaced(len(reads), READS))
    if len(sample) < FEWEST_READS:
        return reads, []
    left, right = constant_flanks(sample)
    begins = [reads.starts[:-1], np.maximum(reads.starts[1:] - 1 - len(right), reads.starts[:-1])]
    ends = [np.minimum(reads.starts[:-1] + len(left), reads.starts[1:]), reads.starts[1:]]
    adapters = []
    for adapter in (*_adapters(runtime, sample, True), *_adapters(runtime, sample, False)):
        begin, end, holders = _outside_inserts(runtime, reads, adapter)
        beyond_flank = (end - begin)[:holders] > len(left if adapter.at_start else right)
        if beyond_flank.any() and beyond_flank.mean() > 1 - CONSTANT:
            begins.append(begin)
            ends.append(end)
            reason = f"a primer or adapter at the {'start' if adapter.at_start else 'end'} of reads"
            matrix = normalise(allowed_bases(adapter.letters))
            adapters.append(Motif(matrix, sites=holders, details={"reason": reason}))
    if len(left) or len(right) or adapters:
        reads = masked(reads, np.concatenate(begins), np.concatenate(ends))
    if len(left) or len(right):
        reads = reads.noting(_flank_note(left, right, reads.rna))
    return reads, adapters


def _flank_note(left: Codes, right: Codes, rna: bool) -> str:
    if np.mean(np.append(left, right) == UNKNOWN) > 0.5:  # several primers, or both orientations
        return f"left out the first {len(left)} and last {len(right)} bases, which are primers"
    return f"left out the constant flanks {decode(left, rna)}...{decode(right, rna)}"


def _adapters(runtime: Runtime, reads: Sequences, at_start: bool) -> Iterator[Adapter]:
    """Extend the words that many reads have at one distance from an end."""
    offsets = ANCHOR_OFFSETS if at_start else -1 - ANCHOR - ANCHOR_OFFSETS
    long_enough = reads.lengths[:, None] >= ANCHOR_OFFSETS + ANCHOR + SHORTEST_INSERT
    positions = ((reads.starts[:-1] if at_start else reads.starts[1:])[:, None] + offsets)[
        long_enough
    ]
    places, untried = np.nonzero(long_enough)[1], reads
    for _ in range(ANCHORS_TRIED):
        known = np.max([untried.bases[positions + i] for i in range(ANCHOR)], 0) != UNKNOWN
        words = _core.dna.site_words(reads.core, 2 * positions[known], ANCHOR).astype(np.int64)
        keys, counts = np.unique(words * len(offsets) + places[known], return_counts=True)
        if counts.max(initial=0) < max(FEWEST_ANCHORED, LEAST_ANCHORED_SHARE * len(reads)):
            return
        sites = sites_near(
            runtime, reads, decode_word(keys[counts.argmax()] // len(offsets), ANCHOR), 0, False
        )
        rows = surroundings(sites, LONGEST_FLANK)
        letters, is_adapter = _consensus(
            rows if at_start else rows[:, ::-1], counts.max() / len(reads)
        )
        untried = sites.masked_in(untried)
        if is_adapter:
            yield (adapter := Adapter(letters if at_start else letters[::-1], at_start))
            untried = masked(untried, *_outside_inserts(runtime, reads, adapter)[:2])


def _consensus(rows: Codes, fixed_share: float) -> tuple[str, bool]:
    """Extend an anchor as far as its reads agree. The rows have the read's end on the left.

    A motif has random bases on both sides, and a clone has them on neither.
    """
    counts = base_counts(rows)
    depth = counts.sum(1)
    agrees = (counts.max(1) >= CONSTANT * depth) & (depth >= FEWEST_ANCHORED)
    first = LONGEST_FLANK - int(np.argmin(np.append(agrees[LONGEST_FLANK - 1 :: -1], False)))
    end = LONGEST_FLANK + int(np.argmin(np.append(agrees[LONGEST_FLANK:], False)))
    letters = decode(counts[first:end].argmax(1).astype(np.uint8))
    outside, inside = ((part != UNKNOWN).sum(1) for part in (rows[:, :first], rows[:, end:]))
    beyond = counts[end : end + SHORTEST_INSERT]
    is_insert = inside.mean() >= SHORTEST_INSERT and beyond.max(1).sum() < VARIED * beyond.sum()
    at_the_end = np.count_nonzero(outside) < FEWEST_ANCHORED
    is_common, is_long = fixed_share >= PRIMER_SHARE, len(letters) >= SHORTEST_ADAPTER
    after_umi = is_common and is_long and 2 * outside.mean() < inside.mean()
    return letters, bool(is_insert and (after_umi or (at_the_end and (is_common or is_long))))


def _outside_inserts(
    runtime: Runtime, reads: Sequences, adapter: Adapter
) -> tuple[Integers, Integers, int]:
    """Return the ranges from each copy of an adapter to the end of its read.

    The number that is also returned tells the first, whole copies from the remnants after them.
    """
    inner = adapter.letters[-MATCHED:] if adapter.at_start else adapter.letters[:MATCHED]
    sites = sites_near(runtime, reads, inner, int(len(inner) == MATCHED), False)
    firsts, lasts = reads.starts[:-1], reads.starts[1:] - 1
    if adapter.at_start:
        begins, ends = [firsts[sites.indices]], [sites.positions + len(inner)]
    else:
        begins, ends = [sites.positions], [lasts[sites.indices]]
    codes = allowed_bases(inner).argmax(1)
    for size in range(SHORTEST_REMNANT, len(inner)):
        starts = (firsts if adapter.at_start else lasts - size)[reads.lengths >= size]
        for offset, code in enumerate(codes[-size:] if adapter.at_start else codes[:size]):
            starts = starts[reads.bases[starts + offset] == code]
        begins.append(starts)
        ends.append(starts + size)
    return np.concatenate(begins), np.concatenate(ends), len(sites)

"""Looking at the input: what kind it is, which part to search, and what to compare it with."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ... import _core
from ..._base.alphabet import UNKNOWN
from ..._base.arrays import Integers, frozen
from ..._base.runtime import Runtime
from ...background import Background
from ...engine.foreground import Foreground, SequenceBackgrounds
from ...sequences import Sequences
from .presets import Preset

SEARCH_BASES = 1_500_000  # more add time and little else; all are used to find the sites
FEWEST_SEARCHED = 20  # sequences
NEGATIVE_BASES = 200_000  # a small input is shuffled several times to reach this
MAX_SHUFFLES = 100


@dataclass(frozen=True)
class Dataset:
    """The foreground, what it is compared with, and the choices that every step follows."""

    runtime: Runtime
    preset: Preset
    both_strands: bool
    positives: Sequences
    control: Sequences | None
    model: Background
    fitted: bool  # then the model is refitted by GC content, and shuffles stand for it
    widths: range
    keep_copies: bool
    random_seed: int

    @cached_property
    def shuffled(self) -> Sequences:
        """One or more random sets, laid out as the positives are."""
        copies = int(np.clip(NEGATIVE_BASES // self.positives.total_length, 1, MAX_SHUFFLES))
        layout = self.positives.subset(np.tile(np.arange(len(self.positives)), copies))
        if self.fitted:
            return layout.shuffled(self.runtime, self.model.order, self.random_seed)
        size = len(layout.bases) - 1
        bases = _core.dna.sample_sequences(self.runtime, self.model.core, 1, size, self.random_seed)
        bases[layout.bases == UNKNOWN] = UNKNOWN
        return replace(layout, bases=frozen(bases))

    @cached_property
    def backgrounds(self) -> SequenceBackgrounds:
        if not self.fitted:
            return SequenceBackgrounds.single(self.model)
        symmetric = self.both_strands and self.preset.symmetric_background
        return SequenceBackgrounds.by_gc(self.runtime, self.positives, self.model.order, symmetric)

    @property
    def negatives(self) -> Sequences:
        return self.control or self.shuffled

    @cached_property
    def known_bases(self) -> int:
        return known_bases(self.positives)

    @cached_property
    def length(self) -> int:
        return typical_length(self.positives)

    @cached_property
    def foreground(self) -> Foreground:
        return self.foreground_of(self.positives)

    @cached_property
    def shuffled_foreground(self) -> Foreground:
        return self.foreground_of(self.shuffled)

    def foreground_of(self, sequences: Sequences) -> Foreground:
        return self.backgrounds.foreground(
            self.runtime,
            sequences,
            both_strands=self.both_strands,
            zoops=self.preset.zoops,
            random_seed=self.random_seed,
        )


def known_bases(sequences: Sequences) -> int:
    return int(np.count_nonzero(sequences.bases != UNKNOWN))


def typical_length(sequences: Sequences) -> int:
    """Return the median number of known bases in the sequences that have any."""
    known = sequences.windows(1)
    known = np.sort(known[known > 0])
    return int(known[len(known) // 2]) if len(known) else 0


def evenly_spaced(size: int, count: int) -> Integers:
    count = max(min(size, count), 1)
    return np.arange(count) * size // count


def _middles(sequences: Sequences, length: int) -> Sequences:
    lengths = np.minimum(sequences.lengths, length)
    firsts = sequences.starts[:-1] + (sequences.lengths - lengths) // 2
    starts = np.concatenate([[0], np.cumsum(lengths + 1)])
    bases = sequences.bases[np.arange(starts[-1]) + np.repeat(firsts - starts[:-1], lengths + 1)]
    bases[starts[1:] - 1] = UNKNOWN
    return replace(sequences, bases=frozen(bases), starts=starts)


def search_sample(sequences: Sequences) -> Sequences:
    """Return evenly spaced sequences; of a few very long ones, the middles."""
    if sequences.total_length <= SEARCH_BASES:
        return sequences
    wanted = max(len(sequences) * SEARCH_BASES // sequences.total_length, FEWEST_SEARCHED)
    sample = sequences.subset(evenly_spaced(len(sequences), wanted))
    if sample.total_length > 2 * SEARCH_BASES:
        sample = _middles(sample, SEARCH_BASES // len(sample))
    return sample.noting(f"searched a sample of {sample.total_length:,} bases, and scanned all")


def without_copies(runtime: Runtime, sequences: Sequences) -> Sequences:
    bases = _core.index.mask_copies(runtime, sequences.core)
    if not (masked := np.count_nonzero(bases != sequences.bases)):
        return sequences
    note = f"left {masked:,} bases out of the search, as copies of earlier ones"
    return replace(sequences, bases=frozen(bases)).noting(note)

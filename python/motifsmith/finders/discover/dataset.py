"""The foreground, what it is compared with, and the choices that every step follows."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ... import _core
from ..._base.alphabet import UNKNOWN
from ..._base.arrays import frozen
from ..._base.runtime import Runtime
from ...background import Background
from ...engine.control import ControlModel
from ...engine.foreground import Foreground, SequenceBackgrounds
from ...sequences import Sequences
from .presets import Preset

# A small input is shuffled up to four times to reach the second size, and more often for the first.
NEGATIVE_BASES = 200_000, 500_000
MAX_SHUFFLES = 100


@dataclass(frozen=True)
class Dataset:
    """What a search works on."""

    runtime: Runtime
    preset: Preset
    both_strands: bool
    positives: Sequences
    control: Sequences | None
    model: Background
    fitted: bool  # then the model is refitted by GC content, and shuffles stand for it
    control_order: int  # of a model of the control that replaces it in EM; 0 for none
    widths: range
    keep_copies: bool
    random_seed: int

    @cached_property
    def shuffled(self) -> Sequences:
        """One or more random sets, laid out as the positives are."""
        least, ample = (bases // self.positives.total_length for bases in NEGATIVE_BASES)
        copies = int(np.clip(max(least, min(ample, 4)), 1, MAX_SHUFFLES))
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
        if self.control and self.control_order:
            return SequenceBackgrounds.of_control(
                self.runtime, self.positives, self.control, self.control_order, self.both_strands
            )
        symmetric = self.both_strands and self.preset.symmetric_background
        return SequenceBackgrounds.by_gc(self.runtime, self.positives, self.model.order, symmetric)

    @cached_property
    def control_model(self) -> ControlModel:
        assert self.control is not None
        return ControlModel(self.positives, self.control, self.both_strands)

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

    def up_to(self, width: int) -> "Dataset":
        """Return the dataset for motifs no wider than that, unless the user asks for wider ones."""
        first, last = self.widths[0], self.widths[-1]
        return replace(self, widths=range(first, max(min(last, width), first) + 1))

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

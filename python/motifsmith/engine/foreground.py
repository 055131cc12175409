"""Sequences with their background models, as EM takes them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import _core
from .._base.arrays import Codes, Floats
from .._base.runtime import Runtime
from ..background import Background
from ..sequences import Sequences

Foreground = _core.em.Foreground

GC_CLASSES = 4
BASES_PER_WORD = 100  # that a class needs for each word of its model


@dataclass(frozen=True)
class SequenceBackgrounds:
    """A background for each sequence: models[classes[i]], or with no classes the only model."""

    models: list[Background]
    classes: Codes

    @classmethod
    def single(cls, model: Background) -> "SequenceBackgrounds":
        return cls([model], np.zeros(0, np.uint8))

    @classmethod
    def by_gc(
        cls, runtime: Runtime, sequences: Sequences, order: int, both_strands: bool
    ) -> "SequenceBackgrounds":
        """Fit a model to each quarter of the sequences by GC content; to fewer if data is short.

        Under one model for all, EM finds the difference between GC-rich and GC-poor sequences.
        """
        affordable = sequences.total_length // (BASES_PER_WORD * 4 ** (order + 1))
        count = max(min(GC_CLASSES, len(sequences), affordable), 1)
        classes = np.empty(len(sequences), np.uint8)
        ranked = np.argsort(sequences.gc_content(), kind="stable")
        classes[ranked] = np.arange(len(sequences)) * count // len(sequences)
        parts = (sequences.subset(np.flatnonzero(classes == c)) for c in range(count))
        return cls([Background.fit(part, order, both_strands, runtime) for part in parts], classes)

    @classmethod
    def of_control(
        cls,
        runtime: Runtime,
        sequences: Sequences,
        control: Sequences,
        order: int,
        both_strands: bool,
    ) -> "SequenceBackgrounds":
        """Fit the models to a control, and give each sequence the one nearest in GC content."""
        models = cls.by_gc(runtime, control, order, both_strands).models
        contents = np.array([model.composition[1:3].sum() for model in models])
        return cls(
            models, np.abs(sequences.gc_content()[:, None] - contents).argmin(1).astype(np.uint8)
        )

    @cached_property
    def composition(self) -> Floats:
        return np.mean([model.composition for model in self.models], 0)

    def foreground(
        self,
        runtime: Runtime,
        sequences: Sequences,
        *,
        both_strands: bool,
        zoops: bool,
        random_seed: int,
    ) -> Foreground:
        """`sequences` are those of the fit, masked or shuffled at will, or several such sets."""
        classes = np.tile(self.classes, len(sequences) // max(len(self.classes), 1))
        models = [model.core for model in self.models]
        return Foreground(
            runtime, sequences.core, models, classes, both_strands, zoops, random_seed
        )

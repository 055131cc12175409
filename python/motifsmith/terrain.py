"""Preparing sequences for EM."""

import numpy as np

from . import _core
from .arrays import Codes
from .background import Background
from .runtime import Runtime
from .sequences import Sequences

Terrain = _core.em.Terrain

GC_CLASSES = 4
BASES_PER_WORD = 100  # that a class needs for each word of its model


def make_terrain(
    runtime: Runtime,
    sequences: Sequences,
    model: Background,
    *,
    by_gc: bool,
    both_strands: bool,
    at_most_one: bool,
    random_seed: int,
) -> Terrain:
    """With `by_gc`, refit the model to each quarter of the sequences by GC content.

    Under one model for all, EM finds the difference between GC-rich and GC-poor sequences.
    """
    classes = np.zeros(0, np.uint8)
    models = [model]
    affordable = sequences.total_length // (BASES_PER_WORD * len(model.frequencies))
    if by_gc and (count := min(GC_CLASSES, len(sequences), affordable)) > 1:
        classes = _gc_classes(sequences, count)
        parts = (sequences.subset(np.flatnonzero(classes == c)) for c in range(count))
        models = [Background.fit(part, model.order, both_strands, runtime) for part in parts]
    cores = [model.core for model in models]
    return Terrain(runtime, sequences.core, cores, classes, both_strands, at_most_one, random_seed)


def _gc_classes(sequences: Sequences, count: int) -> Codes:
    classes = np.empty(len(sequences), np.uint8)
    order = np.argsort(sequences.gc_content(), kind="stable")
    classes[order] = np.arange(len(sequences)) * count // len(sequences)
    return classes

"""Sequences that are whole contigs, with the genes that lie on them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ..._base.text import plural, some
from ...errors import UsageError
from ...loci import Loci
from ...sequences import Sequences
from .annotation import Annotation
from .control import draw_control


def with_genes(batches: Iterable[Sequences], annotation: Annotation) -> Iterator[Sequences]:
    """Take each sequence for the contig of its name."""
    bare: list[str] = []
    for batch in batches:
        if batch.loci:
            raise UsageError("these peaks are cut already; give the annotation to read_sequences")
        aliases, count = annotation.aliases(), len(batch)
        lengths = dict(zip(batch.names, batch.lengths.tolist(), strict=True))
        for name in lengths:
            aliases.candidates(name, "")
        meant = aliases.resolve()
        matched = set(meant.values())
        bare += [name for name in lengths if name not in matched]
        places = np.arange(count), np.zeros(count, np.int64), np.zeros(count, bool)
        genes = annotation.on(meant, lengths)
        loci = Loci(batch.source, lengths, False, 0, *places, draw_control, genes=genes)
        batch = replace(batch, loci=loci)
        if bare:
            batch = batch.noting(
                f"{annotation.source} has no gene on {plural(len(bare), 'sequence')} "
                f"({some(bare[:4])}); for peaks, give their file and --genome"
            )
        yield batch

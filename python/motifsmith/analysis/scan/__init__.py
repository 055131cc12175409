"""The sites of known motifs, with exact p-values and q-values."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from os import PathLike
from pathlib import Path

import numpy as np

from ... import _core
from ..._base.arrays import Floats
from ..._base.checks import FilePath, check_number
from ..._base.runtime import Runtime, announce, count_threads, start_runtime
from ...background import Background, BackgroundSource
from ...io.background import load_background
from ...io.motifs import MotifSource, read_motifs, skipped_in
from ...io.sequences import Reader
from ...sequences import Sequences, SequenceSource, strand_for
from .grades import Grades
from .matches import Match, Scan
from .search import Search

__all__ = ["Match", "Scan", "scan"]


def scan(
    motifs: MotifSource,
    sequences: SequenceSource,
    *,
    pvalue: float = 1e-4,
    qvalues: bool = True,
    sort: bool = False,
    background: BackgroundSource | None = None,
    pseudocount: float = 0.1,
    strand: str | None = None,
    genome: FilePath | None = None,
    window: int | None = None,
    peak_format: str | None = None,
    annotation: FilePath | None = None,
    promoter: tuple[int, int] | str | None = None,
    mask_lowercase: bool = False,
    threads: int | None = None,
) -> Scan:
    """Find every window whose score has a p-value of `pvalue` or less.

    Sites come in the order of the input, or with `sort` by p-value. The background is by default
    the motif file's. Without `qvalues`, the search runs as its result is read. With an
    `annotation`, each site has its gene; without a `genome`, the sequences are taken for contigs.
    """
    pvalue = check_number("--pvalue", pvalue, 1e-300, 1)
    pseudocount = check_number("--pseudocount", pseudocount, 1e-6, 1e6)
    runtime = start_runtime(threads)
    known = read_motifs(motifs)
    are_contigs = annotation is not None and genome is None and promoter is None
    gene_options = () if are_contigs else (annotation, promoter)
    reader = Reader(genome, window, peak_format, mask_lowercase, threads, *gene_options)
    if not isinstance(sequences, str | PathLike):
        (sequences,) = reader.read([sequences])
    read: Callable[[], Iterator[Sequences]] = partial(reader.stream, sequences)
    if annotation is not None and are_contigs:
        read = _with_genes(read, annotation, reader.threads)
    batches = read()
    first = next(batches)
    both_strands, rna = first.both_strands(strand_for(known.rna, strand)), first.rna
    batches = chain(iter([first]), batches)  # a spent iterator lets go of its batch
    if background is None:
        background = Background(np.maximum(known.composition, 1e-6))
    elif isinstance(background, str) and background == "data":
        counts, batches = _count_bases(runtime, batches, read, sequences)
        background = Background(counts + 0.25)
    model = load_background(
        runtime, background, first, order=0, default_order=0, both_strands=both_strands
    )
    genes = first.genes
    del first
    announce("computing p-values")
    grades = Grades(runtime, known.motifs, model.composition, pvalue, pseudocount, both_strands)
    search = Search(grades, batches, count_threads(threads), skipped_in(known))
    return Scan(known.motifs, search, qvalues=bool(qvalues), sort=bool(sort), rna=rna, genes=genes)


def _with_genes(
    read: Callable[[], Iterator[Sequences]], path: FilePath, threads: int
) -> Callable[[], Iterator[Sequences]]:
    from ...io.regions.annotation import Annotation
    from ...io.regions.contigs import with_genes

    annotation = Annotation(path, threads)
    return lambda: with_genes(read(), annotation)


def _count_bases(
    runtime: Runtime,
    batches: Iterator[Sequences],
    read: Callable[[], Iterator[Sequences]],
    source: SequenceSource,
) -> tuple[Floats, Iterator[Sequences]]:
    """Return the counts, and the batches anew. Only a pipe, which cannot be reread, is held."""
    can_reread = isinstance(source, str | PathLike) and source != "-" and Path(source).is_file()
    counts, held = np.zeros(4), []
    for batch in batches:
        counts += _core.index.count_words(runtime, batch.core, 1)
        if not can_reread:
            held.append(batch)
    return counts, read() if can_reread else iter(held)

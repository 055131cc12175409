"""The promoters of a list of genes, and those of the other genes as its control."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..._base.arrays import Integers
from ..._base.text import plural
from ...errors import InputError
from ...genes import Genes
from ...loci import Promoters
from ...sequences import Sequences
from ..genome import Contig
from .annotation import Annotation
from .gene_lists import GeneList
from .peaks import Peaks
from .windows import Cutter, Cutting

FEWEST_TYPED = 10  # genes, to tell a list's biotypes from chance
UNLIKE_SHARES = 0.3


class PromoterCutter(Cutter):
    def __init__(
        self, listed: GeneList, cutting: Cutting, span: tuple[int, int], with_others: bool
    ) -> None:
        annotation = cutting.annotation
        assert annotation is not None
        self._listed, self._span, self._others = listed, span, None
        self._genes = np.array(listed.genes)
        whole = cutting._replace(window=0)
        peaks = _promoters(listed.source, annotation, self._genes, span)
        super().__init__(peaks, whole, annotation.aliases())
        taken = listed.genes + listed.namesakes
        if with_others and len(rest := np.delete(np.arange(len(annotation)), taken)):
            source = f"the other genes of {annotation.source}"
            notes = list(_unlike_biotypes(annotation, self._genes, rest))
            self._others = PromoterCutter(
                GeneList(source, rest.tolist(), [], (), notes), cutting, span, with_others=False
            )

    def visit(self, number: int, contig: Contig) -> None:
        super().visit(number, contig)
        if self._others:
            self._others.visit(number, contig)

    def sequences(self, lengths: dict[str, int], genes: Genes | None) -> Sequences:
        sequences, others = super().sequences(lengths, genes), None
        if self._others:
            with suppress(InputError):  # the genome may hold none of them
                others = self._others.sequences(lengths, genes)
        promoters = Promoters(self._genes[self.kept], self._span, self._listed.not_found, others)
        assert sequences.loci is not None
        sequences = replace(sequences, loci=replace(sequences.loci, promoters=promoters))
        for note in self._listed.notes:
            sequences = sequences.noting(note)
        return sequences


def _promoters(
    source: str, annotation: Annotation, genes: Integers, span: tuple[int, int]
) -> Peaks:
    up, down = span
    reverse = annotation.reverse[genes]
    starts = annotation.starts[genes] - np.where(reverse, down - 1, up)
    names = re.sub(r"[^\S\n]", "_", "".join(f"{annotation.names[g]}\n" for g in genes.tolist()))
    return Peaks(
        source,
        annotation.contig_names,
        annotation.contigs[genes],
        starts,
        starts + up + down,
        np.full(len(genes), -1),
        reverse,
        names.encode(),
        np.arange(len(genes)),
        None,
        f"took the promoters of {plural(len(genes), 'gene')}, from {-up:+} to {down:+}",
        "promoter",
    )


def _unlike_biotypes(annotation: Annotation, listed: Integers, rest: Integers) -> Iterator[str]:
    """Pseudogenes seldom have a promoter, so any coding genes would stand out against them."""
    biotypes = np.array(annotation.biotypes)
    ((usual, count),) = Counter(biotypes[listed].tolist()).most_common(1)
    ours, theirs = count / len(listed), np.mean(biotypes[rest] == usual)
    if usual and len(listed) >= FEWEST_TYPED and ours - theirs > UNLIKE_SHARES:
        yield (
            f"{theirs:.0%} are {usual}, against {ours:.0%} of the list; "
            "a list of the expressed genes is a fairer --control"
        )

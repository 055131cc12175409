"""Where in a genome sequences were cut."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ._base.arrays import Flags, Integers
from .genes import Genes


class Blocks(NamedTuple):
    """The exons of spliced windows. A "place" counts along all of them, laid end to end."""

    origins: Integers  # the place of each sequence's leftmost base
    places: Integers  # of each block's leftmost base, then the end of the last
    starts: Integers  # of each block, on its contig


class Promoters(NamedTuple):
    """What is known of sequences that came from a list of genes."""

    genes: Integers  # each sequence's, as an index into the annotation's
    span: tuple[int, int]  # the bases before the start site, and from it on
    not_found: tuple[str, ...] = ()  # names in the list
    others: Any = None  # the other genes' promoters, as `Sequences`


@dataclass(frozen=True, eq=False, repr=False)
class Loci:
    """An "offset" counts a sequence's bases from its left end in the genome, on either strand."""

    genome: str  # its path
    contig_lengths: dict[str, int]  # in the genome's order
    mask_lowercase: bool
    window: int  # around each summit; 0 for whole peaks
    contigs: Integers  # each sequence's, as an index into `contig_lengths`
    starts: Integers  # 0-based
    reverse: Flags  # whether the sequence is the minus strand
    # The reader gives this, since only it can open the genome. It takes the sequences, their
    # loci, a seed and the threads, and returns sequences.
    draw_control: Callable[[Any, "Loci", int, int], Any]
    blocks: Blocks | None = None  # if any window is spliced
    peak_format: str | None = None  # as the user gave it
    genes: Genes | None = None  # of the annotation, if one was given
    promoters: Promoters | None = None

    def subset(self, indices: Integers) -> "Loci":
        chosen = {name: vars(self)[name][indices] for name in ("contigs", "starts", "reverse")}
        blocks = self.blocks and self.blocks._replace(origins=self.blocks.origins[indices])
        promoters = self.promoters and self.promoters._replace(genes=self.promoters.genes[indices])
        return replace(self, **chosen, blocks=blocks, promoters=promoters)

    def summary(self) -> dict[str, Any]:
        facts: dict[str, Any] = {"genome": self.genome}
        if self.genes:
            facts["annotation"] = self.genes.source
        if self.promoters:
            facts["promoter"] = list(self.promoters.span)
            facts["genes_not_found"] = list(self.promoters.not_found)
        return facts

    def on_contig(self, offsets: Integers) -> Integers:
        """Return the coordinate of one base of each sequence."""
        if self.blocks is None:
            return self.starts + offsets
        origins, places, starts = self.blocks
        blocks = places[:-1].searchsorted(origins + offsets, "right") - 1
        return starts[blocks] + origins + offsets - places[blocks]

    def pieces(self, lengths: Integers) -> tuple[Integers, Integers, Integers, Integers]:
        """Return each unbroken piece's sequence, offset, start on the contig, and size."""
        if self.blocks is None:
            return np.arange(len(lengths)), np.zeros_like(lengths), self.starts, lengths
        origins, places, starts = self.blocks
        firsts = places.searchsorted(origins)
        counts = places.searchsorted(origins + lengths) - firsts
        owners = np.repeat(np.arange(len(lengths)), counts)
        blocks = np.arange(len(owners)) + (firsts - counts.cumsum() + counts)[owners]
        return owners, places[blocks] - origins[owners], starts[blocks], np.diff(places)[blocks]

    def names(self, lengths: Integers) -> list[str]:
        """Return contig:start-end for each sequence, 1-based."""
        contigs = list(self.contig_lengths)
        columns = self.contigs, self.starts + 1, self.on_contig(lengths - 1) + 1
        rows = zip(*(column.tolist() for column in columns), strict=True)
        return [f"{contigs[contig]}:{start}-{end}" for contig, start, end in rows]

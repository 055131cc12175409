"""Where genes start, and which start is nearest to a site."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ._base.arrays import Flags, Integers

GENE_FIELDS = ("gene", "tss_distance")
NO_GENE = -1
_STRIDE = 1 << 38  # over twice as long as any contig


class GeneDistances(NamedTuple):
    """An entry for each site."""

    genes: Integers  # indices; NO_GENE on a contig that has none
    distances: Integers  # 0 over the start site, 1 next to it, and negative upstream


@dataclass(frozen=True, eq=False, repr=False)
class Genes:
    """An entry for each gene of an annotation."""

    source: str
    names: Sequence[str]
    contigs: Integers  # indices into the genome's; negative for a contig that it lacks
    starts: Integers  # of transcription, 0-based
    reverse: Flags

    def nearest(self, contigs: Integers, starts: Integers, ends: Integers) -> GeneDistances:
        """Find the gene that starts nearest to each range, as `bedtools closest -D b` does."""
        order, places = self._in_order
        lefts, rights = contigs * _STRIDE + starts, contigs * _STRIDE + ends - 1
        after = places.searchsorted(lefts).clip(max=len(places) - 1)
        before = (after - 1).clip(0)
        gaps = [np.maximum(lefts - places[i], places[i] - rights) for i in (before, after)]
        genes = order[np.where(gaps[0] <= gaps[1], before, after)]
        return self.distances(
            np.where(self.contigs[genes] == contigs, genes, NO_GENE), starts, ends
        )

    def distances(self, genes: Integers, starts: Integers, ends: Integers) -> GeneDistances:
        """Measure each range from the start of its own gene."""
        origins = self.starts[genes]
        offsets = origins.clip(starts, ends - 1) - origins
        return GeneDistances(genes, np.where(self.reverse[genes], -offsets, offsets))

    def named(self, found: GeneDistances) -> list[tuple[str, int | None]]:
        """Return each site's gene and distance. With no gene, they are "" and None."""
        rows = zip(found.genes.tolist(), found.distances.tolist(), strict=True)
        return [("", None) if gene == NO_GENE else (self.names[gene], d) for gene, d in rows]

    @cached_property
    def _in_order(self) -> tuple[Integers, Integers]:
        """Sort the genes along all the contigs, laid far apart."""
        places = self.contigs * _STRIDE + self.starts
        order = np.argsort(places, kind="stable")
        return order, places[order]

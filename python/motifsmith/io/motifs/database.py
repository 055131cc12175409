"""A collection of known motifs, laid out for the kernels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..._base.arrays import Floats, Integers
from ...motif import Motif

MAX_WIDTH = 256


@dataclass(frozen=True, eq=False, repr=False)
class Database:
    """Known motifs, end to end in one array. Each becomes a `Motif` only when asked for."""

    source: str
    columns: Floats  # a row of probabilities for each position of each motif
    starts: Integers  # each motif's first row, then len(columns)
    names: Sequence[str]
    aliases: Sequence[str]
    sites: Sequence[int]
    groups: Sequence[str]  # taxonomic; empty where unknown
    rna: bool = False
    notes: tuple[str, ...] = ()  # what was skipped in the file
    families: Sequence[str] = ()  # of the factors' structures, if the database gives them

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, index: int) -> Motif:
        matrix = self.columns[self.starts[index] : self.starts[index + 1]]
        name, sites, alias = self.names[index], self.sites[index], self.aliases[index]
        return Motif(matrix, name, sites, alias=alias, rna=self.rna)

    def of_taxon(self, taxon: str) -> "Database":
        is_kept = np.array(self.groups) == taxon
        kept, widths = np.flatnonzero(is_kept).tolist(), np.diff(self.starts)
        lists = ("names", "aliases", "sites", "groups", "families")
        return replace(
            self,
            columns=self.columns[is_kept.repeat(widths)],
            starts=np.append(0, widths[kept].cumsum()),
            **{name: [each[i] for i in kept] for name in lists if (each := vars(self)[name])},  # type: ignore[arg-type]
        )

    def __iter__(self) -> Iterator[Motif]:
        return map(self.__getitem__, range(len(self)))

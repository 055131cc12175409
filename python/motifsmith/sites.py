"""Where a motif occurs."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ._base.alphabet import decode
from ._base.arrays import Codes, Flags, Floats, Integers
from ._base.checks import check_integer, check_type
from ._base.limits import MAX_MOTIF_WIDTH
from ._base.text import html_table, plural
from .errors import InputError, UsageError
from .genes import GENE_FIELDS
from .sequences import COMPLEMENT, Places, Sequences, gene_distances, locate, masked

SITES_PER_BATCH = 1 << 16
SITES_SHOWN = 10  # in a notebook


class Site(NamedTuple):
    """One occurrence of a motif."""

    sequence: str  # its name; for peaks, the contig's, and then the place is on the genome
    start: int  # 0-based
    end: int  # exclusive
    strand: str  # "+" or "-"
    letters: str  # as read on that strand


@dataclass(frozen=True, eq=False, repr=False)
class Sites:
    """The occurrences of one motif, as arrays. Iterate for a `Site` each."""

    sequences: Sequences
    packed: Integers  # 2 * position of the leftmost base, plus 1 on the reverse strand
    width: int

    def __post_init__(self) -> None:
        size = len(check_type("sequences", self.sequences, Sequences).bases)
        width = check_integer("width", self.width, 1, MAX_MOTIF_WIDTH)
        packed = check_type("packed", self.packed, np.ndarray)
        if packed.ndim != 1 or packed.dtype.kind not in "iu":
            raise InputError("packed must be a flat array of whole numbers")
        if len(packed) and (packed.min() < 0 or int(packed.max()) // 2 + width > size):
            raise InputError("a site lies outside the sequences")
        vars(self).update(packed=np.asarray(packed, np.int64), width=width)

    def __len__(self) -> int:
        return len(self.packed)

    def __repr__(self) -> str:
        return f"<{len(self):,} sites of width {self.width}>"

    def __iter__(self) -> Iterator[Site]:
        rna = self.sequences.rna
        for batch in self.batches():
            (names, indices, starts, strands), ends = locate(
                self.sequences, batch.packed, self.width
            )
            columns = (column.tolist() for column in (indices, starts, ends, strands))
            for index, start, end, reverse, bases in zip(*columns, batch.bases(), strict=True):
                yield Site(names[index], start, end, "+-"[reverse], decode(bases, rna))

    def batches(self) -> Iterator["Sites"]:
        """Yield the sites in parts that are small enough to work on as Python objects."""
        for first in range(0, len(self), SITES_PER_BATCH):
            yield replace(self, packed=self.packed[first : first + SITES_PER_BATCH])

    @property
    def positions(self) -> Integers:
        return self.packed >> 1

    @property
    def reverse(self) -> Flags:
        return (self.packed & 1).astype(bool)

    @property
    def indices(self) -> Integers:
        """The index of each site's sequence."""
        return self.sequences.index_at(self.positions)

    @property
    def starts(self) -> Integers:
        """Each site's 0-based start in its sequence."""
        return self.positions - self.sequences.starts[self.indices]

    def places(self) -> Places:
        """Return the sites' names and coordinates, which for peaks are the genome's."""
        return self.sequences.locate(self.packed, self.width)

    def genes(self) -> list[tuple[str, int | None]]:
        """Return each site's gene, and its distance from the start site: negative upstream."""
        if not (genes := self.sequences.genes):
            raise UsageError("genes need an annotation; give one to read_sequences")
        return genes.named(gene_distances(self.sequences, self.packed, self.width))

    def to_pandas(self) -> Any:
        """Return a DataFrame with a row per site: the fields of `Site`, and its gene if known."""
        return data_frame(*self._table())

    def _repr_html_(self) -> str:
        rows, fields = replace(self, packed=self.packed[:SITES_SHOWN])._table()
        return f"{html_table(fields, rows)}<p>{plural(len(self), 'site')}</p>"

    def _table(self) -> tuple[Iterable[tuple[Any, ...]], tuple[str, ...]]:
        if not self.sequences.genes:
            return self, Site._fields
        rows = (site + gene for site, gene in zip(self, self.genes(), strict=True))
        return rows, Site._fields + GENE_FIELDS

    def bases(self) -> Codes:
        """Return each site's bases as read on its strand, one site a row."""
        rows = np.empty((len(self), self.width), np.uint8)
        positions, reverse = self.positions, self.reverse
        for column in range(self.width):
            rows[:, column] = self.sequences.bases[positions + column]
        rows[reverse] = COMPLEMENT[rows[reverse, ::-1]]
        return rows

    def counts(self) -> Floats:
        """Count the bases of each column: width x 4."""
        columns = [np.bincount(column, minlength=5)[:4] for column in self.bases().T]
        return np.array(columns, float)

    def holders(self) -> Flags:
        """Mark the sequences that have a site."""
        marked = np.zeros(len(self.sequences), bool)
        marked[self.indices] = True
        return marked

    def share_overlapping(self, other: "Sites") -> float:
        """Return the share of these sites that overlap one of `other`, which must be in order."""
        if not len(check_type("other", other, Sites)) or not len(self):
            return 0.0
        before = np.searchsorted(other.positions, self.positions - other.width, "right")
        return float(
            np.mean(np.searchsorted(other.positions, self.positions + self.width) > before)
        )

    def masked_in(self, sequences: Sequences) -> Sequences:
        """Return `sequences`, which have the layout of the sites' own, with the sites unknown."""
        if len(check_type("sequences", sequences, Sequences).bases) != len(self.sequences.bases):
            raise UsageError("the sequences must be laid out as the sites' own")
        return masked(sequences, self.positions, self.positions + self.width)


def surroundings(sites: Sites, margin: int) -> Codes:
    """Return a row for each site, with `margin` bases on each side, as read on its strand."""
    sequences, indices = sites.sequences, sites.indices
    positions = sites.positions[:, None] + np.arange(-margin, sites.width + margin)
    # Past its sequence, a row repeats the unknown base that bounds it.
    limits = sequences.starts[indices, None] - 1, sequences.starts[indices + 1, None] - 1
    rows = sequences.bases[np.clip(positions, *limits)]
    rows[sites.reverse] = COMPLEMENT[rows[sites.reverse, ::-1]]
    return rows


def data_frame(rows: Iterable[tuple[Any, ...]], columns: Sequence[str]) -> Any:
    try:
        import pandas
    except ImportError:
        raise UsageError("this needs pandas: pip install 'motifsmith[pandas]'") from None
    return pandas.DataFrame(list(rows), columns=list(columns))

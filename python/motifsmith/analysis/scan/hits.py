"""Sites in bulk: sorting them, and keeping them out of memory."""

import pickle
import tempfile
import weakref
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Codes, Flags, Floats, Integers, NDArray
from ...errors import UsageError
from ...genes import GeneDistances

SITES_PER_PART = 1 << 14
SPOOL_MEMORY_BYTES = 1 << 24

Small = NDArray[np.int32]


class Columns(NamedTuple):
    """An entry for each site."""

    sequences: Small  # indices into the names
    starts: Integers
    ends: Integers
    reverse: Flags
    motifs: Small
    grades: Small
    first_bases: Integers  # indices into the bases


class Hits(NamedTuple):
    names: list[str]
    bases: Codes  # of each site, as read on its strand
    columns: Columns
    genes: GeneDistances | None = None  # with an annotation


def sorted_by_pvalue(parts: Iterable[Hits], pvalues: Floats) -> Iterator[Hits]:
    names: list[str] = []
    bases, shifted, genes, size = [], [], [], 0
    for part in parts:
        sequences, first_bases = part.columns.sequences, part.columns.first_bases
        shifted.append(
            part.columns._replace(sequences=sequences + len(names), first_bases=first_bases + size)
        )
        names += part.names
        bases.append(part.bases)
        genes += [part.genes] if part.genes else []
        size += len(part.bases)
    if not shifted:
        return
    all_bases = np.concatenate(bases)
    columns = Columns(*map(np.concatenate, zip(*shifted, strict=True)))
    gene_columns = list(map(np.concatenate, zip(*genes, strict=True)))
    order = np.argsort(pvalues[columns.grades], kind="stable")
    for first in range(0, len(order), SITES_PER_PART):
        rows = order[first:][:SITES_PER_PART]
        chosen = Columns._make(column[rows] for column in columns)
        nearest = GeneDistances._make(column[rows] for column in gene_columns) if genes else None
        used, inverse = np.unique(chosen.sequences, return_inverse=True)
        chosen = chosen._replace(sequences=inverse.astype(np.int32))
        yield Hits([names[index] for index in used.tolist()], all_bases, chosen, nearest)


class Spool:
    """Hits that wait for their q-values, in a nameless temporary file once they are many."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(SPOOL_MEMORY_BYTES)  # noqa: SIM115
        self._offsets: list[int] = []
        weakref.finalize(self, self._file.close)

    def add(self, hits: Hits) -> None:
        self._offsets.append(self._file.tell())
        try:
            pickle.dump(hits, self._file, pickle.HIGHEST_PROTOCOL)
            self._file.flush()
        except OSError as error:
            raise UsageError(
                f"cannot keep the sites in a temporary file: {error.strerror}; "
                "set TMPDIR to a folder with room, or use --no-qvalues"
            ) from error

    def __iter__(self) -> Iterator[Hits]:
        for offset in self._offsets:
            self._file.seek(offset)
            yield pickle.load(self._file)

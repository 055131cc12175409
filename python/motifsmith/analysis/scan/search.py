"""One pass over the input, a stretch at a time."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from ..._base.arrays import Codes, Integers
from ..._base.runtime import announce, report_progress
from ..._base.text import plural
from ...errors import UsageError
from ...sequences import Sequences, gene_distances, locate
from .grades import Grades
from .hits import SITES_PER_PART, Columns, Hits, Small
from .pipeline import results_of

WINDOWS_PER_STRETCH = 1 << 27  # of all motifs together
MAX_STRETCH = 1 << 22  # bases

Found = tuple[Sequences, Integers, Small, Small, Codes]  # packed sites, motifs, scores, bases


class Search:
    """Iterate once for the hits. The attributes tell what it has seen so far."""

    def __init__(
        self,
        grades: Grades,
        batches: Iterable[Sequences],
        threads: int,
        notes: tuple[str, ...] = (),
    ) -> None:
        self.grades, self.threads = grades, threads
        self.tests = np.zeros(len(grades.widths), np.int64)  # each motif's windows
        self.notes = self._first_notes = notes
        self._too_short = 0
        self._batches: Iterable[Sequences] | None = batches

    def __iter__(self) -> Iterator[Hits]:
        batches, self._batches = self._batches, None
        if batches is None:
            raise UsageError("a scan without q-values can be read only once; scan again")
        stretches = results_of(self._tasks(batches), self.threads)
        return (self._placed(*found) for found in stretches if len(found[1]))

    def _tasks(self, batches: Iterable[Sequences]) -> Iterator[Callable[[], Found]]:
        windows = min(WINDOWS_PER_STRETCH, SITES_PER_PART / (2 * self.grades.pvalue))
        stretch = min(int(windows / max(len(self.grades.widths), 1)) + 1, MAX_STRETCH)
        for batch in batches:
            announce(f"scanning {batch.source}")
            self._count_windows(batch)
            for begin in range(0, size := len(batch.bases), stretch):
                report_progress(begin / size)
                yield partial(self._search, batch, begin, min(begin + stretch, size))

    def _count_windows(self, batch: Sequences) -> None:
        widths = self.grades.widths
        for width in set(widths.tolist()):
            windows = batch.windows(width)
            self.tests[widths == width] += (1 + self.grades.both_strands) * windows.sum()
            if width == widths.min():
                self._too_short += int(np.count_nonzero(windows == 0))
        if short := self._too_short:
            batch = batch.noting(f"skipped {plural(short, 'sequence')} too short for any motif")
        self.notes = self._first_notes + batch.notes

    def _search(self, batch: Sequences, begin: int, end: int) -> Found:
        return batch, *self.grades.library.search(batch.core, begin, end)

    def _placed(
        self, batch: Sequences, packed: Integers, motifs: Small, scores: Small, bases: Codes
    ) -> Hits:
        widths = self.grades.widths[motifs]
        (names, indices, starts, reverse), ends = locate(batch, packed, widths)
        is_new = np.diff(indices, prepend=-1) != 0
        columns = Columns(
            is_new.cumsum(dtype=np.int32) - 1,
            starts,
            ends,
            reverse,
            motifs,
            (self.grades.of_score_zero[motifs] + scores).astype(np.int32),
            widths.cumsum() - widths,
        )
        genes = gene_distances(batch, packed, widths) if batch.genes else None
        return Hits([names[index] for index in indices[is_new].tolist()], bases, columns, genes)

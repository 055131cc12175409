"""The sites of known motifs, with exact p-values and q-values."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ... import _core
from ...alphabet import decode
from ...arrays import Floats
from ...background import Background, BackgroundSource
from ...errors import UsageError, check_choice, check_number
from ...io.background import load_background
from ...io.motifs import MotifSource, read_motifs
from ...io.sequences import stream_sequences
from ...io.streams import FilePath
from ...io.text import one_word
from ...motif import Motif
from ...runtime import Runtime, announce, start_runtime
from ...sequences import Sequences, SequenceSource, plural
from ...sites import data_frame
from .grades import Grades
from .hits import Hits, Spool, find_hits, sorted_by_pvalue

FIMO_HEADER = (
    "motif_id\tmotif_alt_id\tsequence_name\tstart\tstop\tstrand\t"
    "score\tp-value\tq-value\tmatched_sequence\n"
)


class Match(NamedTuple):
    """One site of a known motif."""

    motif: str  # its name
    sequence: str  # its name; for peaks, the contig's
    start: int  # 0-based
    end: int  # exclusive
    strand: str
    score: float  # log2 odds
    pvalue: float
    qvalue: float | None
    letters: str  # as read on that strand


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
    mask_lowercase: bool = False,
    threads: int | None = None,
) -> "Scan":
    """Find every window whose score has a p-value of `pvalue` or less.

    Sites come in the order of the input, or with `sort` by p-value. The background is by default
    the motif file's. Without `qvalues`, the search runs as its result is read.
    """
    pvalue = check_number("--pvalue", pvalue, 1e-300, 1)
    pseudocount = check_number("--pseudocount", pseudocount, 1e-6, 1e6)
    runtime = start_runtime(threads)
    known = read_motifs(motifs)
    if not isinstance(sequences, str | PathLike):
        sequences = next(stream_sequences(sequences, mask_lowercase=mask_lowercase))

    def read() -> Iterator[Sequences]:
        return stream_sequences(
            sequences, genome=genome, window=window, mask_lowercase=mask_lowercase, threads=threads
        )

    batches = read()
    first = next(batches)
    both_strands, rna = first.both_strands(strand), first.rna
    batches = chain(iter([first]), batches)  # a spent iterator lets go of its batch
    if background is None:
        background = Background(np.maximum(known.composition, 1e-6))
    elif isinstance(background, str) and background == "data":
        counts, batches = _count_bases(runtime, batches, read, sequences)
        background = Background(counts + 0.25)
    model = load_background(
        runtime, background, first, order=0, default_order=0, both_strands=both_strands
    )
    del first
    announce("computing p-values")
    grades = Grades(known.motifs, model.composition, pvalue, pseudocount, both_strands)
    search = _Search(runtime, grades, batches, pvalue, both_strands)
    return Scan(known.motifs, search, qvalues=bool(qvalues), sort=bool(sort), rna=rna)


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


class _Search:
    """One pass over the input, and what it has seen so far."""

    def __init__(
        self,
        runtime: Runtime,
        grades: Grades,
        batches: Iterable[Sequences],
        pvalue: float,
        both_strands: bool,
    ) -> None:
        self.grades, self.pvalue = grades, pvalue
        self.tests = np.zeros(len(grades.widths), np.int64)  # each motif's windows
        self.notes: tuple[str, ...] = ()
        self._hits: Iterator[Hits] | None = self._run(runtime, batches, 1 + both_strands)

    def __iter__(self) -> Iterator[Hits]:
        hits, self._hits = self._hits, None
        if hits is None:
            raise UsageError("a scan without q-values can be read only once; scan again")
        return hits

    def _run(self, runtime: Runtime, batches: Iterable[Sequences], strands: int) -> Iterator[Hits]:
        widths = self.grades.widths
        short = 0
        for batch in batches:
            announce(f"scanning {batch.source}")
            for width in set(widths.tolist()):
                windows = batch.windows(width)
                self.tests[widths == width] += strands * windows.sum()
                if width == widths.min():
                    short += int(np.count_nonzero(windows == 0))
            if short:
                batch = batch.noting(f"skipped {plural(short, 'sequence')} too short for any motif")
            self.notes = batch.notes
            yield from find_hits(runtime, self.grades, batch, self.pvalue)


class Scan:
    """The sites that `scan` found. Iterate for a `Match` each."""

    def __init__(
        self, motifs: tuple[Motif, ...], search: _Search, *, qvalues: bool, sort: bool, rna: bool
    ) -> None:
        self.motifs = motifs
        self._search, self._grades, self._sort, self._rna = search, search.grades, sort, rna
        self._hits: Iterable[Hits] = search
        self._qvalues = np.empty(0)
        self._count: int | None = None
        if qvalues:
            counts = np.zeros(len(self._grades.scores), np.int64)
            self._hits = spool = Spool()
            for hits in search:
                np.add.at(counts, hits.columns.grades, 1)
                spool.add(hits)
            self._qvalues = self._grades.qvalues(counts, search.tests)
            self._count = int(counts.sum())

    def __repr__(self) -> str:
        found = "sites" if self._count is None else plural(self._count, "site")
        return f"<{found} of {plural(len(self.motifs), 'motif')}>"

    def __len__(self) -> int:
        if self._count is None:
            raise TypeError("a scan without q-values does not know its length")
        return self._count

    def __iter__(self) -> Iterator[Match]:
        scores, pvalues = self._grades.scores, self._grades.pvalues
        for names, bases, columns in self._parts():
            rows = zip(*(column.tolist() for column in columns), strict=True)
            for sequence, start, reverse, number, grade, first in rows:
                motif = self.motifs[number]
                yield Match(
                    motif.name,
                    names[sequence],
                    start,
                    start + motif.width,
                    "+-"[reverse],
                    float(scores[grade]),
                    float(pvalues[grade]),
                    float(self._qvalues[grade]) if len(self._qvalues) else None,
                    decode(bases[first : first + motif.width], self._rna),
                )

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was skipped. Without q-values, it is complete once the sites have been read."""
        if not (weak := self._grades.unreachable):
            return self._search.notes
        return (
            *self._search.notes,
            f"no word of {plural(weak, 'motif')} reaches a p-value of {self._search.pvalue:g}; "
            "short motifs need a larger --pvalue",
        )

    def text(self, format: str = "tsv") -> Iterator[str]:
        """Yield FIMO's table ("tsv") or BED6 ("bed"), many whole lines at a time."""
        is_bed = check_choice("--format", format, ("tsv", "bed")) == "bed"
        labels = [one_word(motif.name) for motif in self.motifs]
        if not is_bed:
            aliases = (" ".join(motif.alias.split()) for motif in self.motifs)
            labels = [f"{label}\t{alias}" for label, alias in zip(labels, aliases, strict=True)]
            yield FIMO_HEADER
        grades = self._grades
        writer = _core.search.RowWriter(
            [label.encode(errors="replace").decode() for label in labels],
            grades.widths.tolist(),
            grades.scores,
            grades.pvalues,
            self._qvalues,
            self._rna,
        )
        for names, bases, columns in self._parts():
            yield writer.write(names, bases, *columns, is_bed)

    def format(self, format: str = "tsv") -> str:
        return "".join(self.text(format))

    def to_pandas(self) -> Any:
        """Return a DataFrame with a row per site, and a column per field of `Match`."""
        return data_frame(self, Match._fields)

    def _parts(self) -> Iterable[Hits]:
        return sorted_by_pvalue(self._hits, self._grades.pvalues) if self._sort else self._hits

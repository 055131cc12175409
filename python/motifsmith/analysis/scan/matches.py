"""What `scan` returns: its sites as tuples, as text or as a table."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ... import _core
from ..._base.alphabet import decode
from ..._base.checks import check_choice
from ..._base.text import plural
from ...formats.fields import gene_cells, one_word, spreadsheet_text, spreadsheet_texts
from ...genes import GENE_FIELDS, Genes
from ...motif import Motif
from ...sites import data_frame
from .hits import Hits, Spool, sorted_by_pvalue
from .pipeline import results_of
from .search import Search

FIMO_FIELDS: tuple[str, ...] = (
    *("motif_id", "motif_alt_id", "sequence_name", "start", "stop", "strand"),
    *("score", "p-value", "q-value", "matched_sequence"),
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


class GeneMatch(NamedTuple):
    """A `Match`, and its gene."""

    motif: str
    sequence: str
    start: int
    end: int
    strand: str
    score: float
    pvalue: float
    qvalue: float | None
    letters: str
    gene: str  # empty on a contig that has none
    tss_distance: int | None  # negative upstream


class Scan:
    """The sites that `scan` found. Iterate for a `Match` each, or with genes a `GeneMatch`."""

    def __init__(
        self,
        motifs: tuple[Motif, ...],
        search: Search,
        *,
        qvalues: bool,
        sort: bool,
        rna: bool,
        genes: Genes | None = None,
    ) -> None:
        self.motifs, self._genes = motifs, genes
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

    def __iter__(self) -> Iterator[Match | GeneMatch]:
        for hits in self._parts():
            if self._genes and hits.genes:
                pairs = zip(self._matches(hits), self._genes.named(hits.genes), strict=True)
                yield from (GeneMatch(*match, *gene) for match, gene in pairs)
            else:
                yield from self._matches(hits)

    def _matches(self, hits: Hits) -> Iterator[Match]:
        scores, pvalues = self._grades.scores, self._grades.pvalues
        names, bases, columns, _ = hits
        rows = zip(*(column.tolist() for column in columns), strict=True)
        for sequence, start, end, reverse, number, grade, first in rows:
            motif = self.motifs[number]
            yield Match(
                motif.name,
                names[sequence],
                start,
                end,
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
            f"no word of {plural(weak, 'motif')} reaches a p-value of {self._grades.pvalue:g}; "
            "short motifs need a larger --pvalue",
        )

    def text(self, format: str = "tsv") -> Iterator[str]:
        """Yield FIMO's table ("tsv") or BED6 ("bed"), many whole lines at a time."""
        is_bed = check_choice("--format", format, ("tsv", "bed")) == "bed"
        labels = [spreadsheet_text(one_word(motif.name)) for motif in self.motifs]
        if not is_bed:
            aliases = (spreadsheet_text(motif.alias) for motif in self.motifs)
            labels = [f"{label}\t{alias}" for label, alias in zip(labels, aliases, strict=True)]
            yield "\t".join(FIMO_FIELDS + self._gene_fields) + "\n"
        grades = self._grades
        writer = _core.scan.RowWriter(
            [label.encode(errors="replace").decode() for label in labels],
            grades.widths.tolist(),
            grades.scores,
            grades.pvalues,
            self._qvalues,
            self._rna,
        )

        def write(hits: Hits) -> str:
            text = writer.write(spreadsheet_texts(hits.names), hits.bases, *hits.columns, is_bed)
            if is_bed or not (self._genes and hits.genes):
                return text
            rows = zip(text.split("\n")[:-1], self._genes.named(hits.genes), strict=True)
            return "".join(f"{row}\t{gene_cells(*gene)}\n" for row, gene in rows)

        yield from results_of(
            (partial(write, hits) for hits in self._parts()), self._search.threads
        )

    def format(self, format: str = "tsv") -> str:
        return "".join(self.text(format))

    def to_pandas(self) -> Any:
        """Return a DataFrame with a row per site, and a column per field of `Match`."""
        return data_frame(self, Match._fields + self._gene_fields)

    @property
    def _gene_fields(self) -> tuple[str, ...]:
        return GENE_FIELDS if self._genes else ()

    def _parts(self) -> Iterable[Hits]:
        return sorted_by_pvalue(self._hits, self._grades.pvalues) if self._sort else self._hits

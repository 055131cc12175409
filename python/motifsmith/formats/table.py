"""One row per motif: aligned for people, or tab-separated for spreadsheets."""

from collections.abc import Iterable, Iterator, Sequence

from .._base.text import scientific
from ..motif import Motif
from .fields import spreadsheet_text
from .record import Record


def write(record: Record) -> Iterator[str]:
    if not record.motifs:
        yield "No motif found."
        return
    rows = [("motif", "degenerate", "width", "sites", "bits", "p-value", "note")]
    for motif in record.motifs:
        pvalue = "" if motif.log10_shown_pvalue is None else scientific(motif.log10_shown_pvalue)
        numbers = f"{motif.width}", f"{motif.sites:,}", f"{motif.information.sum():.1f}", pvalue
        rows.append((motif.name, motif.degenerate, *numbers, motif.note))
    yield from align(rows, "<<>>>><")


def align(rows: Sequence[Sequence[str]], sides: str) -> Iterator[str]:
    """Pad each column to the left (<) or right (>). Columns with only a heading are left out."""
    rows = [["".join(c if c.isprintable() else "?" for c in cell) for cell in row] for row in rows]
    columns = []
    for side, column in zip(sides, zip(*rows, strict=True), strict=True):
        if any(column[1:]):
            padding = f"{side}{max(map(len, column))}"
            columns.append([format(cell, padding) for cell in column])
    for cells in zip(*columns, strict=True):
        yield "  ".join(cells).rstrip()


def write_tsv(record: Record) -> Iterator[str]:
    yield (
        "rank\tname\tconsensus\tdegenerate\twidth\tsites\tbits\t"
        "log10_pvalue\tnote\tlog10_search_pvalue"
    )
    for rank, motif in enumerate(record.motifs, 1):
        own, searched = pvalue_cells(motif)
        yield (
            f"{rank}\t{spreadsheet_text(motif.name)}\t{motif.consensus}\t"
            f"{spreadsheet_text(motif.degenerate)}\t{motif.width}\t{motif.sites}\t"
            f"{motif.information.sum():.2f}\t{own}\t{spreadsheet_text(motif.note)}\t{searched}"
        )


def write_rows(fields: Sequence[str], rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """Yield any rows as TSV, under their fields' names."""
    yield "\t".join(fields)
    for row in rows:
        yield "\t".join(map(_cell, row))


def _cell(value: object) -> str:
    if isinstance(value, str) and value.strip("+-"):
        return spreadsheet_text(value)
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def pvalue_cells(motif: Motif) -> list[str]:
    """Return log10 of the method's own p-value, and of the one that allows for the search."""
    values = motif.log10_pvalue, motif.details.get("log10_search_pvalue")
    return ["" if value is None else f"{value:.2f}" for value in values]

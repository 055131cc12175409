"""One row per motif: aligned for people, or tab-separated for spreadsheets."""

from collections.abc import Iterator, Sequence

from .._base.text import scientific
from .fields import spreadsheet_text
from .record import Record


def write(record: Record) -> Iterator[str]:
    if not record.motifs:
        yield "No motif found."
        return
    rows = [("motif", "degenerate", "width", "sites", "bits", "p-value", "note")]
    for motif in record.motifs:
        pvalue = "" if motif.log10_pvalue is None else scientific(motif.log10_pvalue)
        numbers = f"{motif.width}", f"{motif.sites:,}", f"{motif.information.sum():.1f}", pvalue
        rows.append(
            (motif.name, motif.degenerate, *numbers, motif.details.get("note", motif.alias))
        )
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
    yield "rank\tname\tconsensus\tdegenerate\twidth\tsites\tbits\tlog10_pvalue\tnote"
    for rank, motif in enumerate(record.motifs, 1):
        pvalue = "" if motif.log10_pvalue is None else f"{motif.log10_pvalue:.2f}"
        yield (
            f"{rank}\t{spreadsheet_text(motif.name)}\t{motif.consensus}\t{motif.degenerate}\t"
            f"{motif.width}\t{motif.sites}\t{motif.information.sum():.2f}\t{pvalue}\t"
            + spreadsheet_text(motif.details.get("note", motif.alias))
        )

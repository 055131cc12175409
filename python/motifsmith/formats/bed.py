"""Sites as BED6, and as a table with their genes."""

from collections.abc import Iterable, Iterator

import numpy as np

from ..genes import GENE_FIELDS
from ..motif import Motif
from ..sequences import locate
from ..sites import Sites
from .fields import gene_cells, one_word, spreadsheet_text

TABLE_HEADER = "\t".join(
    ["contig", "start", "end", "motif", "score", "strand", "region", "letters", *GENE_FIELDS]
)


def write_sites(motifs: Iterable[Motif]) -> Iterator[str]:
    """Yield a line per site. Its score is ten times the log2 odds, within BED's 0 to 1000."""
    for motif, batch in _batches(motifs):
        yield from _lines(motif, batch)


def write_table(motifs: Iterable[Motif]) -> Iterator[str]:
    """Yield BED's fields under headings, and each site's peak or promoter, letters and gene."""
    yield TABLE_HEADER
    for motif, batch in _batches(motifs):
        if batch.sequences.genes:
            regions = (spreadsheet_text(batch.sequences.names[i]) for i in batch.indices.tolist())
            rows = zip(_lines(motif, batch), regions, batch, batch.genes(), strict=True)
            for line, region, site, gene in rows:
                yield f"{line}\t{region}\t{site.letters}\t{gene_cells(*gene)}"


def _batches(motifs: Iterable[Motif]) -> Iterator[tuple[Motif, Sites]]:
    return ((m, batch) for m in motifs if m.locations for batch in m.locations.batches())


def _lines(motif: Motif, sites: Sites) -> Iterator[str]:
    label = spreadsheet_text(one_word(motif.name))
    weights = np.pad(motif.weights, [(0, 0), (0, 1)])  # an unknown base scores 0
    bits = weights[np.arange(motif.width), sites.bases()].sum(1)
    scores = np.clip(np.rint(10 * bits), 0, 1000).astype(int)
    (names, indices, starts, strands), ends = locate(sites.sequences, sites.packed, sites.width)
    safe = {index: spreadsheet_text(names[index]) for index in set(indices.tolist())}
    columns = (column.tolist() for column in (indices, starts, ends, scores, strands))
    for index, start, end, score, reverse in zip(*columns, strict=True):
        yield f"{safe[index]}\t{start}\t{end}\t{label}\t{score}\t{'+-'[reverse]}"

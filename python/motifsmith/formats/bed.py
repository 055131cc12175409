"""Sites as BED6."""

from collections.abc import Iterable, Iterator

import numpy as np

from ..motif import Motif
from ..sequences import locate
from .fields import one_word, spreadsheet_text


def write_sites(motifs: Iterable[Motif]) -> Iterator[str]:
    """Yield a line per site. Its score is ten times the log2 odds, within BED's 0 to 1000."""
    for motif in motifs:
        if not (sites := motif.locations):
            continue
        label = spreadsheet_text(one_word(motif.name))
        weights = np.pad(motif.weights, [(0, 0), (0, 1)])  # an unknown base scores 0
        for batch in sites.batches():
            bits = weights[np.arange(motif.width), batch.bases()].sum(1)
            scores = np.clip(np.rint(10 * bits), 0, 1000).astype(int)
            (names, indices, starts, strands), ends = locate(
                sites.sequences, batch.packed, sites.width
            )
            safe = {index: spreadsheet_text(names[index]) for index in set(indices.tolist())}
            columns = (column.tolist() for column in (indices, starts, ends, scores, strands))
            for index, start, end, score, reverse in zip(*columns, strict=True):
                yield f"{safe[index]}\t{start}\t{end}\t{label}\t{score}\t{'+-'[reverse]}"

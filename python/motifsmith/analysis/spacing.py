"""The preferred gaps between the sites of known motifs."""

import math
from dataclasses import replace

import numpy as np

from .._base.checks import check_integer, check_number
from .._base.names import distinct_names
from .._base.runtime import announce, start_runtime
from .._base.text import scientific
from ..engine.copies import without_copies, without_overlaps
from ..engine.spacings import MAX_GAP, Spacing, find_spacings
from ..engine.tandem import without_tandem_repeats
from ..errors import UsageError
from ..io.motifs import DatabaseSource, read_database
from ..io.sequences import read_sequences
from ..result import Result
from ..sequences import SequenceSource, strand_for
from .listing import Column, Findings

MOST_MOTIFS = 200

_COLUMNS = (
    Column("first", "first"),
    Column("second", "second"),
    Column("gap", "gap", str),
    Column("orientation", "strands", str),
    Column("count", "sequences", "{:,}".format),
    Column("expected", "expected", "{:,.1f}".format),
    Column("log10_pvalue", "p-value", scientific),
)


def spacing(
    motifs: DatabaseSource,
    sequences: SequenceSource,
    *,
    max_gap: int = MAX_GAP,
    pvalue: float = 0.05,
    strand: str | None = None,
    threads: int | None = None,
) -> Findings[Spacing]:
    """List the significant spacings of each pair of motifs, and of each with itself, best first.

    max_gap: the most bases between two sites.
    pvalue: the largest to list, after the correction.
    """
    max_gap = check_integer("--max-gap", max_gap, 0, 1000)
    level = math.log10(check_number("--pvalue", pvalue, 1e-300, 1))
    runtime, known = start_runtime(threads), read_database(motifs)
    if len(known) > MOST_MOTIFS:
        raise UsageError(
            f"{known.source}: spacing takes up to {MOST_MOTIFS} motifs, not {len(known):,}; "
            "choose some with enrich, or merge them with cluster"
        )
    data = read_sequences(sequences, threads=threads).usable_at(int(np.diff(known.starts).min()))
    both_strands = data.both_strands(strand_for(known.rna, strand))

    announce("testing pairs")
    data, _ = without_copies(runtime, without_tandem_repeats(without_overlaps(data, both_strands)))
    names = distinct_names(list(known.names))  # a row knows its motifs only by name
    tested = [replace(motif, name=name) for motif, name in zip(known, names, strict=True)]
    found = find_spacings(runtime, tested, data, both_strands, max_gap, level)
    result = Result(
        "spacing",
        tuple(tested),
        {
            "motifs": known.source,
            "max_gap": max_gap,
            "pvalue": float(pvalue),
            "strand": "both" if both_strands else "forward",
        },
        data.summary(),
        known.notes + data.notes,
        spacings=tuple(each.record() for each in found),
    )
    rows = tuple(each.spacing for each in found)
    return Findings(
        rows, Spacing._fields, _COLUMNS, result.warnings, None, "No spacing stands out.", result
    )

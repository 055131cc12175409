"""One merged motif for each group of like motifs."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.checks import check_number
from .._base.pwm import information
from .._base.runtime import announce, start_runtime
from ..engine.grouping import SIMILARITY, all_similarities, average_linkage
from ..engine.matching import Matcher, descending, on_both_strands
from ..errors import UsageError
from ..io.motifs import MotifSource, read_database, read_motifs, skipped_in
from ..motif import BLANK_COLUMN_BITS, Motif
from ..result import Result

NAMES_IN_NOTE = 4
MOST_DRAWN = 12  # members of a group, the most typical


def cluster(
    *motifs: MotifSource,
    similarity: float = SIMILARITY,
    strand: str | None = None,
    threads: int | None = None,
) -> Result:
    """Group like motifs from any sources, and merge each group. The largest come first.

    similarity: the least mean similarity, as `compare` gives it, at which two groups are joined.
    """
    similarity = check_number("--similarity", similarity, 0, 1)
    if not motifs:
        raise UsageError("give at least one file of motifs")
    sources = [read_motifs(source) for source in motifs]
    members = _named_apart(sources)
    known = read_database(members)
    both_strands = on_both_strands(known.rna, strand)
    matcher = Matcher(start_runtime(threads), known, both_strands)

    announce("comparing")
    table = all_similarities(matcher)
    merged = []
    for rank, group in enumerate(
        sorted(average_linkage(table, similarity), key=len, reverse=True), 1
    ):
        typical = descending(table[np.ix_(group, group)].sum(1))
        motif = _merge(matcher, [members[group[index]] for index in typical])
        merged.append(replace(motif, name=f"{rank}-{motif.consensus}"))
    return Result(
        "cluster",
        tuple(merged),
        {"similarity": similarity, "strand": "both" if both_strands else "forward"},
        {"source": ", ".join(map(_source_of, sources)), "alphabet": "RNA" if known.rna else "DNA"},
        tuple(note for source in sources for note in skipped_in(source)),
    )


def _source_of(motifs: Result) -> str:
    return Path(str(motifs.input.get("source", "motifs"))).name


def _named_apart(sources: list[Result]) -> list[Motif]:
    """Put its source before each name that several sources have."""
    owners: dict[str, set[int]] = {}
    for number, source in enumerate(sources):
        for motif in source.motifs:
            owners.setdefault(motif.name, set()).add(number)
    labels = list(map(_source_of, sources))
    if len(set(labels)) < len(labels):
        labels = [str(number) for number in range(1, len(sources) + 1)]
    return [
        replace(motif, name=f"{label}:{motif.name}") if len(owners[motif.name]) > 1 else motif
        for label, source in zip(labels, sources, strict=True)
        for motif in source.motifs
    ]


def _merge(matcher: Matcher, members: list[Motif]) -> Motif:
    """Average the members on the columns of the first, where at least half of them reach."""
    placed: list[tuple[int, Floats]] = []
    for member in members:
        alignment = matcher.align(members[0].matrix, member.matrix)
        matrix = member.matrix[::-1, ::-1] if alignment.reverse else member.matrix
        placed.append((alignment.offset, matrix))
    first = min(offset for offset, _ in placed)
    sums = np.zeros((max(offset + len(matrix) for offset, matrix in placed) - first, 4))
    for offset, matrix in placed:
        sums[offset - first :][: len(matrix)] += matrix
    depths = sums.sum(1, keepdims=True)
    means = sums / np.maximum(depths, 1)
    bits = np.where(
        depths.ravel().round() >= min(len(members) / 2, depths.max().round()),
        information(means),
        -1,
    )
    kept = np.flatnonzero(bits >= min(BLANK_COLUMN_BITS, bits.max()))

    names = list(dict.fromkeys(member.alias or member.name for member in members))
    details: dict[str, Any] = {
        "members": [member.name for member in members],
        "note": ", ".join(names[:NAMES_IN_NOTE]) + " and others" * (len(names) > NAMES_IN_NOTE),
    }
    if len(members) > 1:
        details["note"] = f"{len(members):,} motifs: {details['note']}"
        details["aligned"] = [
            {
                "label": f"{member.name} {member.alias}".strip(),
                "offset": int(offset - first - kept[0]),
                "matrix": matrix.round(4).tolist(),
            }
            for member, (offset, matrix) in zip(members[:MOST_DRAWN], placed, strict=False)
        ]
    return Motif(
        means[kept[0] : kept[-1] + 1],
        sites=sum(member.sites for member in members),
        details=details,
        rna=matcher.known.rna,
        alias=members[0].alias,
    )

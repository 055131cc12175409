"""Known matrices to plant, and how near a found matrix is to one."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

import numpy as np

import motifsmith as ms
from motifsmith._base.alphabet import allowed_bases
from motifsmith._base.arrays import Floats
from motifsmith._base.pwm import normalise

HOLDS = 0.8  # the cosine at which a stretch of a motif passes for a word


def _jaspar(year: int) -> Any:
    from pyjaspar import jaspardb

    return jaspardb(release=f"JASPAR{year}")


def _motif(record: Any) -> ms.Motif:
    counts = np.array([record.counts[base] for base in "ACGT"]).T
    return ms.Motif(counts, record.matrix_id, round(counts.sum(1).mean()), alias=record.name)


def jaspar_matrix(accession: str) -> ms.Motif:
    return _motif(_jaspar(2024).fetch_motif_by_id(accession))


@cache
def jaspar_vertebrates(year: int = 2024) -> list[ms.Motif]:
    """Return JASPAR CORE vertebrates, in order of accession."""
    records = _jaspar(year).fetch_motifs(collection="CORE", tax_group=["vertebrates"])
    return sorted(map(_motif, records), key=lambda motif: motif.name)


def evenly_spaced(motifs: Sequence[ms.Motif], count: int) -> list[ms.Motif]:
    return [motifs[i * len(motifs) // count] for i in range(count)]


def match(found: Floats, known: Floats) -> float:
    """Return the cosine of two matrices less 1/4, at the best offset and strand."""
    a, b = found - 0.25, known - 0.25
    products = [strand @ b.T for strand in (a, a[::-1, ::-1])]
    best = max(p.trace(offset) for p in products for offset in range(1 - len(a), len(b)))
    return float(best / (np.linalg.norm(a) * np.linalg.norm(b) + 1e-12))


def nearest(found: ms.Motif, known: Iterable[ms.Motif]) -> tuple[str, float]:
    """Return the name of the nearest known motif, and its cosine."""
    cosines = ((motif.name, match(found.matrix, motif.matrix)) for motif in known)
    return max(cosines, key=lambda pair: pair[1])


def rank_of(word: str, result: ms.Result) -> int | None:
    """Return the rank of the first motif that has a stretch like the IUPAC word."""
    known = normalise(allowed_bases(word))
    spacer = np.array([letter == "N" for letter in word])[:, None]
    for rank, motif in enumerate(result.motifs, 1):
        padded = np.pad(motif.matrix, [(len(word), len(word)), (0, 0)], constant_values=0.25)
        for strand in padded, padded[::-1, ::-1]:
            stretches = (strand[i : i + len(word)] for i in range(len(strand) - len(word)))
            if any(match(np.where(spacer, 0.25, part), known) >= HOLDS for part in stretches):
                return rank
    return None

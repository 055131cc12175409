"""Known matrices to plant, and how near a found matrix is to one."""

from functools import cache

import numpy as np

import motifsmith as ms
from motifsmith.arrays import Floats


@cache
def jaspar_vertebrates() -> list[ms.Motif]:
    """Return JASPAR 2024 CORE vertebrates, in order of accession."""
    from pyjaspar import jaspardb

    found = jaspardb(release="JASPAR2024").fetch_motifs(
        collection="CORE", tax_group=["vertebrates"]
    )
    motifs = [
        ms.Motif(np.array([m.counts[base] for base in "ACGT"]).T, m.matrix_id, alias=m.name)
        for m in found
    ]
    return sorted(motifs, key=lambda motif: motif.name)


def match(found: Floats, known: Floats) -> float:
    """Return the cosine of two matrices less 1/4, at the best offset and strand."""
    a, b = found - 0.25, known - 0.25
    products = [strand @ b.T for strand in (a, a[::-1, ::-1])]
    best = max(p.trace(offset) for p in products for offset in range(1 - len(a), len(b)))
    return float(best / (np.linalg.norm(a) * np.linalg.norm(b) + 1e-12))

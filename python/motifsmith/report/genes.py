"""How far a motif's sites lie from genes, and which genes have most."""

from typing import NamedTuple

import numpy as np

from .._base.arrays import Floats, scattered
from ..genes import NO_GENE, GeneDistances, Genes
from ..sequences import gene_distances
from ..sites import Sites
from .plots import Bars

GENES_SHOWN = 10
SAMPLED_PLACES = 20_000
_SIDE = np.array([30, 100, 300, 1_000, 3_000, 10_000, 30_000, 100_000])
_EDGES = np.concatenate([-_SIDE[::-1], [0], _SIDE])
_TICKS = {"-10 kb": -10_000, "-300": -300, "0": 0, "+300": 300, "+10 kb": 10_000}


class GeneCount(NamedTuple):
    name: str
    sites: int
    distance: int  # of the nearest


def near_genes(sites: Sites) -> tuple[Bars, list[GeneCount]] | None:
    """Return None if no site has a gene."""
    if not (known := sites.sequences.genes):
        return None
    found = gene_distances(sites.sequences, sites.packed, sites.width)
    if (found.genes == NO_GENE).all():
        return None
    return _distance_bars(sites, _shares(found)), _top_genes(known, found)


def _distance_bars(sites: Sites, shares: Floats) -> Bars:
    """Count the sites by distance, beside places that are spread evenly over the sequences."""
    sequences = sites.sequences
    places = scattered(len(sequences.bases), SAMPLED_PLACES)
    places = places[places + sites.width < sequences.starts[sequences.index_at(places) + 1]]
    even = _shares(gene_distances(sequences, 2 * places, sites.width))
    ticks = {text: (int(_EDGES.searchsorted(at)) + 1) / len(shares) for text, at in _TICKS.items()}
    return Bars(shares, even, ticks, "upstream | start site | downstream", "sites")


def _top_genes(known: Genes, found: GeneDistances) -> list[GeneCount]:
    """Of genes with as many sites, that with the nearest site comes first."""
    order = np.argsort(np.abs(found.distances), kind="stable")
    order = order[found.genes[order] != NO_GENE]
    genes, nearest, counts = np.unique(found.genes[order], return_index=True, return_counts=True)
    return [
        GeneCount(known.names[genes[i]], int(counts[i]), int(found.distances[order[nearest[i]]]))
        for i in np.lexsort((nearest, -counts))[:GENES_SHOWN]
    ]


def _shares(found: GeneDistances) -> Floats:
    bins = _EDGES.searchsorted(found.distances[found.genes != NO_GENE], "right")
    return np.bincount(bins, minlength=len(_EDGES) + 1) / max(len(bins), 1)

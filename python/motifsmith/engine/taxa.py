"""Whose factors to name motifs after, where a database holds those of several taxa."""

from collections.abc import Sequence

import numpy as np

from .._base.arrays import Floats
from ..sequences import Sequences

USUAL_TAXON = "vertebrates"
USUAL_LEAD = 0.04  # relatives share motifs across the tree of life, and most studies are of these
RARE_SHARE, RARE_HANDICAP = 0.05, 0.1  # a taxon with few known motifs is seldom studied

# One chromosome's length tells an assembly, whatever its contigs are called.
ASSEMBLIES = {
    248_956_422: "vertebrates",  # human: GRCh38
    249_250_621: "vertebrates",  # GRCh37
    248_387_328: "vertebrates",  # T2T-CHM13
    195_154_279: "vertebrates",  # mouse: GRCm39
    195_471_971: "vertebrates",  # GRCm38
    197_195_432: "vertebrates",  # mm9
    59_578_282: "vertebrates",  # zebrafish: GRCz11
    30_427_671: "plants",  # Arabidopsis: TAIR10
    43_270_923: "plants",  # rice: IRGSP-1.0
    308_452_471: "plants",  # maize: B73 version 5
    32_079_331: "insects",  # Drosophila: dm6
    15_072_434: "nematodes",  # C. elegans: WBcel235
    1_531_933: "fungi",  # S. cerevisiae: R64
}
MOST_CONTIGS = 5_000  # in a draft of more, some scaffold may have one of those lengths by chance


def taxon_of_genome(sequences: Sequences) -> str | None:
    lengths = sequences.loci.contig_lengths.values() if sequences.loci else []
    taxa = {ASSEMBLIES[length] for length in lengths if length in ASSEMBLIES}
    return taxa.pop() if len(taxa) == 1 and len(lengths) <= MOST_CONTIGS else None


def taxon_of_motifs(groups: Sequence[str], similarities: list[Floats], floor: float) -> str:
    """Choose by the motifs' best matches, the first's above all. None counts under `floor`."""
    taxa, owners = sorted(set(groups)), np.array(groups)
    best = np.array([[row[owners == taxon].max() for row in similarities] for taxon in taxa])
    best += USUAL_LEAD * (np.array(taxa) == USUAL_TAXON)[:, None]
    best -= RARE_HANDICAP * np.array([[np.mean(owners == taxon) < RARE_SHARE] for taxon in taxa])
    weights = 1 / np.arange(1, len(similarities) + 1)
    fits = np.maximum(best, floor) @ weights
    return max(taxa, key=lambda taxon: (fits[taxa.index(taxon)], taxon == USUAL_TAXON))

"""Every choice that differs by kind of data. The steps read a preset, and never ask its kind."""

from typing import NamedTuple

KINDS = ("peaks", "reads", "promoters")
LONGEST_READ = 50  # known bases
MOST_PROMOTERS, SHORTEST_PROMOTER = 100, 300  # sequences; bases
FEWEST_RANKED_PEAKS = 100


class Preset(NamedTuple):
    background_order: int
    symmetric_background: bool  # whether both strands share their word frequencies
    zoops: bool  # at most one site a sequence, and not any number
    learns_preferences: bool  # of position and rank; they then rank the motifs
    tunes_matrix: bool  # against the shuffles
    refits_unmasked: bool  # a motif that was grown with the sites of others masked
    least_enrichment: float  # of a reported motif's sites


PEAKS = Preset(
    background_order=2,  # genomes have CpG islands and runs of one base
    symmetric_background=True,  # a peak's strand is arbitrary
    zoops=True,  # a repeat in one peak must not count many times
    learns_preferences=True,  # the factor's sites lie at the summits of the strongest peaks
    tunes_matrix=True,  # EM's matrix is blurred by the genome's composition
    refits_unmasked=True,  # the assayed factor may have lost sites to a partner found before it
    least_enrichment=1.5,  # no Markov chain fits a genome, so fainter motifs are its misfit
)
FEW_PEAKS = PEAKS._replace(
    learns_preferences=False,  # a few dozen sites cannot fill the bins
    tunes_matrix=False,  # or fit a regression
)
READS = FEW_PEAKS._replace(  # their order means nothing, and tuning would learn the library's bias
    symmetric_background=False,  # a library's two strands differ in composition
    refits_unmasked=False,  # a refit would turn a second binding mode into the first
    least_enrichment=1.2,  # the motif's own words are much of the background
)
PROMOTERS = FEW_PEAKS._replace(
    background_order=1,  # a higher order, fitted to a few kilobases, would absorb the motif
    zoops=False,  # sites come in clusters, and each one is evidence
    refits_unmasked=False,  # with so few sites, EM would drift
)


def guess_kind(sequences: int, length: int) -> str:
    if length <= LONGEST_READ:
        return "reads"
    return "promoters" if sequences <= MOST_PROMOTERS and length >= SHORTEST_PROMOTER else "peaks"


def preset_for(kind: str, sequences: int) -> Preset:
    peaks = PEAKS if sequences >= FEWEST_RANKED_PEAKS else FEW_PEAKS
    return {"peaks": peaks, "reads": READS, "promoters": PROMOTERS}[kind]

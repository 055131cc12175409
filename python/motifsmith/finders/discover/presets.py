"""Every choice that differs by kind of data. The steps read a preset, and never ask its kind."""

from typing import NamedTuple

KINDS = ("peaks", "reads", "promoters")
LONGEST_READ = 50  # known bases
MOST_PROMOTERS, SHORTEST_PROMOTER = 100, 300  # sequences; bases
FEWEST_RANKED_PEAKS = 100
MOST_IN_FAMILY = 50  # genes


class Preset(NamedTuple):
    background_order: int
    control_order: int  # the highest, of a background that is fitted to the control; 0 for none
    symmetric_background: bool  # whether both strands share their word frequencies
    zoops: bool  # at most one site a sequence, and not any number
    centred: bool  # whether sites are expected near the middle
    learns_preferences: bool  # of position and rank; they then rank the motifs
    tunes_matrix: bool  # against the shuffles
    refits_unmasked: bool  # a motif that was grown with the sites of others masked
    least_enrichment: float  # of a reported motif's sites
    least_bound_repeat: float  # the share of the sequences at which a lone repeat is the motif
    transcribed: bool = False  # a motif may be short, plain, and off the middle at a fixed place


PEAKS = Preset(
    background_order=2,  # genomes have CpG islands and runs of one base
    control_order=4,  # it then knows the genome's common words, and the motifs that both sets share
    symmetric_background=True,  # a peak's strand is arbitrary
    zoops=True,  # a repeat in one peak must not count many times
    centred=True,  # on the summit
    learns_preferences=True,  # the factor's sites lie at the summits of the strongest peaks
    tunes_matrix=True,  # EM's matrix is blurred by the genome's composition
    refits_unmasked=True,  # the assayed factor may have lost sites to a partner found before it
    least_enrichment=1.5,  # no Markov chain fits a genome, so fainter motifs are its misfit
    least_bound_repeat=0.3,  # runs of A are in up to a fifth of ordinary peaks
)
STRANDED_PEAKS = PEAKS._replace(  # CLIP and modification sites
    symmetric_background=False,  # a transcript's strands differ
    transcribed=True,  # RNA-binding proteins read runs of U, beside the crosslink
)
READS = Preset(
    background_order=2,  # synthesis and PCR favour some triplets
    control_order=0,  # an earlier cycle already holds the motif
    symmetric_background=False,  # a library's two strands differ in composition
    zoops=True,  # one site is enough to be selected
    centred=False,
    learns_preferences=False,  # their order means nothing
    tunes_matrix=False,  # tuning would learn the library's bias
    refits_unmasked=False,  # a refit would turn a second binding mode into the first
    least_enrichment=1.2,  # the motif's own words are much of the background
    least_bound_repeat=0.02,  # a random library has no repeats of its own
)
PROMOTERS = Preset(
    background_order=1,  # a higher order, fitted to a few kilobases, would absorb the motif
    control_order=0,  # the seeds' test decides, and that is against the control
    symmetric_background=True,  # sites work in either orientation
    zoops=False,  # sites come in clusters, and each one is evidence
    centred=False,
    learns_preferences=False,
    tunes_matrix=False,  # there are too few sequences
    refits_unmasked=False,  # with so few sites, EM would drift
    least_enrichment=1.5,  # as in peaks
    least_bound_repeat=2.0,  # never: most promoters have a run of A
)
MANY_GENES = PROMOTERS._replace(
    background_order=2,  # there are bases enough
    zoops=True,  # among so many promoters, a few have a repeat that would count many times
)


def guess_kind(sequences: int, length: int) -> str:
    if length <= LONGEST_READ:
        return "reads"
    return "promoters" if sequences <= MOST_PROMOTERS and length >= SHORTEST_PROMOTER else "peaks"


def preset_for(kind: str, sequences: int, both_strands: bool, lists_genes: bool) -> Preset:
    promoters = MANY_GENES if lists_genes and sequences > MOST_IN_FAMILY else PROMOTERS
    peaks = PEAKS if both_strands else STRANDED_PEAKS
    if sequences < FEWEST_RANKED_PEAKS:  # too few to fill the bins, or to fit a regression
        peaks = peaks._replace(learns_preferences=False, tunes_matrix=False)
    return {"peaks": peaks, "reads": READS, "promoters": promoters}[kind]

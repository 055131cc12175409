"""Defaults and limits that the library and the command line share. Cheap to import."""

RANDOM_SEED = 1
MAX_RANDOM_SEED = 2**63 - 1
MAX_ORDER = 5
PATTERN_ORDER = 3  # of the background in `iupac` and `pvalue`, which must agree
MAX_WORD_WIDTH = 32
MAX_MOTIF_WIDTH = 10_000
MAX_NUMBER = 1e100  # in a matrix or a table
MAX_MOTIFS = 100_000
MAX_BASES = 4_000_000_000
MAX_THREADS = 1024
STRANDS = ("both", "forward")
FORMATS = ("table", "json", "meme", "jaspar", "transfac", "homer")
PEAK_FORMATS = (
    *("bed", "narrowPeak", "broadPeak", "gappedPeak", "bed12", "seacr", "macs", "homer", "gff"),
    *("regions", "0-based", "1-based"),
)

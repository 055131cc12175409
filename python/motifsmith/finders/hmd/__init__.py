"""HMD: planted (l, d) motifs when some sequences hold no site (Wijaya et al.)."""

from ..._base.limits import MAX_WORD_WIDTH
from ...engine import options

CLIQUE_SIZE = 6


class Options(options.FinderOptions):
    """Find (l, d) motifs that some sequences may lack.

    A motif is a word of L bases, its centre, that occurs with at most D mismatches in at least Q
    sequences. Motifs are ranked by their p-values, or by the information in their instances.
    """

    width: int = options.integer(
        options.REQUIRED, "L", "Of the motif, up to 32.", (1, MAX_WORD_WIDTH)
    )
    mismatches: int = options.integer(
        options.REQUIRED, "D", "The most that an instance has.", (0, lambda o: o.width - 1)
    )
    quorum: int | None = options.integer(
        None,
        "Q",
        "Sequences that must hold an instance.",
        shown="half; fewer if that finds nothing",
    )
    exact: bool = options.flag("List every centre: no filter and no folding.")
    fold: bool = options.flag("Merge shifted and near copies.", default=True)
    hash_columns: int | None = options.integer(
        None, "K", "Columns that a trial hashes.", shown="derived"
    )
    bucket_threshold: int | None = options.integer(
        None, "S", "Sequences that make a bucket count.", shown="derived"
    )
    trials: int | None = options.integer(None, "M", "Hash functions to try.", shown="derived")
    keep: int | None = options.integer(
        None, "T", "Sequences that pass the filter.", shown="derived"
    )
    motifs: int = options.motifs_option(10)
    top_pairs: int | None = options.integer(
        None, "N", "Pairs of sequences by which the filter ranks.", (1, 10**8), shown="all"
    )
    clique_size: int = options.integer(
        CLIQUE_SIZE, "F", "The most members that a clique grows to.", (3, 8)
    )
    search: str = options.choice(
        "auto", ("auto", "cliques", "sweep"), "cliques is the paper's; auto takes the cheaper."
    )
    rank: str = options.choice(
        "pvalue", ("pvalue", "information"), "What orders the motifs; the paper has information."
    )
    min_information: float = options.number(0.0, "BITS", "The least that a motif has.", (0, 64))


hmd = options.finder(
    Options,
    """Find words of `width` that occur, with at most `mismatches`, in `quorum` sequences.

    `hash_columns`, `bucket_threshold`, `trials` and `keep` are the filter's k, s, m and T'. The
    names of the sequences that it keeps are in the result's `parameters["kept"]`.
    """,
)

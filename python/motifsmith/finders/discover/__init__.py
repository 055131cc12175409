"""`discover`: good motifs with no choices to make."""

from typing import TYPE_CHECKING

from ...engine import options
from .presets import KINDS

if TYPE_CHECKING:
    from ...background import BackgroundSource
    from ...io.motifs import DatabaseSource
    from ...sequences import SequenceSource

MIN_WIDTH, MAX_WIDTH = 4, 40


class Options(options.FinderOptions):
    """Find the significant motifs, with no choices to make.

    INPUT holds ChIP-seq or CLIP peaks, SELEX reads or promoters: FASTA, FASTQ or one sequence per
    line, plain or compressed; - is standard input.
    """

    control: "SequenceSource | None" = options.control_option()
    kind: str | None = options.choice(None, KINDS, "What the input is.", "guessed")
    min_width: int = options.integer(5, "W", "The narrowest motif.", (MIN_WIDTH, 20))
    max_width: int = options.integer(
        30, "W", "The widest motif.", (lambda o: o.min_width, MAX_WIDTH)
    )
    keep_flanks: bool = options.flag("Search the reads' primers and adapters too.")
    keep_copies: bool = options.flag("Let duplicates, overlaps and transposons count each time.")
    database: "DatabaseSource | None" = options.file(
        "MOTIFS|jaspar[:GROUP]|none",
        "Known motifs to name the results by.",
        shown="with -o, jaspar if it is installed",
        unless=r"none|jaspar(:\w+)?",
    )
    background: "BackgroundSource" = options.background_option()
    order: int | None = options.order_option("2; promoters: 1")
    motifs: int = options.motifs_option(10)


discover = options.finder(
    Options,
    """Find the significant motifs, with the one most likely to be the assayed factor's first.

    A motif must also be commoner than in the `control`. The `database` only names the results: it
    never changes what is found.
    """,
)

"""SEME: EM that learns a motif with its position and rank preferences (Zhang et al. 2012)."""

from typing import TYPE_CHECKING

from ...engine import options

if TYPE_CHECKING:
    from ...background import BackgroundSource
    from ...sequences import SequenceSource

SEED_WIDTH = 5
MOST_SEEDS = 1024
DEFAULT_ORDER = 2


class Options(options.FinderOptions):
    """Learn motifs with their position and rank preferences (SEME).

    Centre the sequences on their summits, and put the strongest first.
    """

    max_width: int = options.integer(30, "W", "The widest motif.")
    seed: str | None = options.word("Extend only this IUPAC word.")
    sampling_rate: float = options.number(
        0.01, "MU", "Share of windows for EM; 1 is all.", (1e-6, 1)
    )
    score: str = options.choice("auc", ("auc", "z"), "What ranks the motifs.")
    cofactors: bool = options.flag("Mask the first motif's sites, and search what is left.")
    control: "SequenceSource | None" = options.control_option()
    background: "BackgroundSource" = options.background_option()
    order: int | None = options.order_option(DEFAULT_ORDER)
    motifs: int = options.motifs_option(5)
    seed_width: int = options.integer(SEED_WIDTH, "L", "Of the seeds, 3 to 10.", (3, 10))
    seeds: int = options.integer(
        MOST_SEEDS, "N", "The most seeds to extend, strongest first.", (1, 100_000)
    )


seme = options.finder(
    Options,
    """Find motifs in peaks that are centred on their summits and sorted strongest first.

    Rank by "auc" for a motif in most sequences, and by "z" for a rarer one; co-factors are ranked
    by "z". A control is the background's source and the ranking's negatives, in place of shuffles.
    """,
)

"""DIPS (Sinha 2006): the matrix whose w-scores best tell sequences apart."""

from typing import TYPE_CHECKING

from ..._base.limits import MAX_WORD_WIDTH
from ...engine import options

if TYPE_CHECKING:
    from ...background import BackgroundSource
    from ...io.motifs import MotifSource
    from ...io.values import ValueSource
    from ...sequences import SequenceSource

DEFAULT_ORDER = 2  # at lower orders, runs of one base pass for sites


class Options(options.FinderOptions):
    """Find the motif that tells INPUT from a control, or that is commonest in it (DIPS)."""

    width: int = options.integer(
        options.REQUIRED, "L", "Of the motif, 1 to 32.", (1, MAX_WORD_WIDTH)
    )
    control: "SequenceSource | None" = options.control_option()
    values: "ValueSource | None" = options.file(
        "FILE", "Instead of a control: a name and a value a line."
    )
    column: str | None = options.text("HEADING", "Which column of --values, if it has several.")
    score: str | None = options.choice(
        None,
        ("t", "logistic", "correlation", "mean"),
        "What to maximise.",
        "t; with --values: correlation; with neither: mean",
    )
    known: "MotifSource" = options.file("MOTIFS", "Motifs that compete with the new one.", ())
    known_density: str = options.choice(
        "equal", ("equal", "fitted"), "Theirs: the new motif's, or fitted to each sequence."
    )
    expected_sites: float | None = options.number(
        None, "E", "In all of INPUT.", shown="1 a sequence"
    )
    set_size: int = options.integer(20, "N", "Sites that make a matrix.", (2, 200))
    restarts: int = options.integer(5, "N", "Climbs to try.", (1, 1000))
    start: str = options.choice(
        "words", ("words", "random"), "From words that discriminate, or from random sites."
    )
    search: str = options.choice(
        "climb",
        ("climb", "astar", "gradient"),
        "astar also backtracks from the summit; gradient is conjugate gradients.",
    )
    permutations: int = options.integer(
        0,
        "N",
        "Take the p-value from N searches of permuted labels, not from held-out sequences.",
        (0, 9999),
        shown="",
    )
    background: "BackgroundSource" = options.background_option()
    order: int | None = options.order_option(DEFAULT_ORDER)
    motifs: int = options.motifs_option(1, most=100)

    def wants_control(self) -> bool:
        return super().wants_control() and self.values is None and self.score != "mean"


dips = options.finder(
    Options,
    """Find motifs that are commoner in `sequences` than in `control`, or rise with `values`.

    The scores "t" and "logistic" need a control, and "correlation" needs values. "mean" takes
    the sequences alone.
    """,
)

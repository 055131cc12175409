"""The best IUPAC patterns of a space, by exhaustive search (Marschall and Rahmann 2009)."""

from typing import TYPE_CHECKING

from ..._base.limits import MAX_MOTIFS, PATTERN_ORDER
from ...engine import options

if TYPE_CHECKING:
    from ...background import BackgroundSource

MIN_WIDTH, MAX_WIDTH = 3, 12
WEAKEST_PVALUE = 0.1  # patterns above it are not over-represented, and no bound can tell them apart
_PVALUES = 1e-300, WEAKEST_PVALUE


class Options(options.FinderOptions):
    """Find the best IUPAC pattern by exhaustive search.

    Further motifs are the best that remain once the earlier ones are masked.
    """

    width: int = options.integer(10, "L", "Of the patterns, 3 to 12.", (MIN_WIDTH, MAX_WIDTH))
    max_twofold: int = options.integer(6, "N", "Letters of RYSWKM.", (0, MAX_WIDTH))
    max_threefold: int = options.integer(0, "N", "Letters of BDHV.", (0, MAX_WIDTH))
    max_n: int = options.integer(2, "N", "Letters N.", (0, MAX_WIDTH))
    score: str = options.choice(
        "total", ("total", "sequences"), "Count all matches, or the sequences with one."
    )
    threshold: float | None = options.number(
        None, "P", "List every pattern up to this p-value, unmasked.", _PVALUES
    )
    two_stage: float | None = options.number(
        None,
        "P",
        "As the paper: consider only patterns up to this p-value in i.i.d. text.",
        _PVALUES,
    )
    extend: bool = options.flag("Grow each winner past the searched width.")
    background: "BackgroundSource" = options.background_option()
    order: int | None = options.order_option(PATTERN_ORDER)
    motifs: int | None = options.motifs_option(  # type: ignore[assignment]
        None, shown=f"1; with --threshold {MAX_MOTIFS}"
    )


iupac = options.finder(
    Options,
    """Find the IUPAC pattern with the smallest p-value, mask it, and repeat for `motifs`.

    Nothing here is random.
    """,
)

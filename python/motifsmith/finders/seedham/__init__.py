"""SeedHam: a matrix from the Hamming neighbourhood of a seed (Toivonen et al. 2017)."""

from typing import TYPE_CHECKING

from ...engine import options

if TYPE_CHECKING:
    from ...background import BackgroundSource
    from ...sequences import SequenceSource

DEFAULT_ORDER = 0
DEFAULT_GAP, MAX_GAP = 4, 6  # the correction sums over 4^gap flanks


class Options(options.FinderOptions):
    """Learn a matrix from the words near a seed (SeedHam)."""

    width: int | None = options.integer(None, "L", "Take the commonest word of L letters as seed.")
    seed: str | None = options.word("The seed, in IUPAC letters.")
    radius: int = options.integer(1, "D", "Mismatches from the seed.")
    plus: bool = options.flag("SeedHam+: avoid seeds near a palindrome.")
    stay_near: bool = options.flag(
        "With --plus, a seed needs a quarter of the top count, not a tenth."
    )
    dominance: bool = options.flag("Count only windows that beat their neighbours.")
    resolve_strands: bool = options.flag("Share each count between the strands by EM.")
    control: "SequenceSource | None" = options.control_option()
    background: "BackgroundSource" = options.background_option(shown="data; none corrects nothing")
    order: int | None = options.order_option(DEFAULT_ORDER)
    signal_fraction: float | None = options.number(
        None, None, "Share that is not background.", (0, 1), "estimated"
    )
    clip: str = options.choice("cells", ("cells", "words"), "Where corrected counts are cut at 0.")
    palindromes_twice: bool = options.flag("Count a palindromic window on each strand.")
    gap: int = options.integer(
        DEFAULT_GAP, "G", "With --dominance, how far to each side.", (1, MAX_GAP)
    )


seedham = options.finder(
    Options,
    """Learn a matrix from the words within `radius` of `seed`, or of the commonest of `width`.

    `sequences` may be a `HammingIndex`. The control, or else the background, is subtracted. Each
    further motif is learned with the sites of those before masked. As in the original SeedHam+,
    `stay_near` refuses words with under a quarter of the commonest word's count.
    """,
)

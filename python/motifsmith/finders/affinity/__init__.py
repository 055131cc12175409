"""`affinity`: binding energies from the rounds of a SELEX experiment, or from measured values."""

from collections.abc import Sequence

from ...engine import options

MAX_MODES = 8


class Options(options.FinderOptions):
    """Fit binding energies to a whole SELEX experiment.

    Give a file of reads for each round, earliest first. Or give one table of sequences, with a
    count for each round or with one measured value, as from a protein-binding microarray.
    """

    several_inputs = "ROUND"

    rounds: str | Sequence[int] | None = options.text(
        "0,2,3", "The number of each round; 0 is the initial library.  [default: 0,1,2,...]"
    )
    left: str | None = options.text(
        "SEQ", "The constant bases before each read.  [default: detected]"
    )
    right: str | None = options.text("SEQ", "Those after it.  [default: detected]")
    motifs: int = options.integer(3, "MODES", "At most so many binding modes.", (1, MAX_MODES))


affinity = options.finder(
    Options,
    """Fit a model of binding, whose modes are the result's motifs. `predict` applies it.

    `sequences` is a list with an entry for each round, earliest first: a path, a `Sequences` or a
    list of reads. It may also be the path of one table of counts or of measured values.
    """,
)

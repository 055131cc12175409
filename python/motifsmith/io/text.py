"""Pieces that several motif formats share."""

import math
from collections.abc import Iterable, Iterator

from ..arrays import Floats
from ..motif import Motif

DEFAULT_SITES = 20  # MEME's, for a motif that does not say


def scientific(log10_value: float) -> str:
    """Write a number given by its logarithm, which may be far below the smallest float."""
    exponent = math.floor(log10_value)
    mantissa = round(10 ** (log10_value - exponent), 1)
    if mantissa >= 10:
        mantissa, exponent = 1.0, exponent + 1
    return f"{mantissa:.1f}e{exponent:+03d}"


def counts_of(motif: Motif) -> Floats:
    return motif.matrix * (motif.sites or DEFAULT_SITES)


def format_counts(counts: Iterable[float]) -> str:
    return " ".join(f"{count:.4f}".rstrip("0").rstrip(".").rjust(11) for count in counts)


def identifiers(motifs: Iterable[Motif]) -> Iterator[str]:
    """Yield each motif's name as one distinct word without '='."""
    taken = set()
    for number, motif in enumerate(motifs, 1):
        word = one_word(motif.name)
        while word in taken:
            word += f"_{number}"
        taken.add(word)
        yield word


def one_word(name: str) -> str:
    return "_".join(name.replace("=", " ").split()) or "_"


def spreadsheet_text(text: str) -> str:
    """Keep a spreadsheet from taking a cell of text for a formula."""
    text = " ".join(text.split())
    return f"'{text}" if text.startswith(("=", "+", "-", "@", '"')) else text

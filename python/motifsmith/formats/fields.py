"""Pieces that several motif formats share."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from .._base.arrays import ArrayLike
from ..errors import MotifsmithError
from ..motif import Motif
from .lines import Line

_FORMULA_STARTS = ("=", "+", "-", "@", '"')


def log10_of(line: Line, field: str) -> float | None:
    """Read what `scientific` writes. Zero has no logarithm, and stands for "not given"."""
    mantissa, _, exponent = field.lower().partition("e")
    value = line.counts([mantissa])[0]
    return math.log10(value) + line.value(exponent or "0") if value else None


def base_order(letters: Sequence[str]) -> list[int] | None:
    """Return where A, C, G and T are among four labels, or None if those are not the labels."""
    bases = [letter.upper().rstrip(":").replace("U", "T") for letter in letters]
    return [bases.index(base) for base in "ACGT"] if sorted(bases) == list("ACGT") else None


def motif_of(start: Line, counts: ArrayLike, name: str, **known: Any) -> Motif:
    """Make a motif of a row of counts or probabilities per position. Only counts imply sites."""
    matrix = np.array(counts, float)
    if not matrix.any():
        raise start.error("this motif has no counts; give its matrix or remove it")
    known.setdefault("sites", implied_sites(matrix.sum(1).tolist()))
    if known.get("alias") == name:
        del known["alias"]
    try:
        return Motif(matrix, name, **known)
    except MotifsmithError as error:
        raise start.error(str(error)) from None


def implied_sites(totals: list[float]) -> int:
    """Take the median of the positions' totals. Probabilities imply no sites."""
    total = round(sorted(totals)[(len(totals) - 1) // 2])
    return total if total > 1 else 0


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
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text


def spreadsheet_texts(words: list[str]) -> list[str]:
    """The same, quickly, for names without spaces."""
    return [f"'{word}" if word.startswith(_FORMULA_STARTS) else word for word in words]


def gene_cells(gene: str, distance: int | None) -> str:
    return f"{spreadsheet_text(gene)}\t{'' if distance is None else distance}"

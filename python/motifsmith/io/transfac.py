"""TRANSFAC's format."""

from collections.abc import Iterator

from ..result import Result
from .text import counts_of, format_counts, identifiers, one_word


def write(result: Result) -> Iterator[str]:
    for identifier, motif in zip(identifiers(result.motifs), result.motifs, strict=True):
        yield from (f"AC  {identifier}", "XX")
        yield from (f"ID  {one_word(motif.alias) if motif.alias else identifier}", "XX")
        # The format has no RNA alphabet: its readers reject a column labelled U.
        yield "P0  " + " ".join(letter.rjust(11) for letter in "ACGT")
        for row, counts in enumerate(counts_of(motif)):
            yield f"{row + 1:02d}  {format_counts(counts)}  {motif.degenerate[row]}"
        yield from ("XX", "//")

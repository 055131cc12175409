"""JASPAR's format: four rows of counts."""

from collections.abc import Iterator

from ..result import Result
from .text import counts_of, format_counts, identifiers, one_word


def write(result: Result) -> Iterator[str]:
    for identifier, motif in zip(identifiers(result.motifs), result.motifs, strict=True):
        yield f">{identifier} {one_word(motif.alias) if motif.alias else identifier}"
        # The format has no RNA alphabet: its readers reject a row labelled U.
        for letter, counts in zip("ACGT", counts_of(motif).T, strict=True):
            yield f"{letter} [{format_counts(counts)} ]"

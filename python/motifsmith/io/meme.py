"""MEME's text format."""

from collections.abc import Iterator

from ..alphabet import spell
from ..result import Result
from .text import DEFAULT_SITES, identifiers, one_word, scientific


def write(result: Result) -> Iterator[str]:
    letters = spell("ACGT", result.rna)
    one_strand = result.rna or result.parameters.get("strand") == "forward"
    frequencies = zip(letters, result.composition, strict=True)
    yield from ("MEME version 4", "", f"ALPHABET= {letters}", "")
    yield from (f"strands: {'+' if one_strand else '+ -'}", "", "Background letter frequencies")
    yield from (" ".join(f"{letter} {share:.6f}" for letter, share in frequencies), "")
    for identifier, motif in zip(identifiers(result.motifs), result.motifs, strict=True):
        significance = "0" if motif.log10_pvalue is None else scientific(motif.log10_pvalue)
        yield (
            f"MOTIF {identifier} {one_word(motif.alias)}" if motif.alias else f"MOTIF {identifier}"
        )
        yield (
            f"letter-probability matrix: alength= 4 w= {motif.width} "
            f"nsites= {motif.sites or DEFAULT_SITES} E= {significance}"
        )
        for row in motif.matrix:
            yield "".join(f" {probability:.6f}" for probability in row)
        yield ""

"""MEME's text format."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile
from typing import Any

from .._base.alphabet import spell
from .._base.text import scientific
from ..motif import DEFAULT_SITES, Motif
from .fields import base_order, identifiers, log10_of, motif_of, one_word
from .lines import Line, is_number
from .record import Record

SIGNATURE = re.compile(r"^[ \t]*(MEME version|letter-probability matrix)", re.M | re.I)
_SETTING = re.compile(r"\b(\w+)\s*=\s*(\S+)")


def write(record: Record) -> Iterator[str]:
    letters = spell("ACGT", record.rna)
    one_strand = record.rna or record.parameters.get("strand") == "forward"
    frequencies = zip(letters, record.composition, strict=True)
    yield from ("MEME version 4", "", f"ALPHABET= {letters}", "")
    yield from (f"strands: {'+' if one_strand else '+ -'}", "", "Background letter frequencies")
    yield from (" ".join(f"{letter} {share:.6f}" for letter, share in frequencies), "")
    yield from write_motifs(record.motifs)


def write_motifs(motifs: Sequence[Motif]) -> Iterator[str]:
    """Write what follows the header."""
    for identifier, motif in zip(identifiers(motifs), motifs, strict=True):
        log10_evalue = motif.details.get("log10_evalue", motif.log10_shown_pvalue)
        significance = "0" if log10_evalue is None else scientific(log10_evalue)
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


def read(lines: list[Line]) -> Record:
    """Read the minimal format, or the full text output of MEME, STREME or DREME."""
    lines = [line for line in lines if line.text and not line.text.startswith("#")]
    starts = [i for i, line in enumerate(lines) if line.text.split(None, 1)[0] == "MOTIF"]
    header = lines[: starts[0]] if starts else lines
    if stray := _matrix_starts(header):
        raise header[stray[0]].error("this matrix has no name; put a line 'MOTIF name' before it")
    rna = _is_rna(header)
    motifs = [_motif(lines[a:b], rna) for a, b in pairwise([*starts, len(lines)])]
    forward = any(line.text.split() == ["strands:", "+"] for line in header)
    strand = "forward" if forward or rna else "both"
    return Record("meme", tuple(motifs), {"strand": strand}, composition=_composition(header))


def significance_of(line: Line, field: str) -> dict[str, Any]:
    """An E-value bounds the p-value. One above 1 is no probability, and is kept as a detail."""
    log10_value = log10_of(line, field)
    if log10_value is not None and log10_value > 0:
        return {"log10_pvalue": 0.0, "details": {"log10_evalue": log10_value}}
    return {"log10_pvalue": log10_value}


def _matrix_starts(lines: list[Line]) -> list[int]:
    return [i for i, line in enumerate(lines) if line.text.lower().startswith("letter-probability")]


def _is_rna(header: list[Line]) -> bool:
    line = next((line for line in header if line.text.startswith("ALPHABET")), None)
    if line is None:
        return False
    if not (kind := re.search(r"=\s*ACG[TU]$|\b[DR]NA\b", line.text.upper())):
        raise line.error("the alphabet is not ACGT or ACGU; give DNA or RNA motifs")
    return kind[0].endswith(("U", "RNA"))


def _composition(header: list[Line]) -> tuple[float, ...]:
    for index, line in enumerate(header):
        if line.text.startswith("Background letter frequencies"):
            fields = [field for row in header[index + 1 : index + 5] for field in row.fields()][:8]
            order = base_order(fields[::2])
            if order is None or len(fields) < 8 or not any(shares := line.counts(fields[1::2])):
                raise line.error("a frequency for each base must follow, as 'A 0.3 C 0.2 ...'")
            return tuple(shares[column] / sum(shares) for column in order)
    return (0.25, 0.25, 0.25, 0.25)


def _motif(lines: list[Line], rna: bool) -> Motif:
    names = re.split(r"\swidth\s*=", lines[0].text)[0].split()[1:]
    if not (starts := _matrix_starts(lines)):
        raise lines[0].error("this motif has no 'letter-probability matrix:'; add it")
    if len(starts) > 1:
        raise lines[starts[1]].error("this matrix has no name; put a line 'MOTIF name' before it")
    heading = lines[starts[0]]
    settings = dict(_SETTING.findall(heading.text))
    body = takewhile(lambda line: any(map(is_number, line.fields()[:2])), lines[starts[0] + 1 :])
    rows = [line.four_counts(line.fields()) for line in body]
    if "w" in settings and heading.value(settings["w"]) != len(rows):
        raise heading.error(f"w= {settings['w']}, but {len(rows)} rows follow; restore the matrix")
    known = significance_of(heading, settings.get("E") or settings.get("P", "0"))
    if "nsites" in settings:
        known["sites"] = round(heading.counts([settings["nsites"]])[0])
    return motif_of(heading, rows, "".join(names[:1]), alias=" ".join(names[1:]), rna=rna, **known)

"""JASPAR's format: four rows of counts, which `matrices` reads, or aligned sites."""

import re
from collections.abc import Iterator

from ..motif import counts_of
from .fields import format_counts, identifiers, motif_of, one_word
from .lines import Line
from .record import Record

SITES_SIGNATURE = re.compile(r"\A\s*>.*\n\s*[ACGTUNacgtun]{2,}[ \t]*$", re.M)


def write(record: Record) -> Iterator[str]:
    for identifier, motif in zip(identifiers(record.motifs), record.motifs, strict=True):
        yield f">{identifier} {one_word(motif.alias) if motif.alias else identifier}"
        # The format has no RNA alphabet: its readers reject a row labelled U.
        for letter, counts in zip("ACGT", counts_of(motif).T, strict=True):
            yield f"{letter} [{format_counts(counts)} ]"


def read_sites(lines: list[Line]) -> Record:
    """Count one motif from records '>ID name number', whose site is in upper case."""
    lines = [line for line in lines if line.text]
    identifier, *names = lines[0].text[1:].split() or [""]
    sites: list[str] = []
    for line in lines:
        if line.text.startswith(">"):
            if line.text[1:].split()[:1] != [identifier]:
                raise line.error("these are sequences, not the sites of one motif; give motifs")
            continue
        site = re.fullmatch("[a-z]*([ACGT]+)[a-z]*", line.text.replace("U", "T"))
        if not site or (sites and len(site[1]) != len(sites[0])):
            raise line.error("give one site in upper case, as long as the others")
        sites.append(site[1])
    if len(sites) < 2:
        raise lines[0].error("this is a sequence, not a motif; give motifs")
    counts = [[column.count(base) for base in "ACGT"] for column in zip(*sites, strict=True)]
    return Record("jaspar", (motif_of(lines[0], counts, identifier, alias="".join(names[:1])),))

"""Telling from the start of a text what kind of file it is."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from .streams import Piece

HEAD_BYTES = 1 << 14

BASES = rb"[ACGTUNacgtun]{4}[ACGTUNRYSWKMBDHVacgtunryswkmbdhv]*"  # a cell that is a sequence
NO_SEQUENCE = rb"Sequence ?unavailable|No UTR is annotated"  # BioMart writes these in its place

GENES_CURE = "this looks like a list of genes; give --genome FILE and --annotation FILE"

_LETTERS_AND_SPACES = b"ACGTUNRYSWKMBDHVX.- \t\xc2\xa0\x1a"
_COORDINATES = rb'(?m)^[^#\n].{0,200}?(([\t ,;"]{1,20}\d+){2}|:\d[\d,]*(-|\.\.)\d)'
_MISTAKES = {
    rb"\A(@(HD|SQ)\t|BAM\x01|CRAM)": "these are aligned reads; call peaks, or run samtools fastq",
    rb"(?m)^(MEME version|A *\[|P[0O] +A )": "this is a motif file; give MOTIFS before INPUT",
}


def peek(pieces: Iterator[Piece]) -> tuple[bytes, Iterator[Piece]]:
    """Return the start of a text, and all its pieces."""
    first = list(islice(pieces, 2))  # the first may be a single line
    return b"".join(piece[:HEAD_BYTES] for piece in first), chain(first, pieces)


def is_fasta(head: bytes) -> bool:
    return _first_line(head).startswith(b">")


def has_records(head: bytes) -> bool:
    """Whether it is FASTA or FASTQ."""
    return _first_line(head).startswith((b">", b"@"))


def starts_with_sequence(head: bytes) -> bool:
    return re.fullmatch(rb"(?i)[>@].*|[ACGTUNRYSWKMBDHV]+", _first_line(head)) is not None


def is_table_of_sequences(head: bytes) -> bool:
    """Whether most lines have a sequence as one of their cells, and some line has more."""
    if has_records(head) or b"\0" in head:
        return False
    lines = [line for line in head.split(b"\n")[:100] if re.match(rb"\s*[^\s#;]", line)]
    strays = [line for line in lines if line.upper().translate(None, _LETTERS_AND_SPACES)]
    if not strays or (len(lines) > 2 * len(strays) and strays[0] != lines[0]):  # a list of them
        return False
    cell = re.compile(rb'(^|[\t ,;"])' + BASES + rb'($|[\t ,;"])')
    return 2 * sum(bool(cell.search(line)) for line in lines) >= len(lines)


def looks_like_peaks(head: bytes) -> bool:
    is_other = b"\0" in head or starts_with_sequence(head)
    return not is_other and re.search(_COORDINATES, head) is not None


def looks_like_names(head: bytes) -> bool:
    """Whether most lines are one short word that is no sequence."""
    lines = [line.strip() for line in head.split(b"\n")[:100] if line.strip()]
    words = [line for line in lines if re.fullmatch(rb'"?[A-Za-z][-.A-Za-z0-9]{1,20}"?', line)]
    names = [word for word in words if not re.match(BASES, word)]
    return len(lines) > 1 and not has_records(head) and 2 * len(names) > len(lines)


def mistaken_kind(head: bytes) -> str | None:
    """Name a kind of file that is often given for sequences or peaks, with the cure."""
    return next((cure for mark, cure in _MISTAKES.items() if re.search(mark, head)), None)


def _first_line(head: bytes) -> bytes:
    line = re.search(rb"(?m)^[ \t]*([^\s#;].*)", head)
    return line[1].strip() if line else b""

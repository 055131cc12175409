"""Telling from the start of a text what kind of file it is."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from .streams import Piece

HEAD_BYTES = 1 << 14

_COORDINATES = rb'(?m)^[^#\n].{0,200}?([\t ,;"]{1,20}\d+){2}'
_MISTAKES = {
    rb"\A(@(HD|SQ)\t|BAM\x01|CRAM)": "these are aligned reads; call peaks, or run samtools fastq",
    rb"(?m)^(MEME version|A *\[|P[0O] +A )": "this is a motif file; give MOTIFS before INPUT",
    rb"(?m)^([^\t\n]+\t){2}[A-Za-z]\w*\t\d+\t\d+\t\S+\t[-+.]\t": "this is GFF; convert it to BED",
}


def peek(pieces: Iterator[Piece]) -> tuple[bytes, Iterator[Piece]]:
    """Return the start of a text, and all its pieces."""
    first = list(islice(pieces, 2))  # the first may be a single line
    return b"".join(piece[:HEAD_BYTES] for piece in first), chain(first, pieces)


def is_fasta(head: bytes) -> bool:
    return _first_line(head).startswith(b">")


def starts_with_sequence(head: bytes) -> bool:
    return re.fullmatch(rb"(?i)[>@].*|[ACGTUNRYSWKMBDHV]+", _first_line(head)) is not None


def looks_like_peaks(head: bytes) -> bool:
    is_other = b"\0" in head or starts_with_sequence(head)
    return not is_other and re.search(_COORDINATES, head) is not None


def mistaken_kind(head: bytes) -> str | None:
    """Name a kind of file that is often given for sequences or peaks, with the cure."""
    return next((cure for mark, cure in _MISTAKES.items() if re.search(mark, head)), None)


def _first_line(head: bytes) -> bytes:
    line = re.search(rb"(?m)^[ \t]*([^\s#;].*)", head)
    return line[1].strip() if line else b""

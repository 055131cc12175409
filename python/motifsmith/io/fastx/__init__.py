"""FASTA, FASTQ and one sequence per line. The parser itself is in Cython."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from ..._base.arrays import Codes, frozen
from ..._base.limits import MAX_BASES
from ..._base.names import distinct_names, split_names
from ..._base.runtime import announce
from ..._base.text import plural
from ...errors import InputError
from ...sequences import Sequences
from ..sniffing import GENES_CURE, is_fasta, looks_like_names, looks_like_peaks, mistaken_kind, peek
from ..streams import Piece
from . import _parser

BATCH_BASES = 1 << 23
MAX_READ_NAME_BYTES = 1 << 26  # past this, FASTQ names would outweigh the bases
MAX_BYTES_PER_BASE = 100  # of text, after the first SPARE_BYTES
SPARE_BYTES = 1 << 26
MAX_AMBIGUOUS_SHARE = 0.25  # protein has more of the letters RYSWKMBDHV than this

# What a parser counts.
_COUNTS = (
    "empty_records",
    "unknown_bases",
    "ambiguous_bases",
    "dropped_names",
    "has_thymine",
    "has_uracil",
)


def parse_sequences(pieces: Iterable[Piece], name: str, mask_lowercase: bool = False) -> Sequences:
    """Parse text that comes in pieces of whole lines."""
    (sequences,) = parse_batches(pieces, name, mask_lowercase, math.inf)
    return sequences


def parse_batches(
    pieces: Iterable[Piece], name: str, mask_lowercase: bool, batch_bases: float | None = None
) -> Iterator[Sequences]:
    """Parse FASTA a few whole records at a time, and other formats at once.

    Names are distinct across batches, and each batch's notes cover the earlier ones too.
    """
    announce(f"reading {name}")
    tally: Counter[str] = Counter()
    earlier: set[str] = set()
    least = BATCH_BASES if batch_bases is None else batch_bases
    for parser, (bases, starts, names), is_whole in _parse(pieces, name, mask_lowercase, least):
        tally.update({count: getattr(parser, count) for count in _COUNTS})
        if not bases:
            continue
        batch = Sequences(
            frozen(np.frombuffer(bases, np.uint8)),
            frozen(np.frombuffer(starts, np.int64)),
            names,
            rna=tally["has_uracil"] > 0 and not tally["has_thymine"],
            source=name,
        )
        tally["bases"] += batch.total_length
        _refuse_protein(name, tally["ambiguous_bases"], tally["bases"])
        if is_whole:
            tally["renamed"] = _count_unusable_names(batch)
        else:
            given = split_names(names)
            distinct = distinct_names(given, earlier)
            earlier.update(distinct)
            if distinct != given:
                tally["renamed"] += sum(a != b for a, b in zip(given, distinct, strict=True))
                batch = replace(batch, raw_names="\n".join([*distinct, ""]).encode())
        for note in _notes(tally):
            batch = batch.noting(note)
        yield batch
    if not tally["bases"]:
        raise InputError(f"{name}: no sequences; give FASTA, FASTQ or one sequence per line")


def parse_records(
    pieces: Iterable[Piece], name: str, mask_lowercase: bool
) -> Iterator[tuple[str, Codes]]:
    """Yield the whole header and the bases of each FASTA record."""
    is_empty = True
    for parser, (bases, starts, headers), _ in _parse(
        pieces, name, mask_lowercase, BATCH_BASES, True
    ):
        _refuse_protein(name, parser.ambiguous_bases, len(bases))
        codes, edges = np.frombuffer(bases, np.uint8), np.frombuffer(starts, np.int64).tolist()
        for header, (start, end) in zip(split_names(headers), pairwise(edges), strict=True):
            is_empty = False
            yield header, codes[start : end - 1]
    if is_empty:
        raise InputError(f"{name}: no sequences; give FASTA with at least one")


def _refuse_protein(name: str, ambiguous: int, bases: int) -> None:
    if ambiguous > MAX_AMBIGUOUS_SHARE * bases + 1:
        raise InputError(
            f"{name}: too many letters are not A, C, G or T; give DNA or RNA, not protein"
        )


def _parse(
    pieces: Iterable[Piece],
    name: str,
    mask_lowercase: bool,
    batch_bases: float,
    whole_headers: bool = False,
) -> Iterator[tuple[_parser.Parser, tuple[bytearray, bytearray, bytearray], bool]]:
    """Yield each batch's parser, what it made, and whether that is the whole input."""
    head, pieces = peek(iter(pieces))
    can_cut = is_fasta(head)
    new_parser = partial(_parser.Parser, bool(mask_lowercase), MAX_READ_NAME_BYTES, whole_headers)
    parser, lines_before, text_bytes = new_parser(), 0, 0
    try:
        for lines in pieces:
            is_due = can_cut and parser.size >= batch_bases
            if is_due and (cut := _next_header(lines)) >= 0:
                parser.feed(lines[:cut])
                yield parser, parser.finish(), False
                lines, lines_before = lines[cut:], lines_before + parser.line
                parser, text_bytes = new_parser(), 0
            parser.feed(lines)
            if parser.size > MAX_BASES:
                raise InputError(f"{name}: more than {MAX_BASES:,} bases; give a sample of them")
            text_bytes += len(lines)
            if text_bytes > SPARE_BYTES + MAX_BYTES_PER_BASE * parser.size:
                raise InputError(f"{name}: {text_bytes:,} bytes hold hardly a base; check the file")
        yield parser, parser.finish(), not lines_before
    except _parser.ParseError as error:
        if cure := mistaken_kind(head):
            raise InputError(f"{name}: {cure}") from None
        if looks_like_names(head):
            raise InputError(f"{name}: {GENES_CURE}") from None
        if looks_like_peaks(head):
            raise InputError(
                f"{name}: this looks like a peak file; give its genome with --genome FILE"
            ) from None
        message = re.sub(r"\d+", lambda line: str(int(line[0]) + lines_before), str(error), count=1)
        raise InputError(f"{name}, {message}") from None


def _next_header(lines: Piece) -> int:
    text = bytes(lines)
    cut = text.find(b">")  # one byte is found many times as fast as two
    return cut if cut <= 0 or text[cut - 1] == ord("\n") else text.find(b"\n>") + 1 or -1


def format_fasta(sequences: Sequences) -> Iterator[str]:
    for name, letters in zip(sequences.names, sequences, strict=True):
        yield f">{name}\n{letters}"


def _notes(tally: Counter[str]) -> Iterator[str]:
    if tally["empty_records"]:
        yield f"skipped {plural(tally['empty_records'], 'record')} with no bases"
    if tally["unknown_bases"]:
        yield f"left out the windows over {plural(tally['unknown_bases'], 'unknown base')}"
    if tally["has_uracil"] and tally["has_thymine"]:
        yield "has both T and U, so it is read as DNA"
    if tally["dropped_names"]:
        yield "has too many reads to keep their names, so they are numbered"
    elif tally["renamed"]:
        yield f"numbered {plural(tally['renamed'], 'record')} with a repeated or empty name"


def _count_unusable_names(sequences: Sequences) -> int:
    if _parser.names_ascend(sequences.raw_names):  # as numbered records do
        return 0
    hashes = np.zeros(len(sequences) + 1, np.uint64)  # the extra 0 makes empty names repeats
    _parser.hash_names(sequences.raw_names, hashes)
    hashes.sort()
    return int(np.count_nonzero(hashes[1:] == hashes[:-1]))

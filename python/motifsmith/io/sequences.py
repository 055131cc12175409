"""Reading and writing sequences."""

from collections.abc import Iterable, Iterator
from os import PathLike

import numpy as np

from ..defaults import MAX_BASES
from ..errors import InputError
from ..runtime import announce, count_threads
from ..sequences import Sequences, SequenceSource, plural
from . import _parser
from .streams import display_name, read_lines

MAX_READ_NAME_BYTES = 1 << 26  # past this, FASTQ names would outweigh the bases
MAX_AMBIGUOUS_SHARE = 0.25  # protein has more of the letters RYSWKMBDHV than this


def read_sequences(
    source: SequenceSource, *, mask_lowercase: bool = False, threads: int | None = None
) -> Sequences:
    """Read FASTA, FASTQ or one sequence per line, plain or compressed; "-" is standard input.

    `source` may also be an iterable of sequences as strings. With `mask_lowercase`, bases in
    lower case are unknown.
    """
    if isinstance(source, Sequences):
        return source
    if isinstance(source, str | PathLike):
        lines = read_lines(source, threads=count_threads(threads))
        return parse_sequences(lines, display_name(source), mask_lowercase)
    return parse_sequences(_as_lines(source), "sequences", mask_lowercase)


def parse_sequences(
    pieces: Iterable[bytes | memoryview], name: str, mask_lowercase: bool = False
) -> Sequences:
    """Parse text that comes in pieces of whole lines."""
    announce(f"reading {name}")
    parser = _parser.Parser(bool(mask_lowercase), MAX_READ_NAME_BYTES)
    try:
        for lines in pieces:
            parser.feed(lines)
            if parser.size > MAX_BASES:
                raise InputError(f"{name}: more than {MAX_BASES:,} bases; give a sample of them")
        bases, starts, names = parser.finish()
    except _parser.ParseError as error:
        raise InputError(f"{name}, {error}") from None
    if not bases:
        raise InputError(f"{name}: no sequences; give FASTA, FASTQ or one sequence per line")

    sequences = Sequences(
        np.frombuffer(bases, np.uint8),
        np.frombuffer(starts, np.int64),
        bytes(names),
        rna=parser.has_uracil and not parser.has_thymine,
        source=name,
    )
    if parser.ambiguous_bases > MAX_AMBIGUOUS_SHARE * sequences.total_length + 1:
        raise InputError(
            f"{name}: too many letters are not A, C, G or T; give DNA or RNA, not protein"
        )
    for note in _notes(parser, sequences):
        sequences = sequences.noting(note)
    return sequences


def format_fasta(sequences: Sequences) -> Iterator[str]:
    for name, letters in zip(sequences.names, sequences, strict=True):
        yield f">{name}\n{letters}"


def _as_lines(strings: Iterable[str]) -> Iterator[bytes]:
    if not isinstance(strings, Iterable):
        raise InputError(f"sequences must be a path or strings, not {type(strings).__name__}")
    for number, string in enumerate(strings, 1):
        if not isinstance(string, str):
            raise InputError(f"sequence {number} is of type {type(string).__name__}; give strings")
        yield "".join(string.split()).encode(errors="replace") + b"\n"


def _notes(parser: _parser.Parser, sequences: Sequences) -> Iterator[str]:
    if parser.empty_records:
        yield f"skipped {plural(parser.empty_records, 'record')} with no bases"
    if parser.unknown_bases:
        yield f"left out the windows over {plural(parser.unknown_bases, 'unknown base')}"
    if parser.has_uracil and parser.has_thymine:
        yield "has both T and U, so it is read as DNA"
    if parser.dropped_names:
        yield "has too many reads to keep their names, so they are numbered"
    elif renamed := _count_unusable_names(sequences):
        yield f"numbered {plural(renamed, 'record')} with a repeated or empty name"


def _count_unusable_names(sequences: Sequences) -> int:
    if not sequences.raw_names:
        return 0
    hashes = np.zeros(len(sequences) + 1, np.uint64)  # the extra 0 makes empty names repeats
    _parser.hash_names(sequences.raw_names, hashes)
    hashes.sort()
    return int(np.count_nonzero(hashes[1:] == hashes[:-1]))

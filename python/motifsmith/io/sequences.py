"""Reading and writing sequences."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from os import PathLike

import numpy as np

from ..arrays import frozen
from ..defaults import MAX_BASES
from ..errors import InputError, UsageError, check_integer, refusal
from ..names import distinct_names, split_names
from ..runtime import announce, count_threads
from ..sequences import Sequences, SequenceSource, plural
from . import _parser
from .sniffing import is_fasta, looks_like_peaks, mistaken_kind, peek, starts_with_sequence
from .streams import FilePath, Piece, display_name, read_lines

WINDOW = 100  # bases around a summit
BATCH_BASES = 1 << 23
MAX_READ_NAME_BYTES = 1 << 26  # past this, FASTQ names would outweigh the bases
MAX_BYTES_PER_BASE = 100  # of text, after the first SPARE_BYTES
SPARE_BYTES = 1 << 26
STRINGS_AT_ONCE = 1024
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


def read_sequences(
    source: SequenceSource,
    *,
    genome: FilePath | None = None,
    window: int | None = None,
    mask_lowercase: bool = False,
    threads: int | None = None,
) -> Sequences:
    """Read FASTA, FASTQ or one sequence per line, plain or compressed; "-" is standard input.

    `source` may also be an iterable of sequences as strings. With `mask_lowercase`, bases in
    lower case are unknown. With a `genome` (FASTA or 2bit), the file may hold peaks: the
    sequences are then the `window` bases (100; 0 for whole peaks) around the summits, strongest
    first, and their sites are reported on the genome.
    """
    (sequences,) = stream_sequences(
        source,
        math.inf,
        genome=genome,
        window=window,
        mask_lowercase=mask_lowercase,
        threads=threads,
    )
    return sequences


def stream_sequences(
    source: SequenceSource,
    batch_bases: float | None = None,
    *,
    genome: FilePath | None = None,
    window: int | None = None,
    mask_lowercase: bool = False,
    threads: int | None = None,
) -> Iterator[Sequences]:
    """Read as `read_sequences` does, but FASTA a few whole records at a time."""
    if genome is None and window is not None:
        raise UsageError("--window applies to peaks; give their --genome too")
    if not isinstance(genome, str | PathLike | None):
        raise refusal("--genome", "a path", genome)
    window = WINDOW if window is None else check_integer("--window", window, 0)
    if isinstance(source, Sequences):
        if not source.total_length:
            raise InputError(f"{source.source}: no sequences; give at least one")
        return iter([source])
    if not isinstance(source, str | PathLike):
        return iter([parse_sequences(_as_lines(source), "sequences", mask_lowercase)])

    name, threads = display_name(source), count_threads(threads)
    head, pieces = peek(read_lines(source, threads=threads))
    if genome is None or starts_with_sequence(head):
        return parse_batches(pieces, name, mask_lowercase, batch_bases)
    if cure := mistaken_kind(head):
        raise InputError(f"{name}: {cure}")
    from .windows import read_peaks

    return iter([read_peaks(pieces, name, genome, window, bool(mask_lowercase), threads)])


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
        if tally["ambiguous_bases"] > MAX_AMBIGUOUS_SHARE * tally["bases"] + 1:
            raise InputError(
                f"{name}: too many letters are not A, C, G or T; give DNA or RNA, not protein"
            )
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


def _parse(
    pieces: Iterable[Piece], name: str, mask_lowercase: bool, batch_bases: float
) -> Iterator[tuple[_parser.Parser, tuple[bytearray, bytearray, bytearray], bool]]:
    """Yield each batch's parser, what it made, and whether that is the whole input."""
    head, pieces = peek(iter(pieces))
    can_cut = is_fasta(head)
    parser, lines_before = _parser.Parser(bool(mask_lowercase), MAX_READ_NAME_BYTES), 0
    text_bytes = 0
    try:
        for lines in pieces:
            is_due = can_cut and parser.size >= batch_bases
            if is_due and (cut := (b"\n" + lines).find(b"\n>")) >= 0:
                parser.feed(lines[:cut])
                yield parser, parser.finish(), False
                lines, lines_before = lines[cut:], lines_before + parser.line
                text_bytes = 0
                parser = _parser.Parser(bool(mask_lowercase), MAX_READ_NAME_BYTES)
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
        if looks_like_peaks(head):
            raise InputError(
                f"{name}: this looks like a peak file; give its genome with --genome FILE"
            ) from None
        message = re.sub(r"\d+", lambda line: str(int(line[0]) + lines_before), str(error), count=1)
        raise InputError(f"{name}, {message}") from None


def format_fasta(sequences: Sequences) -> Iterator[str]:
    for name, letters in zip(sequences.names, sequences, strict=True):
        yield f">{name}\n{letters}"


def _as_lines(strings: Iterable[str]) -> Iterator[bytes]:
    if not np.iterable(strings):
        raise InputError(f"sequences must be a path or strings, not {type(strings).__name__}")
    numbered = enumerate(strings, 1)
    while lines := [_one_line(*pair) for pair in islice(numbered, STRINGS_AT_ONCE)]:
        yield "\n".join([*lines, ""]).encode(errors="replace")


def _one_line(number: int, string: object) -> str:
    if not isinstance(string, str):
        raise InputError(f"sequence {number} is of type {type(string).__name__}; give strings")
    return "".join(string.split())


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

"""Reading sequences, from a file of them or from peaks and their genome."""

import math
from collections.abc import Iterable, Iterator
from itertools import islice
from os import PathLike

import numpy as np

from .._base.checks import FilePath, check_integer, refusal
from .._base.runtime import count_threads
from ..errors import InputError, UsageError
from ..sequences import Sequences, SequenceSource
from .fastx import parse_batches, parse_sequences
from .sniffing import mistaken_kind, peek, starts_with_sequence
from .streams import display_name, read_lines

WINDOW = 100  # bases around a summit
STRINGS_AT_ONCE = 1024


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
    (sequences,) = stream_sequences(source, math.inf, genome, window, mask_lowercase, threads)
    return sequences


def stream_sequences(
    source: SequenceSource,
    batch_bases: float | None = None,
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
    from .regions.windows import read_peaks

    return iter([read_peaks(pieces, name, genome, window, bool(mask_lowercase), threads)])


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

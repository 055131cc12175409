"""Reading sequences, from a file of them or from peaks and their genome."""

import math
from collections.abc import Iterable, Iterator
from itertools import islice
from os import PathLike
from typing import TYPE_CHECKING, cast

import numpy as np

from .._base.checks import FilePath, check_choice, check_integer, refusal
from .._base.limits import MAX_BASES, PEAK_FORMATS
from .._base.runtime import count_threads
from ..errors import InputError, UsageError
from ..sequences import Sequences, SequenceSource
from .fastx import parse_batches, parse_sequences
from .sniffing import (
    is_table_of_sequences,
    looks_like_peaks,
    mistaken_kind,
    peek,
    starts_with_sequence,
)
from .streams import Piece, display_name, read_lines

if TYPE_CHECKING:
    from .read_tables import ReadTable
    from .regions.windows import Cutter

WINDOW = 100  # bases around a summit
STRINGS_AT_ONCE = 1024


def read_sequences(
    source: SequenceSource,
    *,
    genome: FilePath | None = None,
    window: int | None = None,
    peak_format: str | None = None,
    mask_lowercase: bool = False,
    threads: int | None = None,
) -> Sequences:
    """Read FASTA, FASTQ, one sequence per line or a table of them; "-" is standard input.

    `source` may also be an iterable of sequences as strings. With `mask_lowercase`, bases in
    lower case are unknown. With a `genome` (FASTA or 2bit), the file may hold peaks: the
    sequences are then the `window` bases (100; 0 for whole peaks) around the summits, strongest
    first, and their sites are reported on the genome. `peak_format` overrides what the peaks'
    file is taken for.
    """
    reader = Reader(genome, window, peak_format, mask_lowercase, threads)
    return reader.read([source])[0]


class Reader:
    """The options that say how to read an input, checked."""

    def __init__(
        self,
        genome: FilePath | None = None,
        window: int | None = None,
        peak_format: str | None = None,
        mask_lowercase: bool = False,
        threads: int | None = None,
        keeps_order: bool = False,  # of a table, which is otherwise ranked by its counts
    ) -> None:
        for option, value in ("--window", window), ("--peak-format", peak_format):
            if genome is None and value is not None:
                raise UsageError(f"{option} applies to peaks; give their --genome too")
        if not isinstance(genome, str | PathLike | None):
            raise refusal("--genome", "a path", genome)
        self.genome, self.mask_lowercase = genome, bool(mask_lowercase)
        self.window = WINDOW if window is None else check_integer("--window", window, 0)
        self.peak_format = None if peak_format is None else _known_format(peak_format)
        self.threads, self.keeps_order = count_threads(threads), keeps_order

    def read(
        self, sources: Iterable[SequenceSource], control_seed: int | None = None
    ) -> list[Sequences]:
        """Read several inputs with one pass over the genome.

        With a `control_seed`, a GC-matched control for the first comes last.
        """
        opened = (self._open(source, math.inf) for source in sources)
        inputs = [item if not isinstance(item, Iterator) else _only(item) for item in opened]
        if control_seed is not None and isinstance(inputs[0], Sequences):
            return [inputs[0], inputs[0].gc_control(random_seed=control_seed, threads=self.threads)]
        if all(isinstance(item, Sequences) for item in inputs):
            return cast(list[Sequences], inputs)
        from .regions.windows import cut_windows

        return cut_windows(inputs, self.threads, control_seed)

    def stream(self, source: SequenceSource) -> Iterator[Sequences]:
        """Read FASTA a few whole records at a time, and all else at once."""
        opened = self._open(source, None)
        if isinstance(opened, Iterator):
            return opened
        from .regions.windows import cut_windows

        return iter(cut_windows([opened], self.threads))

    def _open(
        self, source: SequenceSource, batch_bases: float | None
    ) -> "Iterator[Sequences] | Cutter":
        if isinstance(source, Sequences):
            if not source.total_length:
                raise InputError(f"{source.source}: no sequences; give at least one")
            return iter([source])
        if not isinstance(source, str | PathLike):
            return iter([parse_sequences(_as_lines(source), "sequences", self.mask_lowercase)])
        name, (head, pieces) = display_name(source), peek(read_lines(source, threads=self.threads))
        may_be_peaks = self.genome is not None and not starts_with_sequence(head)
        if is_table_of_sequences(head) and not (may_be_peaks and looks_like_peaks(head)):
            from .read_tables import parse_read_table

            table = parse_read_table(pieces, name, self.mask_lowercase)
            return iter([table.sequences if self.keeps_order else table.ranked()])
        if not may_be_peaks:
            return parse_batches(pieces, name, self.mask_lowercase, batch_bases)
        if cure := mistaken_kind(head):
            raise InputError(f"{name}: {cure}")
        return self.cutter(pieces, name)

    def cutter(self, pieces: Iterable[Piece], name: str) -> "Cutter":
        from .regions.peaks import parse_peaks
        from .regions.windows import Cutter, Cutting

        assert self.genome is not None
        cutting = Cutting(
            self.genome, min(self.window, 2 * MAX_BASES), self.mask_lowercase, self.peak_format
        )
        return Cutter(parse_peaks(pieces, name, self.peak_format), cutting)


def read_with_columns(source: SequenceSource, threads: int) -> "ReadTable":
    """Read any sequences. Only a table has columns."""
    from .read_tables import ReadTable, parse_read_table

    if isinstance(source, str | PathLike):
        name, (head, pieces) = display_name(source), peek(read_lines(source, threads=threads))
        if is_table_of_sequences(head):
            return parse_read_table(pieces, name, False)
        sequences = parse_sequences(pieces, name)
    else:
        sequences = read_sequences(source)
    return ReadTable(sequences, np.empty((len(sequences), 0)), [])


def _only(batches: Iterator[Sequences]) -> Sequences:
    (sequences,) = batches
    return sequences


def _known_format(name: object) -> str:
    spellings = {format.lower(): format for format in PEAK_FORMATS}
    return check_choice("--peak-format", spellings.get(str(name).lower(), name), PEAK_FORMATS)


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

"""Reading sequences, from a file of them or from peaks and their genome."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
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
    GENES_CURE,
    has_records,
    is_table_of_sequences,
    looks_like_names,
    looks_like_peaks,
    mistaken_kind,
    peek,
    starts_with_sequence,
)
from .streams import Piece, display_name, read_lines

if TYPE_CHECKING:
    from .read_tables import ReadTable
    from .regions.annotation import Annotation
    from .regions.gene_lists import GeneList
    from .regions.windows import Cutter, Cutting

WINDOW = 100  # bases around a summit
PROMOTER = 500, 100  # bases before a start site, and from it on
MAX_PROMOTER = 1_000_000
STRINGS_AT_ONCE = 1024


def read_sequences(
    source: SequenceSource,
    *,
    genome: FilePath | None = None,
    window: int | None = None,
    peak_format: str | None = None,
    mask_lowercase: bool = False,
    threads: int | None = None,
    annotation: FilePath | None = None,
    promoter: tuple[int, int] | str | None = None,
) -> Sequences:
    """Read FASTA, FASTQ, one sequence per line or a table of them; "-" is standard input.

    `source` may also be an iterable of sequences as strings. With `mask_lowercase`, bases in
    lower case are unknown. With a `genome` (FASTA or 2bit), the file may hold peaks: the
    sequences are then the `window` bases (100; 0 for whole peaks) around the summits, strongest
    first, and their sites are reported on the genome. `peak_format` overrides what the peaks'
    file is taken for.

    With an `annotation` (GTF or GFF3) too, sites know their nearest genes, and `source` may list
    genes. The sequences are then the `promoter` bases (500, 100) before and from their start sites.
    """
    reader = Reader(genome, window, peak_format, mask_lowercase, threads, annotation, promoter)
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
        annotation: FilePath | None = None,
        promoter: tuple[int, int] | str | None = None,
        keeps_order: bool = False,  # of a table, which is otherwise ranked by its counts
    ) -> None:
        for option, value in ("--window", window), ("--peak-format", peak_format):
            if genome is None and value is not None:
                raise UsageError(f"{option} applies to peaks; give their --genome too")
        if genome is None and annotation is not None:
            raise UsageError("--annotation applies to peaks or genes; give their --genome too")
        if annotation is None and promoter is not None:
            raise UsageError("--promoter applies to genes; give their --annotation too")
        for option, path in ("--genome", genome), ("--annotation", annotation):
            if not isinstance(path, str | PathLike | None):
                raise refusal(option, "a path", path)
        self.annotation, self._has_window = annotation, window is not None
        self.promoter = None if promoter is None else _checked_promoter(promoter)
        self.genome, self.mask_lowercase = genome, bool(mask_lowercase)
        self.window = WINDOW if window is None else check_integer("--window", window, 0)
        self.peak_format = None if peak_format is None else _known_format(peak_format)
        self.threads, self.keeps_order = count_threads(threads), keeps_order

    def read(
        self, sources: Sequence[SequenceSource], control_seed: int | None = None
    ) -> list[Sequences]:
        """Read several inputs with one pass over the genome.

        With a `control_seed`, a GC-matched control for the first comes last. A list of genes
        that is read alone gets the other genes' promoters.
        """
        alone = len(sources) == 1 and control_seed is None
        opened = (self._open(source, math.inf, alone) for source in sources)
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
        self, source: SequenceSource, batch_bases: float | None, with_others: bool = False
    ) -> "Iterator[Sequences] | Cutter":
        if isinstance(source, Sequences):
            if not source.total_length:
                raise InputError(f"{source.source}: no sequences; give at least one")
            return iter([source])
        if not isinstance(source, str | PathLike):
            if self.annotation is not None:
                from .regions.gene_lists import find_genes

                names = b"".join(_as_lines(source)).decode().split()
                return self._promoters(find_genes(names, "genes", self._annotation), with_others)
            return iter([parse_sequences(_as_lines(source), "sequences", self.mask_lowercase)])
        name, (head, pieces) = display_name(source), peek(read_lines(source, threads=self.threads))
        if self._holds_genes(head):
            from .regions.gene_lists import parse_gene_list

            return self._promoters(parse_gene_list(pieces, name, self._annotation), with_others)
        may_be_peaks = self.genome is not None and not starts_with_sequence(head)
        if is_table_of_sequences(head) and not (may_be_peaks and looks_like_peaks(head)):
            from .read_tables import parse_read_table

            table = parse_read_table(pieces, name, self.mask_lowercase)
            return iter([table.sequences if self.keeps_order else table.ranked()])
        if not may_be_peaks:
            return parse_batches(pieces, name, self.mask_lowercase, batch_bases)
        if cure := mistaken_kind(head):
            raise InputError(f"{name}: {cure}")
        if looks_like_names(head) and not looks_like_peaks(head) and not self.peak_format:
            raise InputError(f"{name}: {GENES_CURE}")
        return self.cutter(pieces, name)

    def cutter(self, pieces: Iterable[Piece], name: str) -> "Cutter":
        from .regions.peaks import parse_peaks
        from .regions.windows import Cutter

        return Cutter(parse_peaks(pieces, name, self.peak_format), self._cutting)

    def _holds_genes(self, head: bytes) -> bool:
        if self.annotation is None or self.peak_format or has_records(head) or mistaken_kind(head):
            return False
        from .regions.gene_lists import lists_genes

        return self.promoter is not None or lists_genes(head, self._annotation)

    def _promoters(self, listed: "GeneList", with_others: bool) -> "Cutter":
        from .regions.promoters import PromoterCutter

        if self._has_window:
            raise UsageError(f"{listed.source} lists genes; give --promoter, not --window")
        return PromoterCutter(listed, self._cutting, self.promoter or PROMOTER, with_others)

    @cached_property
    def _annotation(self) -> "Annotation":
        from .regions.annotation import Annotation

        assert self.annotation is not None
        return Annotation(self.annotation, self.threads)

    @cached_property
    def _cutting(self) -> "Cutting":
        from .regions.windows import Cutting

        assert self.genome is not None
        window = min(self.window, 2 * MAX_BASES)
        annotation = None if self.annotation is None else self._annotation
        return Cutting(self.genome, window, self.mask_lowercase, self.peak_format, annotation)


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


def _checked_promoter(given: object) -> tuple[int, int]:
    """UP may have a minus, as other programs write it. A negative DOWN ends before the gene."""
    numbers: list[object] = list(given) if isinstance(given, tuple | list) else []
    if isinstance(given, str) and re.fullmatch(r" *[-+]?[0-9]{1,9} *, *[-+]?[0-9]{1,9} *", given):
        numbers = list(map(int, given.split(",")))
    if len(numbers) != 2:
        raise refusal("--promoter", "two whole numbers, such as 500,100", given)
    up, down = (check_integer("--promoter", n, -MAX_PROMOTER, MAX_PROMOTER) for n in numbers)
    if abs(up) + down < 1:
        raise UsageError(f"--promoter {up},{down} holds no base; give such as 500,100")
    return abs(up), down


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

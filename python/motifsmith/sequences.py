"""Encoded sequences: the input of every finder."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import pairwise
from os import PathLike
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._base.alphabet import UNKNOWN, decode
from ._base.arrays import Codes, Flags, Floats, Integers, frozen, frozen_copy, is_vector
from ._base.checks import check_choice, check_integer, check_type
from ._base.limits import MAX_ORDER, MAX_RANDOM_SEED, RANDOM_SEED, STRANDS
from ._base.names import Numbered, distinct_names, split_names
from ._base.runtime import Runtime, announce, count_threads
from ._base.text import plural
from .errors import InputError, UsageError
from .genes import GeneDistances, Genes
from .loci import Loci

COMPLEMENT = np.array([3, 2, 1, 0, UNKNOWN], np.uint8)  # of each code
DECODED_AT_ONCE = 1 << 16  # bases


class Places(NamedTuple):
    """Sites as they are reported: on the genome for peaks, and otherwise on their sequences."""

    names: Sequence[str]
    indices: Integers  # into `names`
    starts: Integers  # 0-based
    reverse: Flags


@dataclass(frozen=True, eq=False, repr=False)
class Sequences:
    """DNA or RNA sequences in the order of the input. Make them with `read_sequences`.

    They lie end to end in `bases`, each followed by one unknown base. A "position" is an index
    into `bases`. The arrays are read-only.
    """

    bases: Codes
    starts: Integers  # the position of each sequence, then len(bases)
    raw_names: bytes | bytearray = b""  # each followed by LF; empty if the records have none
    rna: bool = False
    source: str = "sequences"
    notes: tuple[str, ...] = ()  # what was skipped, trimmed or renamed
    loci: Loci | None = None  # for peaks

    def __post_init__(self) -> None:
        if not (is_vector(self.bases, np.uint8) and is_vector(self.starts, np.int64)):
            raise InputError("bases must be a uint8 array and starts int64; use read_sequences")
        if not isinstance(self.raw_names, bytearray):
            check_type("raw_names", self.raw_names, bytes)
        check_type("source", self.source, str)
        check_type("notes", self.notes, tuple)
        if self.loci is not None:
            check_type("loci", self.loci, Loci)
        bases, starts = frozen_copy(self.bases), frozen_copy(self.starts)
        try:
            core = _core.dna.Sequences(bases, starts)
        except ValueError as error:
            raise InputError(f"{error}; use read_sequences") from None
        vars(self).update(bases=bases, starts=starts, rna=bool(self.rna), _view=core)

    def __reduce__(self) -> tuple[Any, ...]:
        return Sequences, tuple(getattr(self, field.name) for field in fields(self))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, index: int) -> str:
        index = range(len(self))[index]
        return decode(self.bases[self.starts[index] : self.starts[index + 1] - 1], self.rna)

    def __iter__(self) -> Iterator[str]:
        first = 0
        while first < len(self):
            begin = self.starts[first]
            last = int(np.searchsorted(self.starts, begin + DECODED_AT_ONCE))
            starts = self.starts[first : last + 1]
            text = decode(self.bases[begin : starts[-1]], self.rna)
            yield from (text[a : b - 1] for a, b in pairwise((starts - begin).tolist()))
            first = last

    def __repr__(self) -> str:
        return f"<{len(self):,} sequences, {self.total_length:,} bases, from {self.source}>"

    @property
    def core(self) -> _core.dna.Sequences:
        """The view that kernels take."""
        return vars(self)["_view"]

    @property
    def lengths(self) -> Integers:
        return np.diff(self.starts) - 1

    @property
    def total_length(self) -> int:
        return len(self.bases) - len(self)

    @cached_property
    def names(self) -> Sequence[str]:
        """A distinct name for each sequence: the first word of its header, if that is free."""
        if not self.raw_names:
            return Numbered(len(self))
        if len(given := split_names(self.raw_names)) != len(self):
            raise InputError("there must be one name for each sequence; use read_sequences")
        if self.loci and "" in given:
            places = self.loci.names(self.lengths)
            given = [name or place for name, place in zip(given, places, strict=True)]
        return distinct_names(given)

    def windows(self, width: int) -> Integers:
        """Count each sequence's windows of `width` that have no unknown base."""
        return _core.dna.count_windows(self.core, check_integer("width", width, 1))

    def gc_content(self) -> Floats:
        """Return the share of G and C among each sequence's known bases."""
        return _core.dna.gc_content(self.core)

    def index_at(self, positions: Integers) -> Integers:
        """Return the index of the sequence that holds each position."""
        return _core.dna.indices_at(self.core, positions).reshape(np.shape(positions))[()]

    def locate(self, packed: Integers, widths: Integers | int) -> Places:
        """Place sites, each given as 2 * position, plus 1 on the reverse strand."""
        return locate(self, packed, widths)[0]

    def gc_control(
        self, *, random_seed: int = RANDOM_SEED, threads: int | None = None
    ) -> "Sequences":
        """For peaks: draw as many windows of like GC content from the rest of their genome."""
        if self.loci is None:
            raise UsageError(f"{self.source}: --gc-control needs peaks and their --genome")
        random_seed = check_integer("--random-seed", random_seed, 0, MAX_RANDOM_SEED)
        announce("drawing a control")
        return self.loci.draw_control(self, self.loci, random_seed, count_threads(threads))

    @property
    def genes(self) -> Genes | None:
        """Those of the annotation that they were read with."""
        return self.loci.genes if self.loci else None

    @property
    def other_promoters(self) -> "Sequences | None":
        """For a list of genes: those of the annotation's other genes, which are its control."""
        return self.loci.promoters.others if self.loci and self.loci.promoters else None

    def subset(self, indices: Integers) -> "Sequences":
        """Return the chosen sequences in the chosen order, without their names."""
        indices = np.asarray(indices)
        is_integral = indices.ndim == 1 and (indices.dtype.kind in "iu" or not len(indices))
        if not is_integral or ((indices < 0) | (indices >= len(self))).any():
            raise UsageError(f"indices must be whole numbers from 0 to {len(self) - 1}")
        indices = indices.astype(np.int64, copy=False)
        starts = np.concatenate([[0], np.cumsum(self.starts[indices + 1] - self.starts[indices])])
        bases = frozen(_core.dna.gather(self.core, indices))
        loci = self.loci and self.loci.subset(indices)
        return replace(self, bases=bases, starts=frozen(starts), raw_names=b"", loci=loci)

    def shuffled(self, runtime: Runtime, order: int, random_seed: int) -> "Sequences":
        """Shuffle each sequence, keeping its count of every word of `order` + 1 letters."""
        check_type("runtime", runtime, Runtime)
        order = check_integer("--order", order, 0, MAX_ORDER)
        random_seed = check_integer("--random-seed", random_seed, 0, 2**64 - 1)
        bases = _core.dna.shuffle(runtime, self.core, order, random_seed)
        return replace(self, bases=frozen(bases))

    def noting(self, note: str) -> "Sequences":
        noted = object.__new__(Sequences)  # `replace` would check every base again
        vars(noted).update(vars(self), notes=(*self.notes, f"{self.source}: {note}"))
        return noted

    def usable_at(self, width: int) -> "Sequences":
        """Note the sequences that hold no window of `width`; fail if none holds one."""
        skipped = int(np.count_nonzero(self.windows(width) == 0))
        if skipped == len(self):
            raise InputError(
                f"{self.source}: no sequence has {width} known bases in a row; "
                "give longer sequences or look for a narrower motif"
            )
        if not skipped:
            return self
        return self.noting(
            f"skipped {plural(skipped, 'sequence')} without {width} known bases in a row"
        )

    def both_strands(self, strand: str | None) -> bool:
        """Interpret the `strand` option: by default DNA has two strands and RNA one."""
        if strand is None:
            return not self.rna
        return check_choice("--strand", strand, STRANDS) == "both"

    def summary(self) -> dict[str, Any]:
        lengths = self.lengths
        return {
            "source": self.source,
            "alphabet": "RNA" if self.rna else "DNA",
            "sequences": len(self),
            "bases": self.total_length,
            "shortest": int(lengths.min()),
            "longest": int(lengths.max()),
            **(self.loci.summary() if self.loci else {}),
        }


SequenceSource = str | PathLike[str] | Sequences | Iterable[str]


def masked(sequences: Sequences, begins: Integers, ends: Integers) -> Sequences:
    """Return the sequences with each range of positions unknown."""
    return replace(sequences, bases=frozen(_core.dna.mask_ranges(sequences.core, begins, ends)))


def cropped(sequences: Sequences, begins: Integers, ends: Integers) -> Sequences:
    """Return one range of positions of each sequence."""
    edges, forward = np.arange(len(begins) + 1), np.zeros(len(begins), bool)
    bases = _core.dna.splice(sequences.bases, begins, ends, edges, forward)
    return replace(
        sequences, bases=frozen(bases), starts=edges + np.append(0, np.cumsum(ends - begins))
    )


def locate(
    sequences: Sequences, packed: Integers, widths: Integers | int
) -> tuple[Places, Integers]:
    """Return sites' places and their ends. A site across a splice junction spans its intron."""
    indices, widths = sequences.index_at(packed >> 1), np.asarray(widths, np.int64)
    starts, reverse = (packed >> 1) - sequences.starts[indices], (packed & 1).astype(bool)
    if sequences.loci is None:
        return Places(sequences.names, indices, starts, reverse), starts + widths
    loci = sequences.loci.subset(indices)
    from_end = sequences.starts[indices + 1] - 1 - (packed >> 1) - widths
    offsets = np.where(loci.reverse, from_end, starts)
    starts, ends = loci.on_contig(offsets), loci.on_contig(offsets + widths - 1) + 1
    return Places(list(loci.contig_lengths), loci.contigs, starts, reverse ^ loci.reverse), ends


def gene_distances(sequences: Sequences, packed: Integers, widths: Integers | int) -> GeneDistances:
    """Return each site's nearest gene, or in a promoter that promoter's. It needs an annotation."""
    loci = sequences.loci
    assert loci is not None and loci.genes is not None
    (_, contigs, starts, _), ends = locate(sequences, packed, widths)
    if loci.promoters is None:
        return loci.genes.nearest(contigs, starts, ends)
    owners = loci.promoters.genes[sequences.index_at(packed >> 1)]
    return loci.genes.distances(owners, starts, ends)


def strand_for(rna_motifs: bool, strand: str | None) -> str | None:
    """A motif of RNA lies on one strand, even in sequences that are written with T."""
    return "forward" if strand is None and rna_motifs else strand

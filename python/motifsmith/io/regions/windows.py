"""The sequences around peaks."""

from collections.abc import Iterator, Sequence
from os import fspath
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.alphabet import UNKNOWN
from ..._base.arrays import Codes, Integers, frozen
from ..._base.checks import FilePath
from ..._base.limits import MAX_BASES
from ..._base.runtime import announce, report_progress
from ..._base.text import plural, some
from ...errors import InputError
from ...genes import Genes
from ...loci import Blocks, Loci
from ...sequences import Sequences
from ..genome import Contig, read_contigs
from ..streams import display_name
from .aliases import Aliases
from .annotation import Annotation, GenePlacer
from .control import Pool, draw_control
from .peaks import Exons, Peaks

WORTH_AN_INDEX = 500_000_000  # bases
SURELY_FITS = 100_000  # no clipping is hoped for in a window of up to so many bases


class Cutting(NamedTuple):
    """How peaks become sequences."""

    genome: FilePath
    window: int  # bases around each centre; 0 for whole peaks
    mask_lowercase: bool
    peak_format: str | None
    annotation: Annotation | None = None


def cut_windows(
    inputs: "Sequence[Sequences | Cutter]", threads: int, control_seed: int | None = None
) -> list[Sequences]:
    """Turn each cutter into its sequences. With a seed, add a control for the first."""
    cutters = [item for item in inputs if isinstance(item, Cutter)]
    pools = [] if control_seed is None else [Pool(cutters[0].planned_lengths, control_seed)]
    cutting = cutters[0].cutting
    placers = [GenePlacer(cutting.annotation)] if cutting.annotation else []
    lengths, is_indexed = _pass_genome(cutting, [*cutters, *pools, *placers], threads)
    genes = placers[0].genes(display_name(cutting.genome), lengths) if placers else None
    cut = [item.sequences(lengths, genes) if isinstance(item, Cutter) else item for item in inputs]
    for note in placers[0].notes if placers else ():
        cut[0] = cut[0].noting(note)
    if not is_indexed and sum(lengths.values()) >= WORTH_AN_INDEX:
        cut[0] = cut[0].noting(
            "read the whole genome; with 2bit, or plain or bgzip FASTA that samtools faidx has "
            "indexed, only the windows are read"
        )
    if control_seed is not None and cut[0].loci:
        announce("drawing a control")
        cut.append(draw_control(cut[0], cut[0].loci, control_seed, threads, *pools))
    return cut


def _pass_genome(
    cutting: Cutting, visitors: "list[Cutter | Pool | GenePlacer]", threads: int
) -> tuple[dict[str, int], bool]:
    """Show each contig to all who need bases. Return their lengths, and whether it had an index."""
    lengths: dict[str, int] = {}
    announce(f"reading {display_name(cutting.genome)}")
    done, is_indexed = 0, True
    for contig in read_contigs(cutting.genome, cutting.mask_lowercase, threads):
        if contig.genome_length:
            report_progress((done := done + contig.length) / contig.genome_length)
        is_indexed = contig.is_indexed
        if contig.name not in lengths:
            for visitor in visitors:
                visitor.visit(len(lengths), contig)
            lengths[contig.name] = contig.length
    return lengths, is_indexed


class _Cut(NamedTuple):
    """The pieces that lie on one contig, clipped to it."""

    contig: int  # its number in the genome
    pieces: Integers
    starts: Integers
    sizes: Integers
    bases: Codes
    begins: Integers  # in `bases`


class Cutter:
    """Cuts the windows of one set of peaks. A window is one piece, or a piece for each exon."""

    def __init__(self, peaks: Peaks, cutting: Cutting, aliases: Aliases | None = None) -> None:
        self.peaks, self.cutting = peaks, cutting
        self.kept = np.empty(0, np.int64)  # the rows that became sequences
        self._rows, self._starts, self._ends = _pieces(peaks, cutting.window)
        self._check_size(np.minimum(self._ends - self._starts, SURELY_FITS).sum())
        contigs = peaks.contigs[self._rows]
        self._by_contig = np.argsort(contigs, kind="stable")
        self._firsts = contigs[self._by_contig].searchsorted(np.arange(len(peaks.contig_names) + 1))
        self._aliases = aliases or Aliases(peaks.contig_names)
        self._cuts: dict[tuple[int, str], _Cut] = {}
        self._sizes: dict[int, int] = {}
        self._size = 0

    @property
    def planned_lengths(self) -> Integers:
        return np.bincount(self._rows, self._ends - self._starts).astype(np.int64)

    def visit(self, number: int, contig: Contig) -> None:
        """Cut for every name that might mean this contig. Which does is known only at the end."""
        for name in self._aliases.candidates(contig.name, contig.description):
            pieces = self._by_contig[self._firsts[name] : self._firsts[name + 1]]
            rows = self._rows[pieces]
            starts, ends = self._starts[pieces].clip(0), self._ends[pieces].clip(0, contig.length)
            kept = (starts < ends) & (self.peaks.starts[rows] < contig.length)
            kept &= self.peaks.ends[rows] >= 0
            starts, ends = starts[kept], ends[kept]
            if name not in self._sizes:
                self._sizes[name] = int((ends - starts).sum())
                self._size += self._sizes[name]
                self._check_size(self._size)
            self._cuts[name, contig.name] = _Cut(
                number, pieces[kept], starts, ends - starts, *contig.cut(starts, ends)
            )

    def sequences(self, lengths: dict[str, int], genes: Genes | None) -> Sequences:
        """Return the windows, strongest first, once the genome has passed."""
        peaks, genome = self.peaks, display_name(self.cutting.genome)
        if not (meant := self._aliases.resolve()):
            raise InputError(
                f"{peaks.source}: none of its contigs ({some(peaks.contig_names)}) is in {genome} "
                f"({some(lengths)}); give the genome that the peaks were called on"
            )
        contigs, starts, sizes, begins = np.zeros((4, len(self._rows)), np.int64)
        cuts, size = [self._cuts.pop(pair) for pair in meant.items()], 0
        for cut in cuts:
            contigs[cut.pieces], starts[cut.pieces] = cut.contig, cut.starts
            sizes[cut.pieces], begins[cut.pieces] = cut.sizes, size + cut.begins
            size += len(cut.bases)
        if not size:
            raise InputError(
                f"{peaks.source}: every {peaks.noun} is empty or beyond its contig's end in "
                f"{genome}; give the genome that they were placed on"
            )
        source = np.concatenate([cut.bases for cut in cuts])
        del cuts
        rows, contigs, starts, begins, sizes = (
            column[sizes > 0] for column in (self._rows, contigs, starts, begins, sizes)
        )
        firsts = np.flatnonzero(np.diff(rows, prepend=-1, append=-1))
        self.kept = kept = rows[firsts[:-1]]
        bases = _core.dna.splice(source, begins, begins + sizes, firsts, peaks.reverse[kept])
        places = np.append(0, sizes.cumsum())
        blocks = Blocks(places[firsts[:-1]], places, starts) if len(rows) > len(kept) else None
        loci = Loci(
            fspath(self.cutting.genome),
            lengths,
            self.cutting.mask_lowercase,
            self.cutting.window,
            contigs[firsts[:-1]],
            starts[firsts[:-1]],
            peaks.reverse[kept],
            draw_control,
            blocks,
            self.cutting.peak_format,
            genes,
        )
        positions = places[firsts] + np.arange(len(firsts))
        sequences = Sequences(
            frozen(bases), frozen(positions), _names(peaks, kept), source=peaks.source, loci=loci
        )
        for note in self._notes(meant, kept, sequences):
            sequences = sequences.noting(note)
        return sequences

    def _check_size(self, bases: int) -> None:
        if bases > MAX_BASES:
            noun = self.peaks.noun
            raise InputError(
                f"{self.peaks.source}: more than {MAX_BASES:,} bases; "
                f"lower {'--window' if noun == 'peak' else '--promoter'}, or give fewer {noun}s"
            )

    def _notes(self, meant: dict[int, str], kept: Integers, sequences: Sequences) -> Iterator[str]:
        peaks, names, width = self.peaks, self.peaks.contig_names, self.cutting.window
        yield peaks.reading
        if renamed := [
            f"{names[i]} as {contig}" for i, contig in meant.items() if names[i] != contig
        ]:
            yield f"read {plural(len(renamed), 'contig name')} as the genome's ({some(renamed)})"
        counts = np.bincount(peaks.contigs)
        lacking = [index for index in np.flatnonzero(counts).tolist() if index not in meant]
        if strays := int(counts[lacking].sum()):
            yield (
                f"skipped {plural(strays, peaks.noun)} on contigs that the genome lacks "
                f"({some(names[index] for index in lacking)})"
            )
        if outside := len(peaks) - strays - len(kept):
            yield f"skipped {plural(outside, peaks.noun)} with no base inside the contig"
        if clipped := int(np.count_nonzero(sequences.lengths < self.planned_lengths[kept])):
            yield f"clipped {plural(clipped, 'window')} at the end of a contig"
        is_wide = (peaks.centres < 0) & (peaks.lengths > width) & (width > 0)
        if wide := int(np.count_nonzero(is_wide[kept])):
            yield (
                f"took the middle {width:,} bases of {plural(wide, 'peak')} with no summit; "
                "--window 0 keeps whole peaks"
            )
        if (loci := sequences.loci) and loci.genes:
            has_genes = np.bincount(loci.genes.contigs + 1, minlength=len(loci.contig_lengths) + 1)
            if bare := int(np.count_nonzero(has_genes[loci.contigs + 1] == 0)):
                yield f"{loci.genes.source} has no gene on the contig of {plural(bare, 'peak')}"
        if unknown := int(np.count_nonzero(sequences.bases == UNKNOWN)) - len(sequences):
            yield f"left out the windows over {plural(unknown, 'unknown base')}"


def _pieces(peaks: Peaks, width: int) -> tuple[Integers, Integers, Integers]:
    """Return each piece's row, start and end, by rank and then from left to right."""
    starts, ends = peaks.starts, peaks.ends
    if width:
        centres = np.where(peaks.centres < 0, (starts + ends) // 2, peaks.centres)
        starts = centres - np.where(peaks.reverse, (width - 1) // 2, width // 2)
        ends = starts + width
    if peaks.exons is None:
        return peaks.order, starts[peaks.order], ends[peaks.order]
    rows = np.repeat(np.arange(len(peaks)), peaks.exons.counts)
    is_spliced = (peaks.exons.counts > 1)[rows]
    lefts, rights = _middle_of_exons(peaks.exons, rows, peaks.lengths, width)
    starts, ends = (
        np.where(is_spliced, lefts, starts[rows]),
        np.where(is_spliced, rights, ends[rows]),
    )
    order = np.argsort(np.argsort(peaks.order)[rows], kind="stable")
    return rows[order], starts[order], ends[order]


def _middle_of_exons(
    exons: Exons, rows: Integers, lengths: Integers, width: int
) -> tuple[Integers, Integers]:
    """Return the part of each exon that is among the middle `width` bases of its peak."""
    if not width:
        return exons.starts, exons.ends
    sizes = exons.ends - exons.starts
    before = sizes.cumsum() - sizes - (lengths.cumsum() - lengths)[rows]
    first = ((lengths - width) // 2)[rows] - before
    return exons.starts + first.clip(0, sizes), exons.starts + (first + width).clip(0, sizes)


def _names(peaks: Peaks, kept: Integers) -> bytes:
    if len(kept) == len(peaks):
        return peaks.names
    is_kept = np.zeros(len(peaks), bool)
    is_kept[kept] = True
    letters = np.frombuffer(peaks.names, np.uint8)
    sizes = np.diff(np.flatnonzero(letters == ord("\n")), prepend=-1)
    return letters[np.repeat(is_kept[peaks.order], sizes)].tobytes()

"""The sequences around peaks."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from os import fspath
from typing import NamedTuple

import numpy as np

from ..._base.alphabet import UNKNOWN
from ..._base.arrays import Codes, frozen
from ..._base.checks import FilePath
from ..._base.limits import MAX_BASES
from ..._base.text import plural
from ...errors import InputError
from ...sequences import COMPLEMENT, Loci, Sequences
from ..streams import Piece, display_name, join_text
from .control import draw_control
from .genome import Contig, read_contigs
from .peaks import Peak, parse_peaks


class _Window(NamedTuple):
    contig: int  # its number in the genome
    start: int
    bases: Codes  # on the forward strand
    clipped: bool


def read_peaks(
    pieces: Iterable[Piece],
    source: str,
    genome: FilePath,
    width: int,
    mask_lowercase: bool,
    threads: int,
) -> Sequences:
    """Return `width` bases around each summit, or for a width of 0 each whole peak."""
    peaks = parse_peaks(join_text(pieces, source), source)
    ranks_on: dict[str, list[int]] = defaultdict(list)
    for rank, peak in enumerate(peaks):
        ranks_on[peak.contig].append(rank)
    spellings: dict[str, list[str]] = defaultdict(list)
    for name in ranks_on:
        spellings[_alias_key(name)].append(name)

    # The genome passes by once, so cut from every contig that might be meant, and choose later.
    lengths: dict[str, int] = {}
    offers: dict[str, dict[str, list[_Window | None]]] = defaultdict(dict)
    size = 0
    for contig in read_contigs(genome, mask_lowercase, threads):
        if contig.name in lengths:
            continue
        for name in spellings.get(_alias_key(contig.name), ()):
            spans = (width or peaks[rank].end - peaks[rank].start for rank in ranks_on[name])
            if (size := size + sum(min(span, contig.length) for span in spans)) > MAX_BASES:
                raise InputError(
                    f"{source}: more than {MAX_BASES:,} bases; lower --window, or give fewer peaks"
                )
            cuts = [_cut(peaks[rank], width, contig, len(lengths)) for rank in ranks_on[name]]
            offers[name][contig.name] = cuts
        lengths[contig.name] = contig.length
    meant = {
        name: name if name in offered else next(iter(offered))
        for name, offered in offers.items()
        if name in offered or len(offered) == 1
    }
    if not meant:
        raise InputError(
            f"{source}: none of its contigs ({_some(ranks_on)}) is in {display_name(genome)} "
            f"({_some(lengths)}); give the genome that the peaks were called on"
        )
    found = {
        rank: window
        for name, contig_name in meant.items()
        for rank, window in zip(ranks_on[name], offers[name][contig_name], strict=True)
        if window is not None
    }
    if not found:
        raise InputError(
            f"{source}: every peak is empty or beyond its contig's end in {display_name(genome)}; "
            "give the genome that the peaks were called on"
        )
    kept = [(peaks[rank], found[rank]) for rank in sorted(found)]
    sequences = _assemble(kept, source, fspath(genome), lengths, mask_lowercase, width)
    for note in _notes(peaks, kept, meant, width, sequences):
        sequences = sequences.noting(note)
    return sequences


def _alias_key(name: str) -> str:
    key = re.sub("^chr(omosome)?_?", "", name.lower())
    return "m" if key in ("mt", "mito") else key


def _cut(peak: Peak, width: int, contig: Contig, number: int) -> _Window | None:
    start, end = peak.start, peak.end
    if width:
        summit = (start + end) // 2 if peak.summit is None else peak.summit
        if start >= contig.length or end < 0:
            return None
        start = summit - ((width - 1) // 2 if peak.reverse else width // 2)
        end = start + width
    low, high = max(start, 0), min(end, contig.length)
    if low >= high:
        return None
    return _Window(number, low, contig.read(low, high), high - low < end - start)


def _assemble(
    kept: list[tuple[Peak, _Window]],
    source: str,
    genome: str,
    lengths: dict[str, int],
    mask_lowercase: bool,
    width: int,
) -> Sequences:
    starts = np.cumsum([0, *(len(window.bases) + 1 for _, window in kept)])
    bases = np.full(starts[-1], UNKNOWN, np.uint8)
    contigs, names = list(lengths), []
    for (peak, window), position in zip(kept, starts.tolist(), strict=False):
        size = len(window.bases)
        stranded = COMPLEMENT[window.bases[::-1]] if peak.reverse else window.bases
        bases[position : position + size] = stranded
        place = f"{contigs[window.contig]}:{window.start + 1}-{window.start + size}"
        names.append(f"{peak.name or place}\n")
    loci = Loci(
        genome,
        lengths,
        mask_lowercase,
        width,
        np.array([window.contig for _, window in kept], np.int64),
        np.array([window.start for _, window in kept], np.int64),
        np.array([peak.reverse for peak, _ in kept], bool),
        draw_control,
    )
    return Sequences(frozen(bases), starts, "".join(names).encode(), source=source, loci=loci)


def _notes(
    peaks: list[Peak],
    kept: list[tuple[Peak, _Window]],
    meant: dict[str, str],
    width: int,
    sequences: Sequences,
) -> Iterator[str]:
    if renamed := [f"{name} as {contig}" for name, contig in meant.items() if name != contig]:
        yield f"read {plural(len(renamed), 'contig name')} as the genome's ({_some(renamed)})"
    if strays := [peak.contig for peak in peaks if peak.contig not in meant]:
        yield (
            f"skipped {plural(len(strays), 'peak')} on contigs that the genome lacks "
            f"({_some(dict.fromkeys(strays))})"
        )
    if outside := len(peaks) - len(strays) - len(kept):
        yield f"skipped {plural(outside, 'peak')} with no base inside the contig"
    if clipped := sum(window.clipped for _, window in kept):
        yield f"clipped {plural(clipped, 'window')} at the end of a contig"
    if wide := sum(peak.summit is None and 0 < width < peak.end - peak.start for peak, _ in kept):
        yield (
            f"took the middle {width:,} bases of {plural(wide, 'peak')} with no summit; "
            "--window 0 keeps whole peaks"
        )
    if unknown := int(np.count_nonzero(sequences.bases == UNKNOWN)) - len(sequences):
        yield f"left out the windows over {plural(unknown, 'unknown base')}"


def _some(names: Iterable[str]) -> str:
    listed = [name[:60] for name in names]
    return ", ".join(listed[:3]) + (", ..." if len(listed) > 3 else "")

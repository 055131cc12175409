"""Peaks and other regions, from any table of them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Flags, Integers
from ..._base.text import decode_text
from ...errors import InputError
from ..streams import Piece
from ..table import Table, is_numeral, is_whole, read_table_text
from . import by_fields, by_headings
from .by_fields import Fields
from .layout import REGION, UNSTRANDED, Ambiguous, Layout, Rank

# Each --peak-format's layout, and the fields that it needs.
FORMATS = {
    "bed": (by_fields.bed, 3),
    "narrowPeak": (by_fields.narrow_peak, 10),
    "broadPeak": (by_fields.broad_peak, 9),
    "gappedPeak": (by_fields.gapped_peak, 12),
    "bed12": (by_fields.bed12, 12),
    "seacr": (by_fields.seacr, 6),
    "macs": (by_fields.macs, 8),
    "homer": (by_fields.homer, 4),
    "gff": (by_fields.gff, 5),
    "regions": (by_fields.regions, 1),
}
_GFF_NAME = re.compile(rb'(?m)^(?:.*?\b(?:ID|Name|gene_id|peak_id)[= ]"*([^;"\n]*))?.*$')


class Exons(NamedTuple):
    """The blocks of every peak, peak after peak and from left to right."""

    counts: Integers  # for each peak
    starts: Integers  # on the contig
    ends: Integers


@dataclass(frozen=True)
class Peaks:
    """An entry for each row of the file."""

    source: str
    contig_names: list[str]
    contigs: Integers  # indices into the names
    starts: Integers  # 0-based
    ends: Integers  # exclusive
    centres: Integers  # 0-based, on the contig; -1 for the middle
    reverse: Flags
    names: bytes  # in the order of rank, each followed by LF; empty for a peak that has none
    order: Integers  # the rows, strongest first; those of equal signal keep their order
    exons: Exons | None
    reading: str  # what was decided about the file
    noun: str = "peak"  # what messages call each

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def lengths(self) -> Integers:
        """Without introns."""
        if self.exons is None:
            return self.ends - self.starts
        counts, starts, ends = self.exons
        return np.add.reduceat(ends - starts, counts.cumsum() - counts)


def parse_peaks(pieces: Iterable[Piece], source: str, format: str | None = None) -> Peaks:
    text = read_table_text(pieces, source)
    if (sequences := text.find(b"\n##FASTA\n")) >= 0:  # GFF may end in them
        text = text[:sequences]
    table = Table(text, source, _is_row)
    if _mixes_tabs_and_spaces(table):
        table = Table(text, source, _is_row, " ")
    layout = _layout(table, format)
    places, (contig, start, end) = table, (layout.contig, layout.start, layout.end)
    if start is None or end is None:
        places, (contig, start, end) = _region_parts(table, contig), range(3)
    contig_names, contigs = places.labels(contig)
    starts = _whole_numbers(places, start, "start") - layout.first_base
    ends = _whole_numbers(places, end, "end")
    if len(wrong := np.flatnonzero(ends < starts)):
        raise table.line(wrong[0]).error(
            f"the end, {ends[wrong[0]]}, is before the start; swap or correct them"
        )
    strand, signs, indices = layout.strand, [""], np.zeros(len(table), np.int64)
    if strand is not None:
        signs, indices = table.labels(strand)
    elif places is not table:
        strand, (signs, indices) = layout.contig, places.labels(3)
    reverse = np.array([sign.lower() in layout.minus for sign in signs])[indices]
    is_stranded = not UNSTRANDED.issuperset(map(str.lower, signs))
    rank, order = _ranked(table, layout)
    return Peaks(
        source,
        contig_names,
        contigs,
        starts,
        ends,
        _centres(table, layout, starts, ends),
        reverse,
        _names(table, layout, order),
        order,
        _exons(table, layout, starts, ends),
        layout.describe(rank, strand if is_stranded else None),
    )


def _is_row(cells: list[str], usual_width: int) -> bool:
    """Tell a peak, even a faulty one, from headings and from a title."""
    numbered = [cell.removeprefix("V") for cell in cells[cells[0] == "" :]]
    if by_headings.names_coordinates(cells) or numbered[:4] in (list("012"), list("0123")):
        return False
    numbers = "".join("-1"[is_numeral(cell)] for cell in cells[1:])
    if (len(cells) > 2 and re.match(r"chr(\d|[IVXYM]+$)", cells[0])) or "11" in numbers:
        return True
    is_usual = abs(len(cells) - usual_width) <= (usual_width > 3)
    return is_usual and ("1" in numbers[:3] or any(map(REGION.fullmatch, cells)))


def _mixes_tabs_and_spaces(table: Table) -> bool:
    """Whether a row has its coordinates only when spaces separate its fields too."""
    if table.separator == " " or b" " not in table.text:
        return False
    start, end, fourth, fifth = (~np.isnan(table.numbers(column)) for column in range(1, 5))
    for row in np.flatnonzero(~(end & (start | fourth)) & ~(fourth & fifth))[:100].tolist():
        words = " ".join(table.row(row)[:3]).split()
        if len(words) > 2 and words[1].isdecimal() and words[2].isdecimal():
            return True
    return False


def _layout(table: Table, format: str | None) -> Layout:
    layout = None
    if len(table) and format in FORMATS:
        layout = _declared(table, format)
    elif len(table):
        try:
            layout = by_headings.recognise(table) or by_fields.recognise(_fields(table))
        except Ambiguous as error:
            if re.search(rb"(?m)\Atrack .*type=narrowPeak", table.text[:200]) or re.search(
                r"\.narrowPeak(\.\w{2,4})?$", table.source
            ):
                return by_fields.narrow_peak(_fields(table))
            raise InputError(
                f"{table.source}: two readings fit, {' and '.join(error.args)}; "
                "choose one with --peak-format"
            ) from None
    if layout is None:
        raise InputError(
            f"{table.source}: no peaks; give a contig, a start and an end on each line, as in BED"
        )
    return (
        replace(layout, first_base=int(format[0])) if format in ("0-based", "1-based") else layout
    )


def _fields(table: Table) -> Fields:
    first = next((c for c in range(table.width) if any(table.sample(c))), 0)
    return Fields(table, list(range(first, max(table.width, first + 3))))


def _declared(table: Table, format: str) -> Layout | None:
    layout_of, least = FORMATS[format]
    fields = _fields(table)
    if format not in ("homer", "gff", "regions") and not fields.is_span(1) and fields.is_span(2):
        fields = fields.without(0, 1)  # row names
    if (count := min(len(fields), table.width)) < least:
        raise table.line(0).error(
            f"{count} fields, but {format} has {least}; correct or leave out --peak-format"
        )
    return layout_of(fields)


def _region_parts(table: Table, column: int) -> Table:
    """Split cells such as chr1:251-550 into a contig, a start, an end and a strand."""

    def split(match: re.Match[str]) -> str:
        contig, start, end = match.group(1, 2, 3) if match[1] else match.group(4, 5, 6)
        return f"{contig}\t{start}\t{end or start}\t{match[7] or ''}".replace(",", "")

    text, count = REGION.subn(split, decode_text(table.joined(column)))
    parts = Table(text.encode(), table.source, separator="\t")
    if count < len(table) or len(parts) < len(table):
        rows = (r for r in range(len(table)) if not REGION.fullmatch(table.cell(r, column)))
        row = next(rows, 0)
        raise table.line(row).error(
            f"field {column + 1} is {table.cell(row, column)[:30]!r}, not a region as "
            "chr1:251-550; correct or remove the line"
        )
    return parts


def _whole_numbers(table: Table, column: int, what: str) -> Integers:
    values = table.numbers(column)
    if len(wrong := np.flatnonzero(~is_whole(values))):
        cell = table.cell(wrong[0], column)
        found = f"{cell[:30]!r}, not a whole number" if cell else "missing"
        raise table.line(wrong[0]).error(
            f"field {column + 1} ({what}) is {found}; correct or remove the line"
        )
    return values.astype(np.int64)


def _centres(table: Table, layout: Layout, starts: Integers, ends: Integers) -> Integers:
    if layout.centre is None:
        return np.full(len(table), -1)
    kind, column = layout.centre
    if kind in ("region", "thick"):
        parts, first = (_region_parts(table, column), 1) if kind == "region" else (table, column)
        lows, highs = (_whole_numbers(parts, first + i, "centre") for i in (0, 1))
        centres, is_given = (lows + highs) // 2, lows < highs
    else:
        is_given = ~np.isnan(table.values(column))
        np.copyto(table.numbers(column), -1, where=~is_given)
        given = _whole_numbers(table, column, "summit")
        centres = starts + given if kind == "offset" else given - layout.first_base
        is_given = given != -1
    if len(wrong := np.flatnonzero(is_given & ((centres < starts) | (centres > ends)))):
        raise table.line(wrong[0]).error(
            f"field {column + 1} (summit) is {table.cell(wrong[0], column)[:30]}, outside the "
            "peak; correct it, or give --peak-format bed for the middle"
        )
    return np.where(is_given, centres, -1)


def _ranked(table: Table, layout: Layout) -> tuple[Rank | None, Integers]:
    for rank in layout.ranks:
        if table.is_numeric(rank.column):
            values = table.values(rank.column)
            keys = np.where(np.isnan(values), np.inf, values if rank.ascending else -values)
            if keys.min() < keys.max():
                return rank, np.argsort(keys, kind="stable")
    return None, np.arange(len(table))


def _names(table: Table, layout: Layout, order: Integers) -> bytes:
    """Return the names in the order of rank, each as one word."""
    if layout.name is None:
        return b"\n" * len(table)
    names = table.joined(layout.name, order)
    if layout.format == "GFF":
        names = _GFF_NAME.sub(rb"\1", names)
    if b" " in names or b"\t" in names:
        names = re.sub(rb"[ \t]+", b"_", names)
    # Twice, since each replacement uses up the line end that the next one starts with.
    return (b"\n" + names).replace(b"\n.\n", b"\n\n").replace(b"\n.\n", b"\n\n")[1:]


def _exons(table: Table, layout: Layout, starts: Integers, ends: Integers) -> Exons | None:
    if layout.blocks is None:
        return None
    sizes, offsets = table.lists(layout.blocks), table.lists(layout.blocks + 1)
    if sizes is None or offsets is None:
        lacking = (
            r for r in range(len(table)) if not re.match(r"\d", table.cell(r, layout.blocks + 1))
        )
        raise _faulty_blocks(table, next(lacking, 0))
    counts = sizes[0]
    if len(wrong := np.flatnonzero(counts != offsets[0])):
        raise _faulty_blocks(table, wrong[0])
    rows = np.repeat(np.arange(len(table)), counts)
    lefts = starts[rows] + offsets[1]
    rights = lefts + sizes[1]
    is_first = np.diff(rows, prepend=-1) > 0
    is_last = np.append(is_first[1:], True)
    is_placed = np.where(is_first, lefts == starts[rows], lefts >= np.roll(rights, 1))
    is_placed &= (rights == ends[rows]) | ~is_last
    if len(
        wrong := np.flatnonzero(
            ~(is_placed & is_whole(lefts) & is_whole(rights) & (lefts <= rights))
        )
    ):
        raise _faulty_blocks(table, rows[wrong[0]])
    return (
        Exons(counts, lefts.astype(np.int64), rights.astype(np.int64)) if counts.max() > 1 else None
    )


def _faulty_blocks(table: Table, row: int) -> InputError:
    return table.line(row).error(
        "the blocks do not run in order from the start to the end; "
        "correct them, or give --peak-format bed for the whole span"
    )

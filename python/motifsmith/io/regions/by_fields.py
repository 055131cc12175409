"""Recognising a table of regions by the layout that its rows fit."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..._base.arrays import Flags, Floats, median
from ..table import Table, is_whole
from .layout import MINUS, PLUS, REGION, UNSTRANDED, Ambiguous, Centre, Layout, Rank

SIGNS = {cell for cell in PLUS | MINUS if not cell[-1].isalnum()}
FEWEST_TO_JUDGE = 10  # rows, for a test that goes by a column's spread
ALIKE = 4  # read counts of different samples are within this factor of one another
CENTRAL, AT_START = 0.25, 0.1  # the median summit's share of the way through its peak


class Fields:
    """Some of a table's columns, in the order of a BED file's fields. Indices count from 0."""

    def __init__(self, table: Table, columns: list[int], first_base: int = 0) -> None:
        self.table, self.columns, self.first_base = table, columns, first_base

    def __len__(self) -> int:
        return len(self.columns)

    def __getitem__(self, field: int) -> Floats:
        return self.table.numbers(self.columns[field])

    def column(self, field: int) -> int | None:
        return self.columns[field] if field < len(self) else None

    def without(self, first: int, last: int | None = None) -> "Fields":
        rest = self.columns[last:] if last else []
        return Fields(self.table, self.columns[:first] + rest, self.first_base)

    @property
    def lengths(self) -> Floats:
        return self[2] - self[1] + self.first_base

    def are_numeric(self, *fields: int) -> bool:
        return all(f < len(self) and self.table.is_numeric(self.columns[f]) for f in fields)

    def are_counts(self, *fields: int) -> bool:
        return all((is_whole(self[f]) & (self[f] >= 0)).all() for f in fields)

    def is_span(self, field: int) -> bool:
        """Whether this field and the next are a start and an end."""
        return self.are_numeric(field, field + 1) and _most(self[field] <= self[field + 1])

    def cells(self, field: int) -> list[str]:
        return self.table.sample(self.columns[field]) if field < len(self) else []

    def mostly(self, field: int, test: Callable[[str], object]) -> bool:
        return field < len(self) and self.table.mostly(self.columns[field], test)

    def is_strand(self, field: int) -> bool:
        """Whether the field has the signs of strands, or marks every row as having none."""
        cells = set(self.cells(field))
        is_signed = cells >= {"-1", "1"} and cells <= {"-1", "1", "0"} and field == 5
        return is_signed or self.mostly(field, lambda c: c in SIGNS or c.lower() in UNSTRANDED)

    def is_stranded(self, field: int) -> bool:
        return self.is_strand(field) and not UNSTRANDED.issuperset(
            map(str.lower, self.cells(field))
        )

    def ranks(self, *fields: int) -> tuple[Rank, ...]:
        return tuple(Rank(self.columns[field]) for field in fields if field < len(self))

    def layout(self, format: str, **roles: object) -> Layout:
        """Return BED's layout, but for the roles that are given."""
        plain = Layout(format, self.first_base, *self.columns[:3])  # type: ignore[arg-type]
        strand = self.column(5) if self.is_strand(5) else None
        usual = {"name": self.column(3), "strand": strand, "ranks": self.ranks(4)}
        return replace(plain, **usual | roles)  # type: ignore[arg-type]


def recognise(fields: Fields) -> Layout | None:
    """Return the layout of a table with no headings, or None if it has no coordinates."""
    if len(fields) >= 7 and fields.is_span(3) and fields.is_strand(6) and not fields.are_numeric(2):
        return gff(fields)
    if _starts_with_names(fields):
        has_row_numbers = (
            fields.are_numeric(0) and len(fields) > 4 and not _has_homer_strand(fields)
        )
        return recognise(fields.without(0, 1)) if has_row_numbers else homer(fields)
    is_spelled = fields.mostly(0, REGION.fullmatch) and not _is_located(fields)
    has_coordinate = fields.are_numeric(1) or fields.are_numeric(2)
    return bed_like(fields) if has_coordinate and not is_spelled else regions(fields)


def _is_located(fields: Fields) -> bool:
    """Whether a start and an end follow the first field, which then is a contig of any name."""
    is_span = fields.is_span(1) and fields.are_counts(1, 2) and (fields[1] <= fields[2]).all()
    return bool(is_span)


def _starts_with_names(fields: Fields) -> bool:
    if not fields.are_numeric(2, 3):
        return False
    if not fields.are_numeric(1):
        return True
    if not fields.is_span(2) or (fields.is_strand(5) and len(fields) > 5):
        return False
    # With numbered contigs, both of the first fields may be numbers. The contigs repeat.
    firsts, seconds = (len(set(fields.cells(field))) for field in (0, 1))
    return firsts > seconds or (firsts == len(fields.cells(0)) and _has_homer_strand(fields))


def _has_homer_strand(fields: Fields) -> bool:
    return fields.mostly(4, lambda cell: cell in SIGNS or cell in ("0", "1", "."))


def bed_like(fields: Fields) -> Layout:
    """Recognise what follows a contig, a start and an end."""
    if fields.are_numeric(1, 2, 3) and (fields[3] == fields[2] - fields[1] + 1).all():
        if len(fields) >= 8 and fields.are_numeric(4):
            return macs(fields)
        if fields.is_strand(4):
            return _with_loose_strand(Fields(fields.table, fields.columns, 1), "GRanges", width=3)
    own = _own_fields(fields)
    layout = _format_of(own)
    if len(own) < len(fields):
        return replace(layout, format=f"{layout.format} up to field {own.columns[-1] + 1}")
    return layout


def _own_fields(fields: Fields) -> Fields:
    """Leave out what bedtools adds: a second region, or the four fields of `coverage`."""
    contigs = fields.cells(0)
    for field in range(3, len(fields) - 2):
        others = fields.cells(field)
        is_repeated = [other in (own, ".") for own, other in zip(contigs, others, strict=True)]
        if _most(np.array(is_repeated)) and set(others) != {"."}:
            # With numbered contigs, a small count may equal the contig by chance.
            is_sure = (all(is_repeated) and len(set(contigs)) > 1) or not fields.are_numeric(0)
            if is_sure and fields.is_span(field + 1):
                return fields.without(field)
    last = len(fields) - 1
    if last >= 6 and fields.are_numeric(1, 2, last - 2, last - 1, last):
        covered, length, share = fields[last - 2], fields[last - 1], fields[last]
        is_share = (
            (length > 0) & (length <= fields.lengths + 2) & (abs(covered - share * length) < 0.1)
        )
        if is_share.all() and covered.any():
            return fields.without(last - 3)
    return fields


def _format_of(fields: Fields) -> Layout:
    if fields.are_numeric(3, 4) and fields.mostly(5, REGION.fullmatch):
        return seacr(fields)
    if _has_blocks(fields):
        return gapped_peak(fields) if _is_gapped(fields) else bed12(fields)
    if len(fields) < 9 or not fields.are_numeric(1, 2, 6) or _has_thick_part(fields):
        return bed(fields)
    if fields.are_numeric(5) and not fields.is_strand(5) and fields[5].any():
        return bed(fields)
    if not fields.are_numeric(9) or not _most(is_whole(fields[9])):
        return broad_peak(fields)
    return _by_tenth_field(fields)


def _by_tenth_field(fields: Fields) -> Layout:
    """A whole number there is narrowPeak's summit, or a count that some tool has added."""
    tenth, lengths = fields[9], fields.lengths
    is_given = (tenth >= 0) & (lengths > 1 / AT_START)
    is_judged = np.count_nonzero(is_given) >= FEWEST_TO_JUDGE
    depth = float(median(tenth[is_given] / lengths[is_given])) if is_judged else 0.5
    if _most((tenth > lengths) & (fields[1] <= tenth) & (tenth <= fields[2])):
        return replace(narrow_peak(fields), centre=Centre("position", fields.columns[9]))
    may_be_counts = fields.are_counts(6, 7, 8, 9) and all(np.ptp(fields[f]) for f in range(6, 10))
    if not may_be_counts:
        is_count = depth < AT_START and fields.are_counts(9)
        return broad_peak(fields) if is_count else narrow_peak(fields)
    means = [fields[field].mean() for field in range(6, 10)]
    are_alike = min(means[:3]) / ALIKE <= means[3] <= ALIKE * max(means[:3])
    if (tenth > lengths).any() or depth < (CENTRAL if are_alike else AT_START):
        return bed(fields)
    if not are_alike or (np.abs(tenth - lengths / 2) <= 1).all():
        return narrow_peak(fields)
    raise Ambiguous(
        f"a summit in field {fields.columns[9] + 1} (narrowPeak)", "a count there (bed)"
    )


def _has_thick_part(fields: Fields) -> bool:
    if not fields.is_span(6):
        return False
    is_inside = (fields[1] <= fields[6]) & (fields[6] <= fields[7]) & (fields[7] <= fields[2])
    return _most(is_inside | ((fields[7] == 0) & (len(fields) >= 12)))


def _has_blocks(fields: Fields) -> bool:
    if len(fields) < 12 or not fields.are_numeric(1, 2, 9):
        return False
    samples = zip(*map(fields.cells, (9, 10, 11)), strict=True)
    fits = [
        count == str(len(sizes.rstrip(",").split(","))) and starts.split(",")[0] == "0"
        for count, sizes, starts in samples
    ]
    return _most(np.array(fits))


def _is_gapped(fields: Fields) -> bool:
    """Exons have a strand. A gapped peak has blocks of one base, only to mark its ends."""
    sizes = [cell.rstrip(",").split(",") for cell in fields.cells(10)]
    marked = ["1" in (blocks[0], blocks[-1]) for blocks in sizes if len(blocks) > 1]
    return _most(np.array(marked)) or (fields.are_numeric(12, 13, 14) and not fields.is_stranded(5))


def bed(fields: Fields) -> Layout:
    return _with_loose_strand(fields, "BED")


def _with_loose_strand(fields: Fields, format: str, width: int | None = None) -> Layout:
    """Take the strand from whichever field has it, and a name and a score from the others."""
    stranded = [field for field in (5, *range(3, len(fields))) if fields.is_stranded(field)]
    strand = stranded[0] if stranded and not (len(fields) > 5 and fields.is_strand(5)) else None
    if strand is None and width is None:
        layout = fields.layout(format)
    else:
        rest = [field for field in range(3, len(fields)) if field not in (strand, width)]
        rest = [field for field in rest if width is None or field > 4]
        names = [field for field in rest[:1] if not fields.are_numeric(field)]
        layout = fields.layout(
            format,
            name=fields.columns[names[0]] if names else None,
            strand=None if strand is None else fields.columns[strand],
            ranks=fields.ranks(*rest[len(names) :][:1]),
        )
    # Whole numbers in field 4 may be names, but fractions are a signal, as in bedGraph.
    if layout.name is not None and fields.are_numeric(3) and not _most(is_whole(fields[3])):
        return replace(layout, name=None, ranks=layout.ranks + fields.ranks(3))
    return layout


def broad_peak(fields: Fields) -> Layout:
    return fields.layout("broadPeak", ranks=fields.ranks(6, 7, 8, 4))


def narrow_peak(fields: Fields) -> Layout:
    summit = Centre("offset", fields.columns[9])
    return replace(broad_peak(fields), format="narrowPeak", centre=summit)


def gapped_peak(fields: Fields) -> Layout:
    thick = Centre("thick", fields.columns[6])
    return fields.layout("gappedPeak", centre=thick, ranks=fields.ranks(12, 13, 14, 4))


def bed12(fields: Fields) -> Layout:
    return fields.layout("BED12", blocks=fields.columns[10])


def seacr(fields: Fields) -> Layout:
    centre = Centre("region", fields.columns[5])
    return fields.layout("SEACR", name=None, centre=centre, ranks=fields.ranks(3, 4))


def macs(fields: Fields) -> Layout:
    has_summit = len(fields) > 9 and _most((fields[1] <= fields[4]) & (fields[4] <= fields[2]))
    return fields.layout(
        "a MACS table",
        first_base=1,
        name=fields.column(8 + has_summit),
        strand=None,
        centre=Centre("position", fields.columns[4]) if has_summit else None,
        ranks=fields.ranks(*(field + has_summit for field in (6, 5, 4))),
    )


def homer(fields: Fields) -> Layout:
    """featureCounts' SAF is the same."""
    name, contig, start, end = fields.columns[:4]
    is_signed = "-1" in fields.cells(4)
    minus = frozenset(MINUS if is_signed else {*MINUS, "1"})
    strand = fields.column(4) if _has_homer_strand(fields) or is_signed else None
    return Layout("HOMER", 1, contig, start, end, name, strand, minus, ranks=fields.ranks(5))


def gff(fields: Fields) -> Layout:
    contig, _, _, start, end = fields.columns[:5]
    return Layout(
        "GFF", 1, contig, start, end, fields.column(8), fields.column(6), ranks=fields.ranks(5)
    )


def regions(fields: Fields) -> Layout | None:
    """Find a field of regions such as chr1:251-550. The others may be a name, strand and score."""
    everywhere = range(len(fields))
    spelled = [field for field in everywhere if fields.mostly(field, REGION.fullmatch)]
    if not spelled:
        return None
    region = next((field for field in spelled if ":" in fields.cells(field)[0]), spelled[0])
    strands = [field for field in everywhere if fields.is_stranded(field)]
    others = [field for field in everywhere if field != region and not fields.is_strand(field)]
    names = [field for field in others if not fields.are_numeric(field)]
    scores = [field for field in others if field > region and field not in names]
    return Layout(
        "contig:start-end",
        1,
        fields.columns[region],
        None,
        None,
        name=fields.columns[names[0]] if names else None,
        strand=fields.columns[strands[0]] if strands else None,
        ranks=fields.ranks(*scores) if len(scores) == 1 else (),
    )


def _most(flags: Flags) -> bool:
    return bool(2 * np.count_nonzero(flags) > len(flags))

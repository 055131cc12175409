"""Recognising a table of regions by its headings."""

import re
from dataclasses import replace

import numpy as np

from ..table import Table, is_whole
from . import by_fields
from .by_fields import Fields
from .layout import MINUS, PLUS, REGION, UNSTRANDED, Ambiguous, Centre, Layout, Rank

# Patterns of headings in lower case, with only their letters and digits. The likeliest come first.
_OF = "(peak|region|gene|window|site)?"
CONTIG = ["seqnames?", "chr(om(osome)?)?(name)?", "chromosomescaffoldname", "contig|seqid|space"]
START = ["start", "(chrom|chr|tx)start", _OF + "(start|begin)(pos(ition)?|bp|coord(inate)?)?"]
END = ["end", "(chrom|chr|tx)end", _OF + "(end|stop)(pos(ition)?|bp|coord(inate)?)?"]
POSITION = ["pos(ition)?|coordinate|(abs)?summit"]
WIDTH = ["width", _OF + "(length|len|size|width)"]
NAME = ["name", _OF + "(id|name)|peakid.*|interval|genestableid", "peak"]
SUMMIT = ["abssummit", "(peak)?summit(pos(ition)?|offset|loc(ation)?)?", "peak|pointsource|offset"]
P_VALUE = "(minus|neg)?(10)?(log10|log)?(p|q)(val(ue)?)?|padj|fdr"
SIGNAL = [
    "signal(value)?|totalsignal",
    "fold(enrichment|enrchment)|enrichment",
    "normalizedtagcount",
    P_VALUE,
    "pileup|tags|height",
    "(peak)?score",
]
_NUMBERED = re.compile(r"(v|x|col|column|field|unnamed)?\d+(usercol)?|")  # they say nothing
_ONE_BASED = re.compile("seqnames|chromosomescaffoldname|chromosomename|abssummit")


def names_coordinates(cells: list[str]) -> bool:
    headings = Headings(cells)
    return headings.find(START) is not None and headings.find(END) is not None


class Headings:
    def __init__(self, cells: list[str]) -> None:
        self.cells = tuple(cells)
        self.keys = [re.sub(r"[\W_]", "", cell.lower()) for cell in cells]

    def all(self, patterns: list[str]) -> list[int]:
        return [i for p in patterns for i, key in enumerate(self.keys) if re.fullmatch(p, key)]

    def find(self, patterns: list[str]) -> int | None:
        return next(iter(self.all(patterns)), None)

    def holds(self, column: int, pattern: str) -> bool:
        return bool(re.search(pattern, self.keys[column]))

    def says_nothing(self, column: int) -> bool:
        return bool(_NUMBERED.fullmatch("".join(self.keys[column : column + 1])))


def recognise(table: Table) -> Layout | None:
    """Return None if no row of headings names the coordinates."""
    for cells in table.heading_rows():
        readings = [Headings(cells)]
        if len(cells) == table.width - 1:  # R writes no heading over its row names
            readings.insert(not table.is_numeric(0), Headings(["", *cells]))
        layouts = [
            replace(layout, headings=headings.cells)
            for headings in readings
            if (layout := _by_columns(table, headings) or _by_region(table, headings))
        ]
        if layouts:  # contigs repeat, and row names do not
            return min(layouts, key=lambda layout: len(set(table.sample(layout.contig))))
        if cells[0] == "1_usercol":  # bedtools nuc adds its counts after these
            own = sum(cell.endswith("_usercol") for cell in cells)
            return by_fields.recognise(Fields(table, list(range(own))))
    return None


def _by_columns(table: Table, headings: Headings) -> Layout | None:
    contig, start, end = (headings.find(role) for role in (CONTIG, START, END))
    if start is None and end is None and contig is not None:
        start = end = headings.find(POSITION)
    if contig is None and start:
        contig = start - 1
    if contig is None or start is None or end is None:
        return None
    if not (table.is_numeric(start) and table.is_numeric(end)):
        return None
    spans = table.numbers(end) - table.numbers(start)
    if 2 * np.count_nonzero(spans >= 0) <= len(table) and len(headings.cells) < table.width:
        return None

    widths = [column for column in headings.all(WIDTH) if table.is_numeric(column)]
    bases = [b for c in widths for b in (0, 1) if (table.numbers(c) == spans + b).all()]
    # HOMER and featureCounts put an identifier first.
    is_homer = (contig, start, end) == (1, 2, 3) and headings.keys[0] not in ("x", "bin")
    is_homer = is_homer and not headings.says_nothing(0) and "chromstart" not in headings.keys
    is_one_based = is_homer or start == end or any(map(_ONE_BASED.fullmatch, headings.keys))
    first_base = bases[0] if bases else int(is_one_based and "chromstart" not in headings.keys)

    # Columns whose headings say nothing may still follow a known layout.
    rest = list(range(max(contig, start, end) + 1, table.width))
    if headings.keys[contig] == "seqnames" and "width" in headings.keys:
        rest = [c for c in rest if headings.says_nothing(c)]
    fields = Fields(table, [contig, start, end, *(c for c in rest if c not in widths)], first_base)
    if is_homer:
        plain = by_fields.homer(Fields(table, list(range(table.width))))
    elif widths and not all(map(headings.says_nothing, fields.columns[3:])):
        plain = by_fields.bed(fields.without(3))
    else:
        plain = _by_position(fields, headings)
    layout = replace(plain, format="a table with headings", first_base=first_base)
    return _with_named_roles(table, headings, layout, widths)


def _by_position(fields: Fields, headings: Headings) -> Layout:
    tenth = fields.column(9)
    if headings.find(SUMMIT) is not None and "blocksizes" not in headings.keys:
        return by_fields.broad_peak(fields) if len(fields) > 9 else by_fields.bed(fields)
    layout = by_fields.bed_like(fields)
    is_summit = layout.centre and layout.centre.column == tenth
    if (
        tenth
        and is_summit
        and not (headings.says_nothing(tenth) or headings.holds(tenth, "summit|peak|offset|cent"))
    ):
        place = f"field {tenth + 1}, {headings.cells[tenth][:30]!r}"
        raise Ambiguous(f"a summit in {place} (narrowPeak)", "none (broadPeak)")
    return layout


def _by_region(table: Table, headings: Headings) -> Layout | None:
    if len(headings.cells) != table.width or any(map(REGION.fullmatch, headings.cells)):
        return None
    plain = by_fields.recognise(Fields(table, list(range(table.width))))
    if plain is None or plain.start is not None:
        return None
    return _with_named_roles(table, headings, plain, headings.all(WIDTH))


def _with_named_roles(table: Table, headings: Headings, plain: Layout, widths: list[int]) -> Layout:
    """A heading that names a role outweighs the column's place."""
    taken = {plain.contig, plain.start, plain.end, *widths}
    layout = plain
    if (strand := headings.find(["strand"])) is not None:
        is_known = table.mostly(
            strand, lambda cell: cell.lower() in {*PLUS, *MINUS, *UNSTRANDED, "0"}
        )
        layout = replace(layout, strand=strand if is_known else None)
        taken.add(strand)
    for column in headings.all(SUMMIT):
        if column not in taken and (centre := _summit(table, plain, headings, column)):
            layout = replace(layout, centre=centre)
            taken.add(column)
            break
    signals = [c for c in headings.all(SIGNAL) if c not in taken and table.is_numeric(c)]
    ranks = [Rank(c, _is_probability(table, headings, c)) for c in signals]
    taken.update(signals)
    layout = replace(layout, ranks=(*ranks, *(r for r in plain.ranks if r.column not in taken)))

    has_row_names = headings.says_nothing(0) and not table.is_numeric(0)
    names = [*headings.all(NAME), *[0][:has_row_names], plain.name]
    return replace(layout, name=next((c for c in names if c not in taken), None))


def _summit(table: Table, layout: Layout, headings: Headings, column: int) -> Centre | None:
    if layout.start is None or layout.end is None or not table.is_numeric(column):
        return None
    summits, starts, ends = map(table.numbers, (column, layout.start, layout.end))
    is_absolute = np.count_nonzero((starts <= summits) & (summits <= ends))
    is_offset = np.count_nonzero((summits >= -1) & (summits <= ends - starts + 1))
    if headings.keys[column] == "peak":  # it may be the peak's number
        is_numbering = len(table) > 2 and (np.diff(summits) == 1).all()
        if is_numbering or is_offset < len(table) > is_absolute or not is_whole(summits).all():
            return None
    is_position = is_absolute > is_offset or headings.keys[column] == "abssummit"
    return Centre("position" if is_position else "offset", column)


def _is_probability(table: Table, headings: Headings, column: int) -> bool:
    """Tell a p-value from its negative logarithm, which may have the same heading."""
    key, values = headings.keys[column], table.numbers(column)
    if not re.fullmatch(P_VALUE, key):
        return False
    if "log" in key:
        return not (values > 0).any()
    return not ((values < 0) | (values > 1)).any()

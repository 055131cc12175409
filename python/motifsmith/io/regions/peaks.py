"""Peak files: BED, narrowPeak, broadPeak, MACS tables and HOMER, told apart by content."""

import csv
import math
import re
from typing import NamedTuple

from ...errors import InputError
from ...formats.lines import MISSING, Line, is_number, without_paste_marks

MAX_COORDINATE = 2**53
SAMPLED_ROWS = 200  # that decide the layout

_IGNORED = re.compile(r"\"?#|(track|browser)\b(?![ \t,;]+\d)|sep=.$|[\s,;\"]*$")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([, '\N{NARROW NO-BREAK SPACE}]\d{3})+")
_START_HEADINGS = {"start", "chromstart"}

Row = tuple[Line, list[str]]


class Peak(NamedTuple):
    contig: str
    start: int  # 0-based
    end: int  # exclusive
    summit: int | None  # 0-based, on the contig
    reverse: bool
    name: str


class Layout(NamedTuple):
    """Which field holds what. The start and end follow the contig."""

    contig: int = 0
    first_base: int = 0
    name: int | None = 3
    strand: int | None = 5
    summit: int | None = None  # from the start if bases count from 0, else on the contig
    signals: tuple[int, ...] = (4,)  # the first that varies gives the rank
    minus: tuple[str, ...] = ("-",)


BED = Layout()
BROAD_PEAK = Layout(signals=(6, 7, 8, 4))
NARROW_PEAK = BROAD_PEAK._replace(summit=9)
MACS_NARROW = Layout(first_base=1, name=9, strand=None, summit=4, signals=(7, 6, 5))
MACS_BROAD = Layout(first_base=1, name=8, strand=None, signals=(6, 5, 4))
HOMER = Layout(contig=1, first_base=1, name=0, strand=4, signals=(5,), minus=("-", "1"))


def parse_peaks(text: str, source: str) -> list[Peak]:
    """Return the peaks, strongest first. Those of equal signal keep their order."""
    if "\0" in text:
        raise InputError(f"{source}: this is a binary file; give peaks in a text format, as BED")
    headers, rows = _split(without_paste_marks(text), source)
    layout = _layout([fields for _, fields in rows[:SAMPLED_ROWS]], headers) if rows else BED
    for line, fields in headers:
        starts = [i for i, field in enumerate(fields) if field.lower() in _START_HEADINGS]
        if len(fields) > 2 and starts and layout.contig + 1 not in starts:
            raise line.error("the columns are in an unknown order; put contig, start and end first")
    if not rows:
        raise InputError(
            f"{source}: no peaks; give a contig, a start and an end on each line, as in BED"
        )
    peaks = [_peak(line, fields, layout) for line, fields in rows]
    for column in layout.signals:
        if any(is_number(_field(fields, column)) for _, fields in rows[:SAMPLED_ROWS]):
            signals = [_signal(line, fields, column) for line, fields in rows]
            if min(signals) < max(signals):
                return [peaks[i] for i in sorted(range(len(peaks)), key=lambda i: -signals[i])]
    return peaks


def _split(text: str, source: str) -> tuple[list[Row], list[Row]]:
    """Return the lines of headings, and the lines of peaks."""
    headers: list[Row] = []
    rows: list[Row] = []
    for number, raw in enumerate(text.split("\n"), 1):
        line = Line(source, number, raw.strip(" \t\x1a"))
        if _IGNORED.match(line.text):
            continue
        fields = _fields(line)
        if not rows and not _has_coordinate(line, fields):
            headers.append((line, fields))
        elif not headers or fields != headers[-1][1]:  # joined files repeat their headings
            rows.append((line, fields))
    return headers, rows


def _has_coordinate(line: Line, fields: list[str]) -> bool:
    """Tell a peak, even a faulty one, from headings and from a title."""
    if len(fields) > 2 and re.match(r"chr(\d|[IVXYM]+$)", fields[0]):
        return True
    numbers = sum(is_number(f) or _whole_number(f) is not None for f in fields[1:4])
    may_be_prose = "\t" not in line.text and " " in line.text and len(fields) != 3
    return numbers > (1 if may_be_prose and not fields[0].isdecimal() else 0)


def _fields(line: Line) -> list[str]:
    text = line.text
    separator = "\t" if "\t" in text else ";" if text.count(";") > 1 else ","
    if '"' not in text:
        fields = text.split(separator)
    else:
        try:
            fields = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            raise line.error("a quoted field is too long; check that this is a peak file") from None
    if " " not in text:
        return fields
    fields = [field.strip() for field in fields]
    spaced = any(re.search(r"\s\d+(\s|$)", f) and not _THOUSANDS.fullmatch(f) for f in fields[:3])
    is_whole = len(fields) > 3 and None not in map(_whole_number, fields[2:4])
    if len(fields) < 3 or (spaced and not (is_whole and fields[4:5] in (["+"], ["-"]))):
        return [word.strip('"') for word in text.split()]
    return fields


def _layout(rows: list[list[str]], headers: list[Row]) -> Layout:
    """Go by most rows, so that a faulty one gets an error of its own."""
    layouts = [_layout_of(fields) for fields in rows]
    layout = max(dict.fromkeys(layouts), key=layouts.count)
    if layout is HOMER and all(_field(fields, 4) in ("0", "1") for fields in rows):
        # With numbered contigs, BED with a number for a name looks the same but repeats field 1.
        numbered = all(_whole_number(_field(fields, 1)) is not None for fields in rows)
        repeats = len({fields[0] for fields in rows}) < len(rows)
        if numbered and (repeats or layouts.count(HOMER) < len(rows)):
            return BED
    if any(_field(fields, 3) == "length" for _, fields in headers) and layout.contig == 0:
        if any(_field(fields, 4) == "abs_summit" for _, fields in headers):
            return MACS_NARROW
        if any(_field(fields, 4) == "pileup" for _, fields in headers):
            return MACS_BROAD
    return layout


def _layout_of(fields: list[str]) -> Layout:
    _, start, end, fourth, fifth, _, seventh, eighth = (
        _whole_number(_field(fields, column)) for column in range(8)
    )
    if _field(fields, 4) in ("+", "-") and _field(fields, 1)[:1].isalpha():
        return HOMER
    has_bed_strand = _field(fields, 5) in ("+", "-", ".")
    if end is not None and fourth is not None and not has_bed_strand:
        if end <= fourth and (start is None or _field(fields, 4) in ("+", "-", "0", "1")):
            return HOMER
        if start is not None and fourth == end - start + 1 and len(fields) >= 8:
            has_summit = len(fields) > 9 and fifth is not None and start <= fifth <= end
            return MACS_NARROW if has_summit else MACS_BROAD
    if len(fields) < 9 or not is_number(fields[6]):
        return BED
    if start is not None and end is not None and seventh is not None and eighth is not None:
        is_thick_part = start <= seventh <= eighth <= end
        if is_thick_part or (seventh == eighth == 0 and len(fields) >= 12):
            return BED
    return NARROW_PEAK if len(fields) > 9 and _whole_number(fields[9]) is not None else BROAD_PEAK


def _peak(line: Line, fields: list[str], layout: Layout) -> Peak:
    start = _coordinate(line, fields, layout.contig + 1, "start") - layout.first_base
    end = _coordinate(line, fields, layout.contig + 2, "end")
    if end < start:
        raise line.error(f"the end, {end}, is before the start; swap or correct them")
    summit = None
    if layout.summit is not None:
        given = _coordinate(line, fields, layout.summit, "summit")
        if given != -1:
            summit = given - 1 if layout.first_base else start + given
            if not start <= summit <= end:
                raise line.error(
                    f"field {layout.summit + 1} (summit) is {given}, outside the peak; "
                    "correct it, or give -1 for the middle"
                )
    name = "_".join(_field(fields, layout.name).split())
    reverse = _field(fields, layout.strand) in layout.minus
    return Peak(fields[layout.contig], start, end, summit, reverse, "" if name == "." else name)


def _field(fields: list[str], column: int | None) -> str:
    return fields[column] if column is not None and column < len(fields) else ""


def _whole_number(field: str) -> int | None:
    """Also read 1e+05, as R writes it, and 100,000, as spreadsheets do."""
    if field.isdecimal() and len(field) < 16:
        return int(field)
    if _THOUSANDS.fullmatch(field):
        field = re.sub(r"\D", "", field)
    field = field.replace("\N{MINUS SIGN}", "-")
    value = float(field.replace(",", ".")) if is_number(field) else math.nan
    return int(value) if abs(value) < MAX_COORDINATE and value.is_integer() else None


def _coordinate(line: Line, fields: list[str], column: int, what: str) -> int:
    field = _field(fields, column)
    if (value := _whole_number(field)) is None:
        found = f"{field[:30]!r}, not a whole number" if field else "missing"
        raise line.error(f"field {column + 1} ({what}) is {found}; correct or remove the line")
    return value


def _signal(line: Line, fields: list[str], column: int) -> float:
    field = _field(fields, column).replace("\N{MINUS SIGN}", "-")
    if field.lower() in MISSING:
        return -math.inf
    try:
        return float(field)
    except ValueError:
        return line.value(field)

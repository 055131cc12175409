"""TRANSFAC's format."""

import re
from collections.abc import Iterator

from ..motif import Motif, counts_of
from .fields import base_order, format_counts, identifiers, motif_of, one_word
from .lines import Line, is_number
from .record import Record

SIGNATURE = re.compile(r"^[ \t]*(P[0O][ \t]+[ACGTU]\s|(XX|//)[ \t]*$)", re.M | re.I)


def write(record: Record) -> Iterator[str]:
    for identifier, motif in zip(identifiers(record.motifs), record.motifs, strict=True):
        yield from (f"AC  {identifier}", "XX")
        yield from (f"ID  {one_word(motif.alias) if motif.alias else identifier}", "XX")
        # The format has no RNA alphabet: its readers reject a column labelled U.
        yield "P0  " + " ".join(letter.rjust(11) for letter in "ACGT")
        for row, counts in enumerate(counts_of(motif)):
            yield f"{row + 1:02d}  {format_counts(counts)}  {motif.degenerate[row]}"
        yield from ("XX", "//")


def read(lines: list[Line]) -> Record:
    lines = [line for line in lines if line.fields() and not line.text.startswith("#")]
    records: list[list[Line]] = [[]]
    # STAMP starts a record with DE and ends it with XX.
    is_stamp = not any(_key(line) in ("AC", "ID") or line.text.startswith("//") for line in lines)
    is_stamp = is_stamp and any(_key(line) in ("DE", "NA") for line in lines)
    for line in lines:
        ends_matrix = is_stamp and _key(line) == "XX" and any(map(_is_row, records[-1][-1:]))
        if line.text.startswith("//") or ends_matrix:
            records.append([])
        else:
            records[-1].append(line)
    if any(map(_is_row, records[-1])):
        end = "XX" if is_stamp else "//"
        raise lines[-1].error(
            f"the last motif does not end in {end!r}; add it, or restore the rest"
        )
    motifs = [
        _motif(record)
        for record in records
        if any(_is_row(line) or _key(line) in ("AC", "ID", "P0", "PO") for line in record)
    ]
    if not motifs:
        raise lines[-1].error("no motif ends here; give records with a matrix")
    return Record("transfac", tuple(motifs))


def _key(line: Line) -> str:
    return line.fields()[0].upper()


def _is_row(line: Line) -> bool:
    return _key(line).isdecimal()


def _motif(record: list[Line]) -> Motif:
    values: dict[str, str] = {}
    letters, order = ["A", "C", "G", "T"], [0, 1, 2, 3]
    rows: list[list[float]] = []
    expected = None  # the number of the next row
    for line in record:
        fields = line.fields()[1:]
        if _key(line) in ("P0", "PO"):
            letters = fields[:4]
            if not (order := base_order(letters) or []):
                raise line.error("the columns must be labelled A, C, G and T")
        elif _is_row(line):
            number = line.value(_key(line))
            if number != expected and (rows or number > 1):
                raise line.error(f"row {_key(line)} is out of order; restore the line before it")
            expected = number + 1
            has_consensus = len(fields) > 4 and not is_number(fields[-1])
            counts = line.four_counts(fields[:-1] if has_consensus else fields)
            rows.append([counts[column] for column in order])
        elif len(fields) >= 4 and all(map(is_number, fields[:3])) and not _key(line).isalpha():
            raise line.error("a row of counts must start with its number")
        else:
            values.setdefault(_key(line), " ".join(line.text.split()[1:]))
    names = [values[key] for key in ("AC", "ID", "NA") if values.get(key)]
    name, alias, *_ = [*(names or values.get("DE", "").split()[:1]), "", ""]
    return motif_of(record[0], rows, name, alias=alias, rna="U" in map(str.upper, letters))

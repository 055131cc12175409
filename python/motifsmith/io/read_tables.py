"""Tables with a column of sequences, such as reads with their counts."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from .._base.arrays import Floats, Integers
from .._base.text import plural
from ..errors import InputError
from ..sequences import Sequences
from .fastx import parse_sequences
from .sniffing import BASES, NO_SEQUENCE
from .streams import Piece
from .table import Table, is_numeral, is_whole, read_table_text

_BASES = re.compile(BASES.decode())
_NOT_BASES = re.compile(rb"(?m)^(?![ACGTUNRYSWKMBDHVXacgtunryswkmbdhvx.-]+$).*\n")
_HEADING = re.compile(r"(?i)seq|read|probe|insert|mer\b|oligo|round|cycle")
_MEASURED = re.compile(
    r"(?i)count|reads|copies|abundance|freq|^n$|round|cycle|^[rcvx]?\d+$|value|score|signal|intens"
)


@dataclass(frozen=True)
class ReadTable:
    sequences: Sequences  # in the file's order
    columns: Floats  # the counts or values: a row for each sequence; NaN where one is missing
    places: list[str]  # of the columns, for people

    @property
    def has_counts(self) -> bool:
        return bool(self.places) and bool((is_whole(self.columns) & (self.columns >= 0)).all())

    def ranked(self) -> Sequences:
        """Return each sequence once, by the last column. Copies would count one molecule twice."""
        sequences = self.sequences
        if not self.places:
            return sequences
        last = self.columns[:, -1]
        order = np.argsort(-np.where(np.isnan(last), -np.inf, last), kind="stable")
        note = f"ranked by the values in {self.places[-1]}, highest first"
        if self.has_counts and last.any():
            order = order[: np.count_nonzero(last)]
            note = (
                f"{self.places[-1]} counts {plural(int(last.sum()), 'read')}; each of their "
                f"{plural(len(order), 'sequence')} is used once, and the commonest ranks first"
            )
        names = sequences.names
        raw_names = "".join([f"{names[index]}\n" for index in order.tolist()]).encode()
        return replace(sequences.subset(order), raw_names=raw_names).noting(note)


def parse_read_table(pieces: Iterable[Piece], source: str, mask_lowercase: bool) -> ReadTable:
    table = Table(read_table_text(pieces, source), source, _is_row)
    spelled = [c for c in range(table.width) if table.mostly(c, _BASES.fullmatch)]
    if not spelled:
        raise InputError(f"{source}: no column holds sequences; give FASTA, or one on each line")
    headings = _headings(table)
    # Barcodes and primers are the same in many rows.
    column = max(spelled, key=lambda c: sum(map(len, set(table.sample(c)))))
    rows, letters = _letters(table, column)
    sequences = parse_sequences([letters], source, mask_lowercase)
    others = [c for c in range(table.width) if c not in spelled]
    if named := [c for c in others if not table.is_numeric(c) and _is_distinct(table.sample(c))]:
        names = re.sub(rb"[ \t].*", b"", table.joined(named[0], rows))
        sequences = replace(sequences, raw_names=names)
    if skipped := len(table) - len(rows):
        sequences = sequences.noting(f"skipped {plural(skipped, 'row')} with no bases")
    measured = _measured(table, others, headings)
    columns = np.array([table.values(c)[rows] for c in measured]).reshape(-1, len(rows)).T
    places = [
        f"field {c + 1}" + (f" ({headings[c][:30]})" if headings[c] else "") for c in measured
    ]
    return ReadTable(sequences, columns, places)


def _is_row(cells: list[str], usual_width: int) -> bool:
    """Tell a row, even one with a faulty sequence, from headings, which may number the rounds."""
    words = [cell for cell in cells if cell and not is_numeral(cell)]
    is_faulty = len(cells) == usual_width > 1 and len(words) == 1 and all(cells)
    return any(map(_BASES.fullmatch, cells)) or (is_faulty and not _HEADING.search(words[0]))


def _headings(table: Table) -> list[str]:
    for cells in table.heading_rows():
        if table.width - 1 <= len(cells) <= table.width and (len(cells) > 1 or table.width == 1):
            return [""] * (table.width - len(cells)) + cells  # R writes none over its row names
    return [""] * table.width


def _letters(table: Table, column: int) -> tuple[Integers, bytes]:
    """Return the rows that have a sequence, and those sequences."""
    text, has_bases = table.joined(column), np.ones(len(table), bool)
    if not text.translate(None, b"ACGTUNacgtun\n") and b"\n\n" not in b"\n" + text:
        return np.arange(len(table)), text
    row = position = 0
    for odd in _NOT_BASES.finditer(text):
        row, position = row + text.count(b"\n", position, odd.start()), odd.start()
        if not re.match(NO_SEQUENCE + rb"|(NA)?$", odd[0]):
            raise table.line(row).error(
                f"field {column + 1} is {table.cell(row, column)[:30]!r}, not DNA or RNA; "
                "correct or remove the line"
            )
        has_bases[row] = False
    return np.flatnonzero(has_bases), _NOT_BASES.sub(b"", text)


def _measured(table: Table, others: list[int], headings: list[str]) -> list[int]:
    """Return the columns of counts or values, and not those of row numbers or coordinates."""
    numeric = [c for c in others if table.is_numeric(c)]
    if numeric[:1] == [0] and len(table) > 2 and (np.diff(table.numbers(0)) == 1).all():
        numeric, others = numeric[1:], others[1:]
    if any(headings):
        named = [c for c in numeric if _MEASURED.search(headings[c])]
        counted = [c for c in named if re.search("(?i)count|reads", headings[c])]
        is_all = len(numeric) == len(others) and not re.search(
            "(?i)len|start|gc", "".join(headings)
        )
        return counted or named or (numeric if is_all else [])
    return numeric if len(numeric) in (1, len(others)) else []


def _is_distinct(cells: list[str]) -> bool:
    return 2 * len(set(cells)) > len(cells)

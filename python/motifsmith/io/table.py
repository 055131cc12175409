"""A delimited text as people save it, with its columns as arrays."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import islice
from typing import TypeVar

import numpy as np

from .. import _core
from .._base.arrays import Flags, Floats, Integers
from .._base.names import split_names
from .._base.runtime import start_runtime
from .._base.text import decode_text
from ..errors import InputError
from ..formats.lines import MISSING, Line, is_number, without_paste_marks
from .streams import Piece, join_lines

MAX_TABLE_BYTES, MAX_TABLE_LINES = 1 << 31, 30_000_000
MAX_TITLE_ROWS = 1000
SAMPLED_ROWS = 200
SAMPLED_BYTES = 1 << 16

_THOUSANDS = re.compile(r"[1-9]\d{0,2}([, '\N{NARROW NO-BREAK SPACE}]\d{3})+")
_PASTE_MARKS = b"\x1b", b"`", b"\xa0"

Item = TypeVar("Item")
# Whether some cells are a row of data, given the usual number of cells.
RowTest = Callable[[list[str], int], bool]


def read_table_text(pieces: Iterable[Piece], source: str) -> bytes | bytearray:
    text = join_lines(pieces, source, MAX_TABLE_BYTES, MAX_TABLE_LINES)
    if b"\0" in text:
        raise InputError(f"{source}: this is a binary file; give a table in a text format")
    if any(mark in text for mark in _PASTE_MARKS):
        return without_paste_marks(decode_text(text)).encode()
    return text


class Table:
    """The rows of data. Above them may be titles and headings, which joined files repeat."""

    def __init__(
        self,
        text: bytes | bytearray,
        source: str,
        is_row: RowTest = lambda cells, width: True,
        separator: str | None = None,
    ) -> None:
        self.text, self.source = text, source
        self.separator = separator or _separator(text)
        self._cells = cells = _split(text, self.separator)
        everything = np.arange(len(cells))
        width = _commonest(cells.widths(_spread(everything)).tolist(), 0)
        top = range(min(len(cells), MAX_TITLE_ROWS))
        lines = text[:SAMPLED_BYTES].split(b"\n")

        def usual_width(row: int) -> int:
            """Return 0 for prose, whose words are no cells."""
            is_prose = self.separator != " " and not any(
                self.separator.encode() in line for line in lines[cells.line(row) - 1 :][:1]
            )
            return 0 if is_prose and cells.line(row) < len(lines) else width

        first = next((row for row in top if is_row(self._texts(row), usual_width(row))), len(cells))
        self._titles = range(first if first < len(cells) else 0)
        self._rows = everything[first:]
        for title in self._titles[-3:]:
            self._rows = cells.unlike(self._rows, title)
        self._numbers: dict[int, Floats] = {}

    def __len__(self) -> int:
        return len(self._rows)

    @cached_property
    def width(self) -> int:
        """The usual number of cells in a row."""
        return _commonest(self._cells.widths(_spread(self._rows)).tolist(), 0)

    def heading_rows(self) -> list[list[str]]:
        """Return the rows above the data, nearest first, and then the comments there."""
        above = self._cells.line(int(self._rows[0])) - 1 if len(self) else 0
        lines = islice(bytes(self.text[:SAMPLED_BYTES]).split(b"\n"), above)
        comments = [re.sub(rb'^("?)#+ *', rb"\1", x) for x in lines if x.startswith((b"#", b'"#'))]
        remarks = _split(b"\n".join(comments[::-1]), self.separator)
        return [self._texts(row) for row in reversed(self._titles)] + [
            list(map(decode_text, remarks.row(row))) for row in range(len(remarks))
        ]

    def row(self, row: int) -> list[str]:
        return self._texts(int(self._rows[row]))

    def cell(self, row: int, column: int) -> str:
        return "".join(self.row(row)[column : column + 1])

    def line(self, row: int) -> Line:
        return Line(self.source, self._cells.line(int(self._rows[row])), "")

    def sample(self, column: int) -> list[str]:
        """Return a column's cells in rows from all over the table."""
        return split_names(self._cells.joined(_spread(self._rows), column))

    def mostly(self, column: int, test: Callable[[str], object]) -> bool:
        verdicts = [bool(test(cell)) for cell in self.sample(column)]
        return 2 * sum(verdicts) > len(verdicts)

    def labels(self, column: int) -> tuple[list[str], Integers]:
        """Return a column's distinct cells, and each row's index into them."""
        texts, indices = self._cells.labels(self._rows, column)
        return split_names(texts), indices

    def joined(self, column: int, rows: Integers | None = None) -> bytes:
        """Return the cells of a column, each followed by LF."""
        return self._cells.joined(self._rows if rows is None else self._rows[rows], column)

    def is_numeric(self, column: int) -> bool:
        """Whether at least half of the cells that are not missing hold a number."""
        given = [cell for cell in self.sample(column) if cell.lower() not in MISSING]
        return 2 * sum(map(is_numeral, given)) >= max(len(given), 1)

    def numbers(self, column: int) -> Floats:
        """Return a column's numbers, however a spreadsheet spells them. Other cells give NaN."""
        if column not in self._numbers:
            values = self._cells.numbers(self._rows, column)
            if len(odd := np.flatnonzero(np.isnan(values))) and self.is_numeric(column):
                texts, indices = self._cells.labels(self._rows[odd], column)
                values[odd] = np.array(_spelled_numbers(split_names(texts)))[indices]
            self._numbers[column] = values
        return self._numbers[column]

    def values(self, column: int) -> Floats:
        """Return `numbers`, but refuse a cell that is neither a number nor missing."""
        values = self.numbers(column)
        gaps = np.flatnonzero(np.isnan(values))
        texts, indices = self._cells.labels(self._rows[gaps], column)
        for index, cell in enumerate(split_names(texts)):
            if cell.lower() not in MISSING:
                self.line(int(gaps[indices == index][0])).value(cell)
        return values

    def lists(self, column: int) -> tuple[Integers, Floats] | None:
        """Split cells such as `70,30,`. Return each row's count, and all the numbers."""
        parts = _split(self.joined(column), ",")
        rows = np.arange(len(parts))
        return (parts.widths(rows), parts.all_numbers(rows)) if len(parts) == len(self) else None

    def _texts(self, row: int) -> list[str]:
        return list(map(decode_text, self._cells.row(row)))


def is_whole(values: Floats) -> Flags:
    return (values == np.rint(values)) & (np.abs(values) < 2**53)


def is_numeral(cell: str) -> bool:
    return is_number(cell.replace("\N{MINUS SIGN}", "-")) or bool(_THOUSANDS.fullmatch(cell))


def _spelled_numbers(cells: list[str]) -> list[float]:
    """A comma is a decimal point, unless each one in the column is followed by three digits."""
    has_thousands = all(_THOUSANDS.fullmatch(c) for c in cells if "," in c and is_numeral(c))

    def number(cell: str) -> float:
        cell = cell.replace("\N{MINUS SIGN}", "-")
        if _THOUSANDS.fullmatch(cell) and (has_thousands or not is_number(cell)):
            return float(re.sub(r"\D", "", cell))
        is_infinite = cell.lower().lstrip("+-") in ("inf", "infinity") and cell.count("-") < 2
        return float(cell.replace(",", ".")) if is_number(cell) or is_infinite else math.nan

    return list(map(number, cells))


def _split(text: bytes | bytearray, separator: str) -> _core.text.Cells:
    return _core.text.Cells(start_runtime(1), np.frombuffer(text, np.uint8), separator)


def _separator(text: bytes | bytearray) -> str:
    """Go by most lines near the end, which are neither titles nor comments."""
    lines = decode_text(text[-SAMPLED_BYTES:]).split("\n")[len(text) > SAMPLED_BYTES :]
    lines = [line.strip() for line in lines if re.match(r"\s*[^\s#]", line)][-SAMPLED_ROWS:]
    return _commonest(map(_separator_of, reversed(lines)), "\t")


def _separator_of(line: str) -> str:
    if "\t" in line:
        return "\t"
    line = re.sub(
        r'"[^"]*"|:\d[\d,]*(-|\.\.)\d{1,3}(,\d{3})*', "_", line
    )  # their commas separate nothing
    mark = ";" if ";" in line else ","
    first_cell = line.partition(mark)[0]
    has_spaced_numbers = re.search(r"\s\d+\s+\d", first_cell)
    return mark if mark in line and not has_spaced_numbers else " "


def _spread(rows: Integers) -> Integers:
    return rows[:: len(rows) // SAMPLED_ROWS + 1]


def _commonest(items: Iterable[Item], default: Item) -> Item:
    counts = Counter(items)
    return max(counts, key=counts.__getitem__, default=default)

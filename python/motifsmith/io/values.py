"""A table that gives each sequence a value, such as its gene's expression."""

import csv
import math
import re
from collections.abc import Iterable, Mapping
from itertools import compress, count, islice
from os import PathLike

import numpy as np

from .._base.arrays import Floats, as_floats
from .._base.checks import FilePath
from .._base.limits import MAX_NUMBER
from ..errors import InputError, UsageError
from ..formats.lines import MISSING, Line, is_number, numbered_lines, without_paste_marks
from ..sequences import Sequences
from .streams import display_name, read_text

ValueSource = FilePath | Mapping[str, float] | Iterable[float]
Row = tuple[Line, list[str]]


def read_values(source: ValueSource, sequences: Sequences, column: str | None = None) -> Floats:
    """Return each sequence's value, or NaN, from a table, a mapping of names, or a list."""
    name = "values"
    if isinstance(source, str | PathLike):
        name = display_name(source)
        source = _parse_table(read_text(source), name, column, sequences)
    if isinstance(source, Mapping):
        if not any(key in source for key in sequences.names):
            raise InputError(
                f"{name}: none of its names (as {next(iter(source), '')!r}) is a sequence's "
                f"(as {sequences.names[0]!r}); use the first word of each header"
            )
        source = [source.get(key, math.nan) for key in sequences.names]
    given = list(islice(source, len(sequences) + 1)) if np.iterable(source) else []
    values = as_floats(given, len(sequences))
    if values.shape != (len(sequences),) or (np.abs(values) > MAX_NUMBER).any():
        raise InputError(f"{name}: give one finite number for each sequence, or NaN to skip it")
    return values


def _parse_table(
    text: str, name: str, column: str | None, sequences: Sequences
) -> dict[str, float]:
    text = without_paste_marks(text)
    numbered = zip(numbered_lines(text, name), text.split("\n"), strict=True)
    lines = [(line, raw) for line, raw in numbered if re.search(r'[^\s,;"]', raw) and raw[0] != "#"]
    if not lines or "\0" in text:
        raise InputError(f"{name}: no table; give a name and a value on each line")
    separator = next((mark for mark in "\t;," if mark in lines[len(lines) // 2][1]), " ")
    rows = [(line, _cells(line, raw, separator)) for line, raw in lines]

    names = set(sequences.names)
    key = _column_of_names(rows, names)
    if key:  # what comes before the names is a value, or the row's number
        rows = _names_first(rows, key, column)
    if column is None:
        is_data = (cells[0] in names or any(map(is_number, cells[1:])) for _, cells in rows)
        body = next(compress(count(), is_data), 0)
        width = max(len(rows[body][1]), 2)
        numeric = [
            c
            for c in range(1, width)
            if any(is_number("".join(cells[c : c + 1])) for _, cells in rows[body:])
        ]
        if len(numeric) > 1:
            raise UsageError(f"{name} has several columns of values; choose one with --column")
        index = numeric[0] if numeric else 1
    else:
        body = next((i + 1 for i, (_, cells) in enumerate(rows) if column in cells), 0)
        if not 0 < body < len(rows):
            raise UsageError(f"{name} has no column headed {column!r}; check --column")
        headings = rows[body - 1][1]
        # R writes no heading over the names.
        index = headings.index(column) + (len(headings) + 1 == len(rows[body][1]))

    values: dict[str, float] = {}
    for line, cells in rows[body:]:
        word, cell = _first_word(cells[0]), "".join(cells[index : index + 1])
        if word in values:
            raise line.error(f"{word!r} has a value already; give each name once")
        if column is None and len(cells) > width:
            raise line.error("more than a name and a value; remove the rest, or give --column")
        values[word] = math.nan if cell.lower() in MISSING else line.value(cell)
    return values


def _column_of_names(rows: list[Row], names: set[str]) -> int:
    """Return the column with the most names of sequences; the first of equals."""
    width = len(rows[len(rows) // 2][1])
    named = [
        {_first_word(c[column]) for _, c in rows if column < len(c)} for column in range(width)
    ]
    return max(range(width), key=lambda column: len(named[column] & names))


def _names_first(rows: list[Row], key: int, column: str | None) -> list[Row]:
    width = len(rows[len(rows) // 2][1])
    has_row_numbers = (
        width > 2
        and column is None
        and all(cells[0].isdecimal() for _, cells in rows[len(rows) // 2 :])
    )
    moved: list[Row] = []
    for line, cells in rows:
        if len(cells) == width - 1 and not moved:  # R writes no heading over its row names
            cells = ["", *cells]
        moved.append(
            (line, [*cells[key : key + 1], *cells[has_row_numbers:key], *cells[key + 1 :]] or cells)
        )
    return moved


def _first_word(cell: str) -> str:
    return "".join(cell.split()[:1])


def _cells(line: Line, raw: str, separator: str) -> list[str]:
    text = raw.strip() if separator == " " else raw
    try:
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise line.error(f"{error}; give a name and a value on each line") from None
    while len(cells) > 2 and not cells[-1].strip():
        cells.pop()
    return [cell.strip().replace("\N{MINUS SIGN}", "-") for cell in cells]

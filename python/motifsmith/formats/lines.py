"""Numbered lines of text, and the numbers in them."""

import re
from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple

from .._base.limits import MAX_MOTIF_WIDTH, MAX_NUMBER
from ..errors import InputError

_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+")
_BETWEEN_NUMBERS = re.compile(r"\d[\s;\"]+[-+.\d]")
_COLOURS_AND_FENCES = re.compile(r"\x1b\[[\d;]*m|^```\w*$", re.M)
_PUNCTUATION = str.maketrans('[]|;"\N{MINUS SIGN}', "     -")
_ROWS = re.compile(rf'(?m)(?:^[ \t"]*(?:[A-Z][ \t]+)?[-+.\d].*\n){{1,{MAX_MOTIF_WIDTH + 1}}}')
_TOO_WIDE = f"a motif has over {MAX_MOTIF_WIDTH:,} positions; check that this is a motif file"
MISSING = {"", ".", "-", "na", "n/a", "#n/a", "nan", "null", "none"}  # in lower case


class Line(NamedTuple):
    source: str
    number: int
    text: str  # stripped

    def error(self, message: str) -> InputError:
        return InputError(f"{self.source}, line {self.number}: {message}")

    def fields(self) -> list[str]:
        """Split a row of a matrix. Commas separate numbers only where nothing else does."""
        text = self.text.translate(_PUNCTUATION)
        if "," in text and not _BETWEEN_NUMBERS.search(text):
            text = text.replace(",", " ")
        return [field for word in text.split() if (field := word.strip(","))]

    def value(self, field: str) -> float:
        if _THOUSANDS.fullmatch(field):
            raise self.error(f"{field} is ambiguous; write numbers without commas")
        if not is_number(field) or abs(value := float(field.replace(",", "."))) > MAX_NUMBER:
            raise self.error(f"{field[:30]!r} is not a usable number; correct or remove it")
        return value

    def counts(self, fields: Collection[str]) -> list[float]:
        if len(fields) > MAX_MOTIF_WIDTH:
            raise self.error(_TOO_WIDE)
        with suppress(ValueError):  # most rows are plain, and this is several times as fast
            values = list(map(float, fields))
            if min(values) >= 0 and sum(values) <= MAX_NUMBER and "_" not in "".join(fields):
                return values
        values = [self.value(field) for field in fields]
        if min(values, default=0) < 0:
            raise self.error("a number is negative; give counts or probabilities, not log odds")
        return values

    def four_counts(self, fields: list[str]) -> list[float]:
        if len(values := self.counts(fields)) != 4:
            raise self.error(f"{len(values)} numbers; give four, one for each base")
        return values


def numbered_lines(text: str, source: str) -> list[Line]:
    return [Line(source, number, line.strip()) for number, line in enumerate(text.split("\n"), 1)]


def refuse_long_matrices(text: str, source: str) -> None:
    """Do it before any row is parsed, which for millions would take long."""
    for rows in _ROWS.finditer(text):
        if rows[0].count("\n") > MAX_MOTIF_WIDTH:
            raise Line(source, text.count("\n", 0, rows.end()), "").error(_TOO_WIDE)


def without_paste_marks(text: str) -> str:
    """Undo what copying from a web page or a terminal leaves in a text."""
    return _COLOURS_AND_FENCES.sub("", text).replace("\N{NO-BREAK SPACE}", " ")


def is_number(field: str) -> bool:
    return _NUMBER.fullmatch(field) is not None

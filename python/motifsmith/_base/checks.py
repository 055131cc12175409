"""Checking what callers give. Each check returns the value in its plain form."""

from collections.abc import Collection
from contextlib import suppress
from numbers import Integral, Real
from os import PathLike, fsencode, fspath
from typing import TypeVar

from ..errors import UsageError
from .limits import MAX_WORD_WIDTH

T = TypeVar("T")
FilePath = str | PathLike[str]

_IUPAC_LETTERS = "ACGTURYSWKMBDHVN"


def check_integer(option: str, value: object, low: int, high: int = 2**31 - 1) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise refusal(option, f"a whole number from {low} to {high}", value)
    return int(value)


def check_number(option: str, value: object, low: float, high: float) -> float:
    with suppress(OverflowError):
        if isinstance(value, Real) and low <= float(value) <= high:
            return float(value)
    raise refusal(option, f"a number from {low:g} to {high:g}", value)


def check_choice(option: str, value: object, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise refusal(option, f"one of {', '.join(choices)}", value)
    return value


def check_type(option: str, value: object, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise refusal(option, f"of type {kind.__name__}", value)
    return value


def check_path(value: object) -> str:
    path = fspath(value) if isinstance(value, str | PathLike) else None
    with suppress(UnicodeError):
        if isinstance(path, str) and b"\0" not in fsencode(path):
            return path
    raise refusal("a file or folder", "given by its path", value)


def check_pattern(option: str, pattern: object) -> str:
    """Return a user's word of IUPAC letters in upper case, with T for U."""
    letters = pattern.upper().replace("U", "T") if isinstance(pattern, str) else ""
    if not 1 <= len(letters) <= MAX_WORD_WIDTH or set(letters) - set(_IUPAC_LETTERS):
        raise refusal(option, f"1 to {MAX_WORD_WIDTH} IUPAC letters ({_IUPAC_LETTERS})", pattern)
    return letters


def refusal(option: str, wanted: str, value: object) -> UsageError:
    is_plain = isinstance(value, str | Real | None) and not (
        isinstance(value, int) and value.bit_length() > 100
    )
    shown = repr(value)[:80] if is_plain else f"this {type(value).__name__}"
    return UsageError(f"{option} must be {wanted}, not {shown}")

"""The errors that users can cause and cure, and the checks that raise them."""

from collections.abc import Collection
from numbers import Integral, Real


class MotifsmithError(ValueError):
    """A fault that the user can cure. The message is one line, and says how."""


class InputError(MotifsmithError):
    """A file or sequence cannot be used."""


class UsageError(MotifsmithError):
    """An option is wrong, or asks for more than can be done."""


def check_integer(option: str, value: object, low: int, high: int = 2**31 - 1) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise UsageError(f"{option} must be a whole number from {low} to {high}, not {value!r}")
    return int(value)


def check_number(option: str, value: object, low: float, high: float) -> float:
    if not isinstance(value, Real) or not low <= float(value) <= high:
        raise UsageError(f"{option} must be a number from {low:g} to {high:g}, not {value!r}")
    return float(value)


def check_choice(option: str, value: object, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise UsageError(f"{option} must be one of {', '.join(choices)}, not {value!r}")
    return value

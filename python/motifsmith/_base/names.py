"""Names of sequences and of factors."""

from collections.abc import Iterable, Sequence, Set
from io import BytesIO
from typing import Any

from .text import decode_text

BYTES_AT_ONCE = 1 << 22  # Ctrl-C is seen between them


def split_names(raw: bytes | bytearray) -> list[str]:
    """Decode names that are each followed by LF."""
    stream, names = BytesIO(raw), list[str]()
    while part := (stream.read(BYTES_AT_ONCE) + stream.readline()):
        is_plain = part.isascii()
        names += part.decode().split("\n") if is_plain else map(decode_text, part.split(b"\n"))
        names.pop()
    return names


def distinct_names(given: list[str], earlier: Set[str] = frozenset()) -> list[str]:
    """Give each empty or repeated name the number of its record, which follows the `earlier`."""
    taken = {name for name in given}  # noqa: C416 - set() would not see Ctrl-C
    if len(taken) == len(given) and "" not in taken and taken.isdisjoint(earlier):
        return given
    unclaimed = {name for name in taken if name and name not in earlier}
    names = []
    for number, name in enumerate(given, len(earlier) + 1):
        if name in unclaimed:
            unclaimed.remove(name)
        else:
            name = f"{name or 'seq'}_{number}"
            while name in taken or name in earlier:
                name += "_"
            taken.add(name)
        names.append(name)
    return names


def other_factors(first: str, others: Iterable[str]) -> list[str]:
    """List each factor but the first once, whatever its case. A dimer stands for its two."""
    names = dict.fromkeys(first.upper().split("::"), "")
    for other in others:
        for name in other.split("::"):
            names.setdefault(name.upper(), name)
    return list(filter(None, names.values()))


class Numbered(Sequence[str]):
    """The names seq_1, seq_2, ..., made when asked for."""

    def __init__(self, count: int) -> None:
        self._numbers = range(1, count + 1)

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [f"seq_{number}" for number in self._numbers[index]]
        return f"seq_{self._numbers[index]}"

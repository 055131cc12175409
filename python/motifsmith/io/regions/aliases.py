"""Which of a genome's contigs a peak file means by each of its names."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

_ROMAN = {
    "x" * tens + units: str(10 * tens + number)
    for tens in range(4)
    for number, units in enumerate(["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"])
    if tens or units
}
_DESCRIBED = re.compile(r"(?i)\bchromosome:? (\w+)(?:[,;]|\s|$)|\b(mitochondrion)\b")
_FRAGMENT = re.compile(r"(?i)scaffold|contig|patch|unlocali[sz]ed|unplaced|alternate|random")


class Aliases:
    """Sees the contigs one by one, and says at the end which of them is meant."""

    def __init__(self, names: list[str], synonyms: Mapping[str, str] | None = None) -> None:
        """A name's synonym is tried if the name itself fits no contig."""
        synonyms = synonyms or {}
        spare = [index for index, name in enumerate(names) if name in synonyms]
        self._owners = [*range(len(names)), *spare]
        self._names = names = [*names, *(synonyms[names[index]] for index in spare)]
        self._wanted: dict[str, list[int]] = defaultdict(list)
        for index, name in enumerate(names):
            self._wanted[_as_number(_short(name))].append(index)
        self._offers: dict[int, list[tuple[str, str]]] = defaultdict(list)
        self._spellings: list[str] = []

    def candidates(self, contig: str, description: str) -> list[int]:
        """Return the indices of the names that may mean this contig."""
        spellings = {_short(contig), re.sub(r"\.\d+$", "", _short(contig))}
        if (described := _DESCRIBED.search(description)) and not _FRAGMENT.search(description):
            spellings.add(_short(described[1] or "M"))
        self._spellings += spellings
        found = {i: s for s in sorted(spellings) for i in self._wanted.get(_as_number(s), ())}
        for index, spelling in found.items():
            self._offers[index].append((contig, spelling))
        return list(dict.fromkeys(self._owners[index] for index in found))

    def resolve(self) -> dict[int, str]:
        """Map each name that fits one contig better than any other to that contig."""
        meant, loose = {}, {}
        for index, offers in sorted(self._offers.items()):
            name = self._names[index]
            same = [contig for contig, _ in offers if contig == name]
            near = [contig for contig, _ in offers if _short(contig) == _short(name)]
            if len(same or near) == 1:
                meant[index] = (same or near)[0]
            elif not near:
                spelled = [contig for contig, spelling in offers if spelling == _short(name)]
                loose[index] = spelled or [c for c, s in offers if self._is_numeral(name, s)]
        taken = set(meant.values())
        meant |= {
            i: fits[0] for i, fits in loose.items() if len(fits) == 1 and fits[0] not in taken
        }
        owned = {self._owners[index]: meant[index] for index in sorted(meant, reverse=True)}
        return dict(sorted(owned.items()))

    def _is_numeral(self, name: str, spelling: str) -> bool:
        """X is 10 only among other Roman numerals."""
        if _short(name) == "x":
            return _has_numerals(map(_short, self._names))
        return spelling != "x" or {"ix", "xi"}.intersection(self._spellings) != set()


def _short(name: str) -> str:
    key = re.sub("^chr(omosome)?_?", "", name.lower())
    return "m" if key in ("mt", "mito") else key


def _as_number(spelling: str) -> str:
    return _ROMAN.get(spelling) or (spelling.lstrip("0") if spelling.isdecimal() else spelling)


def _has_numerals(spellings: Iterable[str]) -> bool:
    return any(spelling in _ROMAN and spelling != "x" for spelling in spellings)

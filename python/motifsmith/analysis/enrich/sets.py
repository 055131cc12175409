"""The sets of sequences that `enrich` is given, and their names."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from os import PathLike
from os.path import isfile
from pathlib import PurePath
from typing import cast

from ..._base.names import distinct_names
from ...errors import UsageError
from ...io.sequences import read_sequences
from ...sequences import Sequences, SequenceSource

MOST_SETS = 100  # the time grows with their square

SetSource = SequenceSource | Mapping[str, SequenceSource] | Sequence[SequenceSource]


def read_sets(given: Sequence[SetSource], width: int, threads: int | None) -> dict[str, Sequences]:
    named = [pair for source in given for pair in _unpacked(source)]
    if not 1 <= len(named) <= MOST_SETS:
        raise UsageError(f"give from 1 to {MOST_SETS} sets of sequences, not {len(named):,}")
    sets = [read_sequences(source, threads=threads).usable_at(width) for _, source in named]
    stems = _stems([PurePath(data.source) for data in sets])
    names = distinct_names([name or stem for (name, _), stem in zip(named, stems, strict=True)])
    return dict(zip(names, sets, strict=True))


def _unpacked(source: SetSource) -> Iterable[tuple[str, SequenceSource]]:
    """A list of strings is one set, unless they are paths."""
    if isinstance(source, Mapping):
        return [(str(name), each) for name, each in source.items()]
    if isinstance(source, list | tuple) and source and all(map(_is_set, source)):
        return [("", each) for each in source]
    return [("", cast(SequenceSource, source))]


def _is_set(item: object) -> bool:
    if isinstance(item, str):
        return isfile(item)  # noqa: PTH113 - Path's raises for a long sequence
    return isinstance(item, PathLike | Sequences | list | tuple)


def _stems(paths: list[PurePath]) -> list[str]:
    """Return the files' names without extensions, or as much more as tells them apart."""
    spellings = list(zip(*map(_spellings, paths), strict=True))
    return list(next((names for names in spellings if len(set(names)) == len(names)), spellings[0]))


def _spellings(path: PurePath) -> Iterator[str]:
    parts = path.name.split(".")
    yield (stem := parts[0] or path.name)
    yield from (".".join(parts[:count]) for count in range(2, 8))
    yield f"{path.parent.name}/{stem}".lstrip("/")

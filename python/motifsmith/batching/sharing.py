"""Which samples share a motif."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from ..analysis.cluster import cluster
from ..formats.table import write_rows
from ..motif import Motif

MOST_GROUPED = 3000  # motifs; the time and the memory grow with their square


class MotifGroup(NamedTuple):
    merged: Motif
    members: list[tuple[str, Motif]]  # each with its sample's name, in the sheet's order
    note: str  # of the most typical

    @property
    def samples(self) -> list[str]:
        return list(dict.fromkeys(sample for sample, _ in self.members))


def group_motifs(samples: Iterable[tuple[str, tuple[Motif, ...]]], count: int) -> list[MotifGroup]:
    """Group the first significant motifs of `count` samples. The most widespread come first."""
    found = [
        (sample, motif)
        for sample, motifs in samples
        for motif in motifs[: MOST_GROUPED // count]
        if not motif.note.startswith("not significant")
    ]
    if not found:
        return []
    numbered = [replace(motif, name=str(i)) for i, (_, motif) in enumerate(found)]
    strand = None if all(motif.rna for motif in numbered) else "both"
    groups = []
    for merged in cluster(numbered, strand=strand).motifs:
        indices = list(map(int, merged.details["members"]))
        members = [found[index] for index in sorted(indices)]
        groups.append(MotifGroup(merged, members, found[indices[0]][1].note))
    groups.sort(key=lambda group: -len(group.samples))
    return [
        group._replace(merged=replace(group.merged, name=f"{rank}-{group.merged.consensus}"))
        for rank, group in enumerate(groups, 1)
    ]


def write_groups(groups: list[MotifGroup]) -> Iterator[str]:
    rows = (
        (group.merged.name, sample, motif.name, motif.sites, motif.note)
        for group in groups
        for sample, motif in group.members
    )
    return write_rows(("group", "sample", "motif", "sites", "note"), rows)

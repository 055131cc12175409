"""The rows of `enrich` as people are shown them: one for each group of like motifs."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from .._base.names import other_factors
from ..motif import LOG10_LEVEL

Row = Mapping[str, Any]  # the fields of an `Enrichment`


class Group(NamedTuple):
    """One group in one set."""

    first: Row  # its best motif there
    family: str  # the commonest among the motifs that stand out
    others: list[str]  # the other factors that stand out, best first
    significant: bool


def evalue_field(sort: str) -> str:
    return "log10_central_evalue" if sort == "centrality" else "log10_evalue"


def groups_by_set(rows: Iterable[Row], sort: str, taxon: str | None) -> dict[str, list[Group]]:
    """The rows of a set come best first, and so do its groups. With a `taxon`, only its count."""
    sets: dict[str, dict[str, list[Row]]] = {}
    for row in (row for row in rows if taxon in (None, row["group"])):
        sets.setdefault(row["set"], {}).setdefault(row["cluster"], []).append(row)
    field = evalue_field(sort)
    return {name: [_group(rows, field) for rows in sets[name].values()] for name in sets}


def _group(rows: list[Row], field: str) -> Group:
    significant = [row for row in rows if row[field] <= LOG10_LEVEL]
    families = Counter(row["family"] for row in significant or rows[:1])
    others = other_factors(_factor(rows[0]), map(_factor, significant))
    return Group(rows[0], max(families, key=families.__getitem__), others, bool(significant))


def _factor(row: Row) -> str:
    return row["alias"] or row["name"]

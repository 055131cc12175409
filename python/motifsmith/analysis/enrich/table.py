"""The table for people."""

from collections.abc import Iterable
from typing import NamedTuple

from ..._base.text import evalue_text, some
from ...formats.groups import Group
from ..listing import Column


class Line(NamedTuple):
    set: str
    name: str
    family: str
    alias: str
    group: str
    consensus: str
    share: float
    expected_share: float
    log10_evalue: float
    log10_central_evalue: float
    others: str


_COLUMNS = (
    Column("set", "set"),
    Column("name", "motif"),
    Column("family", "family"),
    Column("alias", "name"),
    Column("group", "taxon"),
    Column("consensus", "consensus"),
    Column("share", "input", "{:.1%}".format),
    Column("expected_share", "expected", "{:.1%}".format),
    Column("log10_evalue", "E-value", evalue_text),
    Column("log10_central_evalue", "central", evalue_text),
    Column("others", "also"),
)


def columns(*, several_sets: bool, several_taxa: bool) -> tuple[Column, ...]:
    wanted = {"set": several_sets, "group": several_taxa}
    return tuple(column for column in _COLUMNS if wanted.get(column.field, True))


def lines(groups: Iterable[Group]) -> tuple[Line, ...]:
    cells = ({**g.first, "family": g.family, "others": some(g.others)} for g in groups)
    return tuple(Line._make(row[field] for field in Line._fields) for row in cells)

"""What `compare` and `enrich` return: rows that print as a table, TSV or JSON."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from .._base.checks import check_choice
from ..formats.fields import spreadsheet_text
from ..formats.table import align

Row = TypeVar("Row", bound=tuple[Any, ...])


class Column(NamedTuple):
    """How the table for people shows one field."""

    field: str
    heading: str
    show: Callable[[Any], str] | None = None  # None for text, which is aligned left


@dataclass(frozen=True, repr=False)
class Listing(Sequence[Row]):
    """A sequence of named tuples, so `pandas.DataFrame(listing)` is their table."""

    rows: tuple[Row, ...]
    fields: tuple[str, ...]
    columns: tuple[Column, ...]
    warnings: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, index: Any) -> Any:
        return self.rows[index]

    def __repr__(self) -> str:
        return self.format()

    def format(self, format: str = "table") -> str:
        """Return the rows as table, tsv or json text."""
        writers = {"table": self._table, "tsv": self._tsv, "json": self._json}
        write = writers[check_choice("--format", format, writers)]
        return "".join(f"{line}\n" for line in write())

    def _table(self) -> Iterator[str]:
        if not self.rows:
            return iter(["No motif to list."])
        cells = ([(c.show or str)(getattr(r, c.field)) for c in self.columns] for r in self.rows)
        sides = "".join(">" if column.show else "<" for column in self.columns)
        return align([[column.heading for column in self.columns], *cells], sides)

    def _tsv(self) -> Iterator[str]:
        yield "\t".join(self.fields)
        for row in self.rows:
            yield "\t".join(map(_cell, row))

    def _json(self) -> Iterator[str]:
        records = [dict(zip(self.fields, row, strict=True)) for row in self.rows]
        yield json.dumps(records, indent=2, allow_nan=False)


def _cell(value: object) -> str:
    if isinstance(value, str) and value not in ("+", "-"):
        return spreadsheet_text(value)
    return f"{value:.6g}" if isinstance(value, float) else str(value)

"""What `compare`, `enrich` and `spacing` return: rows that print as a table, TSV or JSON."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from .._base.checks import FilePath, check_choice
from .._base.text import html_table
from ..formats.table import align, write_rows
from ..result import ANALYSIS_TABLES, Result, check_analysis_directory, write_result
from ..sites import data_frame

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
    shown: tuple[Any, ...] | None = None  # the lines of the table for people; None for the rows
    empty: str = "No motif to list."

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

    @property
    def _lines(self) -> tuple[Any, ...]:
        return self.rows if self.shown is None else self.shown

    def _table(self) -> Iterator[str]:
        if not self._lines:
            return iter([self.empty])
        sides = "".join(">" if column.show else "<" for column in self.columns)
        return align(self._cells(), sides)

    def _cells(self) -> list[list[str]]:
        cells = (
            [(c.show or str)(getattr(row, c.field)) for c in self.columns] for row in self._lines
        )
        return [[column.heading for column in self.columns], *cells]

    def _repr_html_(self) -> str:
        headings, *rows = self._cells()
        return html_table(headings, rows)

    def to_pandas(self) -> Any:
        """Return a DataFrame of every row and field."""
        return data_frame(self.rows, self.fields)

    def _tsv(self) -> Iterator[str]:
        return write_rows(self.fields, self.rows)

    def _json(self) -> Iterator[str]:
        records = [dict(zip(self.fields, row, strict=True)) for row in self.rows]
        yield json.dumps(records, indent=2, allow_nan=False)


@dataclass(frozen=True, repr=False)
class Findings(Listing[Row]):
    """A listing that has a report, and shows its figures in a notebook."""

    result: Result = Result("none", ())  # noqa: RUF009 - it is frozen

    def write(self, directory: FilePath, *, force: bool = False) -> None:
        """Write the files of a `Result`, and every row as enrichment.tsv or spacings.tsv.

        Only an earlier result of the same function is replaced, unless `force` is given.
        """
        result = self.result
        check_analysis_directory(directory, result.method, force=force)
        records = result.enrichment or result.spacings or ()
        table = write_rows(self.fields, (map(row.get, self.fields) for row in records))
        write_result(result, directory, {ANALYSIS_TABLES[result.method]: table}, force=force)

    def _repr_html_(self) -> str:
        return self.result._repr_html_()

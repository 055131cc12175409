"""Which column of a table of regions holds what."""

import re
from dataclasses import dataclass
from typing import Literal, NamedTuple

# As chr1:251-550, chr1:1,251..1,550(+), chr1_251_550 or chr1:251.
_NUMBER = r"(\d+(?:,\d{3})*)"
_STRAND = r"(?:[:_(]?([-+.*])\)?)?"
REGION = re.compile(
    rf"(?m)^(?:([^\s:]+):{_NUMBER}(?:(?:-|\.\.|:|\N{{EN DASH}}){_NUMBER})?"
    rf"|([^\s:]*?[^\W\d][^\s:]*?|\d{{1,2}})[-_](\d+)[-_](\d+)){_STRAND}$"
)
PLUS = {"+", "'+", "plus", "forward", "fwd", "f", "1", "+1"}
MINUS = {"-", "'-", "\N{MINUS SIGN}", "\N{EN DASH}", "minus", "reverse", "rev", "r", "-1"}
UNSTRANDED = {".", "*", "?", "", "na"}


class Centre(NamedTuple):
    """Where a window lies, if not around the middle of its region."""

    kind: Literal["offset", "position", "region", "thick"]
    column: int  # the thick part's end follows it


class Rank(NamedTuple):
    column: int
    ascending: bool = False  # as a p-value does


@dataclass(frozen=True)
class Layout:
    format: str
    first_base: int  # 0 for half-open coordinates, 1 for closed ones
    contig: int
    start: int | None  # None if the contig's cell holds the whole region, as chr1:251-550
    end: int | None
    name: int | None = None
    strand: int | None = None
    minus: frozenset[str] = frozenset(MINUS)
    centre: Centre | None = None
    ranks: tuple[Rank, ...] = ()  # the first that varies is used
    blocks: int | None = None  # their sizes; their starts follow
    headings: tuple[str, ...] = ()

    def place_of(self, column: int) -> str:
        heading = "".join(self.headings[column : column + 1])
        return f"field {column + 1}" + (f" ({heading[:30]})" if heading else "")

    def describe(self, rank: Rank | None, strand: int | None) -> str:
        """Say what was decided. `rank` and `strand` are those that the rows made use of."""
        centre = "the middle" if self.blocks is None else "the middle of the joined blocks"
        if self.centre:
            what = {"region": "the region in ", "thick": "the thick part from "}
            centre = what.get(self.centre.kind, "the summit in ") + self.place_of(
                self.centre.column
            )
        order = "the file's order"
        if rank:
            order = self.place_of(rank.column) + (", lowest first" if rank.ascending else "")
        return (
            f"read as {self.format}, {self.first_base}-based; centre: {centre}; "
            f"strand: {'none' if strand is None else self.place_of(strand)}; rank: {order}"
        )


class Ambiguous(Exception):
    """Two readings fit and differ. The arguments describe each, and name its --peak-format."""

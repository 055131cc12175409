"""What a part returns."""

from collections.abc import Iterable, Sequence
from numbers import Integral, Real
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from .charts import Chart


def text(cell: object) -> str:
    """Numbers get three figures, or all before the point. Pass a string for any other form."""
    if isinstance(cell, bool | np.bool_):
        return "yes" if cell else "no"
    if isinstance(cell, Real):
        whole = isinstance(cell, Integral) or abs(float(cell)) >= 99.95
        return f"{cell:,.0f}" if whole else f"{cell:#.3g}"
    return "" if cell is None else str(cell)


def share(flags: Iterable[object]) -> str:
    verdicts = [bool(flag) for flag in flags]
    return f"{sum(verdicts)} of {len(verdicts)}"


class Table:
    """Rows of text. A chart is drawn from that text, so the two cannot disagree.

    absent: the peers that are not installed, and whose figures the table therefore lacks.
    """

    def __init__(
        self,
        headings: Sequence[str],
        rows: Iterable[Sequence[object]],
        chart: "Chart | None" = None,
        absent: Sequence[str] = (),
    ) -> None:
        self.headings, self.chart, self.absent = headings, chart, absent
        self.rows = [dict(zip(headings, map(text, row), strict=True)) for row in rows]

    def markdown(self) -> str:
        """The columns are padded, for reading in a terminal too."""
        columns = []
        for heading in self.headings:
            cells = [row[heading] for row in self.rows]
            width = max(3, *map(len, [heading, *cells]))
            first, *others = (cell.ljust(width) for cell in [heading, *cells])
            columns.append([first, "-" * width, *others])
        return "\n".join(f"| {' | '.join(line)} |" for line in zip(*columns, strict=True))

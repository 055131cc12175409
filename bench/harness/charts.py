"""Figures of tables. A series whose name starts with "Paper" is black, and hatched or dashed."""

import io
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Rows = Sequence[Mapping[str, str]]

STYLE = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "svg.fonttype": "none",  # text stays text, which keeps the files small
    "svg.hashsalt": "motifsmith",  # the same table gives the same bytes
}
WIDTH = 7.5  # inches


@dataclass(frozen=True)
class Bars:
    """A group of bars for each row, named by its cells under `labels`."""

    labels: Sequence[str]
    series: Sequence[str]
    axis: str

    def draw(self, figure: "Figure", rows: Rows) -> None:
        figure.set_size_inches(WIDTH, 0.9 + len(rows) * (0.12 + 0.14 * len(self.series)))
        axes, thickness = figure.subplots(), 0.8 / len(self.series)
        for index, name in enumerate(self.series):
            places = [row - 0.4 + (index + 0.5) * thickness for row in range(len(rows))]
            style = {"fill": False, "hatch": "////"} if _published(name) else {"color": f"C{index}"}
            bars = axes.barh(places, _numbers(rows, name), thickness, label=name, **style)
            axes.bar_label(bars, [row[name] for row in rows], padding=3, fontsize=8)
        axes.set_yticks(range(len(rows)), [", ".join(r[k] for k in self.labels) for r in rows])
        axes.set(xlabel=self.axis, xmargin=0.08)
        axes.invert_yaxis()
        if len(self.series) > 1:
            figure.legend(loc="outside upper right", ncols=len(self.series))


@dataclass(frozen=True)
class Lines:
    """A line for each series, in a panel for each value under `across` and under `down`."""

    x: str
    series: Sequence[str]
    axis: str
    across: str = ""
    down: str = ""

    def draw(self, figure: "Figure", rows: Rows) -> None:
        downs, acrosses = (_distinct(r.get(k) for r in rows) for k in (self.down, self.across))
        figure.set_size_inches(WIDTH, 1.1 + 1.8 * len(downs))
        grid = figure.subplots(len(downs), len(acrosses), sharey="row", squeeze=False)
        panels = [(down, across) for down in downs for across in acrosses]
        for axes, (down, across) in zip(grid.flat, panels, strict=True):
            own = [r for r in rows if (r.get(self.down), r.get(self.across)) == (down, across)]
            for name in self.series:
                style = {"color": "black", "linestyle": "--"} if _published(name) else {}
                points = _numbers(own, self.x), _numbers(own, name)
                axes.plot(*points, marker="o", markersize=3, clip_on=False, label=name, **style)
            pairs = (self.down, down), (self.across, across)
            axes.set_title("; ".join(f"{key}: {value}" for key, value in pairs if key))
            axes.xaxis.get_major_locator().set_params(integer=True, nbins=6)
        for axes in grid[:, 0]:
            axes.set_ylim(bottom=0)
        figure.supxlabel(self.x, fontsize=9)
        figure.supylabel(self.axis, fontsize=9)
        figure.legend(handles=grid[0, 0].lines, loc="outside upper right", ncols=len(self.series))


Chart = Bars | Lines


def svg(chart: Chart, rows: Rows) -> str:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with rc_context(STYLE), io.StringIO() as file:
        figure = Figure(layout="constrained")
        chart.draw(figure, rows)
        figure.savefig(file, format="svg", metadata={"Date": None, "Creator": None})
        return file.getvalue()


def _published(name: str) -> bool:
    return name.startswith("Paper")


def _distinct(values: Iterable[str | None]) -> list[str | None]:
    return list(dict.fromkeys(values))


def _numbers(rows: Rows, heading: str) -> list[float]:
    return [float(row[heading].replace(",", "")) if row[heading] else math.nan for row in rows]

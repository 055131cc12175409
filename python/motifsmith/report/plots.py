"""Where a motif's sites lie: within the sequences, and down the input."""

import math
from collections.abc import Container
from dataclasses import dataclass

import numpy as np

from .._base.arrays import Floats
from ..drawing import svg
from ..motif import Motif

WIDTH, HEIGHT = 340, 184
LEFT, RIGHT, TOP, FLOOR = 54, 324, 8, 146
BAR_COLOUR, MARKED_COLOUR = "#6f9bc9", "#d62839"
POSITION_BINS = 25
RANK_BINS = 10
_RANK_TITLE = "sequences, by rank"


@dataclass(frozen=True)
class Bars:
    """A bar chart of shares, with the level of each bar if there were no preference."""

    shares: Floats
    even: Floats | None
    ticks: dict[str, float]  # each label's share of the width
    x_title: str
    y_title: str
    marked: Container[int] = ()  # the bars that stand out
    are_counts: bool = False

    def draw(self) -> str:
        ceiling = round_up(max(self.shares.max(), 0 if self.even is None else self.even.max()))
        step, scale = (RIGHT - LEFT) / len(self.shares), (FLOOR - TOP) / ceiling
        parts = []
        for index, size in enumerate(self.shares * scale):
            colour = MARKED_COLOUR if index in self.marked else BAR_COLOUR
            left = LEFT + (index + 0.06) * step
            parts.append(svg.rectangle(left, FLOOR - size, 0.88 * step, size, colour))
        if self.even is not None:
            levels = FLOOR - self.even * scale
            steps = "".join(f"V{y:.1f}h{step:.2f}" for y in levels)
            parts.append(svg.line(f"M{LEFT} {levels[0]:.1f}{steps}", dashed=True))
        places = {text: LEFT + share * (RIGHT - LEFT) for text, share in self.ticks.items()}
        marks = "".join(f"M{x:.1f} {FLOOR}v4" for x in places.values())
        factor, unit = (1, "") if self.are_counts else (100, "%")
        y_ticks = {f"{factor * ceiling * share:g}{unit}": share for share in (0, 0.5, 1)}
        parts += [
            svg.line(f"M{LEFT} {FLOOR}H{RIGHT}{marks}"),
            svg.y_axis(LEFT, TOP, FLOOR, y_ticks, self.y_title),
            *(svg.label(x, FLOOR + 17, text) for text, x in places.items()),
            svg.label((LEFT + RIGHT) / 2, HEIGHT - 4, self.x_title),
        ]
        return svg.document(WIDTH, HEIGHT, f"{self.y_title} by {self.x_title}", parts)


def position_bars(motif: Motif) -> Bars | None:
    """Count the sites' centres by their distance from the middle of their sequence."""
    if not (sites := motif.locations):
        ticks = {"start": 0, "middle": 0.5, "end": 1}
        return _stored(motif, "position", ticks, "position in the sequence")
    spare = sites.sequences.lengths - sites.width  # a sequence's last start
    own, reach = spare[sites.indices], int(spare.max())
    reach = min(
        reach, max(2 * int(np.sort(own)[int(0.9 * (len(own) - 1))]), 1)
    )  # a few long ones set no scale
    # Bins are whole bases wide, or some would hold more starts than others.
    step = math.ceil((reach + 1) / min(POSITION_BINS, 5 + len(sites) // 4))
    count = math.ceil((reach + 1) / step) | 1
    edges = np.arange(count + 1) * step - count * step // 2
    bins = np.searchsorted(edges, sites.starts - own // 2, "right")
    counts = np.bincount(bins, minlength=count + 2)[1:-1]

    lasts, copies = np.unique(spare[spare >= 0], return_counts=True)
    starts_below = np.clip(edges[:, None] + lasts // 2, 0, lasts + 1) @ copies
    even = np.diff(starts_below) / ((lasts + 1) @ copies)
    tick = round_down(count * step / 2)
    ticks = {f"{x:+,}" if x else "0": 0.5 + x / (count * step) for x in (-tick, 0, tick)}
    return Bars(counts / len(sites), even, ticks, "bases from the middle", "sites")


def rank_bars(motif: Motif) -> Bars | None:
    """Give the share of sequences with a site in each tenth of the input."""
    ticks = {"first": 0.0, "last": 1.0}
    if not (sites := motif.locations):
        return _stored(motif, "rank", ticks, _RANK_TITLE)
    marked = sites.holders()
    parts = np.array_split(marked, min(RANK_BINS, len(marked)))
    shares = np.array([part.mean() for part in parts])
    return Bars(shares, np.full(len(parts), marked.mean()), ticks, _RANK_TITLE, "with a site")


def _stored(motif: Motif, key: str, ticks: dict[str, float], title: str) -> Bars | None:
    """Fall back on a learned preference: result.json keeps that, but not the sites."""
    shares = motif.details.get(key)
    if not shares or not isinstance(shares, list):
        return None
    return Bars(np.array(shares), np.full(len(shares), 1 / len(shares)), ticks, title, "sites")


def round_up(share: float) -> float:
    unit = 10.0 ** math.floor(math.log10(share or 1))
    return next(n * unit for n in (1, 2, 3, 4, 6, 8, 10, 20) if n * unit >= share)


def round_down(value: float) -> int:
    unit = 10 ** max(math.floor(math.log10(value)), 0)
    return int(value // unit * unit)

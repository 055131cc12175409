"""What each set's control would hold, if it had that set's lengths and GC contents.

The control is first weighted to resemble the set in GC content. That needs no model, so it also
allows for all that goes with GC in a genome, such as CpG islands. Random sequences of the same
lengths and GC contents then bridge the difference that is left.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Integers, distinct
from ..._base.pwm import LogOddsMatrix
from ...engine.best_windows import Best, Scale
from ...engine.control import rates_of, transferred
from ...engine.words import true_gc_contents
from ...sequences import Sequences

GC_STEP = 0.02  # between cells
GC_BLUR = 0.025  # the bandwidth of the densities that give the weights
LEAST_TRUE_SPREAD = 0.5  # of a set's variance in GC content; the rest is chance
FEWEST_WEIGHTED = 100  # sequences, in a set and in its control
LEAST_EFFECTIVE_SHARE = 0.25  # that weighting leaves of a control, up to the size of its set
MODELLED_GC = 5  # contents at which chances are computed; a polynomial gives the others
TINY = 1e-100  # keeps empty parts from dividing by zero


class Expectation(NamedTuple):
    """A row for each set, and a column for each threshold."""

    shares: Floats  # of the set's sequences that would have a site
    holders: Integers  # in a plain sample that tells as much as the weighted control does
    sizes: Floats  # at least so many sequences like the set's would have those holders


class Allowance:
    """Sequences are counted in cells: those of one side, of like GC content and length."""

    def __init__(self, sides: Sequence[Sequences], controls: Integers, both_strands: bool) -> None:
        """controls: for each set, 1 at each side that is in its control. The sets come first."""
        self._strands = 1 + both_strands
        lengths = np.concatenate([side.windows(1) for side in sides])
        gc = np.concatenate([true_gc_contents(side) for side in sides]).clip(0.1, 0.9)
        owners = np.repeat(np.arange(len(sides)), list(map(len, sides)))
        octaves = np.rint(np.log2(np.maximum(lengths, 1)))
        keys = (owners * 64 + np.rint(gc / GC_STEP)) * 64 + octaves
        _, firsts, self._cells = np.unique(keys, return_index=True, return_inverse=True)
        self._sizes = sizes = np.bincount(self._cells)
        self._lengths, gc = (np.bincount(self._cells, values) / sizes for values in (lengths, gc))
        owners = owners[firsts]

        self._own = own = (owners == np.arange(len(controls))[:, None, None]).astype(float)
        # Weighting by a GC content that is mere chance would bias the control.
        known_gc = np.array([_mean_if_even(side) for side in sides])[owners]
        known_gc = np.where(np.isnan(known_gc), gc, known_gc)
        rows = zip(own[:, 0], controls[:, owners], strict=True)
        weights = np.array([_weights(ours, theirs, sizes, known_gc) for ours, theirs in rows])
        # Shares do not grow in step with length, so each part of a control predicts on its own.
        parts = octaves[firsts] == distinct(octaves[firsts])[:, None]
        self._weights = weights[:, None] * parts  # by set, part and cell
        ours, theirs = (self._mean(w, self._lengths[:, None]) for w in (own, self._weights))
        self._length_ratios = np.maximum(ours, 1) / np.maximum(theirs, 1)

        middle, reach = (gc.max() + gc.min()) / 2, max(np.ptp(gc) / 2, 0.01)
        nodes = np.cos(np.linspace(0, np.pi, MODELLED_GC))
        powers = np.vander((gc - middle) / reach, MODELLED_GC)
        self._interpolation = powers @ np.linalg.inv(np.vander(nodes))
        self._compositions = [np.array([1 - x, x, x, 1 - x]) / 2 for x in middle + reach * nodes]

    def expect(
        self, weights: LogOddsMatrix, scale: Scale, bests: Sequence[Best], marks: Integers
    ) -> Expectation:
        """`bests` are the sides' windows, and `marks` the thresholds in rising order."""
        holders = self._holders(bests, marks, scale.top)
        rates = self._rates(weights, scale, marks)
        chances = -np.expm1(-rates)
        total = (self._weights @ self._sizes)[..., None]
        is_used, total = total > 0, total + TINY
        held = self._weights @ holders
        # The weight of a typical holder. Few holders may all be light by luck, so ask chance too.
        unit = np.maximum(self._typical(holders), self._typical(self._sizes[:, None] * chances))
        count, size = held / unit, is_used * total / unit

        sides = self._own, self._weights
        # Sites that are as common as chance has them saturate the GC contents that favour them.
        # Far rarer ones, such as those with CpG, do not. The test allows for either.
        saturated = [rates_of(self._mean(side, chances)) + TINY for side in sides]
        linear = [self._mean(side, rates) + TINY for side in sides]
        share, ratios = (count + 0.5) / (size + 1), self._length_ratios
        most = np.maximum(
            *(
                transferred(share, ours, theirs, ratios, at_most=True)
                for ours, theirs in (saturated, linear)
            )
        )
        likely = transferred(held / total, saturated[0], saturated[1], ratios, at_most=False)
        return Expectation(
            (likely * total).sum(1) / total.sum(1),
            np.rint(count.sum(1)).astype(np.int64),
            np.maximum(size * share / np.maximum(most, 1e-12), count).sum(1),
        )

    def _mean(self, weights: Floats, values: Floats) -> Floats:
        return (weights * self._sizes) @ values / (weights @ self._sizes + TINY)[..., None]

    def _typical(self, holders: Floats | Integers) -> Floats:
        return (self._weights**2 @ holders + TINY**2) / (self._weights @ holders + TINY)

    def _holders(self, bests: Sequence[Best], marks: Integers, top: int) -> Integers:
        """Count each cell's sequences that reach each mark."""
        levels = len(marks) + 1
        passed = np.repeat(np.arange(levels), np.diff(marks, prepend=0, append=top + 1))
        keys = self._cells * levels + passed[np.concatenate([best.marks for best in bests])]
        counts = np.bincount(keys, minlength=len(self._sizes) * levels).reshape(-1, levels)
        return counts[:, :0:-1].cumsum(1)[:, ::-1]

    def _rates(self, weights: LogOddsMatrix, scale: Scale, marks: Integers) -> Floats:
        """Return how many windows reach each mark in a random sequence of each cell.

        Scores are rounded just as the search rounds them: a short motif has few words, and one
        more or less would change its chance severalfold.
        """
        losses = np.floor(scale.losses(weights) + 0.5).astype(np.int64)
        at_nodes = []
        for composition in self._compositions:
            bases = composition[None].repeat(len(losses), 0)
            within = _core.scan.score_distribution(losses, bases).cumsum()
            at_nodes.append(within[np.minimum(scale.top - marks, len(within) - 1)])
        chances = np.exp(self._interpolation @ np.log(np.array(at_nodes) + TINY))
        windows = self._strands * np.maximum(self._lengths - len(losses) + 1, 0)
        return windows[:, None] * chances


def _mean_if_even(sequences: Sequences) -> float:
    """Return the mean GC content if the sequences differ mostly by chance, and otherwise NaN."""
    true, seen = true_gc_contents(sequences), sequences.gc_content()
    return float(true.mean()) if true.var() <= LEAST_TRUE_SPREAD * seen.var() else np.nan


def _weights(ours: Floats, theirs: Floats, sizes: Integers, gc: Floats) -> Floats:
    """Weigh the control's cells by the ratio of the densities, capped so that enough is left."""
    here, there = ours * sizes, theirs * sizes
    if min(here.sum(), there.sum()) < FEWEST_WEIGHTED:
        return theirs
    grid = np.linspace(0, 1, 101)
    kernel = np.exp(-0.5 * ((grid[:, None] - gc) / GC_BLUR) ** 2)
    wanted, offered = ((kernel @ side + 1) / side.sum() for side in (here, there))
    weights = theirs * np.interp(gc, grid, wanted / offered)
    least = LEAST_EFFECTIVE_SHARE * min(there.sum(), 4 * here.sum())
    while (weights @ sizes) ** 2 / (weights**2 @ sizes) < least:
        weights = np.minimum(weights, 0.8 * weights.max())
    return weights

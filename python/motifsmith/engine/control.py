"""What a control says of the input, allowing for their lengths and GC contents.

A sequence holds a site by chance, or because the factor binds it. Chance follows from its length
and composition. With no difference between the sets, the share that is bound is the same in both.
"""

import numpy as np

from .._base.arrays import Floats, Integers
from .._base.pwm import LogOddsMatrix, chances_of_reaching
from ..sequences import Sequences
from .words import true_gc_contents

GC_CLASSES = 4
RATE_ERROR = 1.5  # the factor by which the chance of a site may be misjudged
RATIO_ERROR = 0.1  # the same for the log ratio of the two sets' chances, as a share of it
ROUNDING_BITS = (0, 0.2, 0.4)  # common words just under a threshold may be taken to reach it
SATURATED = 0.9  # a larger share with a site hardly tells how many sites there are
UNLIKE_LENGTHS = 1.1  # a ratio
UNLIKE_GC = 0.05


class ChanceModel:
    """Random sequences of the lengths and GC contents of a set."""

    def __init__(self, sequences: Sequences, both_strands: bool) -> None:
        lengths, gc = sequences.windows(1), true_gc_contents(sequences)
        lengths, gc = lengths[lengths > 0], gc[lengths > 0]
        self.size, self.strands = max(len(gc), 1), 1 + both_strands
        self.length, self.gc = float(lengths.sum() / self.size), float(gc.sum() / self.size)
        parts = np.array_split(np.argsort(gc, kind="stable"), min(GC_CLASSES, self.size))
        parts = [part for part in parts if len(part)]
        self.classes = [(gc[part].mean(), lengths[part].mean(), len(part)) for part in parts]

    def shares(self, weights: LogOddsMatrix, thresholds: Floats) -> Floats:
        """Return the share of the sequences with a window that reaches each threshold."""
        total = np.full(thresholds.shape, 1e-300)
        for gc, length, size in self.classes:
            bases = np.tile(np.clip([1 - gc, gc, gc, 1 - gc], 0.05, 0.95) / 2, (len(weights), 1))
            windows = self.strands * max(length - len(weights) + 1, 1)
            total -= size * np.expm1(-windows * chances_of_reaching(weights, bases, thresholds))
        return total / self.size


def rates_of(shares: Floats) -> Floats:
    """Return the sites a sequence that give these shares with a site. Shares would saturate."""
    return -np.log1p(-np.minimum(shares, 1 - 1e-9))


def transferred(
    held: Floats, ours: Floats, theirs: Floats, length_ratio: Floats | float, *, at_most: bool
) -> Floats:
    """Return the input's expected shares with a site, given those `held` in the control.

    ours, theirs: the sites a sequence that chance gives the two sets.
    at_most: allow for the errors of that model, as a test must.
    """
    observed = rates_of(held)
    # Longer sequences may hold more true sites, but shorter ones need not hold fewer.
    ratio, stretch = ours / theirs, np.maximum(length_ratio, 1)
    if at_most:
        ratio *= np.exp(RATIO_ERROR * np.abs(np.log(ratio)))
        theirs = theirs * RATE_ERROR ** np.sign(ratio - stretch)
    by_chance = np.minimum(observed, theirs)
    expected = -np.expm1(-by_chance * ratio - (observed - by_chance) * stretch)
    return np.where(at_most & (held > SATURATED), np.maximum(expected, held), expected)


class ControlModel:
    def __init__(self, data: Sequences, control: Sequences, both_strands: bool) -> None:
        self.ours, self.theirs = ChanceModel(data, both_strands), ChanceModel(control, both_strands)
        self.source = control.source

    def expected_shares(
        self, weights: LogOddsMatrix, thresholds: Floats, held: Floats, *, at_most: bool = False
    ) -> Floats:
        """Return the input's shares with a site, as `transferred` from those of the control."""
        thresholds = np.add.outer(ROUNDING_BITS if at_most else [0], thresholds)
        ours, theirs = (
            rates_of(side.shares(weights, thresholds)) for side in (self.ours, self.theirs)
        )
        length_ratio = self.ours.length / max(self.theirs.length, 1)
        return transferred(held, ours, theirs, length_ratio, at_most=at_most).max(0)

    def effective_sizes(
        self, weights: LogOddsMatrix, thresholds: Floats, holders: Integers
    ) -> Floats:
        """Return how many sequences like the input's would have the control's `holders`."""
        held = (holders + 0.5) / (self.theirs.size + 1)
        expected = np.maximum(self.expected_shares(weights, thresholds, held, at_most=True), 1e-12)
        return np.maximum(self.theirs.size * held / expected, holders + 1e-9)

    def notes(self) -> list[str]:
        ours, theirs, unlike = self.ours, self.theirs, []
        if max(ours.length, theirs.length) > UNLIKE_LENGTHS * min(ours.length, theirs.length):
            here, there = f"{ours.length:,.0f}", f"{theirs.length:,.0f}"
            unlike.append(f"lengths differ ({there} bases against the input's {here})")
        if abs(ours.gc - theirs.gc) > UNLIKE_GC:
            unlike.append(f"GC contents differ ({theirs.gc:.0%} against the input's {ours.gc:.0%})")
        return [f"{self.source}: the {what}; the tests allow for that" for what in unlike]

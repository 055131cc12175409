"""One known motif's tests in each set of sequences."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Integers, distinct
from ..._base.statistics import log10_binomial_tail
from ...engine.best_windows import Best, Scale
from ...motif import Motif
from ...sequences import Sequences
from .allowance import Allowance

FEWEST_PASSING = 4
CENTRAL_SHARES = np.array([0.5, 0.35, 0.25, 0.15, 0.1, 0.05, 0.02])


class Enrichment(NamedTuple):
    """One known motif's tests. A p-value allows for its thresholds, an E-value for all tests."""

    name: str
    alias: str
    group: str  # taxonomic, if the database gives it
    consensus: str
    threshold: float  # the least score of a site, in bits
    share: float  # of the sequences with a site
    control_share: float
    log10_pvalue: float
    log10_evalue: float
    central_region: float  # the middle share of a sequence in which best sites gather most
    central_share: float  # of the best sites that lie there
    log10_central_pvalue: float
    log10_central_evalue: float
    cluster: str = ""  # the name of the first motif of its group of like motifs
    cluster_size: int = 1
    set: str = ""  # the name of the sequences
    expected_share: float = 0.0  # `control_share`, allowing for length and GC content
    family: str = ""  # of the factor's structure, if the database gives it


class Contrasts:
    """Each set against the control, or with no control against the other sets."""

    def __init__(
        self,
        sets: dict[str, Sequences],
        control: Sequences | None,
        *,
        shuffled: bool,  # then the control has the lengths and the bases of the only set
        both_strands: bool,
        motifs: int,
    ) -> None:
        self.names, self.sides = list(sets), [*sets.values(), *([control] if control else [])]
        self.log10_tests = math.log10(motifs * len(sets))
        self.layouts = [_Layout(data) for data in sets.values()]
        self.controls = 1 - np.eye(len(sets), dtype=np.int64)
        if control:
            self.controls = np.pad(0 * self.controls, [(0, 0), (0, 1)], constant_values=1)
        self.allowance = None if shuffled else Allowance(self.sides, self.controls, both_strands)

    def test(self, motif: Motif, group: str, bests: Sequence[Best]) -> Iterator[Enrichment]:
        """Yield a row for each set, given the best windows of each of `sides`."""
        weights = motif.weights
        scale = Scale.of(weights)
        reaching = np.array([_core.scan.count_reaching(best.marks, scale.top) for best in bests])
        marks = _thresholds(reaching.sum(0), scale.top)
        counts = reaching[:, np.append([0, 1], marks)]  # all, those with a window, and the holders
        expectation = self.allowance and self.allowance.expect(weights, scale, bests, marks)
        for index, there in enumerate(self.controls @ counts):
            here = counts[index]
            mark, threshold, log10_pvalue, shares = scale.top, 0.0, 0.0, (0.0, 0.0, 0.0)
            if here[1] and there[1]:
                holders, sizes, expected = there[2:], there[1], there[2:] / there[0]
                if expectation:
                    expected, holders, sizes = (rows[index] for rows in expectation)
                size = here[0] if expectation else here[1]
                chances = np.clip(size / (size + sizes), 1e-9, 1 - 1e-9)
                best, log10_pvalue = _best_test(
                    here[2:], np.maximum(here[2:] + holders, 1), chances
                )
                mark = int(marks[best])
                # This allows for the rounding of each column.
                threshold = float(scale.score(marks)[best] - scale.step * math.sqrt(scale.width))
                shares = here[2 + best] / here[0], there[2 + best] / there[0], expected[best]
            region, central, log10_central = self.layouts[index].centrality(
                bests[index], mark, motif.width
            )
            yield Enrichment(
                motif.name,
                motif.alias,
                group,
                motif.consensus,
                threshold,
                float(shares[0]),
                float(shares[1]),
                log10_pvalue,
                log10_pvalue + self.log10_tests,
                region,
                central,
                log10_central,
                log10_central + self.log10_tests,
                set=self.names[index],
                expected_share=float(shares[2]),
            )


def _thresholds(pooled: Integers, top: int) -> Integers:
    """Choose marks from all the scores together, each passing 0.7 times as many as the last."""
    steps = max(2 * math.log2(max(pooled[1], 1) / FEWEST_PASSING), 1)
    counts = np.ceil(pooled[1] * 0.5 ** (np.arange(1, steps + 1) / 2))
    return distinct(top - pooled[::-1].searchsorted(counts))


class _Layout:
    """The lengths of a set's sequences."""

    def __init__(self, data: Sequences) -> None:
        self.lengths, self.kinds = np.unique(data.lengths, return_inverse=True)
        self.unbroken = data.windows(1) == data.lengths  # a masked flank would push sites inward

    def centrality(self, ours: Best, mark: int, width: int) -> tuple[float, float, float]:
        """Return the best central region, the share of best sites in it, and their test."""
        if not len(chosen := np.flatnonzero((ours.marks >= mark) & self.unbroken)):
            return 1.0, 0.0, 0.0
        places = np.maximum(self.lengths - width + 1, 1)  # for a site, in sequences of each length
        margins = (places * (1 - CENTRAL_SHARES[:, None]) / 2).astype(np.int32)
        kinds, starts = self.kinds[chosen] if len(places) > 1 else [0], ours.starts[chosen]
        depths = np.minimum(starts, (places - 1).astype(np.int32)[kinds] - starts)
        inside = np.array([np.count_nonzero(depths >= margin[kinds]) for margin in margins])
        shares = np.bincount(kinds, minlength=len(places)) / len(kinds)
        chances = 1 - (2 * margins / places * shares).sum(1)
        best, log10_pvalue = _best_test(inside, len(starts), np.minimum(chances, 1 - 1e-12))
        return float(CENTRAL_SHARES[best]), float(inside[best] / len(starts)), log10_pvalue


def _best_test(
    successes: Integers, trials: Integers | int, chances: Floats | float
) -> tuple[int, float]:
    """Choose a binomial test by its likelihood ratio, and correct its log10 p for the choice."""
    successes, trials, chances = np.broadcast_arrays(successes, trials, chances)
    shares = np.clip(successes / trials, 1e-12, 1 - 1e-12)
    divergences = shares * np.log(shares / chances)
    divergences += (1 - shares) * np.log((1 - shares) / (1 - chances))
    best = int(np.argmax(np.sign(shares - chances) * trials * divergences))
    tail = log10_binomial_tail(int(successes[best]), int(trials[best]), float(chances[best]))
    return best, min(tail + math.log10(len(successes)), 0.0)

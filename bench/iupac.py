"""The IUPAC search and pattern statistics: speed, and the paper's experiments."""

import json
import random
import time
from collections.abc import Iterator

import numpy as np

import motifsmith as ms
from motifsmith.finders.iupac.space import Space
from motifsmith.patterns import Matches, NullModel
from motifsmith.runtime import start_runtime
from motifsmith.statistics import LN10

from . import tompa
from .harness import MOTIFSMITH, Cost, data, measure, show

MTB = "mtb/noncoding.fa.gz"
PAPER_CPU_SECONDS = (247.5 + 44.7) * 3600  # its first motif, on 1.6 to 2 GHz CPUs of 2009


def search(path: object, *options: object) -> Cost:
    return measure(*MOTIFSMITH, "iupac", path, "--threads", 1, "--format", "json", *options)


def show_searches(runs: list[tuple[object, ...]]) -> list[Cost]:
    costs, rows = [], []
    for name, *options in runs:
        costs.append(cost := search(data(str(name)), *options))
        best = json.loads(cost.output)["motifs"][0]["details"]["pattern"]
        rows.append([" ".join(map(str, [name, *options])), best, cost.cpu, cost.peak_mb])
    show(["one thread", "first", "CPU s", "MB"], rows)
    return costs


def speed() -> None:
    costs = show_searches([(MTB,), (MTB, "-n", 10), ("chip/SOX2_mESC.fa.gz",)])
    print(f"The paper reports {PAPER_CPU_SECONDS / costs[0].cpu:,.0f} times the first CPU time.\n")


def options() -> None:
    """The slower ways to search."""
    show_searches(
        [
            (MTB, "--width", 12, "--max-twofold", 2, "--max-n", 1),
            (MTB, "--max-threefold", 2),
            (MTB, "--two-stage", 1e-50),
            ("chip/CTCF_GM12878.fa.gz", "--score", "sequences", "--width", 8),
        ]
    )


def table() -> None:
    """The paper's Table 2, by its two stages and by the exact search."""
    for two_stage in (1e-50, None):
        print("two stages" if two_stage else "exact")
        motifs = ms.iupac(data(MTB), motifs=7, two_stage=two_stage).motifs
        show(
            ["pattern", "expected", "occurrences", "log10 p"],
            [
                [m.details["pattern"], m.details["expected"], m.sites, m.log10_pvalue]
                for m in motifs
            ],
        )


def random_patterns(count: int) -> Iterator[str]:
    """Draw evenly from the default space."""
    space, draw = Space(), random.Random(1)
    while count:
        pattern = "".join(draw.choices(space.letters, k=space.width))
        twofold = sum(letter not in "ACGTN" for letter in pattern)
        if twofold <= space.max_twofold and pattern.count("N") <= space.max_n:
            count -= 1
            yield pattern


def mtb_model(both_strands: bool) -> NullModel:
    model = ms.Background.fit(ms.read_sequences(data(MTB)), 3, both_strands)
    return NullModel.of(start_runtime(1), model, both_strands)


def pvalue(patterns: int = 1000) -> None:
    """The time for one 10-letter pattern on two strands at order 3."""
    sequences, null = ms.read_sequences(data(MTB)), mtb_model(True)
    times: dict[str, list[float]] = {"count": [], "p_total": [], "p_seq": [], "ms.pvalue": []}
    for pattern in random_patterns(patterns):
        matches, marks = Matches(pattern, sequences, null), [time.perf_counter()]
        for figures in (["sequences", "windows"], ["log10_p_total"], ["log10_p_seq"]):
            for figure in figures:
                getattr(matches, figure)
            marks.append(time.perf_counter())
        ms.pvalue(pattern, sequences, threads=1)
        for taken, span in zip(times.values(), np.diff([*marks, time.perf_counter()]), strict=True):
            taken.append(1e3 * span)
    show(
        ["ms", "median", "99th percentile", "largest"],
        [[name, *np.percentile(taken, [50, 99, 100])] for name, taken in times.items()],
    )


def approximation(patterns: int = 500, largest: int = 20) -> None:
    """Section 2.5: the relative error of log P(count), compound Poisson against exact."""
    null, rows = mtb_model(False), []
    for length in (1000, 10_000):
        text, exact, errors = ms.read_sequences(["A" * length]), [], []
        for pattern in random_patterns(patterns):
            matches = Matches(pattern, text, null)
            exact.append(matches.exact_log10_masses(largest + 1)[:-1])
            near = matches.clumps.log_masses(null.runtime, matches.windows.sum(), largest) / LN10
            errors.append(100 * np.abs(near / exact[-1] - 1))
        for count in range(0, largest + 1, 5):
            spread = np.percentile(np.array(errors)[:, count], [50, 75, 100])
            rows.append([length, count, np.mean(exact, 0)[count], *spread])
    show(["length", "count", "mean log10 P", "median error %", "75%", "largest"], rows)


def accuracy() -> None:
    print("Tompa's sets stand in for the paper's benchmark (Sandve et al. 2007), which we lack.")
    tompa.show_ncc({"iupac": lambda sequences: ms.iupac(sequences).motifs})


def accuracy_by_sequences() -> None:
    print("Tompa's sets stand in for the paper's benchmark (Sandve et al. 2007), which we lack.")
    tompa.show_ncc({"--score sequences": lambda data: ms.iupac(data, score="sequences").motifs})


def tompa_speed(score: str = "total") -> None:
    rows = []
    for kind in tompa.KINDS:
        costs = {
            case.name: search(case.path, "--score", score).cpu for case in tompa.read_sets(kind)
        }
        slowest = max(costs, key=costs.__getitem__)
        rows.append([kind, len(costs), np.median(list(costs.values())), costs[slowest], slowest])
    show(["one thread", "sets", "median CPU s", "largest", "on"], rows)


PARTS = {
    "speed": speed,
    "options": options,
    "pvalue": pvalue,
    "tompa-speed": tompa_speed,
    "tompa-sequences-speed": lambda: tompa_speed("sequences"),
    "table": table,
    "approximation": approximation,
    "tompa": accuracy,
    "tompa-sequences": accuracy_by_sequences,
}

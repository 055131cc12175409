"""The five methods' search p-values: on sequence without a motif, and on the papers' examples."""

import random
from collections.abc import Callable
from itertools import product
from statistics import median

import motifsmith as ms
from bench.finders import dips, hmd, iupac, seedham, seme
from bench.harness.table import Table, share
from motifsmith._base.text import scientific
from motifsmith.motif import LOG10_LEVEL

SIZES = (10, 100), (20, 600), (100, 40), (200, 100), (1000, 40)  # sequences, and their length
GC_RANGES = (0.3, 0.3), (0.5, 0.5), (0.65, 0.65), (0.3, 0.7)
Finder = Callable[[list[str], list[str]], ms.Result]
FINDERS: dict[str, Finder] = {
    "`seedham`": lambda data, _: ms.seedham(data, width=8, threads=1),
    "`seedham --control`": lambda data, other: ms.seedham(data, width=8, control=other, threads=1),
    "`seme`": lambda data, _: ms.seme(data, threads=1),
    "`iupac`": lambda data, _: ms.iupac(data, width=7, threads=1),
    "`dips`": lambda data, _: ms.dips(data, width=8, threads=1),
    "`dips --control`": lambda data, other: ms.dips(data, width=8, control=other, threads=1),
    "`hmd`": lambda data, _: ms.hmd(data, width=8, mismatches=1, threads=1),
}


def random_text(draw: random.Random, size: tuple[int, int], gcs: tuple[float, float]) -> list[str]:
    count, length = size
    contents = (draw.uniform(*gcs) for _ in range(count))
    return ["".join(draw.choices("ACGT", (1 - gc, gc, gc, 1 - gc), k=length)) for gc in contents]


def least_pvalue(result: ms.Result) -> float:
    return min((motif.details["log10_search_pvalue"] for motif in result.motifs), default=0.0)


def null(repeats: int = 10) -> Table:
    """A run is an alarm if any of its motifs is significant."""
    rows = []
    for name, find in FINDERS.items():
        alarms = []
        for seed, (size, gcs, _) in enumerate(product(SIZES, GC_RANGES, range(repeats))):
            draw = random.Random(seed)
            data, control = (random_text(draw, size, gcs) for _ in range(2))
            alarms.append(least_pvalue(find(data, control)) < LOG10_LEVEL)
        rows.append((name, share(alarms)))
    return Table(["Finder", "Runs with p < 0.05"], rows)


def planted(seeds: int = 10) -> Table:
    matrices = seme.wide_matrices()[::7]

    def by_dips(seed: int, sites: int) -> ms.Result:
        made = dips.Experiment.make(seed, 1.5, sites)
        return ms.dips(made.positives, control=made.negatives, width=8, expected_sites=sites)

    def by_seedham(seed: int) -> ms.Result:
        made = ms.simulate(seedham.matrices(8)[seed], length=40, fraction=1, random_seed=seed)
        return ms.seedham(made.sequences, width=8)

    examples: dict[str, Callable[[int], ms.Result]] = {
        "SeedHam, Table 2": by_seedham,
        "SEME, Figure 4": lambda seed: ms.seme(seme.training_set(matrices[seed], seed)[0]),
        "DIPS, Figure 2: 20 sites": lambda seed: by_dips(seed, 20),
        "DIPS, Figure 2: 40 sites": lambda seed: by_dips(seed, 40),
        "HMD, Table 1: in 10 of 20": lambda seed: ms.hmd(
            hmd.plant(seed, 15, 2, 10).sequences, width=15, mismatches=2
        ),
    }
    pvalues = {name: [least_pvalue(run(s)) for s in range(seeds)] for name, run in examples.items()}
    pvalues["IUPAC, Table 2"] = [least_pvalue(ms.iupac(iupac.mtb()))]
    rows = [
        (name, share(p < -3 for p in logs), scientific(median(logs)), scientific(max(logs)))
        for name, logs in pvalues.items()
    ]
    return Table(["Example", "Under 0.001", "Median", "Largest"], rows)


ACCURACY = {"null": null, "planted": planted}

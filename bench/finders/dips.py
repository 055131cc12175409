"""DIPS: the experiments of Sinha 2006, its p-values, and speed."""

import timeit
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

import motifsmith as ms
from bench.finders._claims import with_claims
from bench.harness.charts import Lines
from bench.harness.matrices import nearest
from bench.harness.measuring import data, motifsmith, read_tsv, scratch, write_fasta
from bench.harness.table import Table, share
from motifsmith import _core
from motifsmith._base.arrays import Floats, Integers
from motifsmith._base.pwm import information, normalise
from motifsmith._base.runtime import start_runtime
from motifsmith.engine.site_model import SiteModel

SEQUENCES, LENGTH, WIDTH = 20, 400, 8
MIN_OVERLAP = 6
REPLICATES = 20
SETTINGS = [(bits, sites) for bits in (1.25, 1.5) for sites in (20, 30, 40)]
# Section 4.2, in percent of egg length from the head. The expression table covers 21 to 80.
ACTIVATED = {"anterior": range(21, 51), "posterior": range(51, 81), "central": range(31, 71)}
REPRESSED = {"5.2": range(21, 41), "5.3": range(41, 61), "5.4": range(61, 81)}
FIGURE_3D = {
    "anterior.1": "Bicoid",
    "posterior.1": "Caudal",
    "central.1": "Hunchback",
    "5.4.1": "Knirps",
    "anterior.2": "Huckebein",
    "posterior.2": "Pdm",
    "5.2.2": "torRE",
    "5.4.2": "Giant",
}


def random_motif(random: np.random.Generator, bits: float) -> ms.Motif:
    """Sharpen or flatten random columns until they average `bits` each."""
    columns = random.dirichlet(np.ones(4), WIDTH)
    columns /= columns.max(1, keepdims=True)
    low, high = 0.0, 100.0
    for _ in range(40):
        power = (low + high) / 2
        matrix = normalise(columns**power)
        low, high = (power, high) if information(matrix).mean() < bits else (low, power)
    return ms.Motif(matrix)


def total_wscore(motif: ms.Motif, sequences: ms.Sequences, sites: int) -> float:
    density = sites / sequences.total_length
    return float(ms.wscore(motif, sequences, density=density, background="uniform").scores.sum())


def planted_set(random: np.random.Generator, motifs: list[ms.Motif], sites: int) -> ms.Sequences:
    """Plant sites at random free places, until each motif's w-scores sum to `sites`."""
    seed = int(random.integers(2**31))
    sequences = ms.simulate(sequences=SEQUENCES, length=LENGTH, random_seed=seed).sequences
    bases = sequences.bases.copy()
    taken = bases > 3
    for motif in motifs:
        while total_wscore(motif, sequences, sites) < sites:
            start = random.integers(len(taken) - WIDTH)
            if not taken[window := slice(start, start + WIDTH)].any():
                site = np.array([random.choice(4, p=row) for row in motif.matrix])
                bases[window] = site if random.random() < 0.5 else 3 - site[::-1]
                taken[window] = True
                sequences = ms.Sequences(bases, sequences.starts)
    return sequences


def top_sites(motif: ms.Motif, sequences: ms.Sequences, count: int) -> Integers:
    """Return the positions of the best matches, on either strand."""
    windows = np.lib.stride_tricks.sliding_window_view(sequences.bases, motif.width)
    strands = motif.weights, motif.weights[::-1, ::-1]
    padded = [np.pad(w, [(0, 0), (0, 1)], constant_values=-np.inf) for w in strands]
    scores = np.max([w[np.arange(motif.width), windows].sum(1) for w in padded], 0)
    return np.argsort(-scores, kind="stable")[:count]


@dataclass(frozen=True)
class Experiment:
    target: ms.Motif
    distractor: ms.Motif
    positives: ms.Sequences
    negatives: ms.Sequences
    sites: int

    @classmethod
    def make(cls, replicate: int, bits: float, sites: int, distracted: str = "") -> "Experiment":
        """`distracted` names the sets that hold the distractor: "+", "+-" or none."""
        random = np.random.default_rng([replicate, round(100 * bits), sites])
        target, distractor = random_motif(random, bits), random_motif(random, bits)
        positives = planted_set(random, [distractor] * ("+" in distracted) + [target], sites)
        negatives = planted_set(random, [distractor] * ("-" in distracted), sites)
        return cls(target, distractor, positives, negatives, sites)

    def dips(self, **options: Any) -> ms.Motif:
        options = {"expected_sites": self.sites, "background": "uniform", "threads": 1, **options}
        return ms.dips(self.positives, control=self.negatives, width=WIDTH, **options).motifs[0]

    def seme(self) -> ms.Motif:
        return ms.seme(self.positives, motifs=1, max_width=WIDTH, threads=1).motifs[0]

    def performance(self, motif: ms.Motif) -> float:
        """The paper's measure: the share of the top sites that overlap one of the target's.

        A narrower motif may, like a full one, have WIDTH - MIN_OVERLAP bases outside the target.
        """
        found = top_sites(motif, self.positives, self.sites)[:, None]
        true = top_sites(self.target, self.positives, self.sites)
        overlaps = np.minimum(found + motif.width, true + WIDTH) - np.maximum(found, true)
        return float((overlaps.max(1) >= min(motif.width, WIDTH) - (WIDTH - MIN_OVERLAP)).mean())

    def t_score(self, motif: ms.Motif) -> float:
        positive, negative = (
            total_wscore(motif, sequences, self.sites)
            for sequences in (self.positives, self.negatives)
        )
        return (positive - negative) / (SEQUENCES * LENGTH)


def planted() -> Table:
    """Figures 2A and 2B, and the effect of the search's settings."""
    experiments = [Experiment.make(replicate, 1.5, 20) for replicate in range(REPLICATES)]
    variants: list[tuple[dict[str, object], str | None]] = [
        ({}, None),
        ({"start": "random"}, "2B: 20 of 20, by 1.3 to 1.5"),
        ({"background": "data"}, None),
        ({"search": "astar"}, None),
        ({"search": "gradient"}, None),
        ({"search": "gradient", "start": "random"}, "4.1: better in 1, worse in 17"),
        ({"score": "logistic"}, "4.1: better in 3, worse in 9"),
        *(({"expected_sites": sites}, "2A: comparable") for sites in (10, 15, 25, 30)),
    ]
    rows, default = [], None
    for options, published in variants:
        found = [(experiment, experiment.dips(**options)) for experiment in experiments]
        ratios = np.array([e.t_score(motif) / e.t_score(e.target) for e, motif in found])
        scores = np.array([e.performance(motif) for e, motif in found])
        default = scores if default is None else default
        changes = f"{(scores > default).sum()}, {(scores < default).sum()}" if options else None
        flags = (f"`--{key.replace('_', '-')} {value}`" for key, value in options.items())
        gains = share(ratios >= 1), ratios.min(), np.median(ratios)
        rows.append((" ".join(flags) or "default", scores.mean(), changes, *gains, published))
    gains = "Ratio at least 1", "Least ratio", "Median ratio"
    return Table(["Options", "Performance", "Better, worse", *gains, "Paper"], rows)


def distracted(where: str, finders: dict[str, Callable[[Experiment], ms.Motif]]) -> Table:
    rows = []
    for bits, sites in SETTINGS:
        experiments = [Experiment.make(r, bits, sites, where) for r in range(REPLICATES)]
        means = [np.mean([e.performance(f(e)) for e in experiments]) for f in finders.values()]
        rows.append((f"{bits:g}", sites, *(f"{mean:.2f}" for mean in means)))
    chart = Lines("Sites", list(finders), "Performance", across="Bits a column")
    return Table(["Bits a column", "Sites", *finders], rows, chart)


def distractor() -> Table:
    """Figure 2C: a second motif is in both sets."""
    return distracted("+-", {"dips": Experiment.dips, "seme": Experiment.seme})


def known() -> Table:
    """Figure 2D: a second motif is in the positives only, and DIPS may be told of it."""
    informed = {"dips --known": lambda experiment: experiment.dips(known=experiment.distractor)}
    return distracted("+", {"dips": Experiment.dips, **informed})


def fly_factor(motifs: list[ms.Motif]) -> tuple[object, ...]:
    """Sum up a search over its seeds: the factor that is nearest most often, and the p-values."""
    factors = ms.read_motifs(data("fly/factors.wtmx")).motifs
    names, cosines = zip(*(nearest(motif, factors) for motif in motifs), strict=True)
    pvalues = [10 ** motif.details["log10_search_pvalue"] for motif in motifs]
    commonest = max(names, key=names.count)
    spread = f"{np.mean(pvalues):.2g} ({min(pvalues):.2g} to {max(pvalues):.2g})"
    return commonest, share(name == commonest for name in names), f"{np.mean(cosines):.2f}", spread


FLY_HEADINGS = "Nearest factor", "Seeds", "Mean cosine", "Mean p-value (range)"
FLY_SEEDS = range(1, 6)


def fly() -> Table:
    """The first two searches of section 4.2, at several widths and background orders."""
    rows = []
    for domain, order, width in product(("anterior", "posterior"), (2, 0), (7, 8, 9)):
        positives, control = data(f"fly/{domain}.fa"), data(f"fly/{domain}_control.fa")
        options = {"control": control, "width": width, "order": order}
        motifs = [ms.dips(positives, random_seed=seed, **options).motifs[0] for seed in FLY_SEEDS]
        rows.append((domain, order, width, *fly_factor(motifs)))
    return Table(["Enhancers", "Order", "Width", *FLY_HEADINGS], rows)


def phases() -> Table:
    """Figure 3D: activators, repressors, and both again. Each phase knows the earlier motifs."""
    enhancers = ms.read_sequences(data("fly/enhancers.fa"))
    expression = {row["Rows"]: row for row in read_tsv("fly/expression.tsv")}
    profiles = [expression[name] for name in enhancers.names]

    def active(*domains: range) -> np.ndarray:
        places = [str(place) for domain in domains for place in domain]
        return np.array([any(float(p.get(place, 0)) >= 0.5 for place in places) for p in profiles])

    activators = {name: (active(where), ~active(where)) for name, where in ACTIVATED.items()}
    repressors = {
        name: (active(range(where.start - 20, where.stop + 20)) & ~active(where), active(where))
        for name, where in REPRESSED.items()
    }
    rows = []
    found: dict[int, list[ms.Motif]] = {seed: [] for seed in FLY_SEEDS}
    for turn, phase in product((1, 2), (activators, repressors)):
        earlier = {seed: list(motifs) for seed, motifs in found.items()}
        for domain, flags in phase.items():
            positives, control = (enhancers.subset(np.flatnonzero(side)) for side in flags)
            for seed, known in earlier.items():
                options = {"control": control, "known": known, "random_seed": seed}
                found[seed] += ms.dips(positives, width=9, **options).motifs
            latest = [motifs[-1] for motifs in found.values()]
            name, sizes = f"{domain}.{turn}", f"{len(positives)}, {len(control)}"
            rows.append((name, sizes, *fly_factor(latest), FIGURE_3D.get(name, "no match")))
    return Table(["Motif", "Set sizes", *FLY_HEADINGS, "Paper, Figure 3D"], rows)


def null(runs: int = 100) -> Table:
    """Labels dealt at random: how often is the p-value under 0.05?"""

    def simulated(run: int, *motifs: str) -> ms.Sequences:
        return ms.simulate(motifs, sequences=40, length=200, random_seed=run).sequences

    def significant(pool: ms.Sequences, run: int) -> bool:
        dealt = np.random.default_rng(run).permutation(len(pool))
        first, second = pool.subset(dealt[:20]), pool.subset(dealt[20:])
        (motif,) = ms.dips(first, control=second, width=WIDTH, threads=1, random_seed=run).motifs
        return 10 ** motif.details["log10_search_pvalue"] < 0.05

    pools = {
        "40 random sequences": simulated,
        "40, half of them with a motif": lambda run: simulated(run, "GATTACAG"),
        "37 fly enhancers": lambda _: ms.read_sequences(data("fly/enhancers.fa")),
    }
    rows = [
        (name, share(significant(make(run), run) for run in range(runs)))
        for name, make in pools.items()
    ]
    return Table(["Pool", "Runs with p < 0.05"], rows)


def speed(large: int = 5000) -> Table:
    """Whole processes on one thread."""

    def simulated(fraction: float, seed: int) -> ms.Sequences:
        options = {"sequences": large, "length": 200, "mutation_rate": 0.08}
        return ms.simulate("GATTACAG", fraction=fraction, random_seed=seed, **options).sequences

    small = Experiment.make(0, 1.5, 20)
    cases = [
        ("20 + 20 of 400 bp", small.positives, small.negatives, 5),
        (f"{large:,} + {large:,} of 200 bp", simulated(0.3, 1), simulated(0, 2), 1),
        ("the same, with no motif", simulated(0, 1), simulated(0, 2), 1),
    ]
    rows = []
    with scratch() as folder:
        for name, positives, negatives, repeats in cases:
            first = write_fasta(folder / "positives.fa", positives)
            second = write_fasta(folder / "negatives.fa", negatives)
            options = "--control", second, "--width", WIDTH, "--threads", 1
            cost = motifsmith("dips", first, *options, repeats=repeats)
            rows.append((name, cost.cpu, cost.peak_mb))
    return Table(["Sequences", "CPU s", "MB"], rows)


def gradient(repeats: int = 200) -> Table:
    """The cost of all 4 x width derivatives, in evaluations of the score."""
    runtime = start_runtime(1)
    sequences = ms.simulate(sequences=2 * SEQUENCES, length=LENGTH).sequences
    model = SiteModel(ms.Background.uniform(), (), np.empty(0), both_strands=True)

    def least_seconds(kernel: Callable[..., Floats], *arguments: Floats) -> float:
        calls = timeit.repeat(lambda: kernel(runtime, *arguments), number=1, repeat=repeats)
        return min(calls)

    rows = []
    for width in 6, 8, 12, 20:
        scorer = _core.dips.Scorer(runtime, sequences.core, model.core, width, 1 / LENGTH, False)
        for count in 1, 16:
            matrices = np.random.default_rng(1).dirichlet(np.ones(4), (count, width))
            score = least_seconds(scorer.wscores, matrices)
            slope = least_seconds(scorer.gradients, matrices, np.ones((count, len(sequences))))
            rows.append((width, count, 1e6 * score, 1e6 * slope, slope / score))
    return Table(["Width", "Matrices", "Score, µs", "Gradient, µs", "Ratio"], rows)


PAPERS = with_claims(
    "dips", {part.__name__: part for part in (planted, distractor, known, fly, phases)}
)
ACCURACY = {"null": null}
SPEED = {"speed": speed, "gradient": gradient}

"""DIPS: the planted experiments of Sinha 2006 (section 4.1), fly enhancers, p-values and speed."""

import timeit
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

import motifsmith as ms
from motifsmith import _core
from motifsmith.analysis.wscore import SiteModel
from motifsmith.arrays import Floats, Integers
from motifsmith.motif import information, normalise
from motifsmith.runtime import start_runtime

from .harness import MOTIFSMITH, data, measure, scratch, show, write_fasta
from .matrices import match

SEQUENCES, LENGTH, WIDTH = 20, 400, 8
MIN_OVERLAP = 6
REPLICATES = 20
SETTINGS = [(bits, sites) for bits in (1.25, 1.5) for sites in (20, 30, 40)]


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
    taken = sequences.bases > 3
    for motif in motifs:
        while total_wscore(motif, sequences, sites) < sites:
            start = random.integers(len(taken) - WIDTH)
            if not taken[window := slice(start, start + WIDTH)].any():
                site = np.array([random.choice(4, p=row) for row in motif.matrix])
                sequences.bases[window] = site if random.random() < 0.5 else 3 - site[::-1]
                taken[window] = True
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

    def dips(self, **options: object) -> ms.Motif:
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


def planted(replicates: int = REPLICATES) -> None:
    """Figures 2A and 2B, and the effect of the search's settings."""
    experiments = [Experiment.make(replicate, 1.5, 20) for replicate in range(replicates)]
    variants: list[dict[str, object]] = [
        {},
        {"background": "data"},
        {"start": "random"},
        {"search": "astar"},
        {"score": "logistic"},
        *({"expected_sites": sites} for sites in (10, 15, 25, 30)),
    ]
    rows = []
    for options in variants:
        found = [(experiment, experiment.dips(**options)) for experiment in experiments]
        ratios = np.array([e.t_score(motif) / e.t_score(e.target) for e, motif in found])
        name = " ".join(f"{key}={value}" for key, value in options.items()) or "default"
        performance = np.mean([e.performance(motif) for e, motif in found])
        at_least = f"{(ratios >= 1).sum()}/{replicates}"
        rows.append((name, performance, at_least, ratios.min(), np.median(ratios)))
    show(("options", "performance", "found >= planted", "least ratio", "median ratio"), rows)


def _compare(
    distracted: str, finders: dict[str, Callable[[Experiment], ms.Motif]], replicates: int
) -> None:
    rows = []
    for bits, sites in SETTINGS:
        experiments = [Experiment.make(r, bits, sites, distracted) for r in range(replicates)]
        means = [np.mean([e.performance(f(e)) for e in experiments]) for f in finders.values()]
        rows.append((bits, sites / SEQUENCES, *means))
    show(("bits a column", "sites a sequence", *finders), rows)


def distractor(replicates: int = REPLICATES) -> None:
    """Figure 2C: a second motif is in both sets."""
    _compare("+-", {"dips": Experiment.dips, "seme": Experiment.seme}, replicates)


def known(replicates: int = REPLICATES) -> None:
    """Figure 2D: a second motif is in the positives only, and DIPS may be told of it."""
    finders = {
        "dips --known": lambda experiment: experiment.dips(known=experiment.distractor),
        "dips": Experiment.dips,
        "seme": Experiment.seme,
    }
    _compare("+", finders, replicates)


def fly() -> None:
    factors = ms.read_motifs(data("fly/factors.wtmx")).motifs
    rows = []
    for domain in "anterior", "posterior":
        positives, control = data(f"fly/{domain}.fa"), data(f"fly/{domain}_control.fa")
        for width in 7, 8, 9:
            (motif,) = ms.dips(positives, control=control, width=width, threads=1).motifs
            cosine, factor = max((match(motif.matrix, f.matrix), f.name) for f in factors)
            rows.append((domain, width, motif.consensus, factor, cosine, 10**motif.log10_pvalue))
    show(("enhancers", "width", "consensus", "nearest factor", "cosine", "p-value"), rows)


def null(runs: int = 100) -> None:
    """Labels dealt at random: how often is the p-value under 0.05?"""
    pools = {
        "40 random sequences": lambda run: (
            ms.simulate(sequences=40, length=200, random_seed=run).sequences
        ),
        "40 with a motif in half": lambda run: (
            ms.simulate("GATTACAG", sequences=40, length=200, random_seed=run).sequences
        ),
        "37 fly enhancers": lambda _: ms.read_sequences(data("fly/enhancers.fa")),
    }
    rows = []
    for name, make in pools.items():
        significant = 0
        for run in range(runs):
            pool = make(run)
            dealt = np.random.default_rng(run).permutation(len(pool))
            first, second = pool.subset(dealt[:20]), pool.subset(dealt[20:])
            result = ms.dips(first, control=second, width=WIDTH, threads=1, random_seed=run)
            significant += 10 ** result.motifs[0].log10_pvalue < 0.05
        rows.append((name, runs, significant, significant / runs))
    show(("sequences", "runs", "p < 0.05", "share"), rows)


def speed(large: int = 5000) -> None:
    """Whole processes on one thread. The baseline is a process that only prints the version."""

    def simulated(fraction: float, seed: int) -> ms.Sequences:
        options = {"sequences": large, "length": 200, "mutation_rate": 0.08}
        return ms.simulate("GATTACAG", fraction=fraction, random_seed=seed, **options).sequences

    small = Experiment.make(0, 1.5, 20)
    cases = [
        ("20 + 20 x 400 bp", small.positives, small.negatives, 5),
        (f"{large:,} + {large:,} x 200 bp", simulated(0.3, 1), simulated(0, 2), 1),
        ("the same, with no motif", simulated(0, 1), simulated(0, 2), 1),
    ]
    rows = [("start-up", *measure(*MOTIFSMITH, "--version", repeats=5)[:3])]
    with scratch() as folder:
        for name, positives, negatives, repeats in cases:
            first = write_fasta(folder / "positives.fa", positives)
            second = write_fasta(folder / "negatives.fa", negatives)
            command = "dips", first, "--control", second, "--width", WIDTH, "--threads", 1
            rows.append((name, *measure(*MOTIFSMITH, *command, repeats=repeats)[:3]))
    show(("input", "wall s", "CPU s", "peak MB"), rows)


def gradient(repeats: int = 200) -> None:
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
    show(("width", "matrices", "score us", "gradient us", "ratio"), rows)


PARTS = {part.__name__: part for part in (planted, distractor, known, fly, null, speed, gradient)}

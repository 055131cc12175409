"""The IUPAC search and pattern statistics: the experiments of Marschall and Rahmann 2009."""

import json
import random
import time
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import product

import numpy as np

import motifsmith as ms
from bench.finders._claims import with_claims
from bench.harness import tompa
from bench.harness.charts import Lines
from bench.harness.measuring import Cost, data, motifsmith
from bench.harness.table import Table
from motifsmith._base.alphabet import reverse_complement
from motifsmith._base.runtime import start_runtime
from motifsmith._base.statistics import LN10
from motifsmith._base.text import scientific
from motifsmith.engine.patterns import Matches, NullModel
from motifsmith.finders.iupac.space import Space

MTB = "mtb/noncoding.fa.gz"
FIRST_STAGE = 1e-50
TABLE_1 = {"real": "0.149", "markov": "0.120"}
TABLE_2 = {  # expected, occurrences, p-value
    "AGACSCARAA": ("1.7", 122, "6.5e-176"),
    "GCATCGTCRC": ("5.2", 99, "7.1e-88"),
    "CGWCGWCGNN": ("195.2", 313, "1.9e-72"),
    "CTCCTCMTCR": ("3.5", 77, "1.9e-69"),
    "GGGACGGAAA": ("0.5", 42, "3.5e-63"),
    "NYTCGNCGAR": ("94.6", 191, "3.6e-56"),
    "NNYWGATCWR": ("120.6", 211, "3.3e-52"),
}
FIGURE_1 = {(1000, 20): (-43, 4), (10_000, 20): (-23, None)}  # mean log10 P, upper quartile
PAPER_MS = {1000: ("97.4", "121.1"), 10_000: ("97.8", "1,209.1")}  # approximate, exact


@cache
def mtb() -> ms.Sequences:
    return ms.read_sequences(data(MTB))


def mtb_model(both_strands: bool, order: int = 3) -> NullModel:
    model = ms.Background.fit(mtb(), order, both_strands)
    return NullModel.of(start_runtime(1), model, both_strands)


def in_space(pattern: Sequence[str]) -> bool:
    twofold = sum(letter not in "ACGTN" for letter in pattern)
    return twofold <= Space.max_twofold and pattern.count("N") <= Space.max_n


def random_patterns(count: int) -> Iterator[str]:
    """Draw evenly from the default space."""
    space, draw = Space(), random.Random(1)
    while count:
        if in_space(pattern := "".join(draw.choices(space.letters, k=space.width))):
            count -= 1
            yield pattern


def distributions(matches: Matches, largest: int = 20) -> Iterator[np.ndarray]:
    """Yield log10 P(0 matches), P(1), ..., first by the compound Poisson and then exactly."""
    yield matches.clumps.log_masses(matches.null.runtime, matches.windows.sum(), largest) / LN10
    yield matches.exact_log10_masses(largest + 1)[:-1]


def approximation(patterns: int = 1000) -> Table:
    """Figure 1: the relative error of log P(count)."""
    null, rows = mtb_model(False), []
    for length in 1000, 10_000:
        text = ms.read_sequences(["A" * length])
        pairs = [list(distributions(Matches(p, text, null))) for p in random_patterns(patterns)]
        near, exact = np.transpose(pairs, (1, 2, 0))
        for count in range(0, 21, 5):
            errors = np.percentile(100 * np.abs(near[count] / exact[count] - 1), [50, 75, 100])
            mean, quartile = FIGURE_1.get((length, count), (None, None))
            rows.append((length, count, exact[count].mean(), mean, *errors, quartile))
    errors = "Median error, %", "Upper quartile", "Largest", "Paper's upper quartile"
    chart = Lines("Matches", errors, "Error of log P, %", across="Length")
    return Table(["Length", "Matches", "Mean log10 P", "Paper's mean", *errors], rows, chart)


def counts() -> Table:
    """The numbers in the paper's text."""
    space, runtime = Space(), start_runtime(1)
    biased = NullModel.of(runtime, ms.Background(np.array([0.4, 0.1, 0.1, 0.4])), False)
    worst = ("".join(letters) for letters in product("AWN", repeat=10) if in_space(letters))
    clumps = (Matches(pattern, mtb(), biased).clumps for pattern in worst)
    largest = max(each.match_rate / each.start_rate for each in clumps)
    rows = [
        ("patterns in the space", space.size, 17_880_633_344, "1.2"),
        ("the largest mean clump size, on one strand at 80% AT", largest, 2.21, "3.2.1"),
    ]
    return Table(["Quantity", "Ours", "Paper", "Section"], rows)


def table2() -> Table:
    """The paper's patterns, each on our unmasked sequences."""
    null, rows = mtb_model(True), []
    for pattern, (expected, occurrences, p) in TABLE_2.items():
        ours = Matches(pattern, mtb(), null)
        cells = f"{ours.expected:.1f}", expected, len(ours.sites), occurrences
        rows.append((pattern, *cells, scientific(ours.log10_p_total), p))
    headings = "Expected", "Paper's", "Occurrences", "Paper's count", "p-value", "Paper's p-value"
    return Table(["Pattern of Table 2", *headings], rows)


def table() -> Table:
    """The search for Table 2, by the paper's two stages and exactly."""
    published = {
        word: row for row, p in enumerate(TABLE_2, 1) for word in (p, reverse_complement(p))
    }
    rows = []
    for name, two_stage in ("two stages", FIRST_STAGE), ("exact", None):
        for motif in ms.iupac(mtb(), motifs=len(TABLE_2), two_stage=two_stage).motifs:
            pattern, p = motif.details["pattern"], scientific(motif.log10_pvalue)
            rows.append((name, pattern, motif.sites, p, published.get(pattern)))
    return Table(
        ["Search", "Pattern", "Occurrences", "p-value", "Row of the paper's Table 2"], rows
    )


def on_tompa(score: str) -> Table:
    ncc = tompa.correlations(lambda sequences: ms.iupac(sequences, score=score).motifs)
    rows = [(kind, value, TABLE_1.get(kind)) for kind, value in ncc.items()]
    return Table(["Sets", f"nCC with `--score {score}`", "Paper, Table 1, on other sets"], rows)


def search(path: object, *options: object) -> Cost:
    return motifsmith("iupac", path, "--threads", 1, "--format", "json", *options)


def speed() -> Table:
    runs = {
        "*M. tuberculosis*": search(data(MTB)),
        "the same, ten motifs": search(data(MTB), "-n", 10),
        "SOX2 peaks, rich in repeats": search(data("chip/SOX2_mESC.fa.gz")),
    }
    rows = [(name, cost.cpu, cost.peak_mb) for name, cost in runs.items()]
    return Table(["Input", "CPU s", "MB"], rows)


def options() -> Table:
    """The slower ways to search."""
    rows = []
    for label, name, flags in [
        ("*M. tuberculosis*", MTB, "--width 12 --max-twofold 2 --max-n 1"),
        ("*M. tuberculosis*", MTB, "--max-threefold 2"),
        ("*M. tuberculosis*", MTB, f"--two-stage {FIRST_STAGE}"),
        ("CTCF peaks", "chip/CTCF_GM12878.fa.gz", "--score sequences --width 8"),
    ]:
        cost = search(data(name), *flags.split())
        best = json.loads(cost.output)["motifs"][0]["details"]["pattern"]
        rows.append((label, f"`{flags}`", best, cost.cpu, cost.peak_mb))
    return Table(["Input", "Options", "First pattern", "CPU s", "MB"], rows)


def tompa_speed(score: str) -> Table:
    rows = []
    for kind in tompa.KINDS:
        costs = [motifsmith("iupac", path, "--score", score) for path in tompa.paths(kind)]
        walls, cpus = [cost.wall for cost in costs], [cost.cpu for cost in costs]
        rows.append((kind, len(costs), np.median(walls), max(walls), np.median(cpus), max(cpus)))
    times = "Median wall s", "Largest wall s", "Median CPU s", "Largest CPU s"
    return Table([f"`--score {score}`", "Sets", *times], rows)


def milliseconds(steps: Iterator[object]) -> np.ndarray:
    """Return how long each step of a generator takes."""
    return 1e3 * np.diff([time.perf_counter(), *(time.perf_counter() for _ in steps)])


def pvalue(patterns: int = 1000) -> Table:
    """The time for one 10-letter pattern on two strands at order 3."""
    null = mtb_model(True)

    def steps(pattern: str) -> Iterator[object]:
        matches = Matches(pattern, mtb(), null)
        yield matches.sequences, matches.windows
        yield matches.log10_p_total
        yield matches.log10_p_seq
        yield ms.pvalue(pattern, mtb(), threads=1)

    names = (
        "counting",
        "the p-value of the total count",
        "the p-value of the number of sequences",
        "all of `ms.pvalue`, which also fits the background",
    )
    times = np.array([milliseconds(steps(pattern)) for pattern in random_patterns(patterns)])
    rows = zip(names, np.median(times, 0), times.max(0), strict=True)
    return Table(["Step", "Median ms", "Largest"], rows)


def distribution_speed(patterns: int = 100) -> Table:
    """Section 2.5: the mean time for the probabilities of 0 to 20 matches."""
    null, rows = mtb_model(False), []
    for length, published in PAPER_MS.items():
        text = ms.read_sequences(["A" * length])
        runs = (distributions(Matches(p, text, null)) for p in random_patterns(patterns))
        means = np.mean([milliseconds(run) for run in runs], 0)
        rows += zip([length] * 2, ("compound Poisson", "exact"), means, published, strict=True)
    return Table(["Length", "Distribution", "Mean ms", "Paper, section 2.5"], rows)


_TIMED_IN_THE_PAPER = {"speed": speed, "distribution-speed": distribution_speed}
PAPERS = with_claims(
    "iupac",
    {
        **{part.__name__: part for part in (approximation, counts, table2, table)},
        "tompa": partial(on_tompa, "total"),
        "tompa-sequences": partial(on_tompa, "sequences"),
        **_TIMED_IN_THE_PAPER,
    },
)
SPEED = {
    **_TIMED_IN_THE_PAPER,
    "pvalue": pvalue,
    "options": options,
    "tompa-speed": partial(tompa_speed, "total"),
    "tompa-sequences-speed": partial(tompa_speed, "sequences"),
}

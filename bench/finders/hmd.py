"""The experiments of the HMD paper, and --exact beside qPMS9."""

import json
import random
import re
from dataclasses import asdict, astuple
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

import numpy as np

import motifsmith as ms
from bench.finders._claims import with_claims
from bench.harness.charts import Bars, Lines
from bench.harness.measuring import (
    BenchError,
    Cost,
    absent_programs,
    data,
    measure,
    motifsmith,
    scratch,
    write_fasta,
)
from bench.harness.table import Table
from motifsmith._base.alphabet import reverse_complement
from motifsmith._base.runtime import start_runtime
from motifsmith.finders.hmd.hashing import Filter
from motifsmith.finders.hmd.problem import Problem

SEEDS = range(20)  # the paper averages five data sets
STRANDS = ("forward", "both")
PAPER_FILTERS = {15: Filter(9, 4, 200, 7), 10: Filter(9, 4, 500, 5)}  # by planted sequences
PAPER_RUNS = [  # Tables 1 and 2: (l, d), planted sequences, filter; precision, recall, F, minutes
    ((15, 2), 15, PAPER_FILTERS[15], ("1.00", "1.00", None), 8.0),
    ((15, 2), 10, PAPER_FILTERS[10], ("0.54", "1.00", None), 16.9),
    ((9, 1), 15, Filter(6, 8, 200, 5), ("0.29", "0.69", "0.41"), 1.26),
    ((9, 1), 15, Filter(6, 8, 500, 7), ("0.43", "0.37", "0.40"), 3.37),
]
AS_PUBLISHED = {"strand": "forward", "search": "cliques", "rank": "information"}
YAP = "yeast/YAP_up800.fa"


class Planted(NamedTuple):
    centre: str
    sequences: list[str]
    holders: set[int]


def plant(
    seed: int, width: int, mismatches: int, holders: int, count: int = 20, length: int = 600
) -> Planted:
    """Plant instances with exactly `mismatches` in uniform random sequences."""
    draw = random.Random(seed)
    centre = draw.choices("ACGT", k=width)
    sequences = [draw.choices("ACGT", k=length) for _ in range(count)]
    chosen = draw.sample(range(count), holders)
    for index in chosen:
        instance = list(centre)
        for column in draw.sample(range(width), mismatches):
            instance[column] = draw.choice("ACGT".replace(centre[column], ""))
        start = draw.randrange(length - width + 1)
        sequences[index][start : start + width] = instance
    return Planted("".join(centre), ["".join(bases) for bases in sequences], set(chosen))


def precision_recall(result: ms.Result, truth: set[str]) -> tuple[float, float]:
    found = [motif.details["centre"] for motif in result.motifs]
    if result.parameters["strand"] == "both":
        found = [word if word in truth else reverse_complement(word) for word in found]
    right = len(truth.intersection(found))
    return right / max(len(found), 1), right / len(truth)


def ranked_hits(holders: int, strand: str, given: Filter | None) -> tuple[Filter, np.ndarray]:
    """Return the filter used, and for each data set whether each ranked sequence is planted."""
    hits = []
    for seed in SEEDS:
        planted = plant(seed, 15, 2, holders)
        problem = Problem.pose(ms.read_sequences(planted.sequences), 15, 2, None, strand == "both")
        used = given or Filter.derive(problem)
        hits.append([i in planted.holders for i in used.rank(start_runtime(1), problem, seed)])
    return used, np.array(hits)


def describe(used: Filter | None) -> str:
    return ", ".join(map(str, astuple(used))) if used else "derived"


def filtering() -> Table:
    """Precision among the kept sequences; and at the number planted, where it equals recall."""
    rows = []
    for holders, paper in (15, "perfect"), (10, "over 0.95"):
        for strand, given in ("forward", PAPER_FILTERS[holders]), ("forward", None), ("both", None):
            used, hits = ranked_hits(holders, strand, given)
            kept, source = hits[:, : used.keep], "the paper's" if given else "derived"
            scores = kept.mean(), kept.sum(1).mean() / holders, hits[:, :holders].mean()
            rows.append((holders, strand, f"{source}: {describe(used)}", *scores, given and paper))
    scores = "Precision of the kept", "Recall of the kept", "At the cut", "Paper, Figure 1"
    return Table(["Planted", "Strands", "k, s, m, T'", *scores], rows)


def curves() -> Table:
    """Figure 1, with the paper's parameters on one strand."""
    rows = []
    for holders, given in PAPER_FILTERS.items():
        found = ranked_hits(holders, "forward", given)[1].cumsum(1).mean(0)
        rows += [(holders, n, right / n, right / holders) for n, right in enumerate(found, 1)]
    chart = Lines("Sequences kept", ["Precision", "Recall"], "Mean", across="Planted")
    return Table(["Planted", "Sequences kept", "Precision", "Recall"], rows, chart)


def mean_scores(width: int, mismatches: int, holders: int, **options: Any) -> list[str]:
    """Return the searches that ran, and the precision, recall and F on planted (15,2) motifs."""
    scores, searches = [], set()
    for seed in SEEDS:
        centre, sequences, _ = plant(seed, 15, 2, holders)
        result = ms.hmd(sequences, width=width, mismatches=mismatches, fold=width == 15, **options)
        truth = {centre[start : start + width] for start in range(16 - width)}
        scores.append(precision_recall(result, truth))
        searches.add(result.parameters["search"])
    precision, recall = map(mean, zip(*scores, strict=True))
    figures = precision, recall, 2 * precision * recall / (precision + recall)
    return [", ".join(sorted(searches)), *(f"{figure:.2f}" for figure in figures)]


def accuracy() -> Table:
    """Tables 1 and 2: by the paper's search, filter and order, and then by the defaults."""
    rows = []
    for (width, mismatches), holders, given, published, _ in PAPER_RUNS:
        case = f"({width},{mismatches})", holders
        scores = mean_scores(width, mismatches, holders, **AS_PUBLISHED, **asdict(given))
        rows.append((*case, describe(given), *scores, *published))
    for (width, mismatches), holders, *_ in PAPER_RUNS[:3]:
        scores = mean_scores(width, mismatches, holders)
        rows.append((f"({width},{mismatches})", holders, "defaults", *scores, None, None, None))
    scores = "Precision", "Recall", "F", "Paper's precision", "Paper's recall", "Paper's F"
    return Table(["Asked for", "Planted", "k, s, m, T'", "Search", *scores], rows)


def quorum() -> Table:
    """(15,2) on one strand, by a user who does not know how many sequences hold it."""
    rows = []
    for holders, given in (10, 5), (10, 4), (9, None), (7, None), (5, None):
        scores = mean_scores(15, 2, holders, quorum=given, strand="forward")
        rows.append((holders, given or "default", *scores))
    return Table(["Planted", "Quorum", "Search", "Precision", "Recall", "F"], rows)


def yap() -> Table:
    """Section 4.2.1: the (9,1) motifs that hold the published TTACTAA."""
    rows, published = [], Filter(5, 4, 100, 5)
    as_published = {**AS_PUBLISHED, "strand": "both", **asdict(published)}
    for name, options in (describe(published), as_published), ("defaults", {}):
        result = ms.hmd(data(YAP), width=9, mismatches=1, **options)
        for rank, motif in enumerate(result.motifs, 1):
            centre, held = motif.details["centre"], motif.details["sequences"]
            for word in centre, reverse_complement(centre):
                if "TTACTAA" in word:
                    rows.append((name, result.parameters["search"], rank, word, held))
    return Table(["k, s, m, T'", "Search", "Rank", "Centre", "Sequences"], rows)


def run(path: Path, width: int, mismatches: int, *options: object, repeats: int = 1) -> Cost:
    problem = "--width", width, "--mismatches", mismatches
    output = "--threads", 1, "--format", "json"
    return motifsmith("hmd", path, *problem, *output, *options, repeats=repeats)


def speed() -> Table:
    """Whole runs on the paper's cases, by its search, with a derived filter on both strands."""
    with scratch() as folder:
        cases = [("YAP", data(YAP), (9, 1), 25.0)]
        for problem, holders, _, _, minutes in PAPER_RUNS[:3]:
            path = write_fasta(folder / f"{holders}.fa", plant(0, 15, 2, holders).sequences)
            cases.append((f"{holders} planted", path, problem, 60 * minutes))
        rows = []
        for name, path, (width, mismatches), seconds in cases:
            cost = run(path, width, mismatches, "--search", "cliques", repeats=5)
            search = json.loads(cost.output)["parameters"]["search"]
            rows.append((name, f"({width},{mismatches})", search, cost.cpu, cost.peak_mb, seconds))
    return Table(["Input", "Asked for", "Search", "CPU s", "MB", "Paper's s"], rows)


def challenge(*cases: tuple[int, int]) -> Table:
    """--exact on one thread, beside qPMS9. Both must list the same centres."""
    rows, absent = [], absent_programs("qpms9")
    with scratch() as folder:
        for width, mismatches in cases:
            planted = plant(0, width, mismatches, 20)
            path = write_fasta(folder / "planted.fa", planted.sequences)
            options = "--exact", "--quorum", 20, "--strand", "forward", "-n", 1000
            cost = run(path, width, mismatches, *options)
            centres = {motif["details"]["centre"] for motif in json.loads(cost.output)["motifs"]}
            if planted.centre not in centres:
                raise BenchError(f"the planted ({width},{mismatches}) motif was not found")
            beside: tuple[object, ...] = None, None, None
            if not absent:
                peer = measure("qpms9", path, "-l", width, "-d", mismatches)
                same = centres == set(re.findall(rf"\b[ACGT]{{{width}}}\b", peer.output))
                beside = peer.cpu, peer.cpu / cost.cpu, same
            rows.append((f"({width},{mismatches})", cost.peak_mb, cost.cpu, *beside))
    headings = "Case", "MB", "hmd, CPU s", "qPMS9, CPU s", "Ratio", "Same centres"
    chart = Bars(["Case"], headings[2:4], "CPU seconds") if len(cases) > 1 else None
    return Table(headings, rows, chart, absent)


PAPERS = with_claims(
    "hmd",
    {
        "filter": filtering,
        "curves": curves,
        "accuracy": accuracy,
        "quorum": quorum,
        "yap": yap,
        "speed": speed,
    },
)
SPEED = {
    "speed": speed,
    "challenge": lambda: challenge((13, 4), (15, 5)),
    "challenge17": lambda: challenge((17, 6)),
}

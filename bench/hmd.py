"""The experiments of the HMD paper, and --exact beside qPMS9."""

import json
import random
import re
import shutil
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import motifsmith as ms
from motifsmith.alphabet import reverse_complement
from motifsmith.finders.hmd.hashing import Filter
from motifsmith.finders.hmd.problem import Problem
from motifsmith.runtime import start_runtime

from .harness import MOTIFSMITH, Cost, data, measure, scratch, show, write_fasta

SEEDS = range(20)  # the paper averages five data sets
STRANDS = ("forward", "both")
PAPER_FILTERS = {15: Filter(9, 4, 200, 7), 10: Filter(9, 4, 500, 5)}  # by planted sequences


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


def filtering() -> None:
    """Precision among the kept sequences; and at the number planted, where it equals recall."""
    rows = []
    for holders, paper in (15, "1.00"), (10, "over 0.95"):
        for strand, name in ("forward", "paper's"), ("forward", "derived"), ("both", "derived"):
            scores = []
            for seed in SEEDS:
                planted = plant(seed, 15, 2, holders)
                sequences = ms.read_sequences(planted.sequences)
                problem = Problem.pose(sequences, 15, 2, None, strand == "both")
                used = Filter.derive(problem) if name == "derived" else PAPER_FILTERS[holders]
                hits = [i in planted.holders for i in used.rank(start_runtime(1), problem, seed)]
                kept = hits[: used.keep]
                scores.append((mean(kept), sum(kept) / holders, mean(hits[:holders])))
            settings = f"{used.hash_columns} {used.bucket_threshold} {used.trials} {used.keep}"
            means = (float(mean(column)) for column in zip(*scores, strict=True))
            rows.append((holders, strand, name, settings, *means, paper))
    headings = "planted", "strand", "parameters", "k s m T'", "P kept", "R kept", "P = R", "paper"
    show(headings, rows)


def accuracy() -> None:
    """The whole method on planted (15,2) motifs, with the width known and with it wrong."""
    rows = []
    for width, mismatches, holders, paper in (15, 2, 15, 1.0), (15, 2, 10, 0.70), (9, 1, 15, 0.41):
        for strand in STRANDS:
            scores = []
            for seed in SEEDS:
                centre, sequences, _ = plant(seed, 15, 2, holders)
                result = ms.hmd(
                    sequences,
                    width=width,
                    mismatches=mismatches,
                    fold=width == 15,
                    strand=strand,
                    threads=1,
                )
                truth = {centre[start : start + width] for start in range(16 - width)}
                scores.append(precision_recall(result, truth))
            precision, recall = map(mean, zip(*scores, strict=True))
            f_measure = 2 * precision * recall / (precision + recall)
            case = f"({width},{mismatches})"
            rows.append((case, holders, strand, precision, recall, f_measure, paper))
    show(("asked for", "planted", "strand", "precision", "recall", "F", "paper's F"), rows)


def yap() -> None:
    """The (9,1) motifs of the YAP family that hold the published TTACTAA."""
    rows = []
    for strand in STRANDS:
        result = ms.hmd(data("yeast/YAP_up800.fa"), width=9, mismatches=1, strand=strand, threads=1)
        for rank, motif in enumerate(result.motifs, 1):
            centre, sequences = motif.details["centre"], motif.details["sequences"]
            if "TTACTAA" in centre or "TTAGTAA" in centre:
                rows.append((strand, rank, centre, sequences, motif.details["information"]))
    show(("strand", "rank", "centre", "sequences", "bits"), rows)


def run(path: Path, width: int, mismatches: int, *options: object, repeats: int = 1) -> Cost:
    problem = "--width", width, "--mismatches", mismatches
    output = "--threads", 1, "--format", "json"
    return measure(*MOTIFSMITH, "hmd", path, *problem, *output, *options, repeats=repeats)


def speed() -> None:
    """Whole runs on the paper's (15,2) cases, beside the minutes that it reports."""
    rows = []
    with scratch() as folder:
        for holders, paper in (15, 8.0), (10, 16.9):
            path = write_fasta(folder / "planted.fa", plant(0, 15, 2, holders).sequences)
            for strand in STRANDS:
                cost = run(path, 15, 2, "--strand", strand, repeats=5)
                rows.append((holders, strand, cost.cpu, cost.peak_mb, 60 * paper))
    show(("planted", "strand", "CPU s", "peak MB", "paper's s"), rows)


def challenge(*cases: tuple[int, int]) -> None:
    """--exact on one thread, beside `qpms9` if it is on PATH. Both must list the same centres."""
    rows = []
    with scratch() as folder:
        for width, mismatches in cases:
            planted = plant(0, width, mismatches, 20)
            path = write_fasta(folder / "planted.fa", planted.sequences)
            options = "--exact", "--quorum", 20, "--strand", "forward", "-n", 1000
            cost = run(path, width, mismatches, *options)
            centres = {motif["details"]["centre"] for motif in json.loads(cost.output)["motifs"]}
            if planted.centre not in centres:
                raise SystemExit(f"the planted ({width},{mismatches}) motif was not found")
            beside: tuple[object, ...] = ("", "", "")
            if shutil.which("qpms9"):
                peer = measure("qpms9", path, "-l", width, "-d", mismatches)
                same = centres == set(re.findall(rf"\b[ACGT]{{{width}}}\b", peer.output))
                beside = peer.cpu, peer.cpu / cost.cpu, "yes" if same else "NO"
            rows.append((f"({width},{mismatches})", len(centres), cost.cpu, cost.peak_mb, *beside))
    show(("case", "centres", "CPU s", "peak MB", "qPMS9 s", "speed-up", "same centres"), rows)


PARTS = {
    "filter": filtering,
    "accuracy": accuracy,
    "yap": yap,
    "speed": speed,
    "challenge": lambda: challenge((13, 4), (15, 5)),
    "challenge17": lambda: challenge((17, 6)),
}

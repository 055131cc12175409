"""`affinity`: on real experiments, on simulated ones, beside PyProBound, and on many reads."""

import re
import shlex
import sys
from pathlib import Path

import numpy as np

import motifsmith as ms
from bench.harness import selex
from bench.harness.judge import RANDOM_SEEDS
from bench.harness.measuring import (
    MOTIFSMITH,
    absent_modules,
    data,
    measure,
    motifsmith,
    scratch,
    two_at_a_time,
)
from bench.harness.table import Table, share

OURS, PEER = (
    shlex.join(MOTIFSMITH),
    shlex.join([sys.executable, str(Path(__file__).with_name("_probound.py"))]),
)
OPTIONS = {"cycles": "--rounds {rounds} --left {left} --right {right}", "pbm": ""}
BESIDE_PEER = "ALX4,CEBPD,NFATC1,NR2C2"
WORDS = ["TGACTCAG", "AGATAAGA", "CCGGAAGT", "TGTTTACWYA", "RRGGTCAAAG"]
_SUMMARY = re.compile(
    r"this model +score (\S+) +match (\S+) +recovered (\d+)/(\d+) +CPU seconds (\S+)"
)


def _judged(suite: str, fit: str, predict: str, *more: str) -> np.ndarray:
    command = data("../affinity.py"), data(suite), "--fit", fit, "--predict", predict, *more
    return np.array(_SUMMARY.findall(measure(sys.executable, *command).output)[0], float)


def _ours(suite: str, seed: int, flag: str, *more: str) -> np.ndarray:
    fit = f"{OURS} affinity {{train}} {OPTIONS[suite]} -o {{model}} --format meme --threads 1"
    predict = f"{OURS} predict {{model}} {{test}} {flag}"
    return _judged(suite, f"{fit} --random-seed {seed}", predict, *more)


def accuracy() -> Table:
    rows = []
    for suite, name in ("cycles", "18 SELEX experiments"), ("pbm", "6 microarrays"):
        jobs = [(suite, seed, flag) for flag in ("", "--with-bias") for seed in RANDOM_SEEDS]
        plain, biased = np.split(np.array(two_at_a_time(lambda job: _ours(*job), jobs)), 2)
        score, match, first, sets, seconds = plain.mean(0)
        spread = f"{score:.3f} ({plain[:, 0].min():.3f} to {plain[:, 0].max():.3f})"
        rows.append(
            (name, spread, biased[:, 0].mean(), match, f"{first:.3g} of {sets:.0f}", seconds)
        )
    return Table(["Sets", "Score", "With `--with-bias`", "Match", "Factor first", "CPU s"], rows)


def probound() -> Table:
    runs = {
        f"affinity, predict {flag}": _ours("cycles", 1, flag, "--only", BESIDE_PEER)
        for flag in ("", "--with-bias")
    }
    if not (absent := absent_modules("pyprobound")):
        fit = f"{PEER} fit {{model}} {{rounds}} {{left}} {{right}} {{train}}"
        runs["PyProBound"] = _judged(
            "cycles", fit, f"{PEER} predict {{model}} {{test}}", "--only", BESIDE_PEER
        )
    least = min(run[-1] for run in runs.values())
    rows = [(name, *run[:2], run[-1], run[-1] / least) for name, run in runs.items()]
    return Table(["Four experiments", "Score", "Match", "CPU s", "Ratio"], rows, absent=absent)


def simulated() -> Table:
    rows = []
    for rounds in [0, 1], [0, 1, 2], [1, 3]:
        agreements = []
        for seed, word in enumerate(WORDS):
            true = selex.random_energies(word, np.random.default_rng(seed))
            reads = selex.select([true], rounds, 30_000, 20, seed)
            result = ms.affinity(reads, rounds=rounds, left=selex.LEFT, right=selex.RIGHT)
            agreements.append(selex.agreement(result.motifs[0].details["energy"], true))
        cells = (f"{c.mean():.3f} ({c.min():.3f} to {c.max():.3f})" for c in np.array(agreements).T)
        rows.append((", ".join(map(str, rounds)), *cells))
    return Table(["Rounds", "Correlation with the true energies", "Slope"], rows)


def nothing() -> Table:
    def halves(path: Path, seed: int) -> list[ms.Sequences]:
        reads = ms.read_sequences(path)
        return list(
            map(
                reads.subset, np.array_split(np.random.default_rng(seed).permutation(len(reads)), 2)
            )
        )

    libraries = sorted(data("libraries").glob("*.txt.gz"))
    found = (ms.affinity(halves(path, seed)).motifs for path in libraries for seed in range(10))
    return Table(["Input", "Runs with a mode"], [("Halves of six initial libraries", share(found))])


def size() -> Table:
    random = np.random.default_rng(0)
    sites = np.frombuffer(b"TGACTCAG", np.uint8)
    costs = {}
    with scratch() as folder:
        for count in 200_000, 2_000_000:
            files = [folder / f"round{number}.txt" for number in range(5)]
            for file, bound in zip(files, [0, 0.01, 0.05, 0.2, 0.5], strict=True):
                reads = np.frombuffer(b"ACGT", np.uint8)[
                    random.integers(4, size=(count, 31), dtype="u1")
                ]
                holders = np.flatnonzero(random.random(count) < bound)
                starts = random.integers(23, size=len(holders))
                for column, letter in enumerate(sites):
                    kept = random.random(len(holders)) < 0.92
                    reads[holders[kept], starts[kept] + column] = letter
                reads[:, -1] = ord("\n")
                reads.tofile(file)
            costs[count] = motifsmith("affinity", *files, "--threads", 1)
    rows = [(n, cost.cpu, cost.cpu / costs[200_000].cpu, cost.peak_mb) for n, cost in costs.items()]
    return Table(["Reads of 30 bases in each of five rounds", "CPU s", "Ratio", "MB"], rows)


ACCURACY = {"accuracy": accuracy, "simulated": simulated, "nothing": nothing}
SPEED = {"probound": probound, "size": size}

"""How each command grows with its input, and what it gains from a second thread."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

import motifsmith as ms
from bench.harness.measuring import Cost, motifsmith, scratch, two_at_a_time, write_fasta
from bench.harness.table import Table

# By the share of sequences with a site. Real peaks, too, give several motifs.
PLANTED = {
    "CCASYAGRKGGCR": 0.6,
    "TGASTCAG": 0.2,
    **dict.fromkeys(["GTCACGTGAC", "TGTTTACWYA", "ACCGGAAGTR", "RRCCAATSRG"], 0.1),
    **dict.fromkeys(["CAAAGTCCAR", "ATGCAAATKA", "CTAWAAATAG", "AAGATGGCGG"], 0.05),
}
SCANNED_MATRICES = 300


class Job(NamedTuple):
    command: str
    length: int
    usual: int  # sequences
    long: int  # sequences that keep one thread busy for several seconds
    options: Callable[[Path, int], list[object]] = lambda folder, count: []


def simulated(path: Path, count: int, length: int) -> Path:
    planted = dict(islice(PLANTED.items(), length // 20))  # as many as there is room for
    made = ms.simulate(
        list(planted),
        sequences=count,
        length=length,
        fraction=list(planted.values()),
        mutation_rate=0.08,
    )
    return write_fasta(path, made.sequences)


def control(folder: Path, count: int) -> list[object]:
    made = ms.simulate("TGASTCAG", sequences=count, length=200, fraction=0.2, random_seed=1)
    return ["--control", write_fasta(folder / "control.fa", made.sequences), "--width", 8, "-n", 3]


def matrices(folder: Path, count: int) -> list[object]:
    random = np.random.default_rng(0)
    motifs = [
        ms.Motif(random.dirichlet([0.3] * 4, random.integers(8, 16)), name=f"m{number}")
        for number in range(SCANNED_MATRICES)
    ]
    (folder / "motifs.meme").write_text(ms.convert(motifs, format="meme"))
    return [folder / "motifs.meme"]


JOBS = [
    Job("seedham", 40, 250_000, 7_000_000, lambda folder, count: ["--width", 18]),
    Job("seme", 200, 5000, 50_000),
    Job("iupac", 200, 2000, 20_000, lambda folder, count: ["--width", 11, "-n", 10]),
    Job("dips", 200, 1000, 10_000, control),
    Job("scan", 200, 10_000, 500_000, matrices),
    Job("discover", 200, 5000, 3_000_000),
]


@contextmanager
def prepared(job: Job, count: int) -> Iterator[tuple[object, ...]]:
    with scratch() as folder:
        path = simulated(folder / "input.fa", count, job.length)
        yield job.command, *job.options(folder, count), path


def size() -> Table:
    def cost(job: Job, count: int) -> Cost:
        with prepared(job, count) as command:
            return motifsmith(*command, "--threads", 1, repeats=3)

    rows = []
    for job in JOBS:
        usual, large = cost(job, job.usual), cost(job, 10 * job.usual)
        growth = large.cpu / usual.cpu, large.peak_mb / usual.peak_mb
        rows.append(
            (job.command, f"{job.usual:,} x {job.length}", usual.cpu, usual.peak_mb, *growth)
        )
    return Table(["Command", "Usual input", "CPU s", "MB", "Time at 10x", "Memory at 10x"], rows)


def threads() -> Table:
    def one_round(command: tuple[object, ...]) -> tuple[Cost, Cost, Cost]:
        def run(threads: int) -> Cost:
            return motifsmith(*command, "--threads", threads)

        return run(1), run(2), max(two_at_a_time(run, [1, 1]))

    rows = []
    for job in JOBS:
        with prepared(job, job.long) as command:
            one, two, pair = map(min, zip(*(one_round(command) for _ in range(5)), strict=True))
        gains = one.wall / two.wall, 2 * one.wall / pair.wall
        same, shape = one.output == two.output, f"{job.long:,} x {job.length}"
        rows.append((job.command, shape, one.wall, two.wall, *gains, two.peak_mb, same))
    headings = "1 thread, s", "2 threads, s", "Speed-up", "Of two processes", "MB", "Same bytes"
    return Table(["Command", "Input", *headings], rows)


SPEED = {"size": size, "threads": threads}

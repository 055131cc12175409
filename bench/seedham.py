"""SeedHam: Table 2 of the paper, and speed."""

import gzip
import shutil
from pathlib import Path
from statistics import mean, median

import numpy as np

import motifsmith as ms
from motifsmith.arrays import Floats

from .harness import MOTIFSMITH, measure, scratch, show, write_fasta
from .matrices import jaspar_vertebrates

SITE = "WGATAASRTCTTATCWGN"
READ_LENGTH = 40
TABLE_2 = {8: (1, 0.13), 13: (3, 0.10), 18: (5, 0.07)}  # width: radius, the paper's mean error


def learning_error(learned: Floats, true: Floats) -> float:
    """Return the largest difference of a cell, at the best strand and shift of -1, 0 or 1."""
    return min(
        float(np.abs(a - b).max())
        for strand in (learned, learned[::-1, ::-1])
        for a, b in ((strand, true), (strand[1:], true[:-1]), (strand[:-1], true[1:]))
    )


def table2() -> None:
    """1,000 sequences of 40 bp with one site each, learned with dominance counting."""
    variants = {
        "one strand": {"strand": "forward"},
        "both": {},
        "both, --clip words": {"clip": "words"},
        "both, --plus --stay-near": {"plus": True, "stay_near": True},
        "both, --resolve-strands": {"resolve_strands": True},
    }
    rows = []
    for width, (radius, published) in TABLE_2.items():
        matrices = [motif for motif in jaspar_vertebrates() if motif.width == width]
        for label, options in variants.items():
            errors = []
            for seed, truth in enumerate(matrices):
                strand = options.get("strand")
                made = ms.simulate(truth, length=40, fraction=1, strand=strand, random_seed=seed)
                result = ms.seedham(
                    made.sequences, width=width, radius=radius, dominance=True, **options
                )
                errors.append(learning_error(result.motifs[0].matrix, truth.matrix))
            rows.append((label, width, len(errors), mean(errors), median(errors), published))
    show(["strands", "width", "matrices", "mean error", "median", "paper"], rows)


def write_fastq(path: Path, megabases: int) -> Path:
    """Write SELEX-like reads, a tenth of them with a site, with varied names and qualities."""
    random, count = np.random.default_rng(0), 250_000
    with gzip.open(path, "wb", compresslevel=1) as file:
        for batch in range(megabases * 10**6 // (count * READ_LENGTH)):
            options = {"fraction": 0.1, "mutation_rate": 0.1, "random_seed": batch}
            bases = ms.simulate(
                SITE, sequences=count, length=READ_LENGTH, **options
            ).sequences.bases
            template = f"@run.00000000\n{'N' * READ_LENGTH}\n+\n{'I' * READ_LENGTH}\n".encode()
            records = np.tile(np.frombuffer(template, np.uint8), (count, 1))
            numbers = batch * count + np.arange(count)
            records[:, 5:13] = 48 + numbers[:, None] // 10 ** np.arange(7, -1, -1) % 10
            records[:, 14 : 15 + READ_LENGTH] = np.frombuffer(b"ACGT\n", np.uint8)[bases].reshape(
                count, -1
            )
            qualities = np.frombuffer(b"FFFFFFFFFFFFF::,", np.uint8)
            records[:, -1 - READ_LENGTH : -1] = qualities[
                random.integers(0, 16, (count, READ_LENGTH), np.uint8)
            ]
            file.write(records.tobytes())
    return path


def against_gzip(megabases: int, repeats: int) -> None:
    with scratch() as folder:
        reads = write_fastq(folder / "reads.fastq.gz", megabases)
        costs = {"gzip -t": measure("gzip", "-t", reads, repeats=repeats)}
        for width in 8, 18:
            costs[f"width {width}"] = measure(
                *MOTIFSMITH, "seedham", reads, "--width", width, repeats=repeats
            )
    rows = [
        (name, c.wall, c.cpu, c.wall / costs["gzip -t"].wall, c.peak_mb)
        for name, c in costs.items()
    ]
    show([f"{megabases} Mb", "wall s", "CPU s", "wall / gzip", "peak MB"], rows)


def dominance() -> None:
    """The paper's timed case: 10,000 sites in 400,000 bp."""
    rows = []
    for width, radius in (8, 1), (8, 3), (10, 5), (13, 3), (18, 5), (32, 5):
        site = (SITE * 2).replace("N", "C")[:width]
        made = ms.simulate(site, sequences=10_000, length=40, fraction=1, mutation_rate=0.1)
        with scratch() as folder:
            path = write_fasta(folder / "reads.fa", made.sequences)
            cost = measure(
                *MOTIFSMITH,
                "seedham",
                path,
                "--width",
                width,
                "--radius",
                radius,
                "--dominance",
                repeats=3,
            )
        rows.append((width, radius, cost.wall, cost.cpu, cost.peak_mb))
    show(["width", "radius", "wall s", "CPU s", "peak MB"], rows)


def original() -> None:
    """Beside the original `multinomial` program, if it is on PATH."""
    if not shutil.which("multinomial"):
        print("multinomial is not on PATH\n")
        return
    with scratch() as folder:
        path = folder / "reads.txt"
        path.write_text("\n".join(ms.simulate(SITE, sequences=100_000, length=40).sequences))
        theirs = measure("multinomial", "--background", "data", 10, path)
        ours = measure(*MOTIFSMITH, "seedham", path, "--width", 10, "--threads", 1, repeats=3)
    rows = [
        (name, c.cpu, theirs.cpu / c.cpu, c.peak_mb)
        for name, c in (("original", theirs), ("ours", ours))
    ]
    show(["4 Mb, width 10", "CPU s", "speed-up", "peak MB"], rows)


PARTS = {
    "table2": table2,
    "speed": lambda: against_gzip(100, repeats=3),
    "memory": lambda: against_gzip(500, repeats=1),
    "dominance": dominance,
    "original": original,
}

"""SeedHam: the experiments of Toivonen et al. 2017, and speed beside gzip and the original."""

import gzip
from collections import Counter
from itertools import product
from pathlib import Path
from statistics import mean
from typing import Any

import numpy as np

import motifsmith as ms
from bench.finders._claims import with_claims
from bench.harness.charts import Bars, Lines
from bench.harness.matrices import evenly_spaced, jaspar_matrix, jaspar_vertebrates, match
from bench.harness.measuring import (
    absent_programs,
    data,
    measure,
    motifsmith,
    read_tsv,
    scratch,
    write_fasta,
)
from bench.harness.table import Table
from motifsmith._base.arrays import Floats
from motifsmith._base.pwm import normalise

SITE = "WGATAASRTCTTATCWGN"
READ_LENGTH = 40
WIDTHS, RADII, SIZES = (8, 13, 18), range(1, 6), (100, 10_000)
TABLE_1 = {  # by width
    "needed": (52, 28, 24),
    "not possible": (42, 12, 12),
    "not enough": (4, 8, 8),
    "enough": (6, 8, 4),
}
TABLE_2 = {  # by width and radius: SeedHam's error for each factor
    (8, 1): (0.32, 0.10, 0.08, 0.32, 0.03, 0.08, 0.04, 0.06),
    (13, 3): (0.07, 0.05, 0.13, 0.36, 0.05, 0.06, 0.01, 0.05),
    (18, 5): (0.23, 0.03, 0.09, 0.04, 0.06, 0.06, 0.02, 0.01),
}


def matrices(width: int) -> list[ms.Motif]:
    return [motif for motif in jaspar_vertebrates() if motif.width == width]


def learn(sequences: ms.Sequences, **options: Any) -> ms.Motif:
    return ms.seedham(sequences, **options).motifs[0]


def learning_error(learned: Floats, true: Floats) -> float:
    """Return the largest difference of a cell, at the best strand and shift of -1, 0 or 1."""
    return min(
        float(np.abs(a - b).max())
        for strand in (learned, learned[::-1, ::-1])
        for a, b in ((strand, true), (strand[1:], true[:-1]), (strand[:-1], true[1:]))
    )


def every_40th(truth: ms.Motif, count: int, strand: str, seed: int = 0) -> ms.Sequences:
    """Return one sequence, with a site at every 40th base."""
    sites = ms.simulate(
        truth, sequences=count, length=truth.width, fraction=1, strand=strand, random_seed=seed
    )
    gaps = ms.simulate(sequences=count, length=READ_LENGTH - truth.width, random_seed=seed)
    pairs = zip(sites.sequences, gaps.sequences, strict=True)
    return ms.read_sequences(["".join(site + gap for site, gap in pairs)])


def eight_sets(width: int, count: int, strand: str) -> list[tuple[ms.Motif, ms.Sequences]]:
    truths = enumerate(evenly_spaced(matrices(width), 8))
    return [(truth, every_40th(truth, count, strand, seed)) for seed, truth in truths]


def figure1() -> Table:
    noise = ms.simulate(sequences=100, length=100_000).sequences
    motif = learn(noise, seed="ACGGTTGG", background="none", strand="forward")
    assert motif.locations is not None
    aligned = normalise(motif.locations.counts())
    rows = [
        ("no motif", "aligned sites", np.abs(aligned - 0.25).max(), "1a: the seed dominates"),
        ("no motif", "SeedHam", np.abs(motif.matrix - 0.25).max(), "1b: uniform"),
    ]
    truth = ms.Motif(np.eye(4)[[0] * 8])
    planted = every_40th(truth, 10_000, "forward")
    for counting, published in ("basic", "1c: contaminated"), ("dominance", "1d: clean"):
        motif = learn(planted, width=8, dominance=counting == "dominance", strand="forward")
        error = np.abs(motif.matrix - truth.matrix).max()
        rows.append((truth.consensus, f"{counting} counting", error, published))
    return Table(["Planted", "Method", "Error", "Paper, Figure 1"], rows)


def figure2() -> Table:
    modes = {"one": ("forward", False), "both": ("both", False), "both, --plus": ("both", True)}
    series = list(product(SIZES, ("basic", "dominance")))
    rows = []
    for (mode, (strand, plus)), width in product(modes.items(), WIDTHS):
        sets = {count: eight_sets(width, count, strand) for count in SIZES}
        shared = {"strand": strand, "plus": plus, "background": "data" if width == 8 else "none"}
        for radius in RADII:
            errors = []
            for count, counting in series:
                options = {"width": width, "radius": radius, "dominance": counting == "dominance"}
                pairs = [(learn(text, **shared, **options), truth) for truth, text in sets[count]]
                errors.append(mean(learning_error(a.matrix, b.matrix) for a, b in pairs))
            rows.append((mode, width, radius, *(f"{e:.3f}" for e in errors)))
    names = [f"{count:,} sites, {counting}" for count, counting in series]
    chart = Lines("Radius", names, "Mean error", across="Width", down="Strands")
    return Table(["Strands", "Width", "Radius", *names], rows, chart)


def index_rises(text: ms.Sequences, width: int, radius: int, stay_near: bool) -> list[str]:
    """Return the rows of Table 1 in which an experiment counts."""
    before, after = (
        learn(text, width=width, radius=radius, **rule).details["palindromic_index"]
        for rule in ({}, {"plus": True, "stay_near": stay_near})
    )
    wanted = 2 if radius == 1 else 2 * radius + 1
    if before >= wanted:
        return []
    return [
        "needed",
        "enough" if after >= wanted else "not enough" if after > before else "not possible",
    ]


def table1() -> Table:
    rows = []
    for column, width in enumerate(WIDTHS):
        texts = [text for count in SIZES for _, text in eight_sets(width, count, "both")]
        tallies = [
            Counter(
                rise
                for text, radius in product(texts, RADII)
                for rise in index_rises(text, width, radius, stay_near)
            )
            for stay_near in (False, True)
        ]
        for rise, published in TABLE_1.items():
            rows.append((width, rise, *(tally[rise] for tally in tallies), published[column]))
    headings = "Width", "A rise in the index is", "`--plus`", "With `--stay-near`", "Paper, Table 1"
    return Table(headings, rows)


def table2() -> Table:
    """1,000 sequences of 40 bp with one site each, learned with dominance counting."""
    variants: dict[str, dict[str, Any]] = {
        "One strand": {"strand": "forward"},
        "Both": {},
        "`--clip words`": {"clip": "words"},
        "`--plus --stay-near`": {"plus": True, "stay_near": True},
        "`--resolve-strands`": {"resolve_strands": True},
    }
    rows = []
    for (width, radius), published in TABLE_2.items():
        errors: dict[str, list[float]] = {name: [] for name in variants}
        for (seed, truth), (name, options) in product(enumerate(matrices(width)), variants.items()):
            strand = options.get("strand")
            made = ms.simulate(truth, length=40, fraction=1, strand=strand, random_seed=seed)
            found = learn(made.sequences, width=width, radius=radius, dominance=True, **options)
            errors[name].append(learning_error(found.matrix, truth.matrix))
        means = (f"{mean(column):.3f}" for column in (*errors.values(), published))
        rows.append((width, radius, len(matrices(width)), *means))
    chart = Bars(["Width"], ["One strand", "Both", "Paper, Table 2"], "Mean error, by width")
    return Table(["Width", "Radius", "Matrices", *variants, "Paper, Table 2"], rows, chart)


def selex() -> Table:
    """Section 5: how far the variants differ on real reads."""
    reads = ms.read_sequences(data("reads/GATA3_TGTCGT20NGA_AC_4.fastq.gz"))
    gata3, default, rows = jaspar_matrix("MA0037.4"), learn(reads, width=8), []
    for radius, dominant, plus in product((1, 2), (False, True), (False, True)):
        found = learn(reads, width=8, radius=radius, dominance=dominant, plus=plus)
        nearness = learning_error(found.matrix, default.matrix), match(found.matrix, gata3.matrix)
        rows.append((radius, dominant, plus, found.consensus, *(f"{n:.3f}" for n in nearness)))
    headings = "Radius", "Dominance", "Plus", "Consensus", "From the first row", "Cosine with GATA3"
    return Table(headings, rows)


def estimate() -> Table:
    """The one stored case of the original program that differs by more than rounding."""
    arguments = "--count neighbour --background data GGGCA"
    (case,) = (row for row in read_tsv("seedham/expected.tsv") if row["arguments"] == arguments)
    reads = ms.read_sequences(data(f"reads/{case['reads']}"))
    reads = reads.subset(np.flatnonzero(reads.windows(1) == reads.lengths))
    theirs, rows = np.array([case[base].split(",") for base in "ACGT"], float).T, []
    for name, given in ("estimated", None), ("the original's, given", float(case["lambda"])):
        details = learn(reads, seed=case["seed"], dominance=True, signal_fraction=given).details
        rows.append((name, details["signal_fraction"], np.abs(details["counts"] - theirs).max()))
    return Table(["Signal fraction", "Value", "Largest difference in a count"], rows)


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


def against_gzip(megabases: int, repeats: int) -> Table:
    with scratch() as folder:
        reads = write_fastq(folder / "reads.fastq.gz", megabases)
        costs = {"gzip -t": measure("gzip", "-t", reads, repeats=repeats)}
        for width in 8, 18:
            costs[f"width {width}"] = motifsmith(
                "seedham", reads, "--width", width, repeats=repeats
            )
    rows = [(name, c.wall, c.wall / costs["gzip -t"].wall, c.peak_mb) for name, c in costs.items()]
    return Table([f"{megabases} Mb", "Wall s", "Over gzip", "MB"], rows)


def dominance() -> Table:
    """The paper's timed case: 10,000 sites in 400,000 bp."""
    rows = []
    for width, radius in (8, 1), (8, 3), (10, 5), (13, 3), (18, 5), (32, 5):
        site = (SITE * 2).replace("N", "C")[:width]
        made = ms.simulate(site, sequences=10_000, length=40, fraction=1, mutation_rate=0.1)
        with scratch() as folder:
            path = write_fasta(folder / "reads.fa", made.sequences)
            options = "--width", width, "--radius", radius, "--dominance"
            cost = motifsmith("seedham", path, *options, repeats=3)
        rows.append((width, radius, cost.wall, cost.cpu, cost.peak_mb, "420 on average"))
    return Table(["Width", "Radius", "Wall s", "CPU s", "MB", "Paper, section 5: CPU s"], rows)


def original() -> Table:
    absent = absent_programs("multinomial")
    with scratch() as folder:
        path = folder / "reads.txt"
        path.write_text("\n".join(ms.simulate(SITE, sequences=100_000, length=40).sequences))
        costs = {"seedham": motifsmith("seedham", path, "--width", 10, "--threads", 1, repeats=3)}
        if not absent:
            costs["the original"] = measure("multinomial", "--background", "data", 10, path)
    rows = [(name, c.cpu, c.cpu / costs["seedham"].cpu, c.peak_mb) for name, c in costs.items()]
    return Table(["4 Mb, width 10", "CPU s", "Ratio", "MB"], rows, absent=absent)


PAPERS = with_claims(
    "seedham",
    {part.__name__: part for part in (figure1, figure2, table1, table2, selex, dominance)},
)
ACCURACY = {"estimate": estimate}
SPEED = {
    "speed": lambda: against_gzip(100, repeats=3),
    "memory": lambda: against_gzip(500, repeats=1),
    "dominance": dominance,
    "original": original,
}

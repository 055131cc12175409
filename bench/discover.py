"""`discover`: known answers, false alarms, scaling, and speed beside STREME."""

import csv
import shlex
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

import motifsmith as ms
from motifsmith.alphabet import allowed_bases
from motifsmith.motif import normalise

from .harness import MOTIFSMITH, Cost, data, measure, scratch, show, write_fasta
from .matrices import match
from .tompa import show_ncc

HOLDS = 0.8
OTHER_ANSWERS = [
    ("ecoli/crp0.fa", None, "TGTGANNNNNNTCACA"),
    ("ecoli/lex0.fa", None, "CTGTNNNNNNNNACAG"),
    ("rna/PUM2.fa.gz", None, "TGTANATA"),
    ("rna/PUM2.fa.gz", "rna/PUM2_control.fa.gz", "TGTANATA"),
    ("rna/QKI.fa.gz", None, "ACTAAY"),
    ("rna/QKI.fa.gz", "rna/QKI_control.fa.gz", "ACTAAY"),
    ("rna/Puf3p.fa.gz", None, "TGTAHATA"),
    ("reads/GATA3_TGTCGT20NGA_AC_2.fastq.gz", "reads/GATA3_TGTCGT20NGA_AC_1.fastq.gz", "AGATAA"),
    ("reads/GATA3_TGTCGT20NGA_AC_4.fastq.gz", None, "AGATAAGA"),
]


def rank_of(word: str, result: ms.Result) -> int | None:
    """Return the rank of the first motif that has a stretch like the IUPAC word."""
    known = normalise(allowed_bases(word))
    spacer = np.array([letter == "N" for letter in word])[:, None]
    for rank, motif in enumerate(result.motifs, 1):
        padded = np.pad(motif.matrix, [(len(word), len(word)), (0, 0)], constant_values=0.25)
        for strand in padded, padded[::-1, ::-1]:
            stretches = (strand[i : i + len(word)] for i in range(len(strand) - len(word)))
            if any(match(np.where(spacer, 0.25, part), known) >= HOLDS for part in stretches):
                return rank
    return None


def known() -> None:
    with data("yeast/families.tsv").open() as file:
        families = [
            (f"yeast/{row['family']}_up800.fa", row["consensus"])
            for row in csv.DictReader(file, delimiter="\t")
        ]
    cases = [
        (name, control, words)
        for control in (None, "yeast/all_up800.fa.gz")
        for name, words in families
    ]
    rows = []
    for name, control, words in cases + OTHER_ANSWERS:
        result = ms.discover(data(name), control=control and data(control))
        rank = min(filter(None, (rank_of(word, result) for word in words.split(";"))), default="-")
        first = " ".join(motif.degenerate for motif in result.motifs[:3])
        rows.append((Path(name).name, "yes" if control else "no", words, rank, first))
    show(["input", "control", "answer", "rank", "first motifs"], rows)


def motif_free(count: int, length: int, seed: int) -> list[str]:
    """Return sequences of independent bases, each with a GC content of its own from 0.3 to 0.7."""
    random = np.random.default_rng([count, length, seed])
    strong = random.random((count, length)) < random.uniform(0.3, 0.7, (count, 1))
    letters = np.frombuffer(b"ATGC", np.uint8)[2 * strong + random.integers(0, 2, strong.shape)]
    return [row.tobytes().decode() for row in letters]


def null() -> None:
    sizes = [
        (5, 800, 60),
        (20, 100, 60),
        (30, 800, 60),
        (200, 100, 60),
        (1000, 20, 60),
        (1000, 200, 40),
        (10_000, 100, 20),
        (50_000, 20, 20),
    ]
    rows = []
    for count, length, runs in sizes:
        alarms = sum(
            bool(ms.discover(motif_free(count, length, seed)).motifs) for seed in range(runs)
        )
        rows.append((f"{count:,} x {length}", runs, alarms))
    show(["sequences", "runs", "with a motif"], rows)


def scaling() -> None:
    costs = {}
    with scratch() as folder:
        for count in 10_000, 100_000:
            options = {"fraction": [0.6, 0.2], "mutation_rate": 0.08, "spread": 30}
            made = ms.simulate(
                ["CCASYAGRKGGCR", "TGASTCAG"], sequences=count, length=200, **options
            )
            path = write_fasta(folder / "peaks.fa", made.sequences)
            costs[count] = measure(*MOTIFSMITH, "discover", path, "--threads", 1, repeats=3)
    rows = [(f"{n:,}", c.cpu, c.cpu / costs[10_000].cpu, c.peak_mb) for n, c in costs.items()]
    show(["peaks of 200 bp", "CPU s", "ratio", "peak MB"], rows)


def against_streme(suite: str) -> None:
    """One thread and three motifs each, on every other record of a set; two sets at a time."""
    has_peer = shutil.which("streme")

    def run(path: Path) -> tuple[Cost, Cost | None]:
        with scratch() as folder:
            sequences = ms.read_sequences(path)
            fasta = write_fasta(
                folder / "half.fa", sequences.subset(np.arange(0, len(sequences), 2))
            )
            ours = measure(*MOTIFSMITH, "discover", fasta, "-n", 3, "--threads", 1, repeats=3)
            theirs = (
                measure("streme", "--p", fasta, "--dna", "--nmotifs", 3, "--text")
                if has_peer
                else None
            )
        return ours, theirs

    paths = sorted(data(suite).glob("*.fa.gz"), key=lambda path: -path.stat().st_size)
    with ThreadPoolExecutor(2) as pool:
        ours, theirs = zip(*pool.map(run, paths), strict=True)
    totals = {"motifsmith": ours, **({"STREME": theirs} if has_peer else {})}
    own = sum(cost.cpu for cost in ours)
    rows = [
        (name, cpu := sum(c.cpu for c in costs), cpu / own, max(c.peak_mb for c in costs))
        for name, costs in totals.items()
    ]
    show([f"{len(paths)} sets", "CPU s", "ratio", "peak MB"], rows)


def accuracy() -> None:
    """Score `discover` and `seme` with the judge that comes with the data sets."""
    for suite, finder in ("chip", "discover"), ("selex", "discover"), ("chip", "seme"):
        command = shlex.join([*MOTIFSMITH, finder, "-n", "3", "--format", "meme"]) + " {fasta}"
        scores = measure(sys.executable, data("../judge.py"), data(suite), "--run", command).output
        print(
            suite,
            finder,
            *(line for line in scores.splitlines() if "recovered" in line),
            "",
            sep="\n",
        )


PARTS = {
    "accuracy": accuracy,
    "known": known,
    "null": null,
    "tompa": lambda: show_ncc({"discover": lambda sequences: ms.discover(sequences).motifs[:1]}),
    "scaling": scaling,
    "chip": lambda: against_streme("chip"),
    "selex": lambda: against_streme("selex"),
}

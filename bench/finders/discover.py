"""`discover`: real data, known answers, false alarms, and speed beside STREME."""

from functools import partial
from pathlib import Path

import numpy as np

import motifsmith as ms
from bench.harness import judge, tompa
from bench.harness.charts import Bars
from bench.harness.matrices import rank_of
from bench.harness.measuring import (
    Cost,
    absent_programs,
    data,
    measure,
    motifsmith,
    read_tsv,
    scratch,
    two_at_a_time,
    write_fasta,
)
from bench.harness.table import Table, share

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
NULL_RUNS = {  # by the number of sequences and their length
    (5, 800): 60,
    (20, 100): 60,
    (30, 800): 60,
    (200, 100): 60,
    (1000, 20): 60,
    (1000, 200): 40,
    (10_000, 100): 20,
    (50_000, 20): 20,
}


def accuracy() -> Table:
    rows = [
        (name, finder, *cells)
        for suite, name in judge.SUITES.items()
        for finder, cells in judge.scores(suite, "discover").items()
    ]
    with_control = judge.scores("clip", "discover", "--control", "{control}")["discover"]
    rows.append(("CLIP", "discover, with the control", *with_control))
    chart = Bars(["Sets", "Finder"], ["AUROC", "Match"], "Mean over the sets")
    return Table(["Sets", "Finder", *judge.HEADINGS], rows, chart)


def review() -> Table:
    rows = [(judge.SUITES[suite], *judge.review(suite, "discover")) for suite in ("chip", "dap")]
    return Table(["Sets", *judge.REVIEW_HEADINGS], rows)


def answer(name: str, control: str | None, words: list[str]) -> tuple[object, str]:
    """Return the rank of the first motif that holds one of the words, and that motif."""
    result = ms.discover(data(name), control=data(control) if control else None)
    ranks = [rank for word in words if (rank := rank_of(word, result))]
    return (min(ranks), result.motifs[min(ranks) - 1].degenerate) if ranks else ("not found", "")


def yeast() -> Table:
    rows = []
    for row in read_tsv("yeast/families.tsv"):
        name, words = f"yeast/{row['family']}_up800.fa", row["consensus"].split(";")
        found = *answer(name, None, words), *answer(name, "yeast/all_up800.fa.gz", words)
        rows.append((row["family"], " or ".join(words), *found))
    headings = "Family", "Published site", "Rank", "Motif", "With a control: rank", "That motif"
    return Table(headings, rows)


def known() -> Table:
    rows = [
        (Path(name).name.partition(".")[0], bool(control), word, *answer(name, control, [word]))
        for name, control, word in OTHER_ANSWERS
    ]
    return Table(["Input", "Control", "Published site", "Rank", "Motif"], rows)


def motif_free(count: int, length: int, seed: int) -> list[str]:
    """Return sequences of independent bases, each with a GC content of its own from 0.3 to 0.7."""
    random = np.random.default_rng([count, length, seed])
    strong = random.random((count, length)) < random.uniform(0.3, 0.7, (count, 1))
    letters = np.frombuffer(b"ATGC", np.uint8)[2 * strong + random.integers(0, 2, strong.shape)]
    return [row.tobytes().decode() for row in letters]


def null() -> Table:
    alarms = {
        f"{count:,} of {length} bp": [
            bool(ms.discover(motif_free(count, length, seed)).motifs) for seed in range(runs)
        ]
        for (count, length), runs in NULL_RUNS.items()
    }
    alarms["all"] = [alarm for runs in alarms.values() for alarm in runs]
    return Table(["Sequences", "Runs with a motif"], [(k, share(v)) for k, v in alarms.items()])


def on_tompa() -> Table:
    ncc = tompa.correlations(lambda sequences: ms.discover(sequences).motifs[:1])
    return Table(["Sets", "nCC"], ncc.items())


def against_streme(suite: str) -> Table:
    """One thread and three motifs each, on every other record of a set."""
    absent = absent_programs("streme")

    def race(path: Path) -> dict[str, Cost]:
        with scratch() as folder:
            sequences = ms.read_sequences(path)
            half = write_fasta(folder / "half.fa", sequences.subset(np.arange(len(sequences))[::2]))
            costs = {"discover": motifsmith("discover", half, "-n", 3, "--threads", 1, repeats=3)}
            if not absent:
                costs["STREME"] = measure("streme", "--p", half, "--dna", "--nmotifs", 3, "--text")
        return costs

    paths = sorted(data(suite).glob("*.fa.gz"), key=lambda path: -path.stat().st_size)
    races = two_at_a_time(race, paths)
    seconds = {name: sum(costs[name].cpu for costs in races) for name in races[0]}
    rows = [
        (name, cpu, cpu / seconds["discover"], max(costs[name].peak_mb for costs in races))
        for name, cpu in seconds.items()
    ]
    sets = f"{len(paths)} {judge.SUITES[suite]} sets"
    chart = Bars([sets], ["CPU s"], f"CPU seconds for {sets}")
    return Table([sets, "CPU s", "Ratio", "MB"], rows, chart, absent)


ACCURACY = {
    "accuracy": accuracy,
    "review": review,
    "yeast": yeast,
    "known": known,
    "null": null,
    "tompa": on_tompa,
}
SPEED = {suite: partial(against_streme, suite) for suite in ("chip", "selex")}

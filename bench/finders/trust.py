"""Whether the whole list of `discover` can be trusted: controls, counts, rare motifs, stability."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

import motifsmith as ms
from bench.harness.judge import RANDOM_SEEDS, SUITES
from bench.harness.matrices import jaspar_matrix, match, nearest, rank_of
from bench.harness.measuring import data, read_tsv
from bench.harness.table import Table, share

SAME_MOTIF = 0.8  # a cosine
RECOVERED = 0.7  # the cosine to the factor's JASPAR matrix, as in the judge of first motifs
RARE_WORD = "GATCCGTTAGCAATGCCA"
PLANTED = [  # a word, the sequences, their length, and the share that hold it
    ("TGACTCAGCA", 200, 100, 0.3),
    ("TGACTCAGCA", 5000, 100, 0.05),
    ("TGACTCAGCA", 2000, 300, 0.5),
    ("CCASYAGRKGGC", 2000, 100, 0.3),
    ("AGATAAGA", 2000, 100, 0.3),
    ("AGATAAGA", 5000, 20, 0.2),
    ("TGTTTACGCA", 30, 600, 0.8),
]


def _halves(suite: str) -> Iterator[tuple[ms.Sequences, ms.Sequences, str]]:
    """Yield random halves of each set, and the strand to search."""
    for row in read_tsv(f"{suite}/sets.tsv"):
        whole = ms.read_sequences(data(f"{suite}/{row['name']}.fa.gz"))
        first = np.random.default_rng(0).random(len(whole)) < 0.5
        one, other = (whole.subset(np.flatnonzero(side)) for side in (first, ~first))
        yield one, other, "forward" if suite == "clip" else "both"


def _known_match(motifs: tuple[ms.Motif, ...], references: str, file: Path) -> float:
    known = [motif for motif in ms.read_motifs(file).motifs if motif.name in references.split(",")]
    return max(match(motifs[0].matrix, motif.matrix) for motif in known) if motifs else 0.0


def nothing() -> Table:
    """Real sequences with nothing to find."""
    rows = [
        (
            f"{SUITES[suite]}: one half against the other",
            share(
                ms.discover(one, control=other, strand=strand, random_seed=seed).motifs
                for one, other, strand in _halves(suite)
                for seed in RANDOM_SEEDS
            ),
        )
        for suite in ("chip", "dap", "clip")
    ]
    libraries = sorted(data("libraries").glob("*.txt.gz"))
    found = (ms.discover(path, random_seed=s).motifs for path in libraries for s in RANDOM_SEEDS)
    return Table(["Input", "Runs with a motif"], [*rows, ("Initial SELEX libraries", share(found))])


def controls() -> Table:
    heart, limb = (data(f"tissues/p300_{tissue}.fa.gz") for tissue in ("heart", "limb"))
    ranks = [
        rank_of("AGATAA", ms.discover(heart, control=limb, random_seed=s)) for s in RANDOM_SEEDS
    ]
    matches = []
    for row in read_tsv("cycles/sets.tsv"):
        first, *_, last = (data(f"cycles/{name}") for name in row["files"].split(";"))
        for seed in RANDOM_SEEDS if row["reference"] else ():
            runs = (ms.discover(last, control=c, random_seed=seed).motifs for c in (None, first))
            known = row["reference"], data("cycles/reference.meme")
            matches.append([_known_match(motifs, *known) for motifs in runs])
    alone, against_first = np.mean(matches, 0)
    rows = [
        ("Heart against limb: the rank of GATA", ", ".join(map(str, ranks))),
        ("The last SELEX cycle alone: mean match", alone),
        ("The last against the first: mean match", against_first),
    ]
    return Table(["Comparison", "Result"], rows)


def human() -> Table:
    rows = []
    for row in read_tsv("human/files.tsv"):
        if row["factor"]:
            peaks = ms.read_sequences(
                data(f"human/{row['file']}"), genome=data("human/chr22.fa.gz")
            )
            runs = [ms.discover(peaks, random_seed=seed) for seed in RANDOM_SEEDS]
            known = [jaspar_matrix(accession) for accession in row["reference"].split(",")]
            first = share(
                run.motifs and nearest(run.motifs[0], known)[1] >= RECOVERED for run in runs
            )
            listed = ", ".join(motif.degenerate for motif in runs[0].motifs)
            rows.append((row["factor"], len(peaks), first, listed or "none"))
    return Table(["Factor", "Peaks", "Runs with its motif first", "The first run's list"], rows)


def counts() -> Table:
    rows = []
    for word, count, length, fraction in PLANTED:
        options = {"sequences": count, "length": length, "fraction": fraction}
        ratios = []
        for seed in range(10):
            made = ms.simulate(word, mutation_rate=0.05, random_seed=seed, **options)
            found = ms.discover(made.sequences).motifs
            ratios.append(found[0].sites / made.truth.motifs[0].sites if found else 0)
        extremes = f"{min(ratios):.2f} to {max(ratios):.2f}"
        rows.append((word, f"{count:,} of {length}", f"{fraction:.0%}", np.mean(ratios), extremes))
    return Table(["Planted", "Sequences", "In", "Sites reported over planted", "Range"], rows)


def rare() -> Table:
    def is_found(rate: float, seed: int) -> bool:
        options = {"sequences": 5000, "fraction": 0.01, "mutation_rate": rate, "random_seed": seed}
        return bool(rank_of(RARE_WORD, ms.discover(ms.simulate(RARE_WORD, **options).sequences)))

    rows = [(f"{r:.0%}", share(is_found(r, seed) for seed in range(30))) for r in (0, 0.05, 0.1)]
    return Table(["Bases mutated", "Draws in which it is found"], rows)


def stability() -> Table:
    rows = []
    for suite in "chip", "dap":
        back = []
        for one, _, _ in _halves(suite):
            runs = [ms.discover(one, random_seed=seed).motifs for seed in RANDOM_SEEDS]
            for ours, theirs in zip(runs, [*runs[1:], runs[0]], strict=True):
                back += [any(match(a.matrix, b.matrix) >= SAME_MOTIF for b in theirs) for a in ours]
        rows.append((SUITES[suite], f"{np.mean(back):.0%}"))
    return Table(["Sets", "Motifs that come back with another seed"], rows)


ACCURACY = {
    "nothing": nothing,
    "controls": controls,
    "human": human,
    "counts": counts,
    "rare": rare,
    "stability": stability,
}

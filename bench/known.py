"""Naming motifs: compare beside Tomtom, and enrich, on ChIP-seq sets of known factors."""

import csv
import sys
from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np

import motifsmith as ms
from motifsmith.analysis.compare import labelled
from motifsmith.io.database import Database, read_database

from .harness import MOTIFSMITH, data, measure, scratch, show, write_fasta
from .matrices import match

DATABASE = "jaspar:vertebrates"
SAME_KIND = 0.85  # a matrix this similar to the factor's own is a relative's
HEADINGS = ("factor first", "factor in five", "factor or relative first")
ENRICHED_SEQUENCES = 1000

_TOMTOM = """
import sys, motifsmith as ms
from memelite import tomtom
tomtom(*([m.matrix.T.copy() for m in ms.read_motifs(p).motifs] for p in sys.argv[1:]), n_jobs=1)
"""


@cache
def known() -> Database:
    return read_database(DATABASE)


def chip_sets() -> list[dict[str, str]]:
    """Return the sets whose factor has a matrix."""
    with data("chip/sets.tsv").open() as file:
        return [row for row in csv.DictReader(file, delimiter="\t") if row["reference"]]


def judge(chip_set: dict[str, str], ranked: Sequence[str]) -> tuple[bool, bool, bool]:
    """Say under each of HEADINGS whether a ranking of accessions is right."""
    references = chip_set["reference"].split(",")
    own = [known()[i] for i, name in enumerate(known().names) if name in references]
    first = known()[known().names.index(ranked[0])]
    return (
        ranked[0] in references,
        any(name in references for name in ranked[:5]),
        any(match(first.matrix, motif.matrix) >= SAME_KIND for motif in own),
    )


def totals(verdicts: Iterable[Sequence[bool]]) -> list[int]:
    return [sum(column) for column in zip(*verdicts, strict=True)]


def compare() -> None:
    """Name the first motif that discover finds in each set, and any of its first three."""
    from memelite import tomtom

    sets = chip_sets()
    found = [ms.discover(data(f"chip/{s['name']}.fa.gz"), motifs=3).motifs for s in sets]
    targets = [motif.matrix.T.copy() for motif in known()]

    def ours(motifs: Sequence[ms.Motif]) -> list[list[str]]:
        return [[row.name for row in ms.compare(motif, known())] for motif in motifs]

    def theirs(motifs: Sequence[ms.Motif]) -> list[list[str]]:
        pvalues = tomtom([motif.matrix.T.copy() for motif in motifs], targets, n_jobs=1)[0]
        return [[known().names[i] for i in np.argsort(row, kind="stable")[:5]] for row in pvalues]

    rows = []
    for tool, rank in ("compare", ours), ("Tomtom", theirs):
        verdicts = [
            [judge(chip_set, ranked) for ranked in rank(motifs)]
            for chip_set, motifs in zip(sets, found, strict=True)
            if motifs
        ]
        rows.append((tool, "first", *totals(v[0] for v in verdicts)))
        rows.append((tool, "any of three", *totals(np.any(v, axis=0) for v in verdicts)))
    show([f"of {len(sets)} sets, {known().source}", "motif", *HEADINGS], rows)


def enrich() -> None:
    """Rank the database in the first sequences of each set."""
    sets, by_enrichment, by_centrality, detected = chip_sets(), [], [], 0
    for chip_set in sets:
        peaks = ms.read_sequences(data(f"chip/{chip_set['name']}.fa.gz"))
        peaks = peaks.subset(np.arange(min(len(peaks), ENRICHED_SEQUENCES)))
        rows = ms.enrich(known(), peaks)
        central = sorted(rows, key=lambda row: row.log10_central_pvalue)
        by_enrichment.append(judge(chip_set, [row.name for row in rows]))
        by_centrality.append(judge(chip_set, [row.name for row in central]))
        own = (row for row in rows if row.name in chip_set["reference"].split(","))
        detected += any(row.log10_evalue < np.log10(0.05) for row in own)
    rankings = [("enrichment", *totals(by_enrichment)), ("centrality", *totals(by_centrality))]
    show([f"of {len(sets)} sets, {known().source}", *HEADINGS], rankings)
    print(f"The factor's own matrix has an E-value under 0.05 in {detected} sets.\n")


def null() -> None:
    """How often nothing looks like something."""
    random, trials = np.random.default_rng(0), 500
    columns = known().columns
    strangers = [
        ms.Motif(columns[random.integers(len(columns), size=random.integers(6, 20))])
        for _ in range(trials)
    ]
    matches = ms.compare(strangers, known(), top=1)
    result = labelled(ms.Result("null", tuple(strangers)), known())
    rows = [
        ("compare: E < 0.05", sum(m.log10_evalue < np.log10(0.05) for m in matches), trials),
        ("labelled", sum(bool(m.details["match"]) for m in result.motifs), trials),
    ]
    tests = [
        ms.enrich(known(), ms.simulate(sequences=500, length=100, random_seed=seed).sequences)
        for seed in range(10, 30)
    ]
    for name, field in ("enriched", "log10_evalue"), ("central", "log10_central_evalue"):
        alarms = sum(min(getattr(row, field) for row in test) < np.log10(0.05) for test in tests)
        rows.append((f"enrich: any {name} at E < 0.05", alarms, len(tests)))
    show(["false alarm", "times", "trials"], rows)


def speed() -> None:
    with scratch() as folder:
        queries, database = folder / "queries.meme", folder / "known.meme"
        queries.write_text(ms.convert(list(known())[::100], format="meme"))
        database.write_text(ms.convert(known(), format="meme"))
        peaks = write_fasta(folder / "peaks.fa", ms.simulate(known()[0], length=100).sequences)
        seme = (*MOTIFSMITH, "seme", peaks, "--threads", 1)
        commands = {
            "compare, from a file": (*MOTIFSMITH, "compare", queries, database, "--threads", 1),
            "compare, from pyjaspar": (*MOTIFSMITH, "compare", queries, DATABASE, "--threads", 1),
            "Tomtom (memelite)": (sys.executable, "-c", _TOMTOM, queries, database),
            "enrich": (*MOTIFSMITH, "enrich", DATABASE, peaks, "--threads", 1),
            "seme": seme,
            "seme with a report": (*seme, "-o", folder / "out"),
        }
        costs = {name: measure(*command, repeats=3) for name, command in commands.items()}
    show(["job", "wall s", "peak MB"], [(name, c.wall, c.peak_mb) for name, c in costs.items()])


PARTS = {"compare": compare, "enrich": enrich, "null": null, "speed": speed}

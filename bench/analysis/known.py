"""Naming motifs: compare beside Tomtom, and enrich, on ChIP-seq sets of known factors."""

import sys
from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np

import motifsmith as ms
from bench.harness.matrices import match
from bench.harness.measuring import (
    absent_modules,
    data,
    measure,
    motifsmith,
    read_tsv,
    scratch,
    write_fasta,
)
from bench.harness.table import Table, share
from motifsmith.engine.naming import labelled
from motifsmith.io.motifs import read_database
from motifsmith.io.motifs.database import Database

DATABASE = "jaspar:vertebrates"
SAME_KIND = 0.85  # a matrix this similar to the factor's own is a relative's
HEADINGS = ("Factor first", "Factor in five", "Factor or relative first")
ENRICHED_SEQUENCES = 1000
SIGNIFICANT = np.log10(0.05)

_TOMTOM = """
import sys, motifsmith as ms
from memelite import tomtom
tomtom(*([m.matrix.T.copy() for m in ms.read_motifs(p).motifs] for p in sys.argv[1:]), n_jobs=1)
"""


@cache
def known() -> Database:
    return read_database(DATABASE)


def chip_sets() -> list[tuple[ms.Sequences, list[str]]]:
    """Return the sets whose factor has a matrix, each with that factor's accessions."""
    return [
        (ms.read_sequences(data(f"chip/{row['name']}.fa.gz")), row["reference"].split(","))
        for row in read_tsv("chip/sets.tsv")
        if row["reference"]
    ]


def verdicts(references: Sequence[str], ranked: Sequence[str]) -> tuple[bool, bool, bool]:
    """Say under each of HEADINGS whether a ranking of accessions is right."""
    own = [known()[i] for i, name in enumerate(known().names) if name in references]
    first = known()[known().names.index(ranked[0])]
    return (
        ranked[0] in references,
        any(name in references for name in ranked[:5]),
        any(match(first.matrix, motif.matrix) >= SAME_KIND for motif in own),
    )


def totals(rows: Iterable[Sequence[bool]]) -> list[int]:
    return [sum(column) for column in zip(*rows, strict=True)]


def by_compare(motifs: Sequence[ms.Motif]) -> list[list[str]]:
    return [[row.name for row in ms.compare(motif, known())] for motif in motifs]


def by_tomtom(motifs: Sequence[ms.Motif]) -> list[list[str]]:
    from memelite import tomtom

    queries, targets = ([motif.matrix.T.copy() for motif in side] for side in (motifs, known()))
    pvalues = tomtom(queries, targets, n_jobs=1)[0]
    return [[known().names[i] for i in np.argsort(row, kind="stable")[:5]] for row in pvalues]


def compare() -> Table:
    """Name the first motif that discover finds in each set, and any of its first three."""
    absent = absent_modules("memelite")
    tools = {"compare": by_compare} | ({} if absent else {"Tomtom": by_tomtom})
    found = [(ms.discover(peaks, motifs=3).motifs, own) for peaks, own in chip_sets()]
    rows = []
    for tool, rank in tools.items():
        sets = [[verdicts(own, r) for r in rank(motifs)] for motifs, own in found if motifs]
        rows.append((tool, "the first", *totals(motifs[0] for motifs in sets)))
        rows.append((tool, "any of three", *totals(np.any(motifs, axis=0) for motifs in sets)))
    return Table([f"Of {len(found)} sets", "Motif", *HEADINGS], rows, absent=absent)


def enrich() -> Table:
    """Rank the database in the first sequences of each set."""
    tests = [
        (ms.enrich(known(), peaks.subset(np.arange(len(peaks))[:ENRICHED_SEQUENCES])), own)
        for peaks, own in chip_sets()
    ]
    rows = []
    for name, field in ("enrichment", "log10_evalue"), ("centrality", "log10_central_evalue"):
        sets = []
        for test, own in tests:
            evalues = {row.name: getattr(row, field) for row in test}
            detected = any(evalues.get(accession, 0) < SIGNIFICANT for accession in own)
            sets.append((*verdicts(own, sorted(evalues, key=evalues.__getitem__)), detected))
        rows.append((name, *totals(sets)))
    return Table([f"Of {len(tests)} sets, by", *HEADINGS, "Factor at E < 0.05"], rows)


def null() -> Table:
    """How often nothing looks like something."""
    random, columns = np.random.default_rng(0), known().columns
    strangers = [
        ms.Motif(columns[random.integers(len(columns), size=random.integers(6, 20))])
        for _ in range(500)
    ]
    matches = ms.compare(strangers, known(), top=1)
    result = labelled(ms.Result("null", tuple(strangers)), known())
    rows = [
        ("random motifs", "a match", share(m.log10_evalue < SIGNIFICANT for m in matches)),
        ("random motifs", "a label", share(m.details["match"] for m in result.motifs)),
    ]
    tests = [
        ms.enrich(known(), ms.simulate(sequences=500, length=100, random_seed=seed).sequences)
        for seed in range(10, 30)
    ]
    for name, field in ("enriched", "log10_evalue"), ("central", "log10_central_evalue"):
        alarms = (min(getattr(row, field) for row in test) < SIGNIFICANT for test in tests)
        rows.append(("random sequences", f"any motif is {name}", share(alarms)))
    return Table(["Input", "False alarm", "Times"], rows)


def speed() -> Table:
    absent = absent_modules("memelite")
    with scratch() as folder:
        queries, database = folder / "queries.meme", folder / "known.meme"
        queries.write_text(ms.convert(list(known())[::100], format="meme"))
        database.write_text(ms.convert(known(), format="meme"))
        peaks = write_fasta(folder / "peaks.fa", ms.simulate(known()[0], length=100).sequences)
        commands = {
            "enrich": ("enrich", DATABASE, peaks),
            "seme": ("seme", peaks),
            "seme with a report": ("seme", peaks, "-o", folder / "out"),
            "compare, from pyjaspar": ("compare", queries, DATABASE),
            "compare, from a file": ("compare", queries, database),
        }
        costs = {name: motifsmith(*c, "--threads", 1, repeats=3) for name, c in commands.items()}
        if not absent:
            tomtom = sys.executable, "-c", _TOMTOM, queries, database
            costs["Tomtom, from a file"] = measure(*tomtom, repeats=3)
    rows = [(name, cost.wall, cost.peak_mb) for name, cost in costs.items()]
    return Table(["Job", "Wall s", "MB"], rows, absent=absent)


ACCURACY = {"compare": compare, "enrich": enrich, "null": null}
SPEED = {"speed": speed}

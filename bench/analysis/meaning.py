"""From motifs to biology: names, groups of like motifs, and spacings."""

import sqlite3
from collections import Counter
from contextlib import closing

import motifsmith as ms
from bench.harness.matrices import jaspar_matrix, nearest
from bench.harness.measuring import data, motifsmith, read_tsv
from bench.harness.table import Table, share
from motifsmith.io.motifs.jaspar_core import _jaspar_file

DATABASE = "jaspar:vertebrates"
FOUND = 0.7  # the cosine with the factor's own matrix
WORDS = ["TGACTCAGC", "CCAGATAAG"]


def names() -> Table:
    """The label of the assayed factor's motif, with no taxon given."""
    rows = []
    for row in filter(lambda row: row["factor"], read_tsv("human/files.tsv")):
        peaks = ms.read_sequences(data(f"human/{row['file']}"), genome=data("human/chr22.fa.gz"))
        result = ms.discover(peaks, database="jaspar")
        known = [jaspar_matrix(accession) for accession in row["reference"].split(",")]
        for motif in [m for m in result.motifs if nearest(m, known)[1] >= FOUND][:1]:
            match = motif.details["match"]
            shown = [*match["alias"].split("::"), *match["others"]] if match else []
            named = row["factor"] in map(str.upper, shown)
            rows.append((row["factor"], result.parameters["taxon"], named, motif.note))
    return Table(["Factor", "Taxon", "Named in the report", "The table's note"], rows)


def cluster() -> Table:
    query = """SELECT base_id || '.' || version, max(val) FROM matrix JOIN matrix_annotation
        USING (id) WHERE tag = 'class' GROUP BY id"""
    with closing(sqlite3.connect(f"file:{_jaspar_file()}?immutable=1", uri=True)) as file:
        classes = dict(file.execute(query))
    groups = [motif.details["members"] for motif in ms.cluster(DATABASE).motifs]
    motifs = sum(map(len, groups))
    typical = sum(max(Counter(map(classes.get, group)).values()) for group in groups)
    cost = motifsmith("cluster", DATABASE, "--threads", 1, repeats=3)
    row = motifs, len(groups), f"{typical / motifs:.1%}", cost.cpu, cost.peak_mb
    return Table(["Motifs", "Groups", "Of their group's commonest class", "CPU s", "MB"], [row])


def spacing(runs: int = 100) -> Table:
    """Two motifs that are planted independently, each in half of 2,000 sequences."""
    rows = []
    for name, options in [
        ("100 bp, anywhere", {"length": 100}),
        ("200 bp, both near the summit", {"length": 200, "spread": 20}),
        ("40 bp, anywhere", {"length": 40}),
    ]:
        made = (ms.simulate(WORDS, sequences=2000, random_seed=s, **options) for s in range(runs))
        rows.append((name, share(ms.spacing(each.truth, each.sequences) for each in made)))
    return Table(["Sequences", "Runs with a spacing"], rows)


ACCURACY = {"names": names, "cluster": cluster, "spacing": spacing}

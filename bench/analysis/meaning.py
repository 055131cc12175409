"""From motifs to biology: names, groups of like motifs, several sets, spacings and genes."""

import gzip
import re
import sqlite3
from collections import Counter
from collections.abc import Callable
from contextlib import closing

import numpy as np

import motifsmith as ms
from bench.harness.matrices import jaspar_matrix, nearest
from bench.harness.measuring import data, motifsmith, read_tsv, scratch
from bench.harness.table import Table, share
from motifsmith.io.motifs import read_database
from motifsmith.io.motifs.jaspar_core import _jaspar_file

DATABASE = "jaspar:vertebrates"
FOUND = 0.7  # the cosine with the factor's own matrix
SIGNIFICANT = np.log10(0.05)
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


def tissues() -> Table:
    """The four sets at once, each against the rest."""
    sets = read_tsv("tissues/sets.tsv")
    tests = ms.enrich(DATABASE, [data(f"tissues/{row['name']}.fa.gz") for row in sets], top=10**4)
    rows = []
    for row in sets:
        own = [test for test in tests if test.set == row["name"]]
        groups = list(dict.fromkeys(test.cluster for test in own))
        firsts = [next(test.alias for test in own if test.cluster == g) for g in groups[:3]]
        ranks = {test.name: groups.index(test.cluster) + 1 for test in own}
        expected = zip(row["expected"].split(","), row["reference"].split(","), strict=True)
        places = ", ".join(f"{factor} {ranks[accession]}" for factor, accession in expected)
        rows.append((row["name"], ", ".join(firsts), places))
    return Table(["Set", "The first three groups", "Rank of each expected factor's group"], rows)


def unlike(runs: int = 40) -> Table:
    """Sets with no motif, which differ in GC content or in length."""
    known, genome = read_database(DATABASE), ms.read_sequences(data("human/chr22.fa.gz"))[0]
    tiles = [genome[start : start + 1000] for start in range(0, len(genome) - 1000, 1000)]
    tiles = [tile for tile in tiles if "N" not in tile]

    def simulated(*shapes: tuple[int, int, float]) -> Callable[[int], list]:
        return lambda run: [
            ms.simulate(sequences=n, length=length, gc=gc, random_seed=10 * run + i).sequences
            for i, (n, length, gc) in enumerate(shapes)
        ]

    def real_by_gc(run: int) -> list:
        random = np.random.default_rng(run)
        start = random.integers(800)
        windows = ms.read_sequences([tile[start : start + 200] for tile in tiles])
        gc = windows.gc_content()
        high = random.random(len(gc)) < 1 / (1 + np.exp(12 * (gc.mean() - gc)))
        return [windows.subset(np.flatnonzero(side)) for side in (high, ~high)]

    def real_by_length(run: int) -> list:
        parts = np.array_split(np.random.default_rng(run).permutation(len(tiles)), 3)
        lengths = zip(parts, (100, 300, 1000), strict=True)
        return [[tiles[i][:length] for i in part] for part, length in lengths]

    designs = {
        "random, 40% and 60% GC": simulated((3000, 200, 0.4), (3000, 200, 0.6)),
        "random, 30%, 45%, 50% and 70% GC": simulated(
            (500, 300, 0.3), (2000, 300, 0.45), (500, 300, 0.5), (2000, 300, 0.7)
        ),
        "random, 50 and 500 bp": simulated((3000, 50, 0.42), (1000, 500, 0.42)),
        "random, 100, 300 and 1,000 bp": simulated(*((1000, n, 0.5) for n in (100, 300, 1000))),
        "human, 43% and 53% GC": real_by_gc,
        "human, 100, 300 and 1,000 bp": real_by_length,
    }
    rows = []
    for name, make in designs.items():
        tests = (ms.enrich(known, make(run), grouped=False, threads=1) for run in range(runs))
        rows.append((name, share(min(r.log10_evalue for r in t) < SIGNIFICANT for t in tests)))
    return Table(["Sets", "Runs with an enriched motif"], rows)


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


def genes() -> Table:
    """The yeast families as lists of names, beside their upstream files."""
    text, lines = gzip.decompress(data("yeast/all_up800.fa.gz").read_bytes()).decode(), []
    for id, name, contig, low, high, sign in re.findall(
        r">(\S+) (\S+) (\w+):(\d+)-(\d+).(.)", text
    ):
        at = int(high) + 1 if sign == "+" else int(low) - 1
        lines.append(f"{contig}\t.\tgene\t{at}\t{at}\t.\t{sign}\t.\tID={id};Name={name}\n")
    everything, rows = ms.read_sequences(data("yeast/all_up800.fa.gz")), []
    with scratch() as folder:
        (folder / "yeast.gff3").write_text("".join(lines))
        files = {"genome": data("yeast/genome.fa.gz"), "annotation": folder / "yeast.gff3"}
        for row in read_tsv("yeast/families.tsv"):
            promoters = ms.read_sequences(row["members"].split(","), **files, promoter=(800, 0))
            upstream = ms.read_sequences(data(f"yeast/{row['family']}_up800.fa"))
            others = everything.subset(np.flatnonzero(~np.isin(everything.names, upstream.names)))
            same = [*promoters, *promoters.other_promoters] == [*upstream, *others]
            results = ms.discover(promoters), ms.discover(upstream, control=others)
            firsts = (result.motifs[0].degenerate if result.motifs else "" for result in results)
            rows.append((row["family"], same, *firsts))
    return Table(["Family", "Same sequences", "First motif from the list", "from the file"], rows)


def strangers(runs: int = 20) -> Table:
    """Lists of random genes, which start every 600 bp along a real chromosome."""
    starts, rows = range(17_000_000, 22_000_000, 600), []
    with scratch() as folder:
        lines = (f"chr22\t.\tgene\t{at}\t{at}\t.\t+\t.\tID=g{at}\n" for at in starts)
        (folder / "genes.gff3").write_text("".join(lines))
        files = {"genome": data("human/chr22.fa.gz"), "annotation": folder / "genes.gff3"}
        for size in 30, 100, 300, 1000:
            draws = (
                np.random.default_rng([size, s]).choice(starts, size, False) for s in range(runs)
            )
            lists = (ms.read_sequences([f"g{at}" for at in draw], **files) for draw in draws)
            rows.append((size, share(ms.discover(promoters).motifs for promoters in lists)))
    return Table(["Genes", "Runs with a motif"], rows)


ACCURACY = {
    part.__name__: part for part in (names, cluster, tissues, unlike, spacing, genes, strangers)
}

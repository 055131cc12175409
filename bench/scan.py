"""scan beside FIMO, MOODS and lightmotif: the yeast genome against JASPAR's vertebrate matrices."""

import json
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import motifsmith as ms

from .harness import MOTIFSMITH, data, measure, scratch, show, write_fasta

PVALUE = 1e-4
PEERS = {"fimo": "pymemesuite", "moods": "MOODS", "lightmotif": "lightmotif"}
OUR_RUNS = {
    "motifsmith": ("--threads", 1),
    "motifsmith --no-qvalues": ("--threads", 1, "--no-qvalues"),
    "motifsmith, all CPUs": (),
}


def vertebrate_counts() -> dict[str, list[list[float]]]:
    from pyjaspar import jaspardb

    motifs = jaspardb().fetch_motifs(collection="CORE", tax_group=["vertebrates"])
    return {motif.matrix_id: [list(motif.counts[base]) for base in "ACGT"] for motif in motifs}


def race(every: int, peers: Sequence[str], contigs: int | None = None, repeats: int = 3) -> None:
    """motifsmith writes its whole table to a file. The peers only count their sites."""
    counts = dict(list(vertebrate_counts().items())[::every])
    motifs = [
        ms.Motif(np.transpose(rows), name, round(np.sum(rows) / len(rows[0])))
        for name, rows in counts.items()
    ]
    genome = ms.read_sequences(data("yeast/genome.fa.gz"))
    genome = genome.subset(np.arange(len(genome))[:contigs])
    print(f"{len(motifs):,} matrices, {genome.total_length:,} bases, p <= {PVALUE:g}\n")
    with scratch() as folder:
        fasta, table = write_fasta(folder / "genome.fa", genome), folder / "sites.tsv"
        meme, plain = folder / "motifs.meme", folder / "motifs.json"
        meme.write_text(ms.convert(motifs, format="meme"))
        plain.write_text(json.dumps(list(counts.values())))
        runs = {}
        for label, options in OUR_RUNS.items():
            command = *MOTIFSMITH, "scan", meme, fasta, "--pvalue", PVALUE, *options
            cost = measure("sh", "-c", 'exec "$@" > "$0"', table, *command, repeats=repeats)
            with table.open("rb") as lines:
                runs[label] = cost, sum(1 for _ in lines) - 1
        for peer in peers:
            if find_spec(PEERS[peer]) is None:
                print(f"{PEERS[peer]} is not installed")
                continue
            script, source = (
                Path(__file__).with_name("scan_peers.py"),
                meme if peer == "fimo" else plain,
            )
            cost = measure(sys.executable, script, peer, source, fasta, PVALUE)
            runs[peer] = cost, int(cost.output)
    ours = runs["motifsmith"][0].wall
    show(
        ("program", "sites", "seconds", "times motifsmith's", "peak MB"),
        (
            (label, f"{sites:,}", c.wall, c.wall / ours, c.peak_mb)
            for label, (c, sites) in runs.items()
        ),
    )


PARTS = {
    "database": lambda: race(1, ["moods", "lightmotif"]),
    "fimo": lambda: race(100, list(PEERS)),  # FIMO would take hours on all the matrices
}

"""scan beside FIMO, MOODS and lightmotif: the yeast genome against JASPAR's vertebrate matrices."""

import json
import sys
from collections.abc import Sequence
from pathlib import Path

import motifsmith as ms
from bench.harness.charts import Bars
from bench.harness.matrices import evenly_spaced, jaspar_vertebrates
from bench.harness.measuring import MOTIFSMITH, absent_modules, data, measure, scratch, write_fasta
from bench.harness.table import Table
from bench.io.genomes import write_genome

PVALUE = 1e-4
PEER_SCRIPT = Path(__file__).with_name("scan_peers.py")
PEERS = {"lightmotif": "lightmotif", "MOODS": "MOODS", "FIMO": "pymemesuite"}  # and their modules
OUR_RUNS = {"scan": ("--threads", 1), "scan --no-qvalues": ("--threads", 1, "--no-qvalues")}


def race(every: int, peers: Sequence[str], repeats: int) -> Table:
    """motifsmith writes its whole table to a file. The peers only count their sites."""
    motifs, runs = jaspar_vertebrates(2026)[::every], {}
    absent = absent_modules(*(PEERS[peer] for peer in peers))
    with scratch() as folder:
        fasta = write_fasta(folder / "genome.fa", ms.read_sequences(data("yeast/genome.fa.gz")))
        (meme, plain), sites = _written(folder, motifs), folder / "sites.tsv"
        for label, options in OUR_RUNS.items():
            command = *MOTIFSMITH, "scan", meme, fasta, "--pvalue", PVALUE, *options
            cost = measure("sh", "-c", 'exec "$@" > "$0"', sites, *command, repeats=repeats)
            with sites.open("rb") as lines:
                runs[label] = cost, sum(1 for _ in lines) - 1
        for peer in peers:
            if PEERS[peer] not in absent:
                source = meme if peer == "FIMO" else plain
                cost = measure(sys.executable, PEER_SCRIPT, peer.lower(), source, fasta, PVALUE)
                runs[peer] = cost, int(cost.output)
    ours, matrices = runs["scan"][0].wall, f"{len(motifs):,} matrices"
    rows = [(name, c.wall, c.wall / ours, c.peak_mb, count) for name, (c, count) in runs.items()]
    chart = Bars([matrices], ["Wall s"], f"Seconds for {matrices}")
    return Table([matrices, "Wall s", "Ratio", "MB", "Sites"], rows, chart, absent)


def few() -> Table:
    """Whole processes, in CPU seconds. On a small genome, most of ours is starting Python."""
    absent, rows = absent_modules("lightmotif", "MOODS"), []
    peers = [peer for peer in ("lightmotif", "MOODS") if peer not in absent]
    with scratch() as folder:
        yeast = write_fasta(folder / "yeast.fa", ms.read_sequences(data("yeast/genome.fa.gz")))
        write_genome(chromosome := folder / "chromosome.fa", None, {"chr1": 120_000_000}, {})
        for name, fasta in ("yeast, 12 Mb", yeast), ("a chromosome of 120 Mb", chromosome):
            for count in 1, 10:
                meme, plain = _written(folder, evenly_spaced(jaspar_vertebrates(2026), count))
                ours = measure(*MOTIFSMITH, "scan", meme, fasta, "--threads", 1, repeats=3).cpu
                theirs = [
                    measure(
                        sys.executable, PEER_SCRIPT, peer.lower(), plain, fasta, PVALUE, repeats=3
                    ).cpu
                    for peer in peers
                ]
                rows.append((name, count, ours, *theirs, min(theirs, default=ours) / ours))
    return Table(["Input", "Matrices", "scan", *peers, "Ratio to the faster"], rows, absent=absent)


def _written(folder: Path, motifs: Sequence[ms.Motif]) -> tuple[Path, Path]:
    meme, plain = folder / "motifs.meme", folder / "motifs.json"
    meme.write_text(ms.convert(motifs, format="meme"))
    plain.write_text(json.dumps([(m.sites * m.matrix.T).tolist() for m in motifs]))
    return meme, plain


SPEED = {
    "few": few,
    "database": lambda: race(1, ["lightmotif", "MOODS"], repeats=1),
    "fimo": lambda: race(100, list(PEERS), repeats=3),
}

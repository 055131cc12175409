"""The whole job: from 60,000 peaks and a genome of 3 Gb to motifs."""

import atexit
import os
import shutil
import sys
import tempfile
from functools import cache
from pathlib import Path

from bench.harness.measuring import (
    MOTIFSMITH,
    Cost,
    absent_modules,
    absent_programs,
    measure,
)
from bench.harness.table import Table
from bench.io.genomes import contig_lengths, write_genome, write_peaks

PEAKS, WINDOW, ROUNDS = 60_000, 100, 5
RELEASED = os.environ.get("MOTIFSMITH_RELEASED")  # the `motifsmith` command of version 0.1.0
_WINDOWS = "[(c, int(a), int(b)) for c, a, b in map(str.split, open(sys.argv[2]))]"
LIBRARIES = {
    "pyfaidx": ("indexed.fa", "f = pyfaidx.Fasta(sys.argv[1], as_raw=True)", "f[c][a:b]"),
    "pysam": ("indexed.fa", "f = pysam.FastaFile(sys.argv[1])", "f.fetch(c, a, b)"),
    "pysam, bgzip": ("genome.fa.gz", "f = pysam.FastaFile(sys.argv[1])", "f.fetch(c, a, b)"),
    "py2bit": ("genome.2bit", "f = py2bit.open(sys.argv[1])", "f.sequence(c, a, b)"),
}


@cache
def _files() -> Path:
    """Make the genome once for all parts. It takes 5 GB until the run ends."""
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder)
    lengths = contig_lengths(3_000_000_000)
    summits = write_peaks(folder / "peaks.narrowPeak", lengths, PEAKS)
    write_genome(folder / "plain.fa", folder / "genome.2bit", lengths, summits)
    os.link(folder / "plain.fa", folder / "indexed.fa")
    windows = [
        (c, at - WINDOW // 2, at + WINDOW // 2) for c in summits for at in summits[c].tolist()
    ]
    (folder / "windows.bed").write_text("".join(f"{c}\t{a}\t{b}\n" for c, a, b in windows))
    (folder / "windows.txt").write_text("".join(f"{c}:{a + 1}-{b}\n" for c, a, b in windows))
    offset, index = 0, ""
    for name, length in lengths.items():
        offset += len(name) + 2
        index += f"{name}\t{length}\t{offset}\t60\t61\n"
        offset += length // 60 * 61
    for name in "indexed.fa.fai", "genome.fa.gz.fai":
        (folder / name).write_text(index)
    if not absent_programs("bgzip"):
        command = 'bgzip -l 2 -@ 2 -i -I "$1.gzi" -c "$0" > "$1"'
        measure("sh", "-c", command, folder / "plain.fa", folder / "genome.fa.gz")
    return folder


def _race(commands: dict[str, tuple[object, ...]], rounds: int = ROUNDS) -> dict[str, Cost]:
    """Run the commands in turn, several times over, and keep each one's median in CPU time."""
    runs = [[measure(*command) for command in commands.values()] for _ in range(rounds)]
    medians = (
        sorted(own, key=lambda cost: cost.cpu)[rounds // 2] for own in zip(*runs, strict=True)
    )
    return dict(zip(commands, medians, strict=True))


def _discover(genome: str, *options: object) -> tuple[object, ...]:
    peaks = _files() / "peaks.narrowPeak"
    return *MOTIFSMITH, "discover", peaks, "--genome", _files() / genome, "--threads", 1, *options


def discover() -> Table:
    folder, absent = _files(), absent_programs("bedtools", "samtools", "bgzip")
    commands = {
        "FASTA with a `.fai`": _discover("indexed.fa"),
        "the same with `--gc-control`": _discover("indexed.fa", "--gc-control"),
        "the same with `-o`, which names the motifs": _discover("indexed.fa", "-o", folder / "out"),
        "2bit": _discover("genome.2bit"),
        "FASTA with no index": _discover("plain.fa"),
        "`wc -l` on it": ("wc", "-l", folder / "plain.fa"),
    }
    if "bedtools" not in absent:
        steps = 'bedtools getfasta -fi "$0/indexed.fa" -bed "$0/windows.bed" -fo "$0/w.fa"'
        steps += ' && "$@" "$0/w.fa"'
        commands["`bedtools getfasta`, then `discover`"] = (
            "sh",
            "-c",
            steps,
            folder,
            *MOTIFSMITH,
            "discover",
            "--threads",
            1,
        )
    if not {"samtools", "bgzip"} & set(absent):
        commands["bgzip with its indexes"] = _discover("genome.fa.gz")
        commands["`samtools faidx` alone on it"] = (
            "samtools",
            "faidx",
            folder / "genome.fa.gz",
            "-r",
            folder / "windows.txt",
        )
    costs = _race(commands)
    first = next(iter(costs.values())).cpu
    rows = [(name, cost.cpu, cost.cpu / first, cost.peak_mb) for name, cost in costs.items()]
    return Table(["Genome, or peer", "CPU s", "Ratio", "MB"], rows, absent=absent)


def enrich() -> Table:
    job = "enrich", "jaspar:vertebrates", *_discover("indexed.fa")[len(MOTIFSMITH) + 1 :]
    commands = {"enrich": (*MOTIFSMITH, *job)} | (
        {"version 0.1.0": (RELEASED, *job)} if RELEASED else {}
    )
    costs = _race(commands, 3)
    rows = [(name, c.cpu, c.cpu / costs["enrich"].cpu, c.peak_mb) for name, c in costs.items()]
    return Table(
        ["All JASPAR vertebrates", "CPU s", "Ratio", "MB"],
        rows,
        absent=[] if RELEASED else ["MOTIFSMITH_RELEASED"],
    )


def readers() -> Table:
    """Each side starts Python with NumPy, and ends with the windows' bases."""
    folder, absent = _files(), absent_modules("pyfaidx", "pysam", "py2bit")
    ours = "import sys, motifsmith as ms; ms.read_sequences(sys.argv[2], genome=sys.argv[1]"
    ours += ", threads=1)"
    rows = []
    for name, (genome, opening, fetch) in LIBRARIES.items():
        if (module := name.split(",")[0]) in absent or not (folder / genome).exists():
            continue
        theirs = f"import sys, motifsmith as ms, {module}; {opening}; "
        theirs += f"ms.read_sequences({fetch} for c, a, b in {_WINDOWS})"
        files = folder / genome, folder / "windows.bed"
        costs = _race({code: (sys.executable, "-c", code, *files) for code in (ours, theirs)}, 3)
        rows.append((name, costs[theirs].cpu, costs[ours].cpu, costs[theirs].cpu / costs[ours].cpu))
    return Table(["Library", "CPU s", "Ours", "Ratio"], rows, absent=absent)


SPEED = {"discover": discover, "enrich": enrich, "readers": readers}

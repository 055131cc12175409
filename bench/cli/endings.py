"""How soon each command ends when it cannot finish."""

import gzip
import signal
import subprocess
import time
from pathlib import Path

import numpy as np

import motifsmith as ms
from bench.harness.measuring import MOTIFSMITH, BenchError, scratch, write_fasta
from bench.harness.table import Table

MOMENTS = 6
LATEST_MOMENT = 3.0  # seconds after the start
PATIENCE = 60
MEMORY_CAP = 'ulimit -v 600000; exec "$@"'
COMMANDS = [
    "discover {input} -n 100",
    "seedham {input} --width 18 --radius 6 --dominance -o out --force",
    "seme {input}",
    "iupac {input} --width 12 -n 20",
    "dips {input} --control control.fa --width 8 -n 9",
    "hmd {input} --width 15 --mismatches 1",
    "pvalue ACGNNCGT {input} --exact",
    "wscore {motifs} {input}",
    "scan {motifs} {input} --no-qvalues",
    "enrich {motifs} {input}",
    "compare {motifs} {motifs}",
    "convert {motifs} --format homer",
    "logo {motifs}",
    "simulate --sequences 5000000 --length 200",
    "batch {sheet} -o batch",
]


def write_inputs(folder: Path) -> None:
    for name, count in ("input.fa", 100_000), ("control.fa", 9000):
        made = ms.simulate(
            "CCASYAGRKGGCRGT", sequences=count, length=200, mutation_rate=0.05, fraction=count / 2e5
        )
        write_fasta(folder / name, made.sequences)
    matrices = np.random.default_rng(0).dirichlet([0.3] * 4, (4000, 15))
    motifs = [ms.Motif(matrix, name=f"m{number}") for number, matrix in enumerate(matrices)]
    (folder / "motifs.meme").write_text(ms.convert(motifs, format="meme"))
    (folder / "sheet.csv").write_text("name,input,finder\na,input.fa,seme\nb,input.fa,seme\n")
    member = gzip.compress((b"ACGT" * 25 + b"\n") * 10**4)
    (folder / "bomb.gz").write_bytes(gzip.compress(member * 10**4, 1))


def interrupted(words: list[str], folder: Path, moment: float) -> tuple[float, int]:
    """Press Ctrl-C at that moment, if still needed. Return the seconds in all, and the status."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    start = time.perf_counter()
    with subprocess.Popen([*MOTIFSMITH, *words], cwd=folder, **quiet) as process:
        try:
            process.wait(moment)
        except subprocess.TimeoutExpired:
            process.send_signal(signal.SIGINT)
            process.wait(PATIENCE)
    return time.perf_counter() - start, process.returncode


def after_ctrl_c(words: list[str], folder: Path) -> float:
    """Return the longest wait, of the moments at which the command was still at work."""
    span = min(interrupted(words, folder, LATEST_MOMENT)[0], LATEST_MOMENT)
    waits = []
    for moment in np.linspace(span / 4, span, MOMENTS):
        seconds, status = interrupted(words, folder, moment)
        if status == 130:
            waits.append(seconds - moment)
    if not waits:
        raise BenchError(f"{words[0]} was not interrupted: its status is {status}")
    return max(waits)


def under_a_cap(words: list[str], folder: Path) -> tuple[float, bool]:
    start = time.perf_counter()
    command = ["sh", "-c", MEMORY_CAP, "sh", *MOTIFSMITH, *words]
    run = subprocess.run(command, cwd=folder, capture_output=True, timeout=PATIENCE)
    is_clean = (run.returncode, run.stdout, run.stderr.count(b"\n")) == (2, b"", 1)
    return time.perf_counter() - start, is_clean


def endings() -> Table:
    files = {"input": "input.fa", "motifs": "motifs.meme", "sheet": "sheet.csv"}
    rows = []
    with scratch() as folder:
        write_inputs(folder)
        for command in COMMANDS:
            words = command.format(**files).split()
            bombed = ["input"] if "{input}" in command else files
            capped = command.format(**files | dict.fromkeys(bombed, "bomb.gz")).split()
            rows.append((words[0], after_ctrl_c(words, folder), *under_a_cap(capped, folder)))
    return Table(["Command", "After Ctrl-C, s", "Under the cap, s", "One line, status 2"], rows)


SPEED = {"commands": endings}

"""Measuring whole processes, finding data, and printing tables."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import motifsmith as ms
from motifsmith.io.sequences import format_fasta
from motifsmith.io.table import align

DATA = Path(os.environ.get("MOTIFSMITH_DATA", Path(__file__).parents[2] / "shared" / "data"))
MOTIFSMITH = (sys.executable, "-m", "motifsmith")

# A child starts with its parent's peak memory, so a small go-between starts and measures it.
_GO_BETWEEN = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
wall, cpu = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
print(f"\\n{wall} {cpu} {usage.ru_maxrss}", file=sys.stderr)
sys.exit(status != 0)
"""


class Cost(NamedTuple):
    wall: float  # seconds
    cpu: float  # seconds
    peak_mb: float
    output: str


def measure(*command: object, repeats: int = 1) -> Cost:
    """Run a command, and return the run of median wall time."""
    words = [str(word) for word in command]
    costs = []
    for _ in range(repeats):
        done = subprocess.run(
            [sys.executable, "-S", "-c", _GO_BETWEEN, *words], capture_output=True, text=True
        )
        if done.returncode:
            raise SystemExit(f"{' '.join(words)} failed: {done.stderr[-500:]}")
        wall, cpu, peak = map(float, done.stderr.splitlines()[-1].split())
        costs.append(
            Cost(wall, cpu, peak / (1e6 if sys.platform == "darwin" else 1e3), done.stdout)
        )
    return sorted(costs)[repeats // 2]


def data(name: str) -> Path:
    if not (DATA / name).exists():
        raise SystemExit(
            f"{DATA / name} is missing: set MOTIFSMITH_DATA to the folder of data sets"
        )
    return DATA / name


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def write_fasta(path: Path, sequences: ms.Sequences | Iterable[str]) -> Path:
    with path.open("w") as file:
        file.writelines(f"{record}\n" for record in format_fasta(ms.read_sequences(sequences)))
    return path


def show(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    def text(cell: object) -> str:
        if isinstance(cell, float):
            return f"{cell:,.0f}" if abs(cell) >= 100 else f"{cell:.3g}"
        return str(cell)

    cells = [headings, *([text(cell) for cell in row] for row in rows)]
    print(*align(cells, "<" + ">" * (len(headings) - 1)), "", sep="\n", flush=True)

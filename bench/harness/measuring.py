"""Measuring whole processes, and finding data and peers."""

import csv
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple, TypeVar

import motifsmith as ms
from motifsmith.io.fastx import format_fasta

Item, Outcome = TypeVar("Item"), TypeVar("Outcome")

DATA = Path(os.environ.get("MOTIFSMITH_DATA", Path(__file__).parents[3] / "shared" / "data"))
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


class BenchError(Exception):
    """A part cannot be done, for a reason that needs no traceback."""


class Cost(NamedTuple):
    wall: float  # seconds
    cpu: float  # seconds
    peak_mb: float
    output: str


def _measure_once(words: list[str]) -> Cost:
    # Output goes to a file: the reader of a pipe would compete with the command for a core.
    with tempfile.TemporaryFile("w+") as output:
        go_between = [sys.executable, "-S", "-c", _GO_BETWEEN]
        done = subprocess.run(go_between + words, stdout=output, stderr=subprocess.PIPE, text=True)
        if done.returncode:
            raise BenchError(f"{' '.join(words)} failed: {done.stderr[-500:]}")
        wall, cpu, peak = map(float, done.stderr.splitlines()[-1].split())
        output.seek(0)
        return Cost(wall, cpu, peak / (1e6 if sys.platform == "darwin" else 1e3), output.read())


def measure(*command: object, repeats: int = 1) -> Cost:
    """Run a command, and return the run of median wall time."""
    words = [str(word) for word in command]
    return sorted(_measure_once(words) for _ in range(repeats))[repeats // 2]


def motifsmith(*arguments: object, repeats: int = 1) -> Cost:
    return measure(*MOTIFSMITH, *arguments, repeats=repeats)


def two_at_a_time(job: Callable[[Item], Outcome], items: Iterable[Item]) -> list[Outcome]:
    """For long series of one-thread processes."""
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(job, items))


def absent_programs(*names: str) -> list[str]:
    return [name for name in names if not shutil.which(name)]


def absent_modules(*names: str) -> list[str]:
    return [name for name in names if not find_spec(name)]


def data(name: str) -> Path:
    if not (DATA / name).exists():
        raise BenchError(
            f"{DATA / name} is missing: set MOTIFSMITH_DATA to the folder of data sets"
        )
    return DATA / name


def read_tsv(name: str) -> list[dict[str, str]]:
    with data(name).open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def write_fasta(path: Path, sequences: ms.Sequences | Iterable[str]) -> Path:
    with path.open("w") as file:
        file.writelines(f"{record}\n" for record in format_fasta(ms.read_sequences(sequences)))
    return path

"""The machine, and what a run costs before it does any work."""

import os
import platform
import re
import sys
from pathlib import Path

import numpy as np

import motifsmith as ms
from bench.harness.measuring import measure, motifsmith
from bench.harness.table import Table
from motifsmith import _core


def processor_fact(name: str) -> str | None:
    report = Path("/proc/cpuinfo")
    found = re.search(rf"^{name}\s*: (.*)", report.read_text() if report.exists() else "", re.M)
    return found and found[1]


def machine() -> Table:
    processor = processor_fact("model name") or platform.processor()
    system = f"{platform.system()} {platform.machine()}"
    level = _core.runtime.supported_levels()[-1]
    versions = platform.python_version(), np.__version__, ms.__version__
    megahertz = (processor_fact("cpu MHz") or "").partition(".")[0]
    row = processor, megahertz, os.cpu_count(), level, system, *versions
    headings = "Processor", "MHz", "CPUs", "Kernels", "System", "Python", "NumPy", "motifsmith"
    return Table(headings, [row])


def startup(repeats: int = 15) -> Table:
    numpy = measure(sys.executable, "-c", "import numpy", repeats=repeats)
    costs = {
        "`import numpy`": numpy,
        "`motifsmith --help`": motifsmith("--help", repeats=repeats),
        "`motifsmith discover --help`": motifsmith("discover", "--help", repeats=repeats),
    }
    rows = [(name, 1000 * c.wall, c.wall / numpy.wall, c.peak_mb) for name, c in costs.items()]
    return Table(["Process", "Wall ms", "Over NumPy", "MB"], rows)


SPEED = {"machine": machine, "startup": startup}

"""How far each hot loop is from its limit. Each runs alone, in this process, on one thread."""

import gzip
import timeit
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from xopen import xopen

import motifsmith as ms
from bench.cli.basics import processor_fact
from bench.finders.seedham import write_fastq
from bench.harness.measuring import BenchError, scratch
from bench.harness.table import Table
from motifsmith import _core
from motifsmith._base.alphabet import encode_pattern
from motifsmith._base.runtime import start_runtime
from motifsmith._base.text import plural
from motifsmith.analysis.scan.grades import Grades
from motifsmith.engine.foreground import SequenceBackgrounds
from motifsmith.engine.site_model import SiteModel
from motifsmith.finders.discover.seeds import SHAPES

SITE = "CCASYAGRKGGC"
VECTOR_BYTES = {"baseline": 16, "avx2": 32, "avx512": 64}
VECTOR_OPERATIONS_A_CYCLE = 4
CANDIDATES = 16


class Loop(NamedTuple):
    name: str
    unit: str
    units: int
    run: Callable[[], object]
    limit: str
    limit_seconds: float


def least_seconds(run: Callable[[], object]) -> float:
    return min(timeit.repeat(run, number=1, repeat=7))


def reading(folder: Path) -> Iterator[Loop]:
    packed, plain = write_fastq(folder / "reads.fastq.gz", 10), folder / "reads.fastq"
    size = plain.write_bytes(gzip.decompress(packed.read_bytes()))

    for name, path, limit in ("gzipped", packed, "ISA-L alone"), ("plain", plain, "read alone"):

        def drain(path: Path = path) -> None:
            with xopen(path, "rb", threads=0) as file:
                while file.read(1 << 20):
                    continue

        def read(path: Path = path) -> None:
            ms.read_sequences(path, threads=1)

        yield Loop(f"reading {name} FASTQ", "byte", size, read, limit, least_seconds(drain))


def counting(sequences: ms.Sequences, cycle: float) -> Iterator[Loop]:
    runtime, core, size = start_runtime(1), sequences.core, sequences.total_length

    def loop(name: str, increments: int, kernel: Callable[..., object], *options: object) -> Loop:
        run, limit = partial(kernel, runtime, core, *options), plural(increments, "increment")
        return Loop(name, "base", size, run, limit, increments * size * cycle)

    yield loop("counting 8-mers", 1, _core.index.count_words, 8)
    yield loop("counting 11-mers", 1, _core.index.count_words, 11)
    yield loop("counting seeds", len(SHAPES), _core.index.SpacedWords, SHAPES)
    yield loop("shuffling at order 2", 2, _core.dna.shuffle, 2, 1)


def scoring(sequences: ms.Sequences, motif: ms.Motif, cycle: float) -> Iterator[Loop]:
    runtime, core, size = start_runtime(1), sequences.core, sequences.total_length
    vector_bytes = VECTOR_BYTES[_core.runtime.supported_levels()[-1]]

    def loop(name: str, units: int, run: Callable[[], object], steps: int, bits: int) -> Loop:
        cycles = steps * bits / 8 / vector_bytes / VECTOR_OPERATIONS_A_CYCLE
        return Loop(name, "window", units, run, f"{steps} {bits}-bit steps", units * cycles * cycle)

    width, matrix, uniform = motif.width, motif.matrix, ms.Background.uniform()
    both = 2 * 2 * width  # a lookup and an addition for each column of each strand
    pattern = _core.dna.Pattern(encode_pattern(SITE))
    query = runtime, core, pattern, 1, True, size
    yield loop("Hamming search", size, lambda: _core.index.hamming_scan(*query), both, 8)
    scan = runtime, core, motif.weights, True
    yield loop("best site of a sequence", size, lambda: _core.scan.best_sites(*scan), both, 32)
    yield loop("sites above a score", size, lambda: _core.scan.sites_above(*scan, 12), both, 8)

    library = Grades(runtime, [motif] * 100, uniform.composition, 1e-5, 0.1, True).library
    blank = ms.simulate(sequences=1, length=size).sequences.core
    yield loop("`scan`", 100 * size, lambda: library.search(blank, 0, size), both // 2, 8)

    foreground = SequenceBackgrounds.single(uniform).foreground(
        runtime, sequences, both_strands=True, zoops=True, random_seed=1
    )
    sample, model = (
        _core.em.Sample(runtime, foreground, matrix, 0.02, 0),
        _core.em.Model(matrix, 0, 9),
    )
    step = runtime, sample, model, 1, 0, 0.25  # for each column: score it, and add to four counts
    yield loop("a round of EM", len(sample), lambda: _core.em.converge(*step), 10 * width, 32)

    known = SiteModel(uniform, (), np.empty(0), both_strands=True)
    scorer = _core.dips.Scorer(runtime, core, known.core, width, 0.005, False)
    matrices = np.array([matrix] * CANDIDATES)
    steps = 2 * width // 3 + 6  # a product for three columns of a strand, and the recurrence
    yield loop("w-scores", CANDIDATES * size, lambda: scorer.wscores(runtime, matrices), steps, 32)


def limits() -> Table:
    if not (megahertz := processor_fact("cpu MHz")):
        raise BenchError("this system does not tell the processor's clock rate")
    cycle = 1e-6 / float(megahertz)
    made = ms.simulate(SITE, sequences=10_000, length=200, mutation_rate=0.1)
    _core.runtime.keep_freed_memory()  # as the commands do
    rows = []
    with scratch() as folder:
        for loop in (
            *reading(folder),
            *counting(made.sequences, cycle),
            *scoring(made.sequences, made.truth.motifs[0], cycle),
        ):
            ours, least = (
                1e9 * s / loop.units for s in (least_seconds(loop.run), loop.limit_seconds)
            )
            rows.append((loop.name, loop.unit, ours, loop.limit, least, ours / least))
    return Table(["Loop", "Unit", "ns a unit", "Limit", "Its ns", "Over the limit"], rows)


SPEED = {"limits": limits}

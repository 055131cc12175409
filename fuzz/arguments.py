"""python -m fuzz.arguments [CALLS]: call the public interface with one odd argument at a time.

A call may return, or raise a `MotifsmithError`. Any other end is printed. With CALLS, only a seeded
sample of the calls is made.
"""

import faulthandler
import inspect
import itertools
import math
import os
import pickle
import random
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

import motifsmith as ms
from motifsmith._base.limits import FORMATS
from motifsmith._base.runtime import start_runtime

from .watchdog import Hang, watched

MADE = ms.simulate("GATTACA", sequences=12, length=20, fraction=1)
DATA, TRUTH = MADE.sequences, MADE.truth
MOTIF = TRUTH.motifs[0]
SITES = MOTIF.locations
assert SITES is not None
CONTROL = ms.simulate(sequences=12, length=20, random_seed=2).sequences
INDEX, MODEL = ms.HammingIndex(DATA), ms.Background.fit(DATA, 1, True)


def tampered(value: Any, *names: str) -> Any:
    """Return a copy whose arrays were overwritten after it was made, if they allow that."""
    value = pickle.loads(pickle.dumps(value))
    for array in (getattr(value, name) for name in names):
        with suppress(ValueError):
            array.flags.writeable = True
            array[...] = 111
    return value


def built_then_overwritten() -> ms.Sequences:
    bases, starts = DATA.bases.copy(), DATA.starts.copy()
    sequences = ms.Sequences(bases[:], starts[:])
    bases[:], starts[:] = 255, 2**40
    return sequences


def odd_values() -> list[Any]:
    return [
        *(None, True, 0, 1, -1, 2, 33, 2**31 - 1, 2**31, 2**63, -(2**63), 10**5000, np.int8(3)),
        *(0.0, 0.5, 1e-320, 1e308, math.nan, math.inf, -math.inf, 1j, np.float32(0.5)),
        *("", "x", "N", "NNNNNNNN", "A" * 5000, "\0", "\ud800", b"ACGT", Path("absent")),
        *([], [[]], [None], [-1], [math.nan] * 4, [1e308] * 4, {}, {"note": 1}, {1j: math.nan}),
        *(object(), len, range(10**5), itertools.count(), itertools.repeat(0.5)),
        *(np.array(1), np.zeros((0, 4)), np.full((3, 4), 1e308), np.full(4, 255, np.uint8)),
        *(np.array([0, 2**62]), np.array([-5, 3]), np.array(["a", "b"]), np.ones((2, 2, 4))),
        *(["A"], ["N" * 30], ["A" * 30] * 9, ["ACGU" * 5], DATA.subset(np.arange(0))),
        ms.Sequences(np.array([4, 4, *DATA.bases], np.uint8), np.r_[0, 1, DATA.starts + 2]),
        ms.Sequences(DATA.bases, DATA.starts[[0, -1]], b"one\ntoo many\n"),
        *(tampered(DATA, "bases", "starts"), built_then_overwritten()),
        *(tampered(MOTIF, "matrix"), tampered(MODEL, "frequencies")),
        *(ms.Motif(np.ones((1, 4))), ms.Motif(np.eye(4)[np.arange(400) % 4], "\ud800\n<")),
        ms.Motif(np.eye(4) + 1e-320, sites=10**99, log10_pvalue=-1e99),
        *(ms.Background(np.array([1, 1e-29, 1e-29, 1e-29])), ms.Result("none", ())),
        *(replace(TRUTH, composition=(1, 0, 0, 0)), DATA, MOTIF, SITES, TRUTH, MODEL, INDEX),
    ]


FINDING = {"sequences": DATA, "motifs": 1, "threads": 1}
SCORING = {"motifs": MOTIF, "sequences": DATA, "threads": 1}
# Each callable, with arguments that it accepts.
CALLS: list[tuple[Callable[..., Any], dict[str, Any]]] = [
    (ms.discover, FINDING),
    (ms.seedham, {**FINDING, "width": 5}),
    (ms.seme, {**FINDING, "max_width": 8}),
    (ms.iupac, {**FINDING, "width": 4, "max_twofold": 1, "max_n": 0}),
    (ms.dips, {**FINDING, "control": CONTROL, "width": 5}),
    (ms.hmd, {**FINDING, "width": 7, "mismatches": 0}),
    (ms.pvalue, {"pattern": "GATNA", "sequences": DATA, "threads": 1}),
    (ms.scan, SCORING),
    (ms.wscore, SCORING),
    (ms.enrich, SCORING),
    (ms.enrich, {**SCORING, "sequences": [DATA, CONTROL]}),
    (ms.spacing, SCORING),
    (ms.compare, {"motifs": MOTIF, "database": TRUTH, "threads": 1}),
    (ms.convert, {"motifs": MOTIF, "format": "homer"}),
    (ms.read_motifs, {"source": MOTIF}),
    (ms.read_sequences, {"source": "peaks.bed", "genome": "genome.fa"}),
    (ms.read_sequences, {"source": ["a"], "genome": "genome.fa", "annotation": "genes.gtf"}),
    (ms.simulate, {"motif": "ACGT", "sequences": 5, "length": 9, "threads": 1}),
    (ms.batch, {"sheet": "sheet.csv", "output": "batch", "threads": 1}),
    (ms.Background, {"frequencies": [1, 2, 3, 4]}),
    (ms.Background.fit, {"sequences": DATA, "order": 1, "both_strands": True}),
    (MODEL.at_order, {"order": 0}),
    (MODEL.chance_of, {"pattern": "ACN"}),
    (ms.HammingIndex, {"sequences": DATA}),
    (INDEX.search, {"seed": "GATT"}),
    (ms.Motif, {"matrix": MOTIF.matrix}),
    (ms.Result, {"method": "mine", "motifs": (MOTIF,)}),
    (TRUTH.format, {}),
    (TRUTH.write, {"directory": "result"}),
    (ms.Simulation, {"sequences": DATA, "truth": TRUTH}),
    (MADE.write, {"directory": "simulation"}),
    (ms.Sequences, {"bases": DATA.bases, "starts": DATA.starts}),
    (DATA.windows, {"width": 3}),
    (DATA.usable_at, {"width": 3}),
    (DATA.subset, {"indices": [1, 0]}),
    (DATA.both_strands, {"strand": None}),
    (DATA.shuffled, {"runtime": start_runtime(1), "order": 1, "random_seed": 1}),
    (ms.Sites, {"sequences": DATA, "packed": SITES.packed, "width": 7}),
    (SITES.masked_in, {"sequences": DATA}),
    (SITES.share_overlapping, {"other": SITES}),
]


def use(value: Any) -> None:
    """What was accepted must work."""
    if isinstance(value, ms.Sites):
        value.counts(), value.holders(), list(value)
    elif isinstance(value, ms.Sequences):
        value.windows(2), value.gc_content(), list(value), list(value.names)
    elif isinstance(value, ms.Background):
        ms.pvalue("GATNA", DATA, background=value, threads=1)
    elif isinstance(value, ms.Motif):
        use(ms.read_motifs([value, value.reverse_complement()]))
    elif isinstance(value, ms.Result):
        value._repr_html_(), list(map(value.format, FORMATS))
    elif np.iterable(value):
        list(value)
    repr(value)


def run(count: int | None) -> Iterator[str]:
    values = odd_values()
    cases = [
        (function, valid, name, number)
        for function, valid in CALLS
        for name, parameter in inspect.signature(function).parameters.items()
        if parameter.kind != parameter.VAR_POSITIONAL
        if name != "scheduler"  # a string would be taken for an address to connect to
        for number in range(len(values))
    ]
    for function, valid in CALLS:
        use(function(**valid))
    for function, valid, name, number in random.Random(1).sample(cases, count) if count else cases:
        label = f"{function.__qualname__}({name}=odd_values()[{number}])"
        print(label, file=sys.stderr, flush=True)  # the last one names a crash
        try:
            with watched():
                use(function(**{**valid, name: values[number]}))
        except ms.MotifsmithError:
            pass
        except Hang:
            if name != "trials":  # billions of them are within the limits, and take hours
                yield f"{label}: hangs"
        except Exception as error:
            if "truth value" not in str(error):  # NumPy's own refusal of an array as a flag
                yield f"{label}: {error!r:.200}"


if __name__ == "__main__":
    faulthandler.enable()
    warnings.simplefilter("error")
    with TemporaryDirectory() as folder:
        os.chdir(folder)
        Path("genome.fa").write_text(f">chr1\n{''.join(DATA)}\n")
        Path("genes.gtf").write_text("chr1\t.\tgene\t50\t90\t.\t+\t.\tID=a\n")
        Path("peaks.bed").write_text("chr1\t10\t50\n")
        Path("sheet.csv").write_text("name,input,finder,width\na,genome.fa,seedham,4\n")
        findings = 0
        for finding in run(int(sys.argv[1]) if sys.argv[1:] else None):
            print(finding, flush=True)
            findings += 1
    sys.exit(findings > 0)

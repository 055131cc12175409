"""The shared kernels at each instruction set: pytest bench/kernels"""

from typing import Any

import numpy as np
import pytest

import motifsmith as ms
from motifsmith import _core
from motifsmith._base.alphabet import encode_pattern
from motifsmith.engine.foreground import SequenceBackgrounds

SEQUENCES = ms.simulate("CCASYAGRKGGC", sequences=5000, length=200, mutation_rate=0.1)
MOTIF = SEQUENCES.truth.motifs[0]


@pytest.fixture(params=_core.runtime.supported_levels())
def runtime(request: pytest.FixtureRequest, benchmark: Any) -> _core.runtime.Runtime:
    benchmark.group = request.node.originalname
    return _core.runtime.Runtime(1, request.param, lambda share: None)


def test_window_scores(benchmark: Any, runtime: _core.runtime.Runtime) -> None:
    _, scores = benchmark(
        _core.scan.best_sites, runtime, SEQUENCES.sequences.core, MOTIF.weights, True
    )
    assert np.isfinite(scores).all()


def test_hamming_scan(benchmark: Any, runtime: _core.runtime.Runtime) -> None:
    pattern = _core.dna.Pattern(encode_pattern("CCASYAGRKGGC"))
    assert len(
        benchmark(
            _core.index.hamming_scan, runtime, SEQUENCES.sequences.core, pattern, 2, True, 10**6
        )
    )


def test_em_round(benchmark: Any, runtime: _core.runtime.Runtime) -> None:
    foreground = SequenceBackgrounds.single(ms.Background.uniform()).foreground(
        runtime, SEQUENCES.sequences, both_strands=True, zoops=True, random_seed=1
    )
    sample, model = (
        _core.em.Sample(runtime, foreground, MOTIF.matrix, 0.05, 0),
        _core.em.Model(MOTIF.matrix, 0, 2500),
    )
    assert benchmark(_core.em.converge, runtime, sample, model, 1, 0, 0.25).sites > 0

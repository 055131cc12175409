import numpy as np
import pytest

import motifsmith as ms
from motifsmith import _core
from motifsmith._base.runtime import start_runtime
from motifsmith.engine.best_windows import Scale, best_windows


@pytest.mark.parametrize("both_strands", [False, True])
def test_best_windows_are_those_of_the_exact_scan_but_for_rounding(level, both_strands):
    random, runtime = np.random.default_rng(0), start_runtime(3)
    lengths = [*random.integers(1, 60, 2500), *random.integers(100, 700, 40), 128, 129, 159, 160]
    texts = ["".join(random.choice(list("ACGTN"), n, p=[0.248] * 4 + [0.008])) for n in lengths]
    sequences = ms.read_sequences(texts)
    widths = [1, 2, 5, 8, 15, 16, 17, 31, 32, 33, 50]
    matrices = [ms.Motif(random.dirichlet([0.4] * 4, width)).weights for width in widths]
    for weights, found in zip(
        matrices, best_windows(runtime, sequences, matrices, both_strands), strict=True
    ):
        scale = Scale.of(weights)
        _, exact = _core.scan.best_sites(runtime, sequences.core, weights, both_strands)
        has_window, error = np.isfinite(exact), scale.step * scale.width / 2 + 1e-3
        assert (found.marks > 0).tolist() == has_window.tolist()
        assert scale.score(found.marks)[has_window] == pytest.approx(exact[has_window], abs=error)
        bases = sequences.bases[
            (sequences.starts[:-1] + found.starts)[has_window, None] + np.arange(scale.width)
        ]
        strands = weights, weights[::-1, ::-1] if both_strands else weights
        own = np.max([strand[np.arange(scale.width), bases].sum(1) for strand in strands], 0)
        assert own == pytest.approx(exact[has_window], abs=2 * error)

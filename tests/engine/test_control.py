import numpy as np
import pytest

import motifsmith as ms
from motifsmith import _core
from motifsmith._base.runtime import start_runtime
from motifsmith.engine.control import ControlModel

MOTIF = ms.Motif(np.random.default_rng(0).dirichlet([0.3] * 4, 8))
THRESHOLDS = np.array([6.0, 9.0])


def shares(sequences):
    _, scores = _core.scan.best_sites(start_runtime(), sequences.core, MOTIF.weights, True)
    return (scores >= THRESHOLDS[:, None]).mean(1)


@pytest.mark.parametrize(("length", "gc"), [(100, 0.5), (300, 0.5), (40, 0.5), (100, 0.35)])
def test_a_control_predicts_random_sequences_of_other_lengths_and_gc_contents(length, gc):
    data = ms.simulate(sequences=20_000, length=100).sequences
    control = ms.simulate(sequences=20_000, length=length, gc=gc, random_seed=2).sequences
    model = ControlModel(data, control, True)
    expected = model.expected_shares(MOTIF.weights, THRESHOLDS, shares(control))
    assert expected == pytest.approx(shares(data), rel=0.3)
    assert len(model.notes()) == ((length, gc) != (100, 0.5))

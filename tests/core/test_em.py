import itertools
import math

import numpy as np
import pytest

import motifsmith as ms
from motifsmith import _core
from motifsmith._base.runtime import start_runtime
from motifsmith.sites import Sites
from tests.reference import em as reference
from tests.reference.dna import random_sequences, reverse_complement

UNCLASSED = np.zeros(0, np.uint8)


def foreground_of(sequences, background=None, both=True, zoops=False):
    model = (background or ms.Background.uniform()).core
    return _core.em.Foreground(start_runtime(), sequences.core, [model], UNCLASSED, both, zoops, 1)


def random_model(random, width):
    shares = random.dirichlet([9] * 11), random.dirichlet([9] * 10)
    return random.dirichlet([1] * 4, width), 9.0, *shares


@pytest.mark.parametrize("both", [True, False])
@pytest.mark.parametrize("zoops", [True, False])
def test_a_round_equals_the_definition(level, both, zoops):
    random, runtime = np.random.default_rng(1), start_runtime()
    strings = random_sequences(1, 30, 5, 120, "ACGT" * 15 + "N")
    sequences, background = ms.read_sequences(strings), ms.Background(random.dirichlet([9] * 16))
    foreground = foreground_of(sequences, background, both, zoops)
    start = matrix, sites, position, rank = random_model(random, 9)
    expected, likelihood = reference.em_round(
        strings, background.frequencies, foreground.position_edges, start, both, zoops
    )

    sample = _core.em.Sample(runtime, foreground, matrix, math.inf, 3)
    model = _core.em.Model(matrix, 3, sites, position, rank)
    assert _core.em.log_likelihood(runtime, sample, model) == pytest.approx(likelihood, rel=1e-3)
    _core.em.converge(runtime, sample, model, 1, 0, 0)
    for found, wanted in zip(
        (model.matrix, model.sites, model.position, model.rank), expected, strict=True
    ):
        assert found == pytest.approx(wanted, rel=1e-3)


@pytest.mark.parametrize("rate", [math.inf, 0.05])
@pytest.mark.parametrize("zoops", [True, False])
def test_the_likelihood_never_falls(rate, zoops):
    runtime = start_runtime()
    for seed in range(4):
        options = {"spread": 10, "rank_decay": 1, "mutation_rate": 0.1, "random_seed": seed}
        sequences = ms.simulate("GATTACAG", sequences=200, length=50, **options).sequences
        matrix, sites, position, rank = random_model(np.random.default_rng(seed), 8)
        sample = _core.em.Sample(runtime, foreground_of(sequences, zoops=zoops), matrix, rate, 0)
        model, history = _core.em.Model(matrix, 0, sites, position, rank), []
        for _ in range(40):
            history.append(_core.em.log_likelihood(runtime, sample, model))
            _core.em.converge(runtime, sample, model, 1, 0, 0)
        assert all(after >= before - 1e-4 for before, after in itertools.pairwise(history))
        assert history[-1] > history[0] + 1


def test_frames_hold_the_bases_around_each_window(level):
    strings = random_sequences(2, 12, 3, 40, "ACGT" * 9 + "N")
    sequences, runtime = ms.read_sequences(strings), start_runtime()
    sample = _core.em.Sample(runtime, foreground_of(sequences), np.full((3, 4), 0.25), math.inf, 9)
    values, expected = np.random.default_rng(0).random(len(sample)), np.zeros((21, 5))
    sites = Sites(sequences, sample.sites, 3)
    for index, start, reverse, value in zip(
        sites.indices, sites.starts, sites.reverse, values, strict=True
    ):
        frame = ("N" * 9 + strings[index] + "N" * 9)[start : start + 21]
        expected[
            range(21), ["ACGTN".index(b) for b in (reverse_complement(frame) if reverse else frame)]
        ] += value
    assert sample.counts(runtime, values, 0, 21) == pytest.approx(expected[:, :4], rel=1e-5)
    with pytest.raises(ValueError, match="inside the frame"):
        sample.counts(runtime, values, 1, 21)


def test_importance_weights_give_unbiased_sums():
    sequences, runtime = ms.simulate(sequences=2000, length=200).sequences, start_runtime()
    matrix = np.eye(4)[[0, 1, 2, 3, 3, 1, 0, 0]] * 0.6 + 0.1
    sample = _core.em.Sample(runtime, foreground_of(sequences), matrix, 0.02, 0)
    odds, windows = sample.odds(runtime, np.log2(4 * matrix), 0), 2000 * 193 * 2
    assert len(sample) < 0.02 * windows
    assert sample.weights == pytest.approx(1 / np.minimum(1, 0.02 * odds), rel=0.25)  # rounded
    assert sample.weights @ odds == pytest.approx(windows, rel=0.03)
    denser = _core.em.Sample(runtime, foreground_of(sequences), matrix, 2, 0)
    assert denser.weights.sum() == pytest.approx(windows, rel=0.03)

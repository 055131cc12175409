"""How a model fares on the reads that were left out, and what its values mean."""

from dataclasses import replace
from typing import Any

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Integers, Scores
from ...engine.binding import TRAITS, Model
from .likelihood import Sample, bins_by, round_chances

FEWEST_IN_FIRST = 4
REVERSED_Z, REVERSED_RATIO = 10, 1.5  # of the most depleted word, and to the most enriched


def calibrated(sample: Sample, model: Model) -> Model:
    """For values: refit the curve by least squares, without the bias, to give their mean."""
    affinities = sample.details(model).affinities.astype(float)
    values = sample.columns[0, : sample.size].astype(float)
    values = values.clip(*np.quantile(values, [0, 0.9995]))
    models = (
        replace(model, saturation=model.saturation + shift) for shift in np.arange(-8, 4, 0.25)
    )
    best = max(models, key=lambda other: correlation(other.bound(affinities), values))
    bound = best.bound(affinities)
    scale = correlation(bound, values) * values.std() / bound.std()
    return replace(best, response=np.array([values.mean() - scale * bound.mean(), scale]))


def check_values(sample: Sample, model: Model, unit: float) -> dict[str, Any]:
    floor, scale = model.response * unit
    predicted = floor + scale * model.bound(sample.details(model).affinities.astype(float))
    observed = sample.columns[0, : sample.size] * unit
    return {
        "predicted": [float(predicted[part].mean()) for part in bins_by(predicted)],
        "observed": [float(observed[part].mean()) for part in bins_by(predicted)],
        "correlation": correlation(predicted, observed),
    }


def check_rounds(sample: Sample, model: Model) -> dict[str, Any]:
    """An enrichment is a bin's share of the last round over its share of the first."""
    details, counts = sample.details(model), sample.columns[:, : sample.size].astype(float)
    traits = sample.reads.traits().reshape(-1, TRAITS)
    expected = (round_chances(model, details.selections, traits) * counts.sum(0)[:, None]).T

    # The best reads are hardly in the first round, so their bins are joined until some are.
    bins: list[Integers] = []
    for part in reversed(bins_by(details.selections)):
        is_thin = bool(bins) and expected[0, bins[-1]].sum() < FEWEST_IN_FIRST
        bins.append(np.append(bins.pop(), part) if is_thin else part)

    def enrichments(reads: Floats) -> list[float]:
        sums = np.array([reads[:, part].sum(1) + 0.5 for part in reversed(bins)])
        return (sums[:, -1] / sums[:, 0] * sums[:, 0].sum() / sums[:, -1].sum()).tolist()

    means = (counts * details.selections).sum(1) / np.maximum(counts.sum(1), 1e-9)
    return {
        "enrichment": np.exp(means - means[0]).tolist(),
        "predicted": enrichments(expected),
        "observed": enrichments(counts),
    }


def falling_rounds(sample: Sample) -> list[int]:
    """Return the indices of the rounds in which a word is lost far more clearly than any gains."""
    counts = sample.columns[:, : sample.size]
    shares = counts / np.maximum(counts.sum(1, keepdims=True), 1e-9)
    falling = []
    for index, changes in enumerate(np.diff(shares, axis=0), 1):
        weights = np.column_stack([changes, changes**2]).astype(np.float32)
        sums, squares = _core.affinity.weigh_words(sample.reads, weights, 3, 0).reshape(-1, 2).T
        z = sums / np.sqrt(squares + 1e-30)
        falling += [index] * is_reversed(z.max(), z.min())
    return falling


def correlation(one: Floats, other: Floats | Scores) -> float:
    """NumPy's own would round differently with each number of threads."""
    products = (one - one.mean()) * (other - other.mean())
    return float(products.mean() / max(one.std() * other.std(), 1e-300))


def is_reversed(best_z: float, worst_z: float) -> bool:
    return bool(-worst_z > max(REVERSED_Z, REVERSED_RATIO * best_z))

"""Discrimination scores: how well sites per base tell the sequences apart.

Each takes `rates`, with a row per candidate and a column per sequence.
"""

import math
from abc import ABC, abstractmethod

import numpy as np

from ..._base.arrays import Floats


class Objective(ABC):
    def __init__(self, labels: Floats, density: float) -> None:
        self.labels = labels  # 1 for the input and 0 for the control, or any values
        self.density = density

    @abstractmethod
    def scores(self, rates: Floats) -> Floats: ...

    @abstractmethod
    def slopes(self, rates: Floats) -> Floats:
        """Return the derivative of each score by each of its rates."""


class TScore(Objective):
    """The difference between the two sets' mean rates (equation 2)."""

    def __init__(self, labels: Floats, density: float) -> None:
        super().__init__(labels, density)
        self.weights = labels / labels.sum() - (1 - labels) / (1 - labels).sum()

    def scores(self, rates: Floats) -> Floats:
        return np.einsum("cs,s->c", rates, self.weights)

    def slopes(self, rates: Floats) -> Floats:
        return np.broadcast_to(self.weights, rates.shape)


class Mean(TScore):
    """The mean rate of the input alone (section 5)."""

    def __init__(self, labels: Floats, density: float) -> None:
        Objective.__init__(self, labels, density)
        self.weights = labels / labels.sum()


class Logistic(Objective):
    """Minus the squared error of a soft prediction of each sequence's set (equation 4)."""

    @property
    def gain(self) -> float:
        """Half of omega, since 2 / (1 + exp(-omega x)) - 1 is tanh(omega x / 2)."""
        return math.log(3) / self.density / 2  # the expected density predicts 0.5

    def scores(self, rates: Floats) -> Floats:
        return -((self.labels - np.tanh(self.gain * rates)) ** 2).sum(1)

    def slopes(self, rates: Floats) -> Floats:
        predictions = np.tanh(self.gain * rates)
        return 2 * (self.labels - predictions) * self.gain * (1 - predictions**2)


class Correlation(Objective):
    """Pearson's correlation of the rates with the values."""

    def __init__(self, labels: Floats, density: float) -> None:
        super().__init__(labels, density)
        self.direction = _standardise(labels[None])[0]

    def scores(self, rates: Floats) -> Floats:
        return (_standardise(rates)[0] * self.direction).sum(1)

    def slopes(self, rates: Floats) -> Floats:
        directions, norms = _standardise(rates)
        return (self.direction - self.scores(rates)[:, None] * directions) / norms


def _standardise(rows: Floats) -> tuple[Floats, Floats]:
    """Return the centred rows at unit length, and their lengths. A constant row becomes 0."""
    centred = rows - rows.mean(1, keepdims=True)
    norms = np.sqrt((centred**2).sum(1, keepdims=True))
    norms[norms <= 1e-9 * np.abs(rows).max(1, keepdims=True)] = np.inf
    return centred / norms, norms


OBJECTIVES: dict[str, type[Objective]] = {
    "t": TScore,
    "logistic": Logistic,
    "correlation": Correlation,
    "mean": Mean,
}

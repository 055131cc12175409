"""The matrix that is reported: in peaks, tuned to tell them from their shuffles."""

import numpy as np

from ..._base.arrays import Floats
from ..._base.pwm import Pwm, information, normalise
from ...engine.foreground import Foreground
from ...motif import BLANK_COLUMN_BITS
from .dataset import Dataset
from .growth import Model, draw_sample
from .search import Candidate

STEPS = 4
STEP_SIZE = 0.8
DENSER = 4
STIFFNESS, STIFFNESS_PER_SITE = 8.0, 0.003  # of the pull back to EM's matrix
SPARE_COLUMNS = 4  # blank ones at each end, for flanks too faint for EM
ODDS_FLOOR = 30.0  # stands for the weak windows that were not sampled
SHRINKAGE = 0.85  # of the log odds: new sequences fit less well than those tuned on


def polish(candidate: Candidate) -> Pwm:
    dataset, matrix = candidate.dataset, candidate.matrix
    if dataset.preset.tunes_matrix and not candidate.place:
        matrix = _tuned(dataset, Model(_widened(dataset, matrix), 0, candidate.fit.model.sites))
    return _trimmed(dataset, matrix, BLANK_COLUMN_BITS)


def _widened(dataset: Dataset, matrix: Pwm) -> Floats:
    spare = np.full((min(SPARE_COLUMNS, (dataset.widths[-1] - len(matrix)) // 2), 4), 0.25)
    return np.concatenate([spare, matrix, spare])


def _trimmed(dataset: Dataset, matrix: Pwm, least_bits: float) -> Pwm:
    """Drop the fainter end column for as long as it has too little information."""
    bits, first, last = information(matrix), 0, len(matrix) - 1
    while last - first >= dataset.widths.start and min(bits[first], bits[last]) < least_bits:
        first, last = (first + 1, last) if bits[first] < bits[last] else (first, last - 1)
    return matrix[first : last + 1]


def _tuned(dataset: Dataset, model: Model) -> Floats:
    """Lower the logistic loss of each sequence's log summed odds, staying near EM's matrix."""
    sizes = len(dataset.positives), len(dataset.shuffled)
    ours = _Side(dataset, dataset.foreground, model, sizes[0])
    theirs = _Side(dataset, dataset.shuffled_foreground, model, sizes[1])
    labels = np.repeat([1.0, 0.0], sizes)
    importance = np.repeat([1.0, sizes[0] / sizes[1]], sizes)

    def gradient_of(factors: Floats) -> Floats:
        return ours.gradient(factors[: sizes[0]]) + theirs.gradient(factors[sizes[0] :])

    weights = start = np.log(4 * model.matrix)
    stiffness = STIFFNESS + STIFFNESS_PER_SITE * model.sites
    line = np.zeros(2)
    for step in range(STEPS):
        scores = np.concatenate([ours.score(weights), theirs.score(weights)])
        for _ in range(1 if step else 5):
            line = _regress(scores, labels, importance, line)
        predicted = _predict(scores, line)
        if step == 0:
            curvature = gradient_of(line[0] ** 2 * importance * predicted * (1 - predicted))
        gradient = gradient_of(line[0] * importance * (labels - predicted))
        change = (gradient - stiffness * (weights - start)) / (curvature + stiffness)
        weights = np.log(4 * normalise(np.exp(weights + STEP_SIZE * change)))
    return normalise(np.exp(SHRINKAGE * weights))


class _Side:
    """The sampled windows of the input, or of its shuffles."""

    def __init__(self, dataset: Dataset, foreground: Foreground, model: Model, size: int) -> None:
        self.runtime, self.size = dataset.runtime, size
        self.sample = draw_sample(dataset, foreground, model, DENSER)
        self.first, self.width = model.first, len(model.matrix)
        self.indices, self.weights = self.sample.indices.astype(np.intp), self.sample.weights

    def score(self, weights: Floats) -> Floats:
        """Return each sequence's log summed odds."""
        self.odds = self.sample.odds(self.runtime, weights / np.log(2), self.first) * self.weights
        self.totals = np.bincount(self.indices, self.odds, self.size) + ODDS_FLOOR
        return np.log(self.totals)

    def gradient(self, factors: Floats) -> Floats:
        """Differentiate the sum of the last scores, each times its sequence's factor."""
        values = self.odds * (factors / self.totals).astype(np.float32)[self.indices]
        return self.sample.counts(self.runtime, values, self.first, self.width)


def _regress(scores: Floats, labels: Floats, importance: Floats, line: Floats) -> Floats:
    """Take a Newton step of logistic regression; return the slope and the intercept."""
    predicted = _predict(scores, line)
    errors, spreads = importance * (labels - predicted), importance * predicted * (1 - predicted)
    moments = spreads * scores
    hessian = [[(moments * scores).sum() + 1, moments.sum()], [moments.sum(), spreads.sum() + 1]]
    return line + np.linalg.solve(hessian, [(errors * scores).sum() - line[0], errors.sum()])


def _predict(scores: Floats, line: Floats) -> Floats:
    return 1 / (1 + np.exp(np.minimum(-line[0] * scores - line[1], 50)))

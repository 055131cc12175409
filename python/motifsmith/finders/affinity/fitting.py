"""Maximising the likelihood: L-BFGS, with Fisher's information as the first guess of curvature."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

import numpy as np

from ... import _core
from ..._base.arrays import Floats, NDArray, Scores
from ...engine.binding import TRAITS, Mode, Model
from .likelihood import Sample, kernel_parameters

# The standard deviations of the priors.
ACTIVITY, SINGLES, PAIRS, PROFILE = 30.0, 2.0, 0.15, 0.3
SATURATION, RESPONSE, BIAS = 3.0, 30.0, 0.1
STEPS = 0.5  # of a middle round, about its number
USUAL_SATURATION = 6.0

INFORMATIVE_READS = 1500  # from which the information is estimated
LONGEST_STEP = 1.5  # of any energy
RESTARTS, ITERATIONS = 6, 12
ENOUGH = 0.3  # of log likelihood still to gain


def fit(
    sample: Sample, model: Model, enough: float = ENOUGH, moving: Collection[int] | None = None
) -> Model:
    """Fit the `moving` modes, by default all, and all else but the other modes' matrices."""
    for _ in range(RESTARTS):
        space = _Space(sample, model, moving)
        upper = _core.affinity.cholesky(sample.runtime, space.information(), len(space.free))
        shift, is_done = _minimise(space.objective, upper, len(space.free), enough)
        model = space.model_at(shift)
        if is_done:
            break
    return model


class _Space:
    """The directions in which a model may move. Each moves one number, or a palindrome's two."""

    def __init__(self, sample: Sample, model: Model, moving: Collection[int] | None) -> None:
        self.sample, self.model = sample, model
        parts = [
            _mode_terms(mode, moving is None or i in moving) for i, mode in enumerate(model.modes)
        ]
        shared = _shared_terms(model, sample.rounds)
        self.origin, self.centre, widths, self.twins = np.concatenate([*parts, shared], 1)
        self.precisions = np.where(widths > 0, 1 / np.maximum(widths, 1e-9) ** 2, 0)
        self.free = np.flatnonzero((widths > 0) & (self.twins >= 0))
        self.twins = self.free + self.twins[self.free].astype(int)
        self.edges = np.cumsum([0, *(part.shape[1] for part in parts), len(model.profile)])

    def spread(self, shift: Floats) -> Floats:
        numbers = self.origin.copy()
        numbers[self.free] = numbers[self.twins] = self.origin[self.free] + shift
        return numbers

    def gathered(self, slopes: Floats) -> Floats:
        """Turn derivatives by the model's numbers into those by the directions."""
        return slopes[..., self.free] + slopes[..., self.twins] * (self.twins != self.free)

    def model_at(self, shift: Floats) -> Model:
        *modes, profile, rest = np.split(self.spread(shift), self.edges[1:])
        return replace(
            self.model,
            modes=tuple(map(Mode.with_parameters, self.model.modes, modes)),
            profile=profile,
            saturation=float(rest[0]),
            response=rest[1 : 1 + len(self.model.response)],
            bias=rest[1 + len(self.model.response) :].reshape(-1, TRAITS),
        )

    def from_kernel(self, slopes: NDArray[Any]) -> NDArray[Any]:
        """The kernel has each mode's places where the model has one profile."""
        own, first = [], 0
        by_profile = np.zeros((*slopes.shape[:-1], len(self.model.profile)), slopes.dtype)
        for mode, size in zip(self.model.modes, np.diff(self.edges), strict=False):
            places = self.model.places(mode)
            own.append(slopes[..., first : first + size])
            by_profile += slopes[..., first + size : first + size + len(places)] @ places
            first += size + len(places)
        return np.concatenate([*own, by_profile, slopes[..., first:]], -1)

    def objective(self, shift: Floats) -> tuple[float, Floats]:
        loss, slopes = self.sample.loss_and_gradient(
            self.model, kernel_parameters(self.model_at(shift))
        )
        strain = self.spread(shift) - self.centre
        penalty = self.precisions @ strain**2 / 2
        return loss + penalty, self.gathered(self.from_kernel(slopes) + self.precisions * strain)

    def information(self) -> Floats:
        """Estimate it from reads that are chosen for how much of it they hold."""
        sample, model = self.sample, self.model
        details = sample.details(model)
        affinities = details.affinities.astype(float)
        free = 1 / (1 + affinities * np.exp(-model.saturation))
        shares = details.curvatures * np.vstack(
            [(details.modes * free / affinities) ** 2, np.ones_like(free)]
        )
        interest = (shares / np.maximum(shares.sum(1, keepdims=True), 1e-30)).sum(
            0
        ) + 0.5 / sample.size
        chances = np.minimum(interest * (INFORMATIVE_READS / interest.sum()), 1)
        chosen = np.flatnonzero(np.diff(np.floor(chances.cumsum()), prepend=0))

        rows = _core.affinity.jacobian(sample.runtime, sample.problem(model), chosen)
        rows = rows.reshape(len(chosen), -1)
        by_affinity, traits = rows[:, :-TRAITS], rows[:, -TRAITS:]
        by_numbers = np.hstack(
            [by_affinity * (free / affinities)[chosen, None], 1 - free[chosen, None]],
            dtype=np.float32,
        )
        by_numbers = self.from_kernel(by_numbers)
        first = by_numbers.shape[1]  # the numbers from here on do not act through the selection
        inner, outer = self.free < first, self.free[self.free >= first] - first
        twins = self.twins[inner]
        by_selection = by_numbers[:, self.free[inner]] + by_numbers[:, twins] * (
            twins != self.free[inner]
        )

        scores = sample.scores(model, chosen, details.selections[chosen], traits)
        scores /= np.sqrt(chances[chosen, None, None], dtype=np.float32)
        through, direct = scores[:, None, :, 0], scores[..., 1 + outer]
        weighted = by_selection * np.sqrt((through**2).sum(2))
        crossed = self._crossed(by_selection, (through[:, 0, :, None] * direct).sum(1))
        direct = direct.reshape(-1, len(outer))
        matrix = np.block(
            [
                [self._crossed(weighted, weighted), crossed],
                [crossed.T, self._crossed(direct, direct)],
            ]
        ).astype(float)
        return matrix + np.diag(self.gathered(self.precisions) + 1e-5 * matrix.diagonal() + 0.1)

    def _crossed(self, left: Scores, right: Scores) -> Scores:
        products = _core.affinity.cross_products(self.sample.runtime, left, right, len(left))
        return products.reshape(left.shape[1], right.shape[1])


def _mode_terms(mode: Mode, is_moving: bool) -> Floats:
    """Return rows of each number's value, its prior's centre and width, and the way to its twin.

    A width of 0 holds a number still. The second of two twins has a negative way.
    """
    values = mode.parameters()
    indices = np.arange(len(values))
    is_pair = indices > mode.singles.size
    # Pairs only correct the singles, so that those keep their meaning.
    widths = np.where(is_pair, PAIRS, SINGLES if mode.pairs is None else 0) * is_moving
    widths[0] = ACTIVITY
    twins = indices.copy()
    if mode.palindrome:
        twins[1 : 1 + mode.singles.size] = indices[mode.singles.size : 0 : -1]
        twins[is_pair] = indices[is_pair][::-1].reshape(-1, 4, 4).transpose(0, 2, 1).ravel()
    return np.array([values, np.zeros(len(values)), widths, twins - indices])


def _shared_terms(model: Model, rounds: int) -> Floats:
    has_modes = bool(model.modes)
    widths = [RESPONSE * has_modes, RESPONSE]
    if rounds:  # the first and last steps set the scale of the energies
        widths = [0, *[RESPONSE] * (rounds - 1), 0, *[STEPS * has_modes] * (rounds - 2), 0]
    profile = np.full(len(model.profile), PROFILE * has_modes)
    profile[0] = 0  # the activities hold the constant term
    if not model.library.both_strands:
        profile[len(profile) // 2 :] = 0
    bias = np.full(model.bias.shape, BIAS)
    bias[: len(bias) > 1] = 0  # the other rounds' are relative to the first's
    values = np.concatenate([model.profile, [model.saturation], model.response, model.bias.ravel()])
    centres = np.concatenate([0 * profile, [USUAL_SATURATION], model.response, 0 * bias.ravel()])
    all_widths = np.concatenate([profile, [SATURATION * has_modes], widths, bias.ravel()])
    return np.array([values, centres, all_widths, np.zeros(len(values))])


def _minimise(
    objective: Callable[[Floats], tuple[float, Floats]], upper: Floats, size: int, enough: float
) -> tuple[Floats, bool]:
    """Run L-BFGS from 0. Return the point, and whether less than `enough` is left to gain.

    upper: the Cholesky factor of the first guess of the Hessian.
    """
    point = np.zeros(size)
    value, gradient = objective(point)
    history: list[tuple[Floats, Floats]] = []
    for _ in range(ITERATIONS):
        step = -_times_inverse(gradient, upper, history)
        if (promised := -gradient @ step) < 2 * enough:
            return point, True
        stride = min(1.0, LONGEST_STEP / np.abs(step).max())
        for _ in range(8):
            new_value, new_gradient = objective(point + stride * step)
            if new_value <= value - 1e-4 * stride * promised:
                break
            stride /= 3
        else:
            return point, not history
        if (stride * step) @ (new_gradient - gradient) > 0:
            history.append((stride * step, new_gradient - gradient))
        point, value, gradient = point + stride * step, new_value, new_gradient
    return point, False


def _times_inverse(gradient: Floats, upper: Floats, history: list[tuple[Floats, Floats]]) -> Floats:
    """Nocedal's two loops."""
    weights = []
    for step, change in reversed(history):
        weights.append(weight := step @ gradient / (step @ change))
        gradient = gradient - weight * change
    product = _core.affinity.solve(upper, gradient)
    for (step, change), weight in zip(history, reversed(weights), strict=True):
        product += step * (weight - change @ product / (step @ change))
    return product

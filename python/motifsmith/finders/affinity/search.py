"""Choosing the modes, their widths and their symmetry, by the reads that are left out."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Scores
from ..._base.pwm import information
from ..._base.runtime import announce
from ..._base.statistics import LN10, log10_normal_tail
from ...engine.binding import MAX_WIDTH, Mode, Model
from .fitting import ENOUGH, fit
from .likelihood import Sample, Samples
from .seeds import Seed, seeds

SEEDS_TRIED = 2  # for the first mode
AMPLE_Z, FEWEST_SHAPED = 25, 8000  # a mode is shaped on as many reads as give its seed this score
JOINT_READS = 30_000  # on which all modes then settle
NARROWEST, GROWTH = 5, 3  # columns
PALINDROME = 0.75  # the cosine to its reverse complement at which a mode is tried as one
LEAST_BITS = 3.0  # a vaguer mode is no binding site
LOG10_LEVEL, LEAST_Z = -2, 3.5  # for the first mode, and for a later one

# Amounts of log likelihood.
ROUGHLY = 2.0  # that a fit may leave ungained while a mode is shaped
SCANT_GAIN, FITTED_COLUMN = 100, 5
# Shares of what the model gains on the reads left out.
PRECISION, LEAST_MODE, LEAST_COLUMN, LEAST_ASYMMETRY = 0.002, 0.01, 0.007, 0.02
LEAST_FOR_PAIRS = 0.1  # a mode's share of the selection


class Gain(NamedTuple):
    """Of log likelihood."""

    total: float
    error: float

    @classmethod
    def between(cls, before: Scores, after: Scores) -> "Gain":
        gains = before.astype(float) - after
        return cls(float(gains.sum()), float(gains.std() * np.sqrt(len(gains))) + 1e-9)

    @property
    def z(self) -> float:
        return self.total / self.error

    @property
    def log10_pvalue(self) -> float:
        """A likelihood ratio of e^g on new reads has a chance under e^-g. Z allows for misfit."""
        return min(max(-self.total / LN10, log10_normal_tail(self.z)), 0.0)


class Search:
    def __init__(self, samples: Samples, start: Model) -> None:
        self.fitted, self.left_out, self.everything = samples
        self.null = fit(self.fitted, start)
        self.first_seeds = seeds(self.everything or self.fitted, self.null)
        self.null_losses = self.losses(self.null)
        self.widest = max(min(MAX_WIDTH, start.library.length), NARROWEST)

    def losses(self, model: Model) -> Scores:
        return self.left_out.details(model).losses

    def gain(self, before: Model, after: Model) -> Gain:
        return Gain.between(self.losses(before), self.losses(after))

    def explained(self, model: Model) -> float:
        return max(Gain.between(self.null_losses, self.losses(model)).total, 0)

    def run(self, most_modes: int) -> tuple[Model, list[float]]:
        """Return the model, its strongest mode first, and log10 of each mode's p-value."""
        model, pvalues = self.null, []
        while sum(map(is_specific, model.modes)) < most_modes and len(model.modes) < max(
            most_modes, 2
        ):
            if not (found := self._with_another_mode(model)):
                break
            model = found[0]
            pvalues.append(found[1])
        if not model.modes:
            return model, []
        announce("fitting all reads")
        # An earlier mode may have stood in for part of a later one.
        for index in range(len(model.modes) - 1):
            sample = self.fitted.first(JOINT_READS)
            model = self._symmetrised(sample, self._trimmed(sample, model, index), index)
        if self.fitted.rounds:
            self.fitted, self.left_out = (
                s.with_copies(model) for s in (self.fitted, self.left_out)
            )
            self.everything = self.everything and self.everything.with_copies(model)
            self.null_losses = self.losses(self.null)
        model = fit(self.fitted, model, self._enough(model))
        worths = self.worths(model)
        order = sorted(
            range(len(worths)), key=lambda i: (not is_specific(model.modes[i]), -worths[i])
        )
        model = replace(model, modes=tuple(model.modes[index] for index in order))
        major = np.flatnonzero(worths[order] >= LEAST_FOR_PAIRS * worths.sum()).tolist()
        return self._with_pairs(model, major), [pvalues[index] for index in order]

    def worths(self, model: Model) -> Floats:
        """Return each mode's share of the selection, in the reads that are bound."""
        details = self.left_out.details(model)
        excess = np.maximum(details.selections - np.median(details.selections), 0)
        shares = (details.modes / details.affinities * excess**2).sum(1, dtype=float)
        return shares / max(shares.sum(), 1e-300)

    def _enough(self, model: Model) -> float:
        return ENOUGH + PRECISION * self.explained(model)

    def _with_another_mode(self, model: Model) -> tuple[Model, float] | None:
        announce("seeking a binding mode")
        offered = seeds(self.fitted, model)[:1] if model.modes else self.first_seeds[:SEEDS_TRIED]
        for seed in filter(Seed.is_promising, offered):
            announce(f"fitting {seed.pattern}")
            sample = self.fitted.first(
                max(self.fitted.size * (AMPLE_Z / seed.z) ** 2, FEWEST_SHAPED)
            )
            larger = self._shaped(sample, model, seed)
            if model.modes or sample.size < self.fitted.size:
                larger = fit(
                    self.fitted.first(max(sample.size, JOINT_READS)),
                    larger,
                    ROUGHLY + self._enough(larger),
                )
            gain = self.gain(model, larger)
            log10_pvalue = _combined(seed.log10_pvalue, gain.log10_pvalue)
            if self.everything and not model.modes:  # the seed was tested on all the reads
                log10_pvalue = seed.log10_pvalue
                is_real = log10_pvalue <= LOG10_LEVEL
            elif model.modes:
                is_real = gain.z >= LEAST_Z and gain.total >= LEAST_MODE * self.explained(larger)
            else:
                is_real = gain.total > 1 and log10_pvalue <= LOG10_LEVEL
            if is_real:
                return larger, log10_pvalue
        return None

    def _shaped(self, sample: Sample, model: Model, seed: Seed) -> Model:
        """Add a mode, widen it while that helps, trim it, and see whether it is a palindrome."""
        index = len(model.modes)

        def fitted(mode: Mode, among: Model) -> Model:
            return fit(sample, among.with_mode(index, mode), ROUGHLY, [index])

        mode = seed.mode()
        spare = max(mode.width - self.widest, 0)
        model = fitted(_resized(mode, -(spare // 2), spare // 2 - spare), model)
        for _ in range(MAX_WIDTH // GROWTH):
            mode = model.modes[index]
            room = min(GROWTH, (self.widest - mode.width) // 2)
            wider = fitted(_resized(mode, room, room), model) if room else model
            gain = self.gain(model, wider)
            helps = gain.z > 1 and gain.total > 2 * LEAST_COLUMN * self.explained(wider)
            model = self._trimmed(sample, wider if gain.total > 0 else model, index)
            if not helps:
                break
        return self._symmetrised(sample, model, index)

    def _symmetrised(self, sample: Sample, model: Model, index: int) -> Model:
        """Make a mode a palindrome, unless the reads left out need its asymmetry."""
        if mirrored := self._mirrored(model.modes[index], model):
            symmetric = fit(sample, model.with_mode(index, mirrored), ROUGHLY, [index])
            gain = self.gain(symmetric, fit(sample, model, ROUGHLY, [index]))
            if gain.z < 2 or gain.total < LEAST_ASYMMETRY * self.explained(model):
                return self._trimmed(sample, symmetric, index)
        return model

    def _trimmed(self, sample: Sample, model: Model, index: int) -> Model:
        """Drop the columns at either end that the reads left out do not need.

        Where those are too few to tell, the fitted reads count too, against a higher bar.
        """
        explained = self.explained(model)
        judges, least = [self.left_out], max(LEAST_COLUMN * explained, 1)
        if explained < SCANT_GAIN:
            judges, least = [self.left_out, sample], FITTED_COLUMN

        def losses_of(candidate: Model) -> Scores:
            return np.concatenate([judge.details(candidate).losses for judge in judges])

        losses = losses_of(model)
        for ends in [(-1, -1)] if model.modes[index].palindrome else [(-1, 0), (0, -1)]:
            while (mode := model.modes[index]).width + sum(ends) >= NARROWEST:
                narrower = model.with_mode(index, _resized(mode, *ends))
                gain = Gain.between(new_losses := losses_of(narrower), losses)
                if gain.z > 1 and gain.total > -sum(ends) * least:
                    break
                model, losses = narrower, new_losses
        return model

    def _mirrored(self, mode: Mode, model: Model) -> Mode | None:
        """Return the mean of a mode and its reverse complement, if they are alike."""
        matrix = mode.matrix
        aligned = _core.scan.align(matrix, matrix[::-1, ::-1], False)
        if mode.palindrome or not model.library.both_strands or aligned.cosine < PALINDROME:
            return None
        centred = _resized(mode, max(-aligned.offset, 0), max(aligned.offset, 0))
        spare = -((self.widest - centred.width) // 2)
        centred = _resized(centred, -spare, -spare) if spare > 0 else centred
        singles = (centred.singles + centred.singles[::-1, ::-1]) / 2
        return replace(centred, singles=singles, palindrome=True)

    def _with_pairs(self, model: Model, major: list[int]) -> Model:
        announce("fitting pairs of bases")
        paired = model
        for index in major:
            mode = model.modes[index]
            paired = paired.with_mode(index, replace(mode, pairs=np.zeros((mode.width - 1, 16))))
        paired = fit(self.fitted, paired, ROUGHLY + self._enough(model), major)
        return paired if self.gain(model, paired).z >= 2 else model


def is_specific(mode: Mode) -> bool:
    return bool(information(mode.matrix).sum() >= LEAST_BITS)


def _combined(*log10_pvalues: float) -> float:
    """Fisher's method, for two independent p-values."""
    product = sum(log10_pvalues)
    return product + float(np.log10(1 - LN10 * product))


def _resized(mode: Mode, left: int, right: int) -> Mode:
    """Add so many neutral columns at each end; a negative number drops them."""
    kept = slice(max(-left, 0), mode.width - max(-right, 0))
    means = np.log(np.exp(mode.singles).mean(1))
    singles = np.pad(mode.singles[kept], [(max(left, 0), max(right, 0)), (0, 0)])
    return replace(mode, singles=singles, activity=mode.activity + means.sum() - means[kept].sum())

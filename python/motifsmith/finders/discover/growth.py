"""From a seed to a matrix: EM that looks past both ends for the motif's width."""

import math
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.alphabet import allowed_bases
from ..._base.arrays import Floats
from ..._base.pwm import CountMatrix, Pwm, information, normalise
from ...engine.foreground import Foreground
from .dataset import Dataset
from .seeds import Seed

Model = _core.em.Model
Sample = _core.em.Sample

MARGIN = 10  # columns looked at past each end
PASSES = 4  # over the sequences, each for a new sample
RESIZES = 2  # for each sample
ROUNDS = 4  # of EM for each width
TOLERANCE = 0.004
SETTLED = 0.02  # the change over a pass
PSEUDOCOUNT = 0.25
WINDOWS_PER_SITE = 10  # so that all windows with a posterior over 0.1 are sampled
SAMPLED_WINDOWS = (5000, 30_000)
MOST_SITES_PER_SEED_SITE = 1.3  # in promoters

# While a motif takes shape, EM starts from few sites, or it would drift to a vague, common motif.
CAPPED_PASSES, MOST_EARLY_SITES = 3, 1.5  # for each of the seed's

SYMMETRIC = 0.15  # the most that a palindrome's strands differ
STRAND_BIAS = (1.3, 0.7, 1.0, 1.0)  # of every column; it differs from its complement

# What a column must gain, in bits. Early passes ask less, so that a faint second half can grow.
COLUMN_BITS_PER_SITE = (0.008, 0.008, 0.04, 0.04)
LEAST_COLUMN_BITS = 6


class Fit(NamedTuple):
    """A motif as EM left it."""

    model: Model
    sample: Sample
    frame_counts: CountMatrix  # of the sites' bases, the margins included
    position: Floats  # expected sites per bin

    @property
    def counts(self) -> Floats:
        return self.frame_counts[self.model.first : self.model.first + len(self.model.matrix)]


def seed_model(foreground: Foreground, seed: Seed) -> Model:
    sites = min(max(seed.excess, 2), 0.8 * foreground.possible_sites(1).total)
    return Model(normalise(allowed_bases(seed.pattern) + 0.06), 0, sites)


def grow(dataset: Dataset, foreground: Foreground, start: Model, passes: int = PASSES) -> Fit:
    """Make the last `passes` of the schedule, or fewer if the motif settles."""
    model = Model(start.matrix, 0, start.sites, start.position, start.rank)
    for number in range(PASSES - passes, PASSES):
        before, sample = model.matrix, draw_sample(dataset, foreground, model)
        if number > 0 and dataset.preset.learns_preferences and model.position is None:
            model.position, model.rank = sample.possible_sites.position, sample.possible_sites.rank
        for _ in range(RESIZES):
            if number < CAPPED_PASSES:
                model.sites = min(model.sites, MOST_EARLY_SITES * start.sites)
            expectation = _converge(dataset, sample, model, start.sites)
            counts = sample.counts(dataset.runtime, expectation.shares, 0, sample.frame_width)
            cost = COLUMN_BITS_PER_SITE[number] * model.sites
            cost = max(cost, math.log2(model.sites + 1) - 1, LEAST_COLUMN_BITS)
            widths = dataset.widths[0], dataset.widths[-1]
            model.first, last = _core.discover.best_stretch(counts, PSEUDOCOUNT, cost, *widths)
            model.matrix = normalise(counts[model.first : last] + PSEUDOCOUNT)
            if number == 0 and dataset.both_strands:
                model.matrix = _off_balance(model.matrix)
        same_width = before.shape == model.matrix.shape
        if same_width and np.abs(before - model.matrix).max() < SETTLED:
            break
    return Fit(model, sample, counts, np.array(expectation.position))


def draw_sample(
    dataset: Dataset, foreground: Foreground, model: Model, density: float = 1
) -> Sample:
    """Sample windows by the model's matrix, and place the model in their frames.

    In short reads only its core need fit, since a site may reach into the constant flank.
    """
    matrix, first = model.matrix, 0
    core_width = max(6, int(0.6 * dataset.length))
    if len(matrix) > core_width:
        first = int(np.convolve(information(matrix), np.ones(core_width), "valid").argmax())
    core = matrix[first : first + core_width]
    margin = MARGIN + max(first, len(matrix) - len(core) - first)
    windows = dataset.positives.total_length * (1 + dataset.both_strands)
    wanted = density * np.clip(WINDOWS_PER_SITE * model.sites, *SAMPLED_WINDOWS)
    model.first = margin - first
    return Sample(dataset.runtime, foreground, core, wanted / windows, margin)


def share_overlaps(dataset: Dataset, sample: Sample, model: Model) -> None:
    """In promoters, make windows compete: a palindrome would count once for each strand."""
    if not dataset.preset.zoops:
        sample.share_overlaps(_core.em.expect(dataset.runtime, sample, model), len(model.matrix))


def _converge(
    dataset: Dataset, sample: Sample, model: Model, seed_sites: float
) -> _core.em.Expectation:
    if dataset.preset.zoops:
        return _core.em.converge(dataset.runtime, sample, model, ROUNDS, TOLERANCE, PSEUDOCOUNT)
    # With so few sites the likelihood is flat, and EM would drift to a vague, common motif.
    for _ in range(ROUNDS):
        model.sites = min(model.sites, MOST_SITES_PER_SEED_SITE * seed_sites)
        share_overlaps(dataset, sample, model)
        expectation = _core.em.converge(dataset.runtime, sample, model, 1, 0, PSEUDOCOUNT)
    return expectation


def _off_balance(matrix: Pwm) -> Floats:
    """Tilt a palindrome. EM would otherwise keep a near palindrome's two strands averaged."""
    if np.abs(matrix - matrix[::-1, ::-1]).max() > SYMMETRIC:
        return matrix
    return normalise(matrix * STRAND_BIAS)

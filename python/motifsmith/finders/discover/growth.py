"""From a seed to a matrix: EM that looks past both ends for the motif's width."""

import math
from typing import NamedTuple

import numpy as np

from ... import _core
from ...alphabet import allowed_bases
from ...arrays import Floats
from ...motif import information, normalise
from ...terrain import Terrain
from .preparation import Setting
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

SYMMETRIC = 0.15  # the most that a palindrome's strands differ
TILT = (1.3, 0.7, 1.0, 1.0)  # of every column; it differs from its complement

# What a column must gain, in bits. Early passes ask less, so that a faint second half can grow.
COLUMN_BITS_PER_SITE = (0.008, 0.008, 0.04, 0.04)
LEAST_COLUMN_BITS = 6


class Fit(NamedTuple):
    """A motif as EM left it."""

    model: Model
    sample: Sample
    frame_counts: Floats  # of the sites' bases, the margins included
    position: Floats  # expected sites per bin

    @property
    def counts(self) -> Floats:
        return self.frame_counts[self.model.first : self.model.first + len(self.model.matrix)]


def seed_model(terrain: Terrain, seed: Seed) -> Model:
    sites = min(max(seed.excess, 2), 0.8 * terrain.room(1).total)
    return Model(normalise(allowed_bases(seed.pattern) + 0.06), 0, sites)


def grow(setting: Setting, terrain: Terrain, start: Model, passes: int = PASSES) -> Fit:
    """Make the last `passes` of the schedule, or fewer if the motif settles."""
    model = Model(start.matrix, 0, start.sites, start.position, start.rank)
    for number in range(PASSES - passes, PASSES):
        before, sample = model.matrix, draw_sample(setting, terrain, model)
        if number > 0 and setting.learns_preferences and model.position is None:
            model.position, model.rank = sample.room.position, sample.room.rank
        for _ in range(RESIZES):
            expectation = _converge(setting, sample, model, start.sites)
            counts = sample.counts(setting.runtime, expectation.shares, 0, sample.frame_width)
            cost = COLUMN_BITS_PER_SITE[number] * model.sites
            cost = max(cost, math.log2(model.sites + 1) - 1, LEAST_COLUMN_BITS)
            widths = setting.widths[0], setting.widths[-1]
            model.first, last = _core.discover.best_stretch(counts, PSEUDOCOUNT, cost, *widths)
            model.matrix = normalise(counts[model.first : last] + PSEUDOCOUNT)
            if number == 0 and setting.both_strands:
                model.matrix = _off_balance(model.matrix)
        same_width = before.shape == model.matrix.shape
        if same_width and np.abs(before - model.matrix).max() < SETTLED:
            break
    return Fit(model, sample, counts, np.array(expectation.position))


def draw_sample(setting: Setting, terrain: Terrain, model: Model, density: float = 1) -> Sample:
    """Sample windows by the model's matrix, and place the model in their frames.

    In short reads only its core need fit, since a site may reach into the constant flank.
    """
    matrix, first = model.matrix, 0
    core_width = max(6, int(0.6 * setting.length))
    if len(matrix) > core_width:
        first = int(np.convolve(information(matrix), np.ones(core_width), "valid").argmax())
    core = matrix[first : first + core_width]
    margin = MARGIN + max(first, len(matrix) - len(core) - first)
    windows = setting.positives.total_length * (1 + setting.both_strands)
    wanted = density * np.clip(WINDOWS_PER_SITE * model.sites, *SAMPLED_WINDOWS)
    model.first = margin - first
    return Sample(setting.runtime, terrain, core, wanted / windows, margin)


def share_overlaps(setting: Setting, sample: Sample, model: Model) -> None:
    """In promoters, make windows compete: a palindrome would count once for each strand."""
    if setting.kind == "promoters":
        sample.share_overlaps(_core.em.expect(setting.runtime, sample, model), len(model.matrix))


def _converge(
    setting: Setting, sample: Sample, model: Model, seed_sites: float
) -> _core.em.Expectation:
    if setting.kind != "promoters":
        return _core.em.converge(setting.runtime, sample, model, ROUNDS, TOLERANCE, PSEUDOCOUNT)
    # With so few sites the likelihood is flat, and EM would drift to a vague, common motif.
    for _ in range(ROUNDS):
        model.sites = min(model.sites, MOST_SITES_PER_SEED_SITE * seed_sites)
        share_overlaps(setting, sample, model)
        expectation = _core.em.converge(setting.runtime, sample, model, 1, 0, PSEUDOCOUNT)
    return expectation


def _off_balance(matrix: Floats) -> Floats:
    """Tilt a palindrome. EM would otherwise keep a near palindrome's two strands averaged."""
    if np.abs(matrix - matrix[::-1, ::-1]).max() > SYMMETRIC:
        return matrix
    return normalise(matrix * TILT)

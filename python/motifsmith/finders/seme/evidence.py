"""A fitted model, and the p-value of it that allows for the search."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Integers
from ..._base.runtime import Runtime
from ..._base.statistics import LN10
from ...engine.bayes import model_cost
from ...engine.foreground import Foreground
from ...motif import Motif
from ...sequences import Sequences
from ...sites import Sites

Model = _core.em.Model

DENSER = 8  # EM has fitted the noise of its own sample
MOST_WINDOWS = 1_000_000  # unless the sampling rate itself gives more


class Fit(NamedTuple):
    model: Model
    sites: Integers
    gaps: list[bool]
    log_likelihood: float

    def as_motif(self, data: Sequences, position_edges: list[float]) -> Motif:
        sites = Sites(data, self.sites, len(self.model.matrix))
        details = {
            "position": self.model.position,
            "position_edges": position_edges,
            "rank": self.model.rank,
            "gaps": np.flatnonzero(self.gaps).tolist(),
            "log_likelihood_ratio": self.log_likelihood,
        }
        return Motif(self.model.matrix, sites=len(sites), details=details, locations=sites)


@dataclass(frozen=True)
class Evidence:
    runtime: Runtime
    foreground: Foreground
    composition: Floats
    max_width: int
    sampling_rate: float

    def sample(self, model: Model) -> _core.em.Sample:
        """Draw a dense sample, in which overlapping windows compete."""
        windows = max(self.foreground.possible_sites(len(model.matrix)).total, 1)
        rate = max(min(DENSER * self.sampling_rate, MOST_WINDOWS / windows), self.sampling_rate)
        sample = _core.em.Sample(
            self.runtime, self.foreground, model.matrix, rate if rate < 1 else math.inf, 0
        )
        self.share_overlaps(sample, model)
        return sample

    def share_overlaps(self, sample: _core.em.Sample, model: Model) -> None:
        sample.share_overlaps(_core.em.expect(self.runtime, sample, model), len(model.matrix))

    def log10_pvalue(self, fitted: Model) -> float:
        """Invert the Bayes factor: of the model, or of its matrix alone if that is larger."""
        runtime, matrix, sample = self.runtime, fitted.matrix, self.sample(fitted)
        plain, evidences = Model(matrix, 0, fitted.sites), []
        for model in (plain, fitted) if fitted.position or fitted.rank else (plain,):
            shares = _core.em.expect(runtime, sample, model).shares
            counts = sample.counts(runtime, shares, 0, len(matrix))
            cost = model_cost(counts, matrix, model.sites, self.composition, self.max_width)
            # Each bin of a preference is a parameter, and having the choice costs a bit.
            bins = len(model.position or ()) + len(model.rank or ())
            cost += bins * math.log1p(model.sites) / 2 + math.log(2)
            evidences.append(_core.em.log_likelihood(runtime, sample, model) - cost)
        return -max(evidences) / LN10

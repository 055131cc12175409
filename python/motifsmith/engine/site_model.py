"""The hidden Markov model behind the w-score, which `wscore` and `dips` share."""

from dataclasses import dataclass, replace

import numpy as np

from .. import _core
from .._base.arrays import Floats
from .._base.runtime import Runtime
from ..background import Background
from ..errors import UsageError
from ..motif import Motif, check_width
from ..sequences import Sequences
from ..sites import Sites

MIN_DENSITY = 1e-12
MAX_TOTAL_DENSITY = 0.999
MAX_DEFAULT_TOTAL_DENSITY = 0.25
FITTING_ROUNDS = 20


@dataclass(frozen=True, eq=False)
class SiteModel:
    """A process that at each step plants a site of one of its motifs, or a background base."""

    background: Background
    motifs: tuple[Motif, ...]
    densities: Floats  # transition probabilities: one per motif, or a row of them per sequence
    both_strands: bool

    def __post_init__(self) -> None:
        for motif in self.motifs:
            check_width(motif, _core.dips.Model.max_width)

    @property
    def core(self) -> _core.dips.Model:
        matrices = [motif.matrix for motif in self.motifs]
        return _core.dips.Model(self.background.core, matrices, self.densities, self.both_strands)

    def adding(self, motif: Motif, density: float) -> "SiteModel":
        densities = np.insert(self.densities, len(self.motifs), density, axis=-1)
        return replace(self, motifs=(*self.motifs, motif), densities=densities)

    def wscores(self, runtime: Runtime, sequences: Sequences) -> Floats:
        """Return a row per sequence and a column per motif."""
        scores = _core.dips.wscores(runtime, sequences.core, self.core)
        if not np.isfinite(scores).all():
            raise UsageError("the background all but forbids a site; give a lower --order")
        return scores.reshape(len(sequences), len(self.motifs))

    def likely_sites(self, runtime: Runtime, sequences: Sequences) -> Sites:
        """Return the windows that are more likely than not a site of the last motif."""
        packed = _core.dips.likely_sites(runtime, sequences.core, self.core)
        return Sites(sequences, packed, self.motifs[-1].width)

    def fitted(self, runtime: Runtime, sequences: Sequences, most: float) -> "SiteModel":
        """Fit each sequence's own densities by expectation maximisation, to sum to <= `most`."""
        model, widths = self, np.array([motif.width for motif in self.motifs])
        for _ in range(FITTING_ROUNDS):
            sites = model.wscores(runtime, sequences)
            steps = np.maximum(sequences.lengths - sites @ (widths - 1), sites.sum(1) / most)
            model = replace(model, densities=sites / np.maximum(steps, 1)[:, None])
        return model


def default_density(sequences: Sequences, motifs: int) -> float:
    """Expect one site of each motif in a sequence, if that leaves room for the background."""
    return min(len(sequences) / sequences.total_length, MAX_DEFAULT_TOTAL_DENSITY / motifs)

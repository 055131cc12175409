"""Starting a mode from the word that best explains what the model does not."""

from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.alphabet import allowed_bases, decode_word
from ..._base.statistics import log10_normal_tail
from ...engine.binding import Mode, Model
from .likelihood import Sample

SHAPES = [(4, 0), *((3, gap) for gap in range(13))]  # the letters of each half, and the gap
FEWEST_READS = 5  # a word of fewer owes its score to chance
LEAST_Z = 4.5  # about half of the experiments have such a word by chance
WORDS = sum(16**half for half, _ in SHAPES)  # on one strand
MISMATCH, LEAST_AFFINITY = -2.0, 0.05  # to start from
MARGIN = 2  # columns


class Seed(NamedTuple):
    pattern: str
    z: float
    affinity: float  # that it seems to add to a read
    tests: float  # the words that it was chosen from

    @property
    def log10_pvalue(self) -> float:
        return min(log10_normal_tail(self.z) + float(np.log10(self.tests)), 0.0)

    def is_promising(self) -> bool:
        return self.z >= LEAST_Z

    def mode(self) -> Mode:
        singles = MISMATCH * (1.0 - allowed_bases("N" * MARGIN + self.pattern + "N" * MARGIN))
        centred = singles - singles.mean(1, keepdims=True)
        return Mode(centred, float(np.log(self.affinity) + singles.mean(1).sum()))


def seeds(sample: Sample, model: Model) -> list[Seed]:
    """Return each shape's best and worst word, in order of Rao's score for adding to affinity."""
    details = sample.details(model)
    affinities = details.affinities
    gains = 1 / (affinities * (1 + affinities * np.float32(np.exp(-model.saturation))))
    weights = np.column_stack([-details.slopes * gains, details.curvatures * gains**2]).astype(
        np.float32
    )
    least = FEWEST_READS * float(weights[:, 1].mean()) + 1e-30
    found = []
    for half, gap in SHAPES:
        sums = _core.affinity.weigh_words(sample.reads, weights, half, gap).reshape(-1, 2)
        if model.library.both_strands:
            words = np.arange(len(sums), dtype=np.uint64)
            opposites = _core.dna.reverse_complements(words, 2 * half)
            sums += sums[opposites] * (opposites != words)[:, None]
        z = sums[:, 0] / np.sqrt(sums[:, 1] + least)
        for index in int(z.argmax()), int(z.argmin()):
            word = decode_word(index, 2 * half)
            affinity = max(float(sums[index, 0] / (sums[index, 1] + least)), LEAST_AFFINITY)
            tests = WORDS / (1 + model.library.both_strands)
            found.append(
                Seed(word[:half] + "N" * gap + word[half:], float(z[index]), affinity, tests)
            )
    return sorted(found, key=lambda seed: -seed.z)

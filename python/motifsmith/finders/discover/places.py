"""Words that gather at one place in the sequences, such as the summit or the crosslink.

Shuffles keep a sequence's short words, and so hide a short motif that it is full of. The rest of
the sequences does not.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.alphabet import decode_word, unpack_words
from ..._base.arrays import Codes, Floats, Integers, distinct
from ..._base.statistics import log10_binomial_tail
from ...background import Background
from ...hamming_index import sites_near
from ...sequences import Sequences, masked
from ...sites import Sites
from .dataset import Dataset
from .seeds import Seed

WORD_WIDTHS = (5, 6)
CENTRAL_REACHES = (0, 2, 6, 12, 25, 50)  # bases from the middle
FIXED_REACHES = (0, 2)  # of the places that may lie off the middle
FARTHEST_FIXED = 40
WIDEST_SHARE = 0.4  # of a sequence; the rest is the comparison
WORDS_TESTED = 4  # of each width
FLANK_ORDER = 1


class Place(NamedTuple):
    """The offsets of a word's middle from its sequence's middle, both included."""

    first: int
    last: int

    @property
    def is_fixed(self) -> bool:
        return self.last - self.first <= 2 * FIXED_REACHES[-1]

    @property
    def note(self) -> str:
        extent = f" to {self.last:+}" if self.last > self.first else ""
        return f"at {self.first:+}{extent} from the middle"

    def holds(self, sites: Sites) -> Integers:
        at = offsets(sites)
        return np.flatnonzero((self.first <= at) & (at <= self.last))

    def ranges(self, sequences: Sequences, width: int) -> tuple[Integers, Integers]:
        """Return the positions that the windows of `width` at this place cover."""
        firsts, ends = sequences.starts[:-1], sequences.starts[1:] - 1
        centred = firsts - ((width - sequences.lengths) >> 1)
        return np.clip(centred + self.first, firsts, ends), np.clip(
            centred + self.last + width, firsts, ends
        )

    def only(self, sequences: Sequences, width: int) -> Sequences:
        """Mask all other positions."""
        begins, ends = self.ranges(sequences, width)
        return masked(sequences, np.append(0, ends), np.append(begins, len(sequences.bases)))


def offsets(sites: Sites) -> Integers:
    indices = sites.indices
    starts = sites.positions - sites.sequences.starts[indices]
    return starts + ((sites.width - sites.sequences.lengths[indices]) >> 1)


def placed_seed(dataset: Dataset, sequences: Sequences) -> tuple[Seed, Place] | None:
    """Return the word that is most in excess at some place, if any is."""
    tested = [
        (_tested(dataset, sequences, *offer), offer[1])
        for width in WORD_WIDTHS
        for offer in _offers(dataset, sequences, width)
    ]
    return min(tested, key=lambda pair: pair[0].log10_pvalue, default=None)


def flank_background(dataset: Dataset, sequences: Sequences, place: Place) -> Background:
    flanks = masked(sequences, *place.ranges(sequences, 2 * WORD_WIDTHS[-1]))
    return Background.fit(flanks, FLANK_ORDER, dataset.both_strands, dataset.runtime)


def _places(dataset: Dataset, width: int) -> tuple[list[Place], int]:
    """Return the places to try, and how many of them, at the start, are central."""
    windows = dataset.length - width + 1
    central = [Place(-r, r) for r in CENTRAL_REACHES if 2 * r + 1 <= WIDEST_SHARE * windows]
    if not (dataset.preset.transcribed and width == WORD_WIDTHS[0] and central):
        return central, len(central)
    far = min(FARTHEST_FIXED, windows // 2)
    fixed = [
        Place(at - r, at + r)
        for r in FIXED_REACHES
        for at in range(r - far, far - r + 1, r or 1)
        if at
    ]
    return central + fixed, len(central)


def _offers(
    dataset: Dataset, sequences: Sequences, width: int
) -> Iterator[tuple[str, Place, float, float]]:
    """Yield promising words, each with its place, that place's share, and log10 of the tests."""
    places, central = _places(dataset, width)
    if not places:
        return
    edges = np.array(sorted({edge for first, last in places for edge in (first, last + 1)}))
    far = int(np.abs(edges).max()) + 1
    bins = np.searchsorted(edges, np.arange(-far, far + 1), "right").astype(np.uint8)
    table = _core.index.count_words_by_offset(sequences.core, width, bins).reshape(-1, 4**width)
    words = np.arange(4**width, dtype=np.uint64)
    if dataset.both_strands:
        opposites = _core.dna.reverse_complements(words, width)
        table = (table + table[:, opposites] * (words != opposites))[:, words <= opposites]
        words = words[words <= opposites]
    before = table.cumsum(0, np.float32)
    rows = np.searchsorted(edges, np.array(places) + np.array([0, 1]))
    inside, total = before[rows[:, 1]] - before[rows[:, 0]], before[-1]
    shares = np.clip(inside.sum(1, keepdims=True) / max(total.sum(), 1), 1e-6, 0.99)
    if not dataset.preset.transcribed:
        shares = _allowing_for_gc(shares, inside, total, unpack_words(words, width))
    # The square root makes a count's variance the same whatever its size.
    z = 2 * (np.sqrt(inside) - np.sqrt(shares * total)) / np.sqrt(1 - shares)
    # Central places share half of the error rate, and the others the rest.
    tests = np.where(np.arange(len(places)) < central, central, len(places) - central)
    log_tests = np.log(tests * (1 + (len(places) > central)) * len(words) * len(WORD_WIDTHS))
    gains = np.maximum(z, 0) ** 2 / 2 - log_tests[:, None]
    best = gains.max(0)
    for word in np.argsort(-best, kind="stable")[:WORDS_TESTED].tolist():
        place = int(gains[:, word].argmax())
        if best[word] > -3:
            share = float(np.broadcast_to(shares, z.shape)[place, word])
            yield (
                decode_word(words[word], width),
                places[place],
                share,
                log_tests[place] / math.log(10),
            )


def _allowing_for_gc(shares: Floats, inside: Floats, total: Floats, letters: Codes) -> Floats:
    """Raise each word's expected share of a place by what the place's GC and CpG explain."""
    strong = ((letters == 1) | (letters == 2)).sum(1)
    cpg = ((letters[:, :-1] == 1) & (letters[:, 1:] == 2)).sum(1)
    width = letters.shape[1]

    def rates(counts: Floats) -> tuple[Floats, Floats]:
        windows = counts.sum(1) + 1
        gc = (counts @ strong + width / 2) / windows / width
        return gc[:, None], ((counts @ cpg + 1) / windows / gc**2)[:, None]

    (gc, islands), (flank_gc, flank_islands) = rates(inside), rates(total - inside)
    ratios = (gc / flank_gc) ** strong * ((1 - gc) / (1 - flank_gc)) ** (width - strong)
    odds = shares / (1 - shares) * np.maximum(ratios * (islands / flank_islands) ** cpg, 1)
    return odds / (1 + odds)


def _tested(
    dataset: Dataset,
    sequences: Sequences,
    word: str,
    place: Place,
    share: float,
    log10_tests: float,
) -> Seed:
    """Count sequences and not sites, since sites come in clumps.

    A sequence's chance is the share of all shifts of the place that would take in one of its sites.
    """
    sites = sites_near(dataset.runtime, sequences, word, 0, dataset.both_strands)
    indices, size = sites.indices, place.last - place.first + 1
    holders = len(distinct(indices[place.holds(sites)]))
    is_last = np.diff(indices, append=-1) != 0
    covered = np.where(is_last, size, np.minimum(np.diff(sites.positions, append=0), size))
    chances = np.minimum(np.bincount(indices, covered * share / size), 1)
    trials = int(is_last.sum())
    chance = min(float(chances.sum() / trials), 1 - 1e-9)
    tail = log10_binomial_tail(holders, trials, chance)
    return Seed(word, (holders - chance * trials) / (1 - chance / 2), min(tail + log10_tests, 0))

"""Two half-sites at several distances. One matrix would blur the second half."""

from typing import NamedTuple

import numpy as np

from ..._base.alphabet import UNKNOWN, decode
from ..._base.arrays import Codes, evenly_spaced
from ..._base.pwm import Pwm, information
from ...sites import Sites, surroundings
from .sampling import base_counts

SITES = 300  # that are looked at
CORE = 5  # the columns by which the sharp half is found
SHARP_BITS = 1.0
WORD = 4  # by which the other half is found
REACH = 20  # bases past the sharp half
FEWEST_AT_A_GAP, MOST_GAPS = 8, 7
LEAST_SHARE_AT_A_GAP, LEAST_SHARE = 0.12, 0.45  # of the sites


class HalfSites(NamedTuple):
    columns: slice  # of the sharp half in the matrix
    first: str
    second: str
    gaps: dict[int, int]  # how many of the sites have each

    @property
    def details(self) -> dict[str, object]:
        gaps, sites = list(self.gaps), list(self.gaps.values())
        return {"first": self.first, "second": self.second, "gaps": gaps, "sites": sites}

    @property
    def note(self) -> str:
        return f"half of {self.first}-N({','.join(map(str, self.gaps))})-{self.second}"


def half_sites(matrix: Pwm, sites: Sites) -> HalfSites | None:
    """Look beside a matrix's sharpest stretch for one word that lies at several distances."""
    bits = information(matrix)
    if len(bits) < CORE or len(sites) < 2 * FEWEST_AT_A_GAP:
        return None
    first = int(np.convolve(bits, np.ones(CORE), "valid").argmax())
    end = first + CORE
    while first > 0 and bits[first - 1] >= SHARP_BITS:
        first -= 1
    while end < len(bits) and bits[end] >= SHARP_BITS:
        end += 1
    if len(bits) - (end - first) < WORD:  # nothing is blurred
        return None
    some = Sites(sites.sequences, sites.packed[evenly_spaced(len(sites), SITES)], sites.width)
    rows, rna = surroundings(some, REACH), sites.sequences.rna
    sharp = decode(matrix[first:end].argmax(1).astype(np.uint8), rna)
    for step, beyond in (1, rows[:, REACH + end :]), (-1, rows[:, REACH + first - 1 :: -1]):
        if found := _other_half(beyond[:, :REACH]):
            letters, gaps = found
            gaps = {gap: round(count * len(sites) / len(some)) for gap, count in gaps.items()}
            left, right = (sharp, decode(letters[::step], rna))[::step]
            return HalfSites(slice(first, end), left, right, gaps)
    return None


def _other_half(rows: Codes) -> tuple[Codes, dict[int, int]] | None:
    """The rows start at the sharp half, and lead away from it."""
    places = REACH - WORD + 1
    words = np.sum([rows[:, i : i + places].astype(int) % 4 << 2 * i for i in range(WORD)], 0)
    words[rows[:, WORD - 1 :] == UNKNOWN] = 4**WORD
    cells = np.bincount((words * places + np.arange(places)).ravel(), minlength=4**WORD * places)
    table = cells[: 4**WORD * places].reshape(-1, places)
    common = table >= max(FEWEST_AT_A_GAP, LEAST_SHARE_AT_A_GAP * len(rows))
    # A word that is common at many distances is only part of the composition.
    totals = (table * common).sum(1) * (common.sum(1) >= 2) * (common.sum(1) <= MOST_GAPS)
    word = int(totals.argmax())
    hits = (words == word) & common[word]
    holders = np.flatnonzero(hits.sum(1) == 1)  # a row with two has a repeat, not a choice of gaps
    if len(holders) < max(LEAST_SHARE * len(rows), 0.8 * totals[word]) or not totals[word]:
        return None

    starts = hits[holders].argmax(1)
    nearest = int(starts.min())
    padded = np.pad(rows[holders], [(0, 0), (0, REACH)], constant_values=UNKNOWN)
    aligned = np.take_along_axis(padded, (starts - nearest)[:, None] + np.arange(REACH), 1)
    counts = base_counts(aligned)
    varies = np.flatnonzero(np.append(counts.max(1) < 0.7 * len(holders), True))
    begin, end = varies[varies < nearest].max(initial=-1) + 1, varies[varies > nearest].min()
    gaps, sizes = np.unique(starts - nearest + begin, return_counts=True)
    return counts[begin:end].argmax(1).astype(np.uint8), dict(
        zip(gaps.tolist(), sizes.tolist(), strict=True)
    )

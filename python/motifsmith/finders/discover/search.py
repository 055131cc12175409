"""The search: take the best seed, grow it, mask its sites, and repeat."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ... import _core
from ...alphabet import UNKNOWN
from ...arrays import Floats, frozen
from ...hamming_index import sites_near
from ...runtime import announce
from ...sequences import Sequences
from ...sites import Sites
from .evidence import log10_search_pvalue
from .growth import Fit, grow, seed_model
from .preparation import Setting, known_bases
from .repeats import is_clone
from .seeds import SeedFinder

LOG10_LEVEL = math.log10(0.05)
MISSES = 3  # seeds in a row that may give nothing significant
REFIT_SHARE = 0.9  # of the bases; with fewer left, the background no longer describes them
MAX_CLONES = 10


class Candidate(NamedTuple):
    fit: Fit
    seed: str
    log10_pvalue: float
    hidden: bool  # whether it was grown with other motifs' sites masked

    @property
    def matrix(self) -> Floats:
        return self.fit.model.matrix


def search(setting: Setting, tries: int) -> tuple[list[Candidate], list[str]]:
    """Return the significant motifs that up to `tries` seeds grow into, and notes for the user."""
    unmasked, unexplained, seeds = setting, setting.positives, SeedFinder(setting)
    found: list[Candidate] = []
    notes: list[str] = []
    attempts = misses = 0
    hidden = False
    while attempts < tries and misses < MISSES:
        if known_bases(unexplained) < REFIT_SHARE * setting.known_bases:
            setting = replace(setting, positives=unexplained)
            seeds.compare_with(setting)
        if (seed := seeds.next(unexplained)) is None:
            break
        announce(f"growing {seed.pattern}")
        terrain = setting.terrain_of(unexplained) if hidden else setting.terrain
        fit = grow(setting, terrain, seed_model(terrain, seed))
        log10_pvalue = log10_search_pvalue(setting, unmasked, terrain, fit, seed)
        attempts, misses = attempts + 1, misses + 1
        if log10_pvalue <= LOG10_LEVEL:
            misses = 0
            packed = _core.em.likeliest_sites(setting.runtime, fit.sample, fit.model)
            sites = Sites(unexplained, packed, len(fit.model.matrix))
            if not is_clone(setting, fit):
                found.append(Candidate(fit, seed.pattern, log10_pvalue, hidden))
                unexplained = sites.masked_in(unexplained)
            else:
                attempts -= len(notes) < MAX_CLONES
                notes.append(
                    f"{unexplained.source}: set aside a clone or long repeat that holds "
                    f"{seed.pattern}, in {len(sites):,} copies"
                )
                unexplained = _without_holders(sites)
        own = sites_near(setting.runtime, unexplained, seed.pattern, 0, setting.both_strands)
        unexplained, hidden = own.masked_in(unexplained), True
    return found, notes


def _without_holders(sites: Sites) -> Sequences:
    """Mask the whole of each sequence that has a site."""
    sequences = sites.sequences
    masked = np.repeat(sites.holders(), sequences.lengths + 1)
    return replace(sequences, bases=frozen(np.where(masked, np.uint8(UNKNOWN), sequences.bases)))

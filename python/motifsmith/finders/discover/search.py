"""The search: take the best seed, grow it, mask its sites, and repeat."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.alphabet import UNKNOWN
from ..._base.arrays import Floats, frozen
from ..._base.runtime import announce
from ...hamming_index import sites_near
from ...sequences import Sequences
from ...sites import Sites
from .evidence import log10_search_pvalue
from .growth import Fit, grow, seed_model
from .preparation import Dataset, known_bases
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
    masked: bool  # whether it was grown with other motifs' sites masked

    @property
    def matrix(self) -> Floats:
        return self.fit.model.matrix


def search(dataset: Dataset, tries: int) -> tuple[list[Candidate], list[str]]:
    """Return the significant motifs that up to `tries` seeds grow into, and notes for the user."""
    # `refitted` is the dataset as it was when its background was last fitted.
    refitted, unexplained, seeds = dataset, dataset.positives, SeedFinder(dataset)
    found: list[Candidate] = []
    notes: list[str] = []
    attempts = misses = 0
    masked = False
    while attempts < tries and misses < MISSES:
        if known_bases(unexplained) < REFIT_SHARE * refitted.known_bases:
            refitted = replace(dataset, positives=unexplained)
            seeds.compare_with(refitted)
        if (seed := seeds.next(unexplained)) is None:
            break
        announce(f"growing {seed.pattern}")
        foreground = refitted.foreground_of(unexplained) if masked else dataset.foreground
        fit = grow(refitted, foreground, seed_model(foreground, seed))
        log10_pvalue = log10_search_pvalue(refitted, dataset, foreground, fit, seed, masked)
        attempts, misses = attempts + 1, misses + 1
        if log10_pvalue <= LOG10_LEVEL:
            misses = 0
            packed = _core.em.likeliest_sites(dataset.runtime, fit.sample, fit.model)
            sites = Sites(unexplained, packed, len(fit.model.matrix))
            if not is_clone(refitted, fit):
                found.append(Candidate(fit, seed.pattern, log10_pvalue, masked))
                unexplained = sites.masked_in(unexplained)
            else:
                attempts -= len(notes) < MAX_CLONES
                notes.append(
                    f"{unexplained.source}: set aside a clone or long repeat that holds "
                    f"{seed.pattern}, in {len(sites):,} copies"
                )
                unexplained = _without_holders(sites)
        own = sites_near(dataset.runtime, unexplained, seed.pattern, 0, dataset.both_strands)
        unexplained, masked = own.masked_in(unexplained), True
    return found, notes


def _without_holders(sites: Sites) -> Sequences:
    """Mask the whole of each sequence that has a site."""
    sequences = sites.sequences
    is_held = np.repeat(sites.holders(), sequences.lengths + 1)
    return replace(sequences, bases=frozen(np.where(is_held, np.uint8(UNKNOWN), sequences.bases)))

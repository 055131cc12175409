"""The search: take the best seed, grow it, mask its sites, and repeat."""

from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.arrays import Integers
from ..._base.pwm import Pwm, information
from ..._base.runtime import announce
from ...engine.foreground import Foreground
from ...hamming_index import sites_near
from ...motif import LOG10_LEVEL, Motif
from ...sequences import Sequences, masked
from ...sites import Sites
from .copies import COPIES, is_copies
from .dataset import Dataset, known_bases
from .evidence import holds_seed, log10_search_pvalue
from .gaps import HalfSites, half_sites
from .growth import Fit, Model, grow, seed_model
from .places import Place, flank_background, placed_seed
from .seeds import Seed, SeedFinder, long_seeds

MISSES = 3  # seeds in a row that may give nothing significant
REFIT_SHARE = 0.9  # of the bases; with fewer left, the background no longer describes them
MAX_FAMILIES = 10  # that do not count among the tries
LONG_SEEDS, PLACED_SEEDS = 2, 2
FIXED_SPAN, CENTRAL_SPAN = 13, 21  # the bases around a placed seed that its motif may take
NARROWEST_CENTRE = Place(-12, 12)  # summits are never sharper, though their tallest bin may be
LEAST_BITS = 4.0  # a vaguer matrix is only the composition of the place
WIDEST_TRANSCRIBED = 8  # a run of U has no ends, and an RNA-binding domain reads no more


class Candidate(NamedTuple):
    fit: Fit
    seed: str
    log10_pvalue: float
    dataset: Dataset  # whose background it stands out from
    masked: bool = False  # whether it was grown with other motifs' sites masked
    place: Place | None = None  # where its seed gathers
    halves: HalfSites | None = None  # if it is one half of a pair

    @property
    def matrix(self) -> Pwm:
        return self.fit.model.matrix


class Search:
    """Seeds come from three comparisons: with shuffles, with the model, and with the flanks.

    dataset: with repeats and copies masked. with_repeats: the same with its tandem repeats, which
    a factor may bind. sample: with nothing masked.
    """

    def __init__(self, dataset: Dataset, with_repeats: Dataset, sample: Sequences) -> None:
        self.dataset, self.with_repeats, self.sample = dataset, with_repeats, sample
        self.refitted = dataset  # as it was when its background was last fitted
        self.unexplained, self.masked = dataset.positives, False
        self.explained: list[tuple[Integers, Integers]] = []  # ranges of positions
        self.found: list[Candidate] = []
        self.families: list[Motif] = []

    def run(self, tries: int) -> None:
        preset = self.dataset.preset
        if preset.transcribed:  # shuffles would find a fixed motif too, but not its place
            self._try_places()
        self._try_words(tries)
        self._try_long_words()
        if preset.centred and not preset.transcribed:
            self._try_places()

    def _try_words(self, tries: int) -> None:
        """Grow the words that most exceed the shuffles and the control."""
        seeds, attempts, misses = SeedFinder(self.dataset), 0, 0.0
        while attempts - min(len(self.families), MAX_FAMILIES) < tries and misses < MISSES:
            if known_bases(self.unexplained) < REFIT_SHARE * self.refitted.known_bases:
                self.refitted = replace(self.dataset, positives=self.unexplained)
                seeds.compare_with(self.refitted)
            if (seed := seeds.next(self.unexplained)) is None:
                return
            # After a significant seed, the next may well be one too.
            miss = 0.5 if seed.log10_pvalue <= LOG10_LEVEL else 1
            attempts, misses = attempts + 1, 0 if self._grow(seed) else misses + miss

    def _try_long_words(self) -> None:
        """Grow the long words that exceed the background model: those of rare, wide motifs."""
        # A short seed that failed may be part of a long motif, so its mask is lifted.
        self.unexplained = self._unexplained_in(self.dataset.positives)
        seeds = long_seeds(self.refitted, self.unexplained)
        for seed in islice(filter(self._is_unexplained, seeds), LONG_SEEDS):
            self._grow(seed)

    def _grow(self, seed: Seed) -> bool:
        """Return whether the seed gave anything significant."""
        dataset = self.refitted
        announce(f"growing {seed.pattern}")
        foreground = dataset.foreground_of(self.unexplained) if self.masked else dataset.foreground
        fit = grow(dataset, foreground, seed_model(foreground, seed))
        log10_pvalue = log10_search_pvalue(dataset, foreground, fit, seed)
        if log10_pvalue <= LOG10_LEVEL:
            sites = self._sites_of(fit)
            if is_copies(dataset, sites):
                self._set_aside(fit, sites)
            else:
                candidate = Candidate(fit, seed.pattern, log10_pvalue, self.dataset, self.masked)
                self.found.append(self._unblurred(candidate, foreground, sites))
                self._explain(sites.positions, sites.positions + sites.width)
        self.unexplained, self.masked = self._without(seed, self.unexplained), True
        return log10_pvalue <= LOG10_LEVEL

    def _unblurred(self, candidate: Candidate, foreground: Foreground, sites: Sites) -> Candidate:
        """Keep only the sharp half of a pair whose gap varies."""
        if not (halves := half_sites(candidate.matrix, sites)):
            return candidate
        half = Model(candidate.matrix[halves.columns], 0, candidate.fit.model.sites)
        width = len(half.matrix)
        fit = grow(self.refitted.up_to(width), foreground, half, passes=1)
        return candidate._replace(fit=fit, dataset=self.dataset.up_to(width), halves=halves)

    def _try_places(self) -> None:
        """Grow the seeds that gather at one place, against the rest of the sequences."""
        whole, transcribed = self.with_repeats, self.dataset.preset.transcribed
        unexplained = self._unexplained_in(whole.positives)
        for _ in range(PLACED_SEEDS):
            offer = placed_seed(whole, unexplained)
            if not offer or offer[0].log10_pvalue > LOG10_LEVEL:
                return
            seed, place = offer
            if not transcribed:
                place = max(place, NARROWEST_CENTRE, key=lambda place: place.last)
            announce(f"growing {seed.pattern}")
            flanks = flank_background(whole, unexplained, place)
            dataset = replace(whole, model=flanks, fitted=False)
            dataset = dataset.up_to(WIDEST_TRANSCRIBED) if transcribed else dataset
            # Masks leave stubs of the first motif, so EM sees all; an echo is then plain to see.
            span = FIXED_SPAN if place.is_fixed else CENTRAL_SPAN
            near = replace(
                dataset,
                positives=place.only(whole.positives, span),
                preset=dataset.preset._replace(learns_preferences=False),
            )
            fit = grow(near, near.foreground, seed_model(near.foreground, seed))
            if holds_seed(dataset, fit, seed) and information(fit.model.matrix).sum() >= LEAST_BITS:
                sites = self._sites_of(fit)
                self.found.append(
                    Candidate(fit, seed.pattern, seed.log10_pvalue, dataset, place=place)
                )
                unexplained = sites.masked_in(unexplained)
                if place.is_fixed:
                    self._explain(sites.positions, sites.positions + sites.width)
            unexplained = self._without(seed, unexplained)

    def _sites_of(self, fit: Fit) -> Sites:
        packed = _core.em.likeliest_sites(self.dataset.runtime, fit.sample, fit.model)
        return Sites(self.sample, packed, len(fit.model.matrix))

    def _explain(self, begins: Integers, ends: Integers) -> None:
        self.explained.append((begins, ends))
        self.unexplained, self.masked = masked(self.unexplained, begins, ends), True

    def _unexplained_in(self, sequences: Sequences) -> Sequences:
        if not self.explained:
            return sequences
        return masked(sequences, *np.concatenate(self.explained, 1))

    def _set_aside(self, fit: Fit, sites: Sites) -> None:
        """Mask the whole of each sequence that holds a copy."""
        holders, starts = sites.indices, self.sample.starts
        self.families.append(
            Motif(fit.model.matrix, sites=int(sites.holders().sum()), details={"reason": COPIES})
        )
        self._explain(starts[holders], starts[holders + 1])

    def _occurrences(self, seed: Seed, sequences: Sequences) -> Sites:
        return sites_near(
            self.dataset.runtime, sequences, seed.pattern, 0, self.dataset.both_strands
        )

    def _is_unexplained(self, seed: Seed) -> bool:
        return 4 * len(self._occurrences(seed, self.unexplained)) > seed.excess

    def _without(self, seed: Seed, sequences: Sequences) -> Sequences:
        return self._occurrences(seed, sequences).masked_in(sequences)

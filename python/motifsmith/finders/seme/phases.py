"""The four phases of the paper's Figure 1."""

import math
from dataclasses import dataclass

import numpy as np

from ... import _core
from ..._base.alphabet import core_pattern, decode_word
from ..._base.arrays import Floats
from ..._base.runtime import announce
from ...background import Background
from ...engine.foreground import Foreground, SequenceBackgrounds
from ...engine.job import Job
from ...motif import Motif
from ...sequences import Sequences
from . import Options
from .evidence import Evidence, Fit
from .ranking import Ranking, without_redundant
from .widening import widened

Candidate = _core.seme.Candidate

SAME_MOTIF = 0.8  # the cosine at which two extended seeds are merged
SPARE_CANDIDATES = 15  # refined beyond those asked for, since some will prove redundant


@dataclass(frozen=True)
class Phases:
    job: Job
    background: Background
    by_gc: bool  # refit the background to sequences of like GC content
    max_width: int
    options: Options

    def run(self, data: Sequences, seed: str | None, score: str, count: int) -> list[Motif]:
        job, runtime, foreground = self.job, self.job.runtime, self.foreground(data)
        seeds = [seed] if seed else self.over_represented_words(data)

        announce("extending seeds")
        patterns = [core_pattern(word) for word in seeds]
        composition = self.background.composition.tolist()
        extended = _core.seme.extend(runtime, foreground, patterns, self.max_width, composition)

        announce("re-sampling")
        distinct = self.merge(extended, count + SPARE_CANDIDATES)
        refined = _core.seme.refine(runtime, foreground, distinct, self.options.sampling_rate)

        evidence = Evidence(
            runtime,
            foreground,
            self.background.composition,
            self.max_width,
            self.options.sampling_rate,
        )
        fits = [Fit(c.model, c.sites, c.gaps, c.log_likelihood) for c in refined if len(c.sites)]
        fits += widened(evidence, fits)

        announce("ranking")
        negatives = job.control or data.shuffled(runtime, self.background.order, job.random_seed)
        ranking = Ranking(runtime, data, negatives, job.both_strands)
        edges = foreground.position_edges
        models = {ranking.scored(fit.as_motif(data, edges), score): fit.model for fit in fits}
        listed = without_redundant(sorted(models, key=lambda m: -m.details["score"]), count)
        for motif in listed:
            searched = evidence.log10_pvalue(models[motif])
            if job.control and motif.log10_pvalue is not None:  # it may hold the motif too
                searched = max(searched, motif.log10_pvalue + math.log10(len(models)))
            motif.details["log10_search_pvalue"] = min(searched, 0.0)
        return listed

    def foreground(self, data: Sequences) -> Foreground:
        job, null = self.job, SequenceBackgrounds.single(self.background)
        if self.by_gc:
            null = SequenceBackgrounds.by_gc(
                job.runtime, data, self.background.order, job.both_strands
            )
        return null.foreground(
            job.runtime,
            data,
            both_strands=job.both_strands,
            zoops=False,
            random_seed=job.random_seed,
        )

    def over_represented_words(self, data: Sequences) -> list[str]:
        """Return the words most in excess, by their Z-scores, in alphabetical order."""
        width = min(self.options.seed_width, self.max_width)
        words = np.arange(4**width, dtype=np.uint64)
        opposites = _core.dna.reverse_complements(words, width) if self.job.both_strands else words

        def frequencies(sequences: Sequences) -> Floats:
            counts = _core.index.count_words(self.job.runtime, sequences.core, width)
            return counts.astype(float) / max(counts.sum(), 1)

        if self.job.control:
            expected = frequencies(self.job.control)
        else:
            # A higher order would absorb the motif's own letters.
            plain = self.background.at_order(min(self.background.order, 1))
            expected = plain.core.probabilities(words, width)
        observed, expected = (side + side[opposites] for side in (frequencies(data), expected))
        chosen = np.flatnonzero((observed > expected) & (words <= opposites))
        excess = (observed - expected)[chosen] / np.sqrt((observed + expected)[chosen])
        best = chosen[np.argsort(-excess, kind="stable")[: self.options.seeds]]
        return [decode_word(word, width) for word in words[np.sort(best)]]

    def merge(self, candidates: list[Candidate], limit: int) -> list[Candidate]:
        """Keep the likeliest of the seeds that grew into the same motif."""
        kept: list[Candidate] = []
        for candidate in sorted(candidates, key=lambda candidate: -candidate.log_likelihood):
            matrix = candidate.model.matrix
            likeness = (
                _core.scan.align(k.model.matrix, matrix, self.job.both_strands) for k in kept
            )
            if all(alignment.cosine < SAME_MOTIF for alignment in likeness):
                kept.append(candidate)
            if len(kept) == limit:
                break
        return kept

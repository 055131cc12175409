"""The four phases of the paper's Figure 1."""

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
from ...sites import Sites
from . import SEED_WIDTH
from .ranking import Ranking, without_redundant

Candidate = _core.seme.Candidate

SAME_MOTIF = 0.8  # the cosine at which two extended seeds are merged
SPARE_CANDIDATES = 15  # refined beyond those asked for, since some will prove redundant


@dataclass(frozen=True)
class Phases:
    job: Job
    background: Background
    by_gc: bool  # refit the background to sequences of like GC content
    max_width: int
    sampling_rate: float

    def run(self, data: Sequences, seed: str | None, score: str, count: int) -> list[Motif]:
        job, runtime, foreground = self.job, self.job.runtime, self.foreground(data)
        seeds = [seed] if seed else self.over_represented_words(data)

        announce("extending seeds")
        patterns = [core_pattern(word) for word in seeds]
        composition = self.background.composition.tolist()
        extended = _core.seme.extend(runtime, foreground, patterns, self.max_width, composition)

        announce("re-sampling")
        distinct = self.merge(extended, count + SPARE_CANDIDATES)
        refined = _core.seme.refine(runtime, foreground, distinct, self.sampling_rate)

        announce("ranking")
        negatives = job.control or data.shuffled(runtime, self.background.order, job.random_seed)
        ranking = Ranking(runtime, data, negatives, job.both_strands)
        found = (_as_motif(c, data, foreground.position_edges) for c in refined if len(c.sites))
        scored = [ranking.scored(motif, score) for motif in found]
        scored.sort(key=lambda motif: -motif.details["score"])
        return without_redundant(scored, count)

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
        words = np.arange(4**SEED_WIDTH, dtype=np.uint64)
        opposites = (
            _core.dna.reverse_complements(words, SEED_WIDTH) if self.job.both_strands else words
        )

        def frequencies(sequences: Sequences) -> Floats:
            counts = _core.index.count_words(self.job.runtime, sequences.core, SEED_WIDTH)
            return counts.astype(float) / max(counts.sum(), 1)

        excess = frequencies(data)
        if self.job.control:
            excess -= frequencies(self.job.control)
        else:
            # A higher order would absorb the motif's own letters.
            excess -= self.background.at_order(min(self.background.order, 1)).core.probabilities(
                words, SEED_WIDTH
            )
        chosen = (excess + excess[opposites] > 0) & (words <= opposites)
        return [decode_word(word, SEED_WIDTH) for word in words[chosen]]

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


def _as_motif(candidate: Candidate, data: Sequences, position_edges: list[float]) -> Motif:
    model = candidate.model
    sites = Sites(data, candidate.sites, len(model.matrix))
    details = {
        "position": model.position,
        "position_edges": position_edges,
        "rank": model.rank,
        "gaps": np.flatnonzero(candidate.gaps).tolist(),
        "log_likelihood_ratio": candidate.log_likelihood,
    }
    return Motif(model.matrix, sites=len(sites), details=details, locations=sites)

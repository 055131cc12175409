"""SEME: EM that learns a motif with its position and rank preferences (Zhang et al. 2012)."""

from dataclasses import dataclass

import numpy as np

from ... import _core
from ...alphabet import check_pattern, decode_word, encode_pattern
from ...arrays import Floats
from ...background import Background, BackgroundSource
from ...defaults import RANDOM_SEED
from ...errors import UsageError, check_choice, check_integer, check_number
from ...motif import Motif
from ...result import Result
from ...runtime import Runtime, announce
from ...sequences import Sequences, SequenceSource
from ...sites import Sites
from ...terrain import SequenceBackgrounds
from ..job import Job
from .ranking import Ranking, without_redundant

Candidate = _core.seme.Candidate

SEED_WIDTH = 5
MAX_WIDTH = 64
MAX_BASES = 200_000_000
MAX_SAMPLED_WINDOWS = 50_000_000
SAME_MOTIF = 0.8  # the cosine at which two extended seeds are merged
SPARE_CANDIDATES = 15  # refined beyond those asked for, since some will prove redundant


def seme(
    sequences: SequenceSource,
    *,
    max_width: int = 30,
    seed: str | None = None,
    sampling_rate: float = 0.01,
    score: str = "auc",
    cofactors: bool = False,
    control: SequenceSource | None = None,
    background: BackgroundSource = "data",
    order: int | None = None,
    strand: str | None = None,
    motifs: int = 5,
    threads: int | None = None,
    random_seed: int = RANDOM_SEED,
) -> Result:
    """Find motifs in peaks that are centred on their summits and sorted strongest first.

    seed: extend only this IUPAC word, not every over-represented 5-mer.
    sampling_rate: about the share of windows that re-sampling EM works on; 1 takes them all.
    score: rank by "auc", for a motif in most sequences, or by "z", for a rarer one.
    cofactors: after the first motif, mask its sites and search again, ranking by "z".
    control: the background's source and the ranking's negatives, in place of shuffles.
    """
    seed = None if seed is None else check_pattern("--seed", seed)
    seed_width = len(seed) if seed else SEED_WIDTH
    max_width = check_integer("--max-width", max_width, seed_width, MAX_WIDTH)
    sampling_rate = check_number("--sampling-rate", sampling_rate, 1e-6, 1)
    check_choice("--score", score, ("auc", "z"))
    job = Job(
        sequences, control, width=seed_width, strand=strand, motifs=motifs, threads=threads,
        random_seed=random_seed,
    )  # fmt: skip
    _check_size(job.data, sampling_rate)
    model = job.background(background, order, default_order=2, data=job.control)
    by_gc = isinstance(background, str) and background == "data" and not job.control
    search = _Search(
        job.runtime, model, by_gc, job.control, job.both_strands, max_width, sampling_rate,
        job.random_seed,
    )  # fmt: skip
    found = search.run(job.data, seed, score, 1 if cofactors else job.motifs)
    if cofactors and job.motifs > 1 and found and found[0].locations is not None:
        found += search.run(found[0].locations.masked_in(job.data), None, "z", job.motifs - 1)

    parameters = {
        "max_width": max_width,
        "seed": seed,
        "sampling_rate": sampling_rate,
        "score": score,
        "cofactors": bool(cofactors),
    }
    return job.result("seme", found, parameters)


@dataclass(frozen=True)
class _Search:
    runtime: Runtime
    background: Background
    by_gc: bool
    control: Sequences | None
    both_strands: bool
    max_width: int
    sampling_rate: float
    random_seed: int

    def run(self, data: Sequences, seed: str | None, score: str, count: int) -> list[Motif]:
        """The four phases of Figure 1."""
        null = SequenceBackgrounds.single(self.background)
        if self.by_gc:
            null = SequenceBackgrounds.by_gc(
                self.runtime, data, self.background.order, self.both_strands
            )
        terrain = null.terrain(
            self.runtime,
            data,
            both_strands=self.both_strands,
            at_most_one=False,
            random_seed=self.random_seed,
        )
        seeds = [seed] if seed else self.over_represented_words(data)

        announce("extending seeds")
        patterns = [_core.dna.Pattern(encode_pattern(word)) for word in seeds]
        composition = self.background.composition.tolist()
        extended = _core.seme.extend(self.runtime, terrain, patterns, self.max_width, composition)

        announce("re-sampling")
        distinct = self.merge(extended, count + SPARE_CANDIDATES)
        refined = _core.seme.refine(self.runtime, terrain, distinct, self.sampling_rate)

        announce("ranking")
        negatives = self.control or data.shuffled(
            self.runtime, self.background.order, self.random_seed
        )
        ranking = Ranking(self.runtime, data, negatives, self.both_strands)
        found = (_as_motif(c, data, terrain.position_edges) for c in refined if len(c.sites))
        scored = [ranking.scored(motif, score) for motif in found]
        scored.sort(key=lambda motif: -motif.details["score"])
        return without_redundant(scored)[:count]

    def over_represented_words(self, data: Sequences) -> list[str]:
        words = np.arange(4**SEED_WIDTH, dtype=np.uint64)
        opposites = _core.dna.reverse_complements(words, SEED_WIDTH) if self.both_strands else words

        def frequencies(sequences: Sequences) -> Floats:
            counts = _core.index.count_words(self.runtime, sequences.core, SEED_WIDTH)
            return counts.astype(float) / max(counts.sum(), 1)

        excess = frequencies(data)
        if self.control:
            excess -= frequencies(self.control)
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
            likeness = (_core.scan.align(k.model.matrix, matrix, self.both_strands) for k in kept)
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


def _check_size(data: Sequences, sampling_rate: float) -> None:
    if data.total_length > MAX_BASES:
        raise UsageError(
            f"{data.source}: seme takes up to {MAX_BASES:,} bases; give the strongest peaks"
        )
    if 2 * data.total_length * sampling_rate > MAX_SAMPLED_WINDOWS:
        raise UsageError(
            f"that would sample over {MAX_SAMPLED_WINDOWS:,} windows; lower --sampling-rate"
        )

"""SeedHam: a matrix from the Hamming neighbourhood of a seed (Toivonen et al. 2017)."""

from dataclasses import dataclass

import numpy as np

from ...alphabet import check_pattern, spell
from ...arrays import Floats
from ...background import BackgroundSource
from ...defaults import MAX_WORD_WIDTH, RANDOM_SEED
from ...errors import UsageError, check_choice, check_integer, check_number
from ...hamming_index import HammingIndex
from ...io.background import describe_background, load_background
from ...motif import Motif
from ...result import Result
from ...runtime import Runtime, announce
from ...sequences import Sequences, SequenceSource
from ..job import Job
from .correction import Null, correct, seed_significance
from .neighbourhood import Counting, Neighbourhood
from .seed import find_seed, is_flank, palindromic_index
from .strands import split_strands


def seedham(
    sequences: SequenceSource | HammingIndex,
    *,
    width: int | None = None,
    seed: str | None = None,
    radius: int = 1,
    plus: bool = False,
    stay_near: bool = False,
    dominance: bool = False,
    resolve_strands: bool = False,
    control: SequenceSource | None = None,
    background: BackgroundSource = "data",
    order: int | None = None,
    signal_fraction: float | None = None,
    clip: str = "cells",
    palindromes_twice: bool = False,
    strand: str | None = None,
    motifs: int = 1,
    threads: int | None = None,
    random_seed: int = RANDOM_SEED,
) -> Result:
    """Learn a matrix from the words within `radius` of `seed`, or of the commonest of `width`.

    plus: SeedHam+, which prefers a seed far enough from its reverse complement.
    stay_near: as the original SeedHam+, refuse shifted copies of the commonest word, and words
        with under a quarter of its count.
    dominance: count a window only if it is nearer the seed than those around it.
    resolve_strands: share the count of a word and its reverse complement between them by EM.
    control, background: what to subtract; a background of "none" leaves the counts as they are.
    signal_fraction: the share that is not background, in place of the estimate.
    clip: cut corrected counts at 0 in the "cells" of the matrix, or for each of the "words".
    motifs: each further motif is learned with the sites of those before masked.
    """
    if seed is not None:
        seed = check_pattern("--seed", seed)
        if width not in (None, len(seed)):
            raise UsageError(f"--seed has {len(seed)} letters but --width is {width}; give one")
        width = len(seed)
    elif width is None:
        raise UsageError("give --width or --seed; `discover` chooses them for you")
    width = check_integer("--width", width, 1, MAX_WORD_WIDTH)
    radius = check_integer("--radius", radius, 0, width)
    check_choice("--clip", clip, ("cells", "words"))
    if signal_fraction is not None:
        signal_fraction = check_number("--signal-fraction", signal_fraction, 0, 1)

    index = sequences if isinstance(sequences, HammingIndex) else None
    job = Job(
        sequences.sequences if isinstance(sequences, HammingIndex) else sequences,
        control,
        width=width,
        strand=strand,
        motifs=motifs,
        threads=threads,
        random_seed=random_seed,
    )
    runtime, data, earlier, both_strands = job.runtime, job.data, job.control, job.both_strands
    # The forward strand's own composition: SELEX libraries are far from strand-symmetric.
    uncorrected = isinstance(background, str) and background == "none"
    model = load_background(
        runtime,
        "data" if uncorrected else background,
        data,
        order=order,
        default_order=0,
        both_strands=False,
    )
    job.composition = (model.symmetric() if both_strands else model).composition
    if dominance and model.order > 0 and earlier is None:
        raise UsageError("the correction for --dominance needs a background of --order 0")

    learner = _Learner(
        runtime,
        Counting(radius, both_strands, bool(dominance), bool(palindromes_twice)),
        Null(model, earlier, signal_fraction, clip == "words", not uncorrected or bool(earlier)),
        bool(resolve_strands) and both_strands,
    )
    found: list[Motif] = []
    warnings = []
    remaining = data
    seed_rules = width, both_strands, radius if plus else 0, bool(stay_near)
    while word := seed or find_seed(runtime, remaining, *seed_rules):
        motif = learner.learn(index or remaining, word)
        if not motif.locations:
            break
        found.append(motif)
        if not seed and is_flank(motif.locations):
            warnings.append(
                f"the seed {motif.details['seed']} sits at one place in most sequences, so it may "
                "be a constant flank; trim the reads or give --seed"
            )
        if len(found) == job.motifs:
            break
        remaining, index, seed = motif.locations.masked_in(remaining), None, None

    parameters = {
        "width": width,
        "radius": radius,
        "plus": bool(plus),
        "stay_near": bool(stay_near),
        "dominance": bool(dominance),
        "resolve_strands": bool(resolve_strands),
        "background": describe_background(background),
        "order": model.order,
        "signal_fraction": signal_fraction,
        "clip": clip,
        "palindromes_twice": bool(palindromes_twice),
    }
    return job.result("seedham", found, parameters, warnings)


@dataclass(frozen=True)
class _Learner:
    runtime: Runtime
    counting: Counting
    null: Null
    resolve_strands: bool

    def learn(self, source: Sequences | HammingIndex, seed: str) -> Motif:
        """Steps 2 to 5 of the algorithm."""
        announce(f"counting around {seed}")
        seen = Neighbourhood.count(self.runtime, source, seed, self.counting)
        words, weights, signal_fraction = correct(self.runtime, seen, self.null)
        if self.resolve_strands:
            weights = split_strands(seen, words, weights)
        counts: Floats = seen.matrix_counts(words, weights)
        details = {
            "seed": spell(seed, seen.sites.sequences.rna),
            "seed_count": seen.seed_count,
            "palindromic_index": palindromic_index(seed),
            "signal_fraction": signal_fraction,
            "counts": np.round(counts, 4).tolist(),
        }
        return Motif(
            counts,
            sites=len(seen.sites),
            log10_pvalue=seed_significance(self.runtime, seen, self.null),
            details=details,
            locations=seen.sites,
        )

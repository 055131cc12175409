"""A run of SeedHam: a seed, its neighbourhood and the corrected matrix, for each motif."""

from dataclasses import dataclass

import numpy as np

from ..._base.alphabet import spell
from ..._base.arrays import Floats
from ..._base.checks import check_integer
from ..._base.limits import MAX_WORD_WIDTH
from ..._base.runtime import Runtime, announce
from ...engine.job import Job
from ...engine.words import LikeText, log10_words
from ...errors import UsageError
from ...hamming_index import HammingIndex
from ...io.background import describe_background
from ...motif import Motif
from ...result import Result
from ...sequences import Sequences, SequenceSource
from . import DEFAULT_ORDER, Options
from .correction import Null, correct
from .neighbourhood import Counting, Neighbourhood
from .seed import find_seed, is_flank, palindromic_index
from .significance import seed_significance
from .strands import split_strands


def run(sequences: SequenceSource | HammingIndex, options: Options) -> Result:
    seed, width = options.seed, _width(options)
    radius = check_integer("--radius", options.radius, 0, width)
    index = sequences if isinstance(sequences, HammingIndex) else None
    uncorrected = isinstance(options.background, str) and options.background == "none"
    job = Job(
        sequences.sequences if isinstance(sequences, HammingIndex) else sequences,
        options,
        width=width,
        control=options.control,
        background="data" if uncorrected else options.background,
    )
    runtime, control, both_strands = job.runtime, job.control, job.both_strands
    # The forward strand's own composition: SELEX libraries are far from strand-symmetric.
    model = job.background(options.order, default_order=DEFAULT_ORDER, both_strands=False)
    job.composition = (model.symmetric() if both_strands else model).composition
    if options.dominance and model.order > 0 and control is None:
        raise UsageError("the correction for --dominance needs a background of --order 0")

    subtracted = not uncorrected or bool(control)
    learner = _Learner(
        runtime,
        Counting(radius, both_strands, options.dominance, options.palindromes_twice, options.gap),
        Null(model, control, options.signal_fraction, options.clip == "words", subtracted),
        options.resolve_strands and both_strands,
        LikeText(runtime, job.data, width, both_strands)
        if job.fits_background and control is None
        else None,
    )
    found: list[Motif] = []
    warnings = []
    remaining = job.data
    seed_rules = width, both_strands, radius if options.plus else 0, options.stay_near, control
    while word := seed or find_seed(runtime, remaining, *seed_rules):
        motif = learner.learn(index or remaining, word, searched=not seed)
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

    parameters = options.own("seed", keeping=("background", "order")) | {
        "width": width,
        "radius": radius,
    }
    parameters |= {"background": describe_background(options.background), "order": model.order}
    return job.result("seedham", found, parameters, warnings)


def _width(options: Options) -> int:
    seed, width = options.seed, options.width
    if seed and width not in (None, len(seed)):
        raise UsageError(f"--seed has {len(seed)} letters but --width is {width}; give one")
    if not seed and width is None:
        raise UsageError("give --width or --seed; `discover` chooses them for you")
    return check_integer("--width", len(seed) if seed else width, 1, MAX_WORD_WIDTH)


@dataclass(frozen=True)
class _Learner:
    runtime: Runtime
    counting: Counting
    null: Null
    resolve_strands: bool
    like_text: LikeText | None

    def learn(self, source: Sequences | HammingIndex, seed: str, searched: bool) -> Motif:
        """Steps 2 to 5 of the algorithm."""
        announce(f"counting around {seed}")
        seen = Neighbourhood.count(self.runtime, source, seed, self.counting)
        words, weights, signal_fraction = correct(self.runtime, seen, self.null)
        if self.resolve_strands:
            weights = split_strands(seen, words, weights)
        counts: Floats = seen.matrix_counts(words, weights)
        of_matches, of_clumps = seed_significance(self.runtime, seen, self.null, self.like_text)
        choices = log10_words(len(seed), self.counting.both_strands) if searched else 0
        details = {
            "log10_search_pvalue": min(of_clumps + choices, 0.0),
            "seed": spell(seed, seen.sites.sequences.rna),
            "seed_count": seen.seed_count,
            "palindromic_index": palindromic_index(seed),
            "signal_fraction": signal_fraction,
            "counts": np.round(counts, 4).tolist(),
        }
        return Motif(
            counts,
            sites=len(seen.sites),
            log10_pvalue=of_matches,
            details=details,
            locations=seen.sites,
        )

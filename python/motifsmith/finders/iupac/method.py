"""A run of the exact search: the best pattern, then the best that remains."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice

from ..._base.alphabet import spell
from ..._base.limits import MAX_MOTIFS, PATTERN_ORDER
from ..._base.runtime import announce
from ..._base.text import scientific
from ...engine.job import Job
from ...engine.patterns import Matches, NullModel
from ...engine.words import LikeText
from ...errors import UsageError
from ...motif import Motif
from ...result import Result
from ...sequences import Sequences, SequenceSource
from . import Options
from .extension import extended
from .space import Space
from .two_stage import TwoStage

MAX_BASES_BY_SEQUENCES = 2**31 - 1


def run(sequences: SequenceSource, options: Options) -> Result:
    space = Space(options.width, options.max_twofold, options.max_threefold, options.max_n)
    space.check_size()
    score, threshold, two_stage = options.score, options.threshold, options.two_stage
    if threshold and options.extend:
        raise UsageError("--threshold lists patterns of one width; leave out it or --extend")
    options.motifs = options.motifs or (MAX_MOTIFS if threshold else 1)
    job = Job(sequences, options, width=space.width, background=options.background)
    runtime, data, both_strands, motifs = job.runtime, job.data, job.both_strands, job.motifs
    if score == "sequences" and len(data.bases) > MAX_BASES_BY_SEQUENCES:
        raise UsageError("--score sequences takes up to 2.1 billion bases; use --score total")
    model = job.background(options.order, default_order=PATTERN_ORDER)
    null = NullModel.of(runtime, model, both_strands)

    found: Iterator[Matches]
    patterns: Space | TwoStage = space
    warnings = []
    if two_stage:
        iid = NullModel.of(runtime, model.at_order(0), both_strands)
        patterns = TwoStage(space, data, iid, score, two_stage)
    if threshold:
        announce("searching patterns")
        codes = patterns.best(
            data, null, score, keep=motifs + 1, log10_threshold=math.log10(threshold)
        )
        if len(codes) > motifs:
            warnings.append(f"more patterns pass --threshold; these are the best {motifs:,}")
        found = (Matches(space.decode(code, both_strands), data, null) for code in codes[:motifs])
    else:
        found = islice(masking_in_turn(patterns, data, null, score, options.extend), motifs)

    parameters = options.own() | {"patterns": space.size}
    like_text = LikeText(runtime, data, space.width, both_strands) if job.fits_background else None
    reported = [to_motif(matches, data, space, score, like_text) for matches in found]
    return job.result("iupac", reported, parameters, warnings)


def masking_in_turn(
    patterns: Space | TwoStage,
    data: Sequences,
    null: NullModel,
    score: str,
    extend: bool = False,
) -> Iterator[Matches]:
    """Yield the best pattern, then the best once its matches are masked, and so on."""
    space = patterns.space if isinstance(patterns, TwoStage) else patterns
    for rank in count(1):
        announce(f"searching for pattern {rank}")
        if not len(best := patterns.best(data, null, score)):
            return
        matches = Matches(space.decode(best[0], null.both_strands), data, null)
        if extend:
            matches = extended(matches, space, score)
        yield matches
        data = matches.sites.masked_in(data)


def to_motif(
    matches: Matches, data: Sequences, space: Space, score: str, like_text: LikeText | None
) -> Motif:
    """`data` is the input before any masking."""
    pattern, significance = spell(matches.pattern, data.rna), matches.log10_pvalue(score)
    # A longer pattern is charged for the space that an exhaustive search would have needed.
    choices = math.log10(replace(space, width=len(pattern)).size)
    log10_evalue = searched = significance + choices
    if like_text and searched < 0:
        searched = max(searched, like_text.log10_tail(matches.pattern, matches.sites) + choices)
    details = {
        "log10_search_pvalue": min(searched, 0.0),
        "pattern": pattern,
        "occurrences": len(matches.sites),
        "expected": matches.expected,
        "sequences": matches.sequences,
        "log10_evalue": log10_evalue,
        "note": f"{pattern}, E-value {scientific(log10_evalue)}",
    }
    sites = replace(matches.sites, sequences=data)
    return Motif(
        sites.counts(),
        sites=len(sites),
        log10_pvalue=significance,
        details=details,
        locations=sites,
    )

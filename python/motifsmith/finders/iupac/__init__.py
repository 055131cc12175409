"""The best IUPAC patterns of a space, by exhaustive search (Marschall and Rahmann 2009)."""

import math
from collections.abc import Iterator
from dataclasses import asdict, replace
from itertools import count, islice

from ...alphabet import spell
from ...background import BackgroundSource
from ...defaults import MAX_MOTIFS, RANDOM_SEED
from ...errors import UsageError, check_choice, check_number
from ...io.text import scientific
from ...motif import Motif
from ...patterns import DEFAULT_ORDER, Matches, NullModel
from ...result import Result
from ...runtime import announce
from ...sequences import Sequences, SequenceSource
from ..job import Job
from .extension import extended
from .space import WEAKEST_PVALUE, Space
from .two_stage import TwoStage

SCORES = ("total", "sequences")
MAX_BASES_BY_SEQUENCES = 2**31 - 1


def iupac(
    sequences: SequenceSource,
    *,
    width: int = Space.width,
    max_twofold: int = Space.max_twofold,
    max_threefold: int = Space.max_threefold,
    max_n: int = Space.max_n,
    score: str = "total",
    threshold: float | None = None,
    two_stage: float | None = None,
    extend: bool = False,
    background: BackgroundSource = "data",
    order: int | None = None,
    strand: str | None = None,
    motifs: int | None = None,
    threads: int | None = None,
    random_seed: int = RANDOM_SEED,
) -> Result:
    """Find the IUPAC pattern with the smallest p-value, mask it, and repeat for `motifs` (1).

    With `threshold`, list every pattern up to that p-value instead, and mask none. With
    `two_stage`, consider only the patterns up to that p-value in i.i.d. text, as the paper does.
    With `extend`, add letters to each winner while they pay. Nothing here is random.
    """
    space = Space.checked(width, max_twofold, max_threefold, max_n)
    score = check_choice("--score", score, SCORES)
    threshold = _check_pvalue("--threshold", threshold)
    two_stage = _check_pvalue("--two-stage", two_stage)
    if threshold and extend:
        raise UsageError("--threshold lists patterns of one width; leave out it or --extend")
    if motifs is None:
        motifs = MAX_MOTIFS if threshold else 1
    job = Job(
        sequences,
        width=space.width,
        strand=strand,
        motifs=motifs,
        threads=threads,
        random_seed=random_seed,
    )
    runtime, data, both_strands, motifs = job.runtime, job.data, job.both_strands, job.motifs
    if score == "sequences" and len(data.bases) > MAX_BASES_BY_SEQUENCES:
        raise UsageError("--score sequences takes up to 2.1 billion bases; use --score total")
    model = job.background(background, order, default_order=DEFAULT_ORDER)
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
        found = islice(masking_in_turn(patterns, data, null, score, extend), motifs)

    parameters = {
        **asdict(space),
        "score": score,
        "threshold": threshold,
        "two_stage": two_stage,
        "extend": bool(extend),
        "patterns": space.size,
    }
    reported = [to_motif(matches, data, space, score) for matches in found]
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


def to_motif(matches: Matches, data: Sequences, space: Space, score: str) -> Motif:
    """`data` is the input before any masking."""
    pattern, significance = spell(matches.pattern, data.rna), matches.log10_pvalue(score)
    # A longer pattern is charged for the space that an exhaustive search would have needed.
    log10_evalue = significance + math.log10(replace(space, width=len(pattern)).size)
    details = {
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


def _check_pvalue(option: str, value: float | None) -> float | None:
    return None if value is None else check_number(option, value, 1e-300, WEAKEST_PVALUE)

"""HMD: planted (l, d) motifs when some sequences hold no site (Wijaya et al.)."""

from dataclasses import asdict
from typing import Any

from ...background import Background
from ...defaults import MAX_WORD_WIDTH, RANDOM_SEED
from ...errors import UsageError, check_integer
from ...result import Result
from ...runtime import announce
from ...sequences import SequenceSource
from ..job import Job
from .hashing import Filter
from .problem import Problem
from .ranking import rank_centres
from .search import find_centres


def hmd(
    sequences: SequenceSource,
    *,
    width: int,
    mismatches: int,
    quorum: int | None = None,
    exact: bool = False,
    fold: bool = True,
    hash_columns: int | None = None,
    bucket_threshold: int | None = None,
    trials: int | None = None,
    keep: int | None = None,
    strand: str | None = None,
    motifs: int = 10,
    threads: int | None = None,
    random_seed: int = RANDOM_SEED,
) -> Result:
    """Find words of `width` that occur, with at most `mismatches`, in `quorum` sequences.

    quorum: by default half of the sequences, or more if chance would meet that.
    exact: skip the filter and the folding, and list every centre, up to `motifs`.
    fold: report shifted and near copies of a motif as one.
    hash_columns, bucket_threshold, trials, keep: the filter's k, s, m and T', derived by default.
        The names of the sequences that it keeps are in the result's `parameters["kept"]`.
    """
    width = check_integer("--width", width, 1, MAX_WORD_WIDTH)
    mismatches = check_integer("--mismatches", mismatches, 0, width - 1)
    filter_options = hash_columns, bucket_threshold, trials, keep
    if exact and any(option is not None for option in filter_options):
        raise UsageError(
            "--exact has no filter; drop it, or --hash-columns, --bucket-threshold, --trials "
            "and --keep"
        )
    fold = bool(fold) and not exact
    job = Job(
        sequences,
        width=width,
        strand=strand,
        motifs=motifs,
        threads=threads,
        random_seed=random_seed,
    )
    runtime, data = job.runtime, job.data
    problem = Problem.pose(data, width, mismatches, quorum, job.both_strands)

    order, kept = problem.usable, problem.exhaustive
    filtered: dict[str, Any] = {}
    if not exact:
        announce("filtering sequences")
        hashing = Filter.derive(problem, *filter_options)
        order, kept = hashing.rank(runtime, problem, job.random_seed), hashing.keep
        filtered = {**asdict(hashing), "kept": [data.names[index] for index in order[:kept]]}
    centres, search = find_centres(runtime, problem, order, kept)

    announce("ranking centres")
    job.composition = Background.fit(data, 0, problem.both_strands, runtime).composition
    found = rank_centres(runtime, problem, centres, job.motifs, fold, job.composition)
    parameters = {
        "width": width,
        "mismatches": mismatches,
        "quorum": problem.quorum,
        "exact": bool(exact),
        "fold": fold,
        **filtered,
        "search": search,
        "centres": len(centres),
        "chance_centres": problem.chance_centres(problem.quorum),
    }
    warnings = []
    if exact and len(centres) > job.motifs:
        warnings.append(f"listed {job.motifs:,} of {len(centres):,} centres; raise -n for more")
    return job.result("hmd", found, parameters, warnings)

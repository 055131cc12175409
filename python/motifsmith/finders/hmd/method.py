"""A run of HMD: filter the sequences, list the centres and rank them."""

from dataclasses import asdict
from typing import Any

from ..._base.runtime import announce
from ...background import Background
from ...engine.job import Job
from ...errors import UsageError
from ...result import Result
from ...sequences import SequenceSource
from . import Options
from .hashing import Filter
from .problem import Problem
from .ranking import rank_centres
from .search import find_centres


def run(sequences: SequenceSource, options: Options) -> Result:
    width, mismatches, exact = options.width, options.mismatches, options.exact
    filter_options = options.hash_columns, options.bucket_threshold, options.trials, options.keep
    if exact and any(option is not None for option in filter_options):
        raise UsageError(
            "--exact has no filter; drop it, or --hash-columns, --bucket-threshold, --trials "
            "and --keep"
        )
    fold = options.fold and not exact
    job = Job(sequences, options, width=width)
    runtime, data = job.runtime, job.data
    problem = Problem.pose(data, width, mismatches, options.quorum, job.both_strands)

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
        "exact": exact,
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

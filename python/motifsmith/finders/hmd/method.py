"""A run of HMD: filter the sequences, list the centres and rank them."""

from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any, NamedTuple

from ..._base.runtime import announce
from ...background import Background
from ...engine.job import Job
from ...errors import UsageError
from ...motif import LOG10_LEVEL, Motif
from ...result import Result
from ...sequences import SequenceSource
from . import Options
from .hashing import Filter
from .problem import SEED_MEMBERS, Problem
from .ranking import rank_centres
from .search import MAX_STEPS, find_centres

UNASKED_STEPS = 1e10  # what a second search, at a lower quorum, may cost


class Found(NamedTuple):
    motifs: list[Motif]
    parameters: dict[str, Any]

    @property
    def significant(self) -> bool:
        return any(motif.details["log10_search_pvalue"] <= LOG10_LEVEL for motif in self.motifs)


def run(sequences: SequenceSource, options: Options) -> Result:
    if options.exact and any(given is not None for given in (*_filter(options), options.top_pairs)):
        raise UsageError(
            "--exact has no filter; drop it, or --hash-columns, --bucket-threshold, --trials, "
            "--top-pairs and --keep"
        )
    job = Job(sequences, options, width=options.width)
    job.composition = Background.fit(job.data, 0, job.both_strands, job.runtime).composition
    posed = Problem.pose(
        job.data, options.width, options.mismatches, options.quorum, job.both_strands
    )
    problem = replace(posed, clique_size=options.clique_size)
    found = _solve(job, problem, options, MAX_STEPS)
    warnings: list[str] = []
    if options.quorum is None and not found.significant:
        found, warnings = _lower_quorum(job, problem, options, found)
    if options.exact and (centres := found.parameters["centres"]) > job.motifs:
        warnings.append(f"listed {len(found.motifs):,} of {centres:,} centres; raise -n for more")
    return job.result("hmd", found.motifs, found.parameters, warnings)


def _filter(options: Options) -> tuple[int | None, int | None, int | None, int | None]:
    return options.hash_columns, options.bucket_threshold, options.trials, options.keep


def _lower_quorum(
    job: Job, problem: Problem, options: Options, first: Found
) -> tuple[Found, list[str]]:
    """Search again at the least quorum that chance seldom meets, or else say how to."""
    lower = max(problem.least_quorum(1), SEED_MEMBERS)
    if lower >= problem.quorum:
        return first, []
    nothing = f"no significant motif is in {problem.quorum:,} sequences"
    if not options.exact:
        with suppress(UsageError):  # it would take long, or list too many centres
            second = _solve(job, replace(problem, quorum=lower), options, UNASKED_STEPS)
            if second.significant or (second.motifs and not first.motifs):
                return second, [f"{nothing}, so the quorum was lowered to {lower:,}"]
            return first, []
    return first, [f"{nothing}; --quorum {lower} or more would find a rarer one"]


def _solve(job: Job, problem: Problem, options: Options, most_steps: float) -> Found:
    runtime, order, kept = job.runtime, problem.usable, problem.exhaustive
    filtered: dict[str, Any] = {}
    if not options.exact:
        announce("filtering sequences")
        hashing = Filter.derive(problem, *_filter(options))
        order = hashing.rank(runtime, problem, job.random_seed, options.top_pairs)
        kept = hashing.keep
        names = [job.data.names[index] for index in order[:kept]]
        filtered = {**asdict(hashing), "top_pairs": options.top_pairs, "kept": names}
    centres, search = find_centres(runtime, problem, order, kept, options.search, most_steps)

    announce("ranking centres")
    parameters = {
        "width": problem.width,
        "mismatches": problem.mismatches,
        "quorum": problem.quorum,
        "exact": options.exact,
        "fold": options.fold and not options.exact,
        **filtered,
        "search": search,
        "clique_size": problem.clique_size,
        "rank": options.rank,
        "min_information": options.min_information,
        "centres": len(centres),
        "chance_centres": problem.chance_centres(problem.quorum),
    }
    return Found(rank_centres(runtime, problem, centres, options, job.composition), parameters)

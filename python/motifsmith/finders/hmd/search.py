"""Listing centres by the cheaper of two searches.

A step is about a nanosecond. The weights are fixed, so every machine makes the same choice.
"""

import math

import numpy as np

from ... import _core
from ..._base.arrays import Integers, Words
from ..._base.runtime import Runtime, announce
from ...errors import UsageError
from .problem import SEED_MEMBERS, Problem, chance_within

MAX_CENTRES = 2_000_000
MAX_STEPS = 1e15
STEPS_PER_DAY = 86_400e9
TRIVIAL_STEPS = 1e7  # cheaper than an estimate of the clique search
STEPS_PER_SEQUENCE, STEPS_PER_ROW, STEPS_PER_ENTRY, STEPS_PER_COMPARISON = 600, 40, 2, 2
ENTRIES_BY_BLANKS = (1, 3, 3, 1)  # the ways to put 0, 1, 2 or 3 blanks in a window's middle


def sweep_steps(problem: Problem) -> float:
    ending = min(problem.width, _core.hmd.swept_letters)
    head, count = problem.width - ending, len(problem.usable)
    entries = problem.windows.sum() * sum(
        ways * chance_within(np.full(head, 0.25), problem.mismatches - blanks)
        for blanks, ways in enumerate(ENTRIES_BY_BLANKS[: problem.mismatches + 1])
    )
    rows = problem.text_size / _core.hmd.Problem.row
    per_head = STEPS_PER_SEQUENCE * count + STEPS_PER_ROW * rows + STEPS_PER_ENTRY * entries

    # A head is dropped once its luckiest word has missed too many sequences.
    held = problem.uniform_chance
    visited = (count - problem.quorum + 1) / (1 - held) + ending * math.log(4) / -math.log(held)
    return float(4.0**head / (1 + problem.both_strands) * per_head * min(visited / count, 1))


def find_centres(
    runtime: Runtime,
    problem: Problem,
    order: Integers,
    kept: int,
    search: str = "auto",
    most_steps: float = MAX_STEPS,
) -> tuple[Words, str]:
    """Return centres that meet the quorum, and the name of the search that found them.

    They include all with instances in three of the first `kept` sequences of `order`.
    """
    core = problem.core(runtime, order)
    # With a quorum under three, even keeping every sequence would pass over some centres.
    kept = problem.exhaustive if kept >= len(order) else max(kept, SEED_MEMBERS)
    steps = {"sweep": sweep_steps(problem)}
    if search == "cliques" or (search == "auto" and steps["sweep"] > TRIVIAL_STEPS):
        steps["cliques"] = STEPS_PER_COMPARISON * _core.hmd.estimate_cliques(runtime, core, kept)
    if search == "auto":
        search = min(steps, key=steps.__getitem__)
    if steps[search] > most_steps:
        days = steps[search] / STEPS_PER_DAY
        time = f"{days:.0f} days" if days < 730 else f"{days / 365:.3g} years"
        raise UsageError(
            f"a search for ({problem.width},{problem.mismatches}) motifs would take about {time} "
            "on one CPU; lower --mismatches, raise --quorum or give shorter sequences"
        )

    announce("listing centres")
    try:
        if search == "sweep":
            return _core.hmd.sweep(runtime, core, MAX_CENTRES), search
        return _core.hmd.search_cliques(runtime, core, kept, MAX_CENTRES), search
    except ValueError:
        raise UsageError(
            f"over {MAX_CENTRES:,} centres meet the quorum, as repeats or near-identical sites "
            "cause; lower --mismatches, raise --quorum or mask the repeats"
        ) from None

"""DIPS (Sinha 2006): the matrix whose w-scores best tell sequences apart."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from ...analysis.wscore import MAX_TOTAL_DENSITY, MIN_DENSITY, SiteModel, default_density
from ...arrays import Floats, Integers, frozen
from ...background import BackgroundSource
from ...defaults import MAX_WORD_WIDTH, RANDOM_SEED
from ...errors import InputError, UsageError, check_choice, check_integer, check_number
from ...io.motifs import MotifSource, read_motifs
from ...io.values import ValueSource, read_values
from ...motif import Motif
from ...result import Result
from ...runtime import announce
from ...sequences import Sequences, SequenceSource, plural
from ..job import Job
from .discovery import MAX_SEARCHED_BASES, SEARCHES, STARTS, Discovery
from .landscape import Problem
from .objectives import OBJECTIVES

DEFAULT_ORDER = 2  # at lower orders, runs of one base pass for sites
MAX_MOTIFS = 100
KNOWN_DENSITIES = ("equal", "fitted")
MAX_SEQUENCE_LENGTH = 2_000_000  # the gradient keeps 128 bytes a base of one sequence


def dips(
    sequences: SequenceSource,
    *,
    width: int,
    control: SequenceSource | None = None,
    values: ValueSource | None = None,
    column: str | None = None,
    score: str | None = None,
    known: MotifSource = (),
    known_density: str = "equal",
    expected_sites: float | None = None,
    set_size: int = 20,
    restarts: int = 5,
    start: str = "words",
    search: str = "climb",
    permutations: int = 0,
    background: BackgroundSource = "data",
    order: int | None = None,
    strand: str | None = None,
    motifs: int = 1,
    threads: int | None = None,
    random_seed: int = RANDOM_SEED,
) -> Result:
    """Find motifs that are commoner in `sequences` than in `control`, or rise with `values`.

    values, column: a table of a name and a value per sequence, and the heading of the values.
    score: "t" or "logistic" with a control, "correlation" with values.
    known: motifs that compete with the new one, at an "equal" or a "fitted" `known_density`.
    expected_sites: in all of `sequences`; by default one in each.
    set_size: how many sites make a matrix.
    start, search: from "words" or at "random"; "climb", or "astar" to backtrack as well.
    permutations: take the p-value from so many searches of permuted labels, not held-out data.
    """
    width = check_integer("--width", width, 1, MAX_WORD_WIDTH)
    count = check_integer("--motifs", motifs, 1, MAX_MOTIFS)
    score = _check_score(score, control, values, column)
    known_density = check_choice("--known-density", known_density, KNOWN_DENSITIES)
    tactics: dict[str, Any] = {
        "set_size": check_integer("--set-size", set_size, 2, 200),
        "restarts": check_integer("--restarts", restarts, 1, 1000),
        "start": check_choice("--start", start, STARTS),
        "search": check_choice("--search", search, SEARCHES),
        "permutations": check_integer("--permutations", permutations, 0, 9999),
    }
    rivals = read_motifs(known).motifs
    job = Job(
        sequences, control, width=width, strand=strand, motifs=count, threads=threads,
        random_seed=random_seed,
    )  # fmt: skip
    runtime, data = job.runtime, job.data
    if job.control:
        pooled, labels = _pool(data, job.control)
    elif values is not None:
        pooled, labels = data, read_values(values, data, column)
        if missing := int(np.isnan(labels).sum()):
            job.data = data.noting(f"skipped {plural(missing, 'sequence')} without a value")
    null = job.background(background, order, default_order=DEFAULT_ORDER, data=pooled)

    density = _density(data, expected_sites, len(rivals) + count)
    model = SiteModel(null, rivals, np.full(len(rivals), density), job.both_strands)
    if rivals and known_density == "fitted":
        announce("fitting the known motifs")
        model = model.fitted(runtime, pooled, MAX_TOTAL_DENSITY - count * density)
    problem = Problem(pooled, labels, OBJECTIVES[score], model, width, density)
    discovery = Discovery(runtime, np.random.default_rng(job.random_seed), **tactics)
    _check_problem(problem, discovery, data.source)

    parameters = {
        "width": width,
        "score": score,
        "column": column,
        "known": [motif.name for motif in rivals],
        "known_density": known_density,
        "expected_sites": density * data.total_length,
        **tactics,
    }
    warnings = []
    if pooled.total_length > MAX_SEARCHED_BASES:
        warnings.append(
            f"searched a random sample of up to {MAX_SEARCHED_BASES // 2:,} bases a set"
        )
    found = islice(_in_turn(problem, discovery, data), count)
    return job.result("dips", found, parameters, warnings)


def _in_turn(problem: Problem, discovery: Discovery, data: Sequences) -> Iterator[Motif]:
    """Yield motifs, each of which competes with the next and keeps its likely sites from it."""
    runtime = discovery.runtime
    usable = _usable(problem)
    while discovery.can_search(searched := problem.subset(usable)):
        motif = discovery.find(searched)
        model = problem.known.adding(motif, problem.density)
        announce("finding sites")
        wscores = model.wscores(runtime, problem.sequences)[usable, -1]
        objective = problem.objective(searched.labels, problem.density)
        score = objective.scores((wscores / searched.sequences.lengths)[None])[0]
        sites = model.likely_sites(runtime, problem.sequences)
        # The input comes first in the pool, so its sites keep their positions.
        own = replace(sites, sequences=data, packed=sites.packed[sites.positions < len(data.bases)])
        details = {"score": float(score), "wscore": float(wscores[usable < len(data)].sum())}
        if len(problem.sequences) > len(data):
            details["control_wscore"] = float(wscores[usable >= len(data)].sum())
        yield replace(motif, sites=len(own), locations=own, details=details)
        problem = replace(problem, sequences=sites.masked_in(problem.sequences), known=model)


def _usable(problem: Problem) -> Integers:
    return np.flatnonzero(
        (problem.sequences.windows(problem.width) > 0) & ~np.isnan(problem.labels)
    )


def _pool(data: Sequences, control: Sequences) -> tuple[Sequences, Floats]:
    bases = np.concatenate([data.bases, control.bases])
    starts = np.concatenate([data.starts, control.starts[1:] + len(data.bases)])
    labels = np.repeat([1.0, 0.0], [len(data), len(control)])
    return Sequences(frozen(bases), frozen(starts)), labels


def _density(data: Sequences, expected_sites: float | None, motifs: int) -> float:
    if expected_sites is None:
        return default_density(data, motifs)
    least, most = MIN_DENSITY * data.total_length, 0.9 * data.total_length / motifs
    return check_number("--expected-sites", expected_sites, least, most) / data.total_length


def _check_score(score: str | None, control: object, values: object, column: object) -> str:
    if control is None and values is None:
        raise UsageError("give --control FILE to contrast with, or --values FILE to follow")
    if score is None:
        score = "t" if values is None else "correlation"
    if check_choice("--score", score, OBJECTIVES) == "correlation":
        if values is None or control is not None:
            raise UsageError("--score correlation needs --values, and takes no --control")
    elif control is None or values is not None or column is not None:
        raise UsageError(f"--score {score} needs --control, and takes no --values or --column")
    return score


def _check_problem(problem: Problem, discovery: Discovery, source: str) -> None:
    if (longest := problem.sequences.lengths.max()) > MAX_SEQUENCE_LENGTH:
        raise InputError(
            f"a sequence has {longest:,} bases; cut it into pieces of at most "
            f"{MAX_SEQUENCE_LENGTH:,}"
        )
    problem = problem.subset(_usable(problem))
    if len(np.unique(problem.labels)) < 2:
        raise InputError(f"{source}: its sequences' values do not differ; check --values")
    if not discovery.can_search(problem):
        raise InputError(
            f"{source}: fewer than {discovery.set_size} windows; "
            "give more sequence, or a smaller --set-size"
        )

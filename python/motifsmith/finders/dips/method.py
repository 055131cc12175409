"""A run of DIPS: one motif after another, each competing with those before."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from ..._base.arrays import Floats, Integers, frozen
from ..._base.checks import check_number
from ..._base.runtime import announce
from ..._base.text import plural
from ...engine.job import Job
from ...engine.site_model import MAX_TOTAL_DENSITY, MIN_DENSITY, SiteModel, default_density
from ...errors import InputError, UsageError
from ...io.motifs import read_motifs
from ...io.values import read_values
from ...motif import Motif
from ...result import Result
from ...sequences import Sequences, SequenceSource
from . import DEFAULT_ORDER, Options
from .discovery import MAX_SEARCHED_BASES, Discovery
from .objectives import OBJECTIVES, Mean
from .scoring import Problem

MAX_SEQUENCE_LENGTH = 2_000_000  # the gradient keeps 128 bytes a base of one sequence


def run(sequences: SequenceSource, options: Options) -> Result:
    width, count, score = options.width, options.motifs, _score(options)
    rivals = read_motifs(options.known).motifs
    job = Job(
        sequences, options, width=width, control=options.control, background=options.background
    )
    runtime, data = job.runtime, job.data
    if job.control:
        pooled, labels = _pool(data, job.control)
    elif options.values is not None:
        pooled, labels = data, read_values(options.values, data, options.column)
        if missing := int(np.isnan(labels).sum()):
            job.data = data.noting(f"skipped {plural(missing, 'sequence')} without a value")
    else:
        pooled, labels = data, np.ones(len(data))
    null = job.background(options.order, default_order=DEFAULT_ORDER, data=pooled)

    density = _density(data, options.expected_sites, len(rivals) + count)
    model = SiteModel(null, rivals, np.full(len(rivals), density), job.both_strands)
    if rivals and options.known_density == "fitted":
        announce("fitting the known motifs")
        model = model.fitted(runtime, pooled, MAX_TOTAL_DENSITY - count * density)
    problem = Problem(pooled, labels, OBJECTIVES[score], model, width, density)
    discovery = Discovery(runtime, np.random.default_rng(job.random_seed), options)
    _check_problem(problem, discovery, data.source)

    parameters = {"width": width, "score": score} | options.own("values", "score")
    parameters |= {
        "known": [motif.name for motif in rivals],
        "expected_sites": density * data.total_length,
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
        details = {
            "log10_search_pvalue": discovery.log10_search_pvalue(searched, motif),
            "score": float(score),
            "wscore": float(wscores[usable < len(data)].sum()),
        }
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


def _score(options: Options) -> str:
    score, control, values, column = options.score, options.control, options.values, options.column
    if score is None:
        score = "correlation" if values is not None else "mean" if control is None else "t"
    if score == "mean":
        if options.permutations or any(given is not None for given in (control, values, column)):
            raise UsageError(
                "--score mean, the score of INPUT alone, takes no --control, --values, --column "
                "or --permutations"
            )
    elif score == "correlation":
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
    if problem.objective is not Mean and len(np.unique(problem.labels)) < 2:
        raise InputError(f"{source}: its sequences' values do not differ; check --values")
    if not discovery.can_search(problem):
        raise InputError(
            f"{source}: fewer than {discovery.options.set_size} windows; "
            "give more sequence, or a smaller --set-size"
        )

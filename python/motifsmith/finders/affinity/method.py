"""A run of `affinity`: read, search, check, describe."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ... import _core
from ..._base.runtime import Runtime, announce, start_runtime
from ...engine.binding import Model, mode_details, model_record
from ...errors import InputError
from ...motif import Motif
from ...result import Result
from ...sites import Sites
from . import Options
from .checks import calibrated, check_rounds, check_values, falling_rounds, is_reversed
from .experiment import Experiment, read_experiment
from .fitting import fit
from .likelihood import split, value_unit
from .search import Search, is_specific

CHANCE_OF_SITE, SHUFFLED_READS = 0.01, 20_000
VAGUE = "a broad preference with no clear site, which predict counts as non-specific binding"


def run(sources: object, options: Options) -> Result:
    runtime = start_runtime(options.threads)
    experiment = read_experiment(runtime, sources, options)
    announce("fitting the library's bias")
    samples, start = split(runtime, experiment)
    search = Search(samples, start)
    _refuse_reversed(search, experiment)
    model, log10_pvalues = search.run(options.motifs)

    notes, source, rounds = list(experiment.notes), experiment.last.source, experiment.rounds
    notes += [
        f"{source}: round {rounds[index]} is less enriched than round {rounds[index - 1]}; "
        "check the order of the rounds"
        for index in (falling_rounds(samples.fitted) if rounds else ())
    ]
    checks: dict[str, Any] = {}
    unit = 1.0 if rounds else value_unit(experiment)
    if model.modes and rounds:
        checks = check_rounds(search.left_out, model)
    elif model.modes:
        checks = check_values(search.left_out, calibrated(search.fitted, model), unit)
    worths = search.worths(model).tolist()
    if model.modes and search.everything:
        model = fit(search.everything, model)
    if model.modes and not rounds:
        model = calibrated(search.everything or search.fitted, model)

    announce("finding sites")
    found, vague = [], []
    all_sites = _sites(runtime, model, experiment, options.random_seed)
    for mode, sites, worth, log10_pvalue in zip(
        model.modes, all_sites, worths, log10_pvalues, strict=True
    ):
        note = f"{worth:.0%} of the selection" + "; a palindrome" * mode.palindrome
        details = {
            "note": note,
            "log10_search_pvalue": log10_pvalue,
            "selection": worth,
            **mode_details(mode),
        }
        motif = Motif(
            mode.matrix, "", len(sites), log10_pvalue, details, sites, experiment.last.rna
        )
        if is_specific(mode):
            found.append(motif)
        else:
            vague.append(replace(motif, details={"reason": VAGUE, **details}, locations=None))
    if not found:
        what = "is enriched from round to round" if rounds else "explains the values"
        notes.append(f"{source}: no binding site {what}; the experiment seems to have failed")

    library = model.library
    parameters = {
        "rounds": rounds or None,
        "left": library.left or None,
        "right": library.right or None,
        "motifs": options.motifs,
        "random_seed": options.random_seed,
    }
    result = Result.of(
        "affinity", found, experiment.last, parameters=parameters, both_strands=library.both_strands
    )
    return replace(
        result,
        input={**result.input, **experiment.summaries[-1], "rounds": experiment.summaries},
        warnings=tuple(notes),
        set_aside=tuple(vague),
        model={"rounds": rounds, "unit": unit, **model_record(model), "left_out": checks},
    )


def _refuse_reversed(search: Search, experiment: Experiment) -> None:
    best, *_, worst = search.first_seeds
    if is_reversed(best.z, worst.z):
        what = (
            "grows rarer from round to round; give the rounds earliest first"
            if experiment.rounds
            else "goes with low values; give values that rise with binding, such as 1/Kd"
        )
        raise InputError(f"{experiment.last.source}: the clearest word, {worst.pattern}, {what}")


def _sites(runtime: Runtime, model: Model, experiment: Experiment, seed: int) -> Iterator[Sites]:
    """For each mode, yield each read's best window if few shuffled reads have a better one."""
    some = experiment.inserts.subset(np.arange(min(len(experiment.inserts), SHUFFLED_READS)))
    sides = experiment.last, some.shuffled(runtime, 0, seed)
    for mode in model.modes:
        (packed, scores), (_, by_chance) = (
            _core.scan.best_sites(runtime, side.core, mode.energy, model.library.both_strands)
            for side in sides
        )
        least = np.sort(by_chance)[int((1 - CHANCE_OF_SITE) * len(by_chance))]
        yield Sites(experiment.last, packed[np.isfinite(scores) & (scores >= least)], mode.width)

"""The likelihood of an experiment's reads: of those that are fitted, and of those left out."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.arrays import Floats, Integers, Scores
from ..._base.runtime import Runtime
from ...engine.binding import TRAITS, Model
from .experiment import Experiment

LEFT_OUT = 0.2  # of the reads
FEW_READS = 20_000
MOST_COPIES = 5  # times the median
BINS, FEWEST_IN_BIN = 20, 40
STUDENT_INFORMATION = 5 / 7  # of four degrees of freedom, against a normal error
ERROR = 0.5  # Student's scale, in standard deviations of the values


class Details(NamedTuple):
    """An entry for each read."""

    losses: Scores
    selections: Scores  # the log of the factor by which a round multiplies it
    slopes: Scores  # of the loss, by the selection
    curvatures: Scores
    modes: Scores  # a row of affinities for each

    @property
    def affinities(self) -> Scores:
        return 1 + self.modes.sum(0)


@dataclass(frozen=True)
class Sample:
    """The first `size` of some reads."""

    runtime: Runtime
    reads: _core.affinity.Reads
    columns: Scores  # each round's weighted counts; or the scaled values, and 1 / their errors
    rounds: int
    size: int
    copies: Floats  # of each read, in all rounds

    def first(self, size: float) -> "Sample":
        return replace(self, size=min(int(size), self.size))

    def with_copies(self, model: Model) -> "Sample":
        """Count a read's copies too, up to a few times those of reads that bind as well.

        Where selection has used up the library, its strength shows only in the copies.
        """
        columns, selections = self.columns.copy(), self.details(model).selections
        columns[:, : self.size] *= self.copies
        for counts in columns:
            seen = np.flatnonzero(counts)
            for part in bins_by(selections[seen]) if counts.max() > 1.5 else ():
                alike = counts[seen[part]]
                counts[seen[part]] = np.minimum(alike, MOST_COPIES * np.median(alike))
        return replace(self, columns=columns)

    def problem(self, model: Model, parameters: Floats | None = None) -> _core.affinity.Problem:
        shapes = [mode.shape(model.library.both_strands) for mode in model.modes]
        parameters = kernel_parameters(model) if parameters is None else parameters
        return _core.affinity.Problem(self.reads, self.columns, self.rounds, shapes, parameters)

    def loss_and_gradient(self, model: Model, parameters: Floats) -> tuple[float, Floats]:
        """The model gives only the shapes of the modes."""
        found = _core.affinity.loss_and_gradient(
            self.runtime, self.problem(model, parameters), self.size
        )
        return float(found[0]), found[1:]

    def details(self, model: Model) -> Details:
        rows = _core.affinity.read_details(self.runtime, self.problem(model), self.size)
        rows = rows.reshape(-1, self.size)
        return Details(rows[0], rows[1], rows[2], rows[3], rows[4:])

    def scores(self, model: Model, chosen: Integers, selections: Scores, traits: Scores) -> Scores:
        """Return chosen reads x outcomes x (the selection, the response's parameters, the biases).

        The sum of the outer products of the last axis is Fisher's information.
        """
        x = selections[:, None]
        if not self.rounds:
            bound = np.exp(np.minimum(x + traits @ model.bias.T, 20))
            rise = model.response[1] * bound
            slopes = np.hstack([rise, np.ones_like(x), bound, rise * traits], dtype=np.float32)
            return (slopes * STUDENT_INFORMATION**0.5 * self.columns[1, chosen, None])[:, None]
        chances = round_chances(model, selections, traits)
        weights = np.sqrt(chances * self.columns[:, chosen].sum(0)[:, None])[..., None]
        by_depth = (weights * (np.eye(self.rounds) - chances[:, None])).astype(np.float32)
        by_selection = by_depth @ model.response[self.rounds :, None].astype(np.float32)
        by_bias = (by_depth[..., None] * traits[:, None, None]).reshape(len(x), self.rounds, -1)
        return np.concatenate([by_selection, by_depth, by_depth * x[..., None], by_bias], 2)


class Samples(NamedTuple):
    fitted: Sample
    left_out: Sample
    everything: Sample | None  # if the experiment is too small to spare any read in the end


def round_chances(model: Model, selections: Scores, traits: Scores) -> Floats:
    """Return each read's chance of coming from each round."""
    depths, steps = model.response.reshape(2, -1)
    logits = depths + steps * selections[:, None] + traits @ model.bias.T
    odds = np.exp(logits - logits.max(1, keepdims=True))
    return odds / odds.sum(1, keepdims=True)


def kernel_parameters(model: Model) -> Floats:
    modes = ((mode.parameters(), model.places(mode) @ model.profile) for mode in model.modes)
    shared = [model.saturation], model.response, model.bias.ravel()
    return np.concatenate([*(part for mode in modes for part in mode), *shared])


def split(runtime: Runtime, experiment: Experiment) -> tuple[Samples, Model]:
    """Return the reads in their parts, and a model with no mode to start from."""
    if experiment.rounds:
        # Each distinct read has one vote, so that no clone can start or shape a mode.
        columns = experiment.amounts / experiment.amounts.sum(0)
        steps = np.array(experiment.rounds, float) - experiment.rounds[0]
        response = np.append(np.log(columns.sum(1) / columns[0].sum()), steps)
    else:
        (values,) = experiment.amounts / value_unit(experiment)
        columns = np.array([values, np.full(len(values), 1 / ERROR)])
        low, middle = np.quantile(values, [0.01, 0.5])
        floor = max(low - (middle - low) - 0.1, 0 if low > 0 else -np.inf)
        response = np.array([floor, middle - floor])

    def sample(indices: Integers) -> Sample:
        padding = (0, 0), (0, -len(indices) % _core.affinity.group)
        reads = experiment.library.reads(experiment.inserts.subset(indices))
        chosen = np.ascontiguousarray(np.pad(columns[:, indices], padding), np.float32)
        return Sample(
            runtime,
            reads,
            chosen,
            len(experiment.rounds),
            len(indices),
            experiment.amounts[:, indices].sum(0),
        )

    size = len(experiment.inserts)
    fitted, left_out = np.split(np.arange(size), [size - round(LEFT_OUT * size)])
    everything = sample(np.arange(size)) if size < FEW_READS else None
    start = Model(experiment.library, response, np.zeros((len(response) // 2, TRAITS)))
    return Samples(sample(fitted), sample(left_out), everything), start


def value_unit(experiment: Experiment) -> float:
    """Return the values' standard deviation, outliers aside."""
    values = experiment.amounts[0]
    return float(values.clip(*np.quantile(values, [0.001, 0.999])).std()) or 1.0


def bins_by(scores: Floats | Scores) -> list[Integers]:
    """Group reads from the worst to the best, in bins that narrow towards the best."""
    order = np.argsort(-scores, kind="stable")
    smallest = max(min(FEWEST_IN_BIN, len(order) // 4), len(order) // 500, 1)
    edges = [0]
    for edge in np.geomspace(smallest, len(order), BINS).round().astype(int).tolist():
        edges += [edge] * (edge - edges[-1] >= smallest)
    return [order[begin:end] for begin, end in pairwise([*edges[:-1], len(order)])][::-1]

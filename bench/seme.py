"""SEME: the paper's planted experiments, and speed."""

import math
from statistics import mean

import numpy as np

import motifsmith as ms
from motifsmith import _core
from motifsmith.runtime import start_runtime
from motifsmith.statistics import area_under_curve
from motifsmith.terrain import SequenceBackgrounds

from .harness import MOTIFSMITH, measure, scratch, show, write_fasta
from .matrices import jaspar_vertebrates, match

RECOVERED = 0.9


def wide_matrices() -> list[ms.Motif]:
    """Return 75 matrices wider than 9, evenly spaced in the order of accession."""
    wide = [motif for motif in jaspar_vertebrates() if motif.width > 9]
    return [wide[i * len(wide) // 75] for i in range(75)]


def held_out_auc(motif: ms.Motif, positives: ms.Sequences, negatives: ms.Sequences) -> float:
    runtime = start_runtime()
    scores = (
        _core.scan.best_sites(runtime, s.core, motif.weights, True)[1]
        for s in (positives, negatives)
    )
    return area_under_curve(*scores)


def planted() -> None:
    """Section 3.1: 1,000 sequences of 400 bp, half with a site; AUC on new sequences."""
    matches, areas, true_areas, preferences = [], [], [], []
    negatives = ms.simulate(length=400, random_seed=999).sequences
    for seed, truth in enumerate(wide_matrices()):
        found = ms.seme(ms.simulate(truth, length=400, random_seed=seed).sequences).motifs
        best = max(found, key=lambda motif: match(motif.matrix, truth.matrix))
        positives = ms.simulate(truth, length=400, fraction=1, random_seed=seed + 100).sequences
        matches.append(match(best.matrix, truth.matrix))
        areas.append(held_out_auc(best, positives, negatives))
        true_areas.append(held_out_auc(truth, positives, negatives))
        preferences.append(any(m.details["position"] or m.details["rank"] for m in found))
    recovered = sum(value >= RECOVERED for value in matches)
    row = (
        recovered,
        mean(matches),
        f"{mean(areas):.4f}",
        f"{mean(true_areas):.4f}",
        sum(preferences),
    )
    show(
        [
            "recovered of 75",
            "mean match",
            "mean AUC",
            "planted AUC",
            "runs with a false preference",
        ],
        [row],
    )


def sampler() -> None:
    """The share of true sites sampled, and what sampling does to the result."""
    runtime, rows = start_runtime(), []
    simulations = [
        ms.simulate(truth, length=400, random_seed=seed)
        for seed, truth in enumerate(wide_matrices())
    ]
    for power, published in (10, "0.60"), (5, "0.90"):
        recalls = []
        for simulation in simulations:
            truth = simulation.truth.motifs[0]
            terrain = SequenceBackgrounds.single(ms.Background.uniform()).terrain(
                runtime, simulation.sequences, both_strands=True, at_most_one=False, random_seed=1
            )
            # As extending EM leaves it: the five most informative columns diluted to 1/2.
            matrix = np.maximum(truth.matrix, 1e-3)
            start = int(np.convolve(truth.information, np.ones(5), "valid").argmax())
            matrix[start : start + 5] = np.eye(4)[matrix[start : start + 5].argmax(1)] / 3 + 1 / 6
            sample = _core.em.Sample(runtime, terrain, matrix, math.ldexp(1, -power), 0)
            assert truth.locations is not None
            recalls.append(float(np.isin(truth.locations.packed, sample.sites).mean()))
        rows.append((f"2^-{power}", mean(recalls), published))
    show(["rate", "recall of true sites", "paper"], rows)

    rows = []
    for rate in 0.01, 1:
        matches = []
        for simulation in simulations[::5]:
            truth = simulation.truth.motifs[0]
            start = int(np.convolve(truth.information, np.ones(5), "valid").argmax())
            seed = "".join("ACGT"[base] for base in truth.matrix[start : start + 5].argmax(1))
            found = ms.seme(simulation.sequences, seed=seed, sampling_rate=rate).motifs[0]
            matches.append(match(found.matrix, truth.matrix))
        rows.append((rate, f"{mean(matches):.4f}"))
    show(["rate", "mean match of 15"], rows)


def speed() -> None:
    with scratch() as folder:
        sequences = ms.simulate(wide_matrices()[0], sequences=10_000, length=400).sequences
        path = write_fasta(folder / "peaks.fa", sequences)
        costs = [
            measure(*MOTIFSMITH, "seme", path, "--format", "json", "--threads", n, repeats=3)
            for n in (1, 2)
        ]
    rows = [
        (n, c.wall, c.cpu, c.peak_mb, costs[0].wall / c.wall, c.output == costs[0].output)
        for n, c in enumerate(costs, 1)
    ]
    show(["threads", "wall s", "CPU s", "peak MB", "speed-up", "same bytes"], rows)


PARTS = {"planted": planted, "sampler": sampler, "speed": speed}

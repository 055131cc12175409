"""The benchmark of Tompa et al. (2005): its sets, and any finder's nucleotide-level correlation."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

import motifsmith as ms
from bench.harness.measuring import data
from motifsmith._base.arrays import Flags

KINDS = ("real", "generic", "markov")

Finder = Callable[[ms.Sequences], Iterable[ms.Motif]]  # the motifs whose sites are its prediction


class TompaSet(NamedTuple):
    sequences: ms.Sequences
    truth: Flags  # by position in sequences.bases


class Confusion(NamedTuple):
    """Counts of nucleotides."""

    true_positive: int
    false_positive: int
    false_negative: int
    true_negative: int

    @property
    def ncc(self) -> float:
        """The correlation of prediction and truth; 0 if either is constant."""
        tp, fp, fn, tn = self
        spread = (tp + fn) * (tn + fp) * (tp + fp) * (tn + fn)
        return (tp * tn - fp * fn) / math.sqrt(spread) if spread else 0.0


@cache
def answers() -> dict[str, list[tuple[int, int, int]]]:
    """Return each set's sites: the sequence, the start counted back from its end, the length."""
    sites = {}
    for record in data("tompa/answers.txt").read_text().split(">data set")[1:]:
        name, _, *lines = record.split()
        fields = (line.split(",") for line in lines)
        sites[name] = [(int(index), int(start), int(size)) for index, start, _, size in fields]
    return sites


def paths(kind: str) -> list[Path]:
    return sorted(data(f"tompa/{kind}").iterdir())


def read_sets(kind: str) -> Iterator[TompaSet]:
    for path in paths(kind):
        name, sequences = path.name.partition(".")[0], ms.read_sequences(path)
        truth = np.zeros(len(sequences.bases), bool)
        for index, start, length in answers().get(name[:-1], []):
            end = sequences.starts[index + 1] - 1
            truth[end + start : min(end + start + length, end)] = True
        yield TompaSet(sequences, truth)


def confusion(case: TompaSet, motifs: Iterable[ms.Motif]) -> Confusion:
    predicted = np.zeros_like(case.truth)
    for motif in motifs:
        if sites := motif.locations:
            predicted[sites.positions[:, None] + np.arange(sites.width)] = True
    hits = int((predicted & case.truth).sum())
    false, missed = int(predicted.sum()) - hits, int(case.truth.sum()) - hits
    return Confusion(hits, false, missed, case.sequences.total_length - hits - false - missed)


def pooled(counts: Iterable[Confusion]) -> Confusion:
    return Confusion(*map(sum, zip(*counts, strict=True)))


def correlations(find: Finder) -> dict[str, str]:
    """Return nCC over the pooled nucleotides of each kind of set, as Tompa et al. do, and all."""
    counts = {
        kind: pooled(confusion(case, find(case.sequences)) for case in read_sets(kind))
        for kind in KINDS
    }
    counts["all"] = pooled(counts.values())
    return {kind: f"{count.ncc:.3f}" for kind, count in counts.items()}

"""HOMER's motif format."""

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from .. import _core
from .._base.arrays import Floats
from .._base.statistics import LN10
from ..motif import Motif, check_width
from .fields import identifiers
from .lines import Line, is_number
from .record import Record

RECALL = 0.9  # the share of a motif's own sites that its threshold lets through
FALSE_POSITIVE_RATE = 1e-3  # the most of random windows that it may let through
MAX_WIDTH = 300  # the threshold takes time as its square

_CONSENSUS = re.compile("[ACGTURYSWKMBDHVN]+", re.I)


def write(record: Record) -> Iterator[str]:
    for identifier, motif in zip(identifiers(record.motifs), record.motifs, strict=True):
        least = motif.details.get("homer_threshold")
        least = threshold(motif) if least is None else least
        fields = [f">{motif.degenerate}", identifier, f"{least:.6f}"]
        if motif.log10_pvalue is not None:
            fields.append(f"{motif.log10_pvalue * LN10:.6f}")
        yield "\t".join(fields)
        for row in motif.matrix:
            yield "\t".join(f"{probability:.6f}" for probability in row)


def read_title(line: Line) -> dict[str, Any] | None:
    """Return what a title in HOMER's style says of its motif, or None for any other title."""
    text = line.text[1:].strip()
    fields = [field.strip() for field in text.split("\t" if text.count("\t") > 1 else None)]
    if len(fields) < 3 or not _CONSENSUS.fullmatch(fields[0]) or not is_number(fields[2]):
        return None
    known: dict[str, Any] = {
        "name": fields[1],
        "rna": "U" in fields[0].upper(),
        "details": {"homer_threshold": line.value(fields[2])},
    }
    if len(fields) > 3 and is_number(fields[3]):
        known["log10_pvalue"] = min(line.value(fields[3]) / LN10, 0.0)
    if targets := re.search(r"\sT:(\d{1,15})", text):
        known["sites"] = int(targets[1])
    return known


def threshold(motif: Motif) -> float:
    """Return the least score of a site, in HOMER's natural logarithms against uniform bases."""
    check_width(motif, MAX_WIDTH)
    step = 0.01  # bits
    weights = motif.weights
    steps = np.rint((weights - weights.min(1, keepdims=True)) / step).astype(int)

    def lowest_of_top(matrix: Floats, share: float) -> int:
        distribution = _core.scan.score_distribution(steps, matrix)
        return len(distribution) - 1 - int(np.searchsorted(distribution[::-1].cumsum(), share))

    cut = max(
        lowest_of_top(motif.matrix, RECALL),
        lowest_of_top(np.full_like(weights, 0.25), FALSE_POSITIVE_RATE),
    )
    # The margin covers the rounding, so that the consensus always passes.
    return (weights.min(1).sum() + step * (cut - motif.width)) * math.log(2)

"""Two motifs in one arrangement, and how many sequences have them at each gap."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..formats.record import Record
from ..motif import Motif
from .plots import Bars, round_down


@dataclass(frozen=True)
class Pair:
    motifs: tuple[Motif, ...]  # from left to right, each as its strand reads
    rows: list[dict[str, Any]]  # the gaps that stand out, best first

    def bars(self) -> Bars:
        counts = np.array(self.rows[0]["counts"], float)
        step = round_down(max(len(counts) / 5, 1))
        ticks = {f"{gap:,}": (gap + 0.5) / len(counts) for gap in range(0, len(counts), step)}
        gaps = {row["gap"] for row in self.rows}
        return Bars(counts, None, ticks, "bases between the sites", "sequences", gaps, True)


def pairs_of(record: Record) -> list[Pair]:
    by_name = {motif.name: motif for motif in record.motifs}
    pairs: dict[tuple[str, ...], Pair] = {}
    for row in record.spacings or ():
        *names, strands = key = row["first"], row["second"], row["orientation"]
        if key not in pairs and by_name.keys() >= set(names):
            motifs = (
                by_name[name] if strand == "+" else by_name[name].reverse_complement()
                for name, strand in zip(names, strands, strict=True)
            )
            pairs[key] = Pair(tuple(motifs), [])
        if key in pairs:
            pairs[key].rows.append(row)
    return list(pairs.values())

"""Scores from the judges that come with the data sets."""

import re
import shlex
import sys
from collections.abc import Sequence

import numpy as np

from bench.harness.measuring import MOTIFSMITH, data, measure, two_at_a_time

HEADINGS = ("AUROC", "Match", "Factor first", "Factor in three", "AUROC by seed", "First by seed")
REVIEW_HEADINGS = ("Motifs", "Sound", "Share sound", "Padded", "Joint AUROC")
SUITES = {"chip": "ChIP-seq", "selex": "SELEX", "dap": "DAP-seq", "exo": "ChIP-exo", "clip": "CLIP"}
RANDOM_SEEDS = (1, 2, 3)
_SUMMARY = re.compile(
    r"^(.+?) +auroc (\S+) +match (\S+) +recovered first (\d+)/\d+ +in three (\d+)/(\d+)", re.M
)
_REVIEW = re.compile(r"^(\d+) motifs in .*?: (\d+) sound.* (\d+)% padded, joint (\S+)", re.M)


def scores(suite: str, finder: str, *options: str) -> dict[str, list[str]]:
    """Return the cells under HEADINGS: the finder's means over the seeds, then each peer's."""
    reports = _reports("judge.py", suite, [finder, "-n", "3", *options])
    runs = [{name: cells for name, *cells in _SUMMARY.findall(report)} for report in reports]
    ours = np.array([run.pop("this finder") for run in runs], float)
    low, high = ours.min(0), ours.max(0)
    ranges = {finder: [f"{low[0]:.3f} to {high[0]:.3f}", f"{low[2]:.0f} to {high[2]:.0f}"]}
    found = {finder: ours.mean(0)} | {
        name: np.array(cells, float) for name, cells in runs[0].items()
    }
    return {
        name: [
            f"{auroc:.3f}",
            f"{match:.3f}",
            *(f"{n:.3g} of {sets:.0f}" for n in counts),
            *ranges.get(name, ["", ""]),
        ]
        for name, (auroc, match, *counts, sets) in found.items()
    }


def review(suite: str, finder: str) -> list[str]:
    """Return the cells under REVIEW_HEADINGS: means over the seeds."""
    runs = [_REVIEW.findall(report)[0] for report in _reports("review.py", suite, [finder])]
    motifs, sound, padded, joint = np.array(runs, float).mean(0)
    return [
        f"{motifs:.0f}",
        f"{sound:.0f}",
        f"{sound / motifs:.0%}",
        f"{padded:.0f}%",
        f"{joint:.3f}",
    ]


def _reports(judge: str, suite: str, arguments: Sequence[str]) -> list[str]:
    strand = ["--strand", "forward"] if suite == "clip" else []

    def report(random_seed: int) -> str:
        common = ["--format", "meme", "--threads", "1", "--random-seed", str(random_seed)]
        command = " ".join([shlex.join(MOTIFSMITH), *arguments, *strand, *common, "{fasta}"])
        return measure(sys.executable, data(f"../{judge}"), data(suite), "--run", command).output

    return two_at_a_time(report, RANDOM_SEEDS)

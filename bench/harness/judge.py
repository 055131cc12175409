"""Scores from the judge that comes with the data sets."""

import re
import shlex
import sys

from bench.harness.measuring import MOTIFSMITH, data, measure

HEADINGS = ("AUROC", "Match", "Factor first", "Factor in three")
SUITES = {"chip": "ChIP-seq", "selex": "SELEX"}
_SUMMARY = re.compile(
    r"^(.+?) +auroc (\S+) +match (\S+) +recovered first (\S+) +in three (\S+)", re.M
)


def scores(suite: str, finder: str) -> dict[str, list[str]]:
    """Return the cells under HEADINGS: first the finder's, then the stored ones of each peer."""
    command = shlex.join([*MOTIFSMITH, finder, "-n", "3", "--format", "meme"]) + " {fasta}"
    report = measure(sys.executable, data("../judge.py"), data(suite), "--run", command).output
    found = {name: cells for name, *cells in _SUMMARY.findall(report)}
    found = {finder: found.pop("this finder"), **found}
    return {name: [cell.replace("/", " of ") for cell in cells] for name, cells in found.items()}

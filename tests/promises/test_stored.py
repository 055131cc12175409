"""The second promise: what a release wrote opens whole.

Each folder of stored/ was written by that release, from examples/. Never write one again.
"""

import json
from pathlib import Path

import numpy as np
import pytest

import motifsmith as ms

STORED = Path(__file__).with_name("stored")
FORMATS = ("meme", "jaspar", "transfac", "homer")


def each(*patterns):
    paths = sorted(path for pattern in patterns for path in STORED.glob(f"*/{pattern}"))
    return pytest.mark.parametrize("path", paths, ids=lambda p: f"{p.parent.name}/{p.name}")


def holds(new, old):
    """Whether `new` has all of `old`. It may have more keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def test_each_finder_and_format_of_the_first_release_is_stored():
    finders = "discover", "seedham", "seme", "iupac", "dips", "hmd"
    names = {f"{finder}.json" for finder in finders} | {f"discover.{end}" for end in FORMATS}
    assert names <= {path.name for path in (STORED / "0.1.0").iterdir()}


@each("*.json")
def test_a_result_keeps_every_value_and_can_be_written_again(path, tmp_path):
    ms.read_motifs(path).write(tmp_path)
    stored = json.loads(path.read_text())
    assert holds(json.loads((tmp_path / "result.json").read_text()), stored)
    assert stored["motifs"][0]["name"] in (tmp_path / "report.html").read_text(encoding="utf-8")


@each(*(f"*.{end}" for end in FORMATS))
def test_a_motif_file_holds_the_motifs_of_its_result(path):
    stored = json.loads(path.with_suffix(".json").read_text())["motifs"]
    for motif, record in zip(ms.read_motifs(path).motifs, stored, strict=True):
        assert motif.name == record["name"]
        assert np.allclose(motif.matrix, record["matrix"], atol=2e-6)
        if path.suffix != ".homer":  # which has no place for the sites
            assert motif.sites == record["sites"]
        if path.suffix in (".meme", ".homer"):
            assert motif.log10_pvalue == pytest.approx(record["log10_pvalue"], abs=0.03)

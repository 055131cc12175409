"""A stored model of `affinity` must go on giving the predictions that it gave."""

from pathlib import Path

import pytest

import motifsmith as ms

STORED = Path(__file__).with_name("models")


@pytest.mark.parametrize("name", ["rounds", "values"])
def test_a_stored_model_predicts_what_it_did(name):
    lines = (STORED / f"{name}.tsv").read_text().splitlines()
    reads, *columns = zip(*(line.split("\t") for line in lines), strict=True)
    for with_bias, column in zip([False, True], columns, strict=True):
        found = ms.predict(STORED / f"{name}.json", reads, with_bias=with_bias).affinities
        assert found == pytest.approx(list(map(float, column)), rel=1e-4)
    result = ms.read_motifs(STORED / f"{name}.json")
    assert result.format("json") == (STORED / f"{name}.json").read_text()

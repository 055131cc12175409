import json

import numpy as np
import pytest

import motifsmith as ms
from tests.reference.dna import reverse_complement


def test_the_truth_spells_the_planted_words(cli, tmp_path):
    arguments = "--motif GATTACA --motif CCGGTTAAC --fraction 1 --fraction 0.25 --length 40"
    assert cli("simulate", *arguments.split(), "--sequences", 200, "-o", tmp_path) == (0, "", "")
    sequences = ms.read_sequences(tmp_path / "sequences.fa")
    by_name = dict(zip(sequences.names, sequences, strict=True))
    rows = [line.split("\t") for line in (tmp_path / "truth.bed").read_text().splitlines()]
    assert len(rows) == 250
    assert {row[5] for row in rows} == {"+", "-"}
    for name, start, end, motif, _, strand in rows:
        letters = by_name[name][int(start) : int(end)]
        assert motif[2:] == (letters if strand == "+" else reverse_complement(letters))
    truth = json.loads((tmp_path / "truth.json").read_text())
    assert [motif["sites"] for motif in truth["motifs"]] == [200, 50]


def test_sites_follow_the_matrix_and_the_preferences():
    options = {"mutation_rate": 0.3, "spread": 5, "rank_decay": 4, "fraction": 0.2, "gc": 0.7}
    simulation = ms.simulate("ACGT", sequences=10_000, **options)
    sites = simulation.truth.motifs[0].locations
    assert sites.counts() / len(sites) == pytest.approx(np.eye(4) * 0.6 + 0.1, abs=0.04)
    assert (sites.starts.mean(), sites.starts.std()) == pytest.approx((48, 5), abs=0.5)
    assert np.mean(sites.indices < 5000) > 0.75
    assert ms.Background.fit(simulation.sequences, 0, True).composition[1] == pytest.approx(
        0.35, abs=0.01
    )


def test_only_the_random_seed_changes_the_output(cli):
    runs = [
        cli("simulate", "--motif", "ACGT", *extra).out
        for extra in (["--threads", 1], ["--threads", 3], ["--random-seed", 2])
    ]
    assert runs[0] == runs[1] != runs[2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--motif ACGTACGT --length 5", "do not fit"),
        ("--motif ACGT --fraction 1 --fraction 1", "one --fraction"),
        ("--sequences 2000000000", "lower --sequences"),
    ],
)
def test_impossible_requests_are_refused(fails, arguments, message):
    assert message in fails("simulate", *arguments.split())

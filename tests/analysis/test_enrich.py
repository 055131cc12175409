import json

import numpy as np
import pytest
from scipy.stats import binom

import motifsmith as ms

RANDOM = np.random.default_rng(0)
DECOYS = [ms.Motif(RANDOM.dirichlet([0.3] * 4, 8), f"decoy{i}") for i in range(200)]


def word(letters):
    return ms.Motif(np.eye(4)[["ACGT".index(letter) for letter in letters]] + 0.02)


def noise(count, length, seed):
    return list(ms.simulate(sequences=count, length=length, random_seed=seed).sequences)


def planted(sequences, letters, starts):
    return [
        s[:start] + letters + s[start + len(letters) :]
        for s, start in zip(sequences, starts, strict=False)
    ] + sequences[len(starts) :]


@pytest.fixture(scope="module")
def peaks():
    spread = planted(noise(300, 100, 1), "TGACTCAGCA", [i % 90 for i in range(270)])
    return planted(spread[::-1], "CCTTATCT", [46] * 100)


def test_ranks_by_enrichment_or_centrality(peaks):
    known = [*DECOYS[:20], word("AGATAAGG"), word("TGACTCAGCA")]
    first, second, third, *_ = ms.enrich(known, peaks)
    assert (first.name, second.name) == ("TGACTCAGCA", "AGATAAGG")
    assert first.share > 0.8 > 0.1 > first.control_share
    assert second.log10_evalue < -10 < third.log10_evalue
    assert second.log10_central_evalue < -50 < -1 < first.log10_central_evalue
    (central,) = ms.enrich(known, peaks, sort="centrality", top=1)
    assert (central.name, central.central_region) == ("AGATAAGG", 0.02)
    forward = ms.enrich(known, peaks, strand="forward")
    assert next(row for row in forward if row.name == "AGATAAGG").log10_evalue > -1


def test_pvalue_is_a_binomial_tail_times_the_thresholds():
    sequences, control = ["AGATAAGG"] * 30 + ["GGGAAAAT"] * 10, ["AGATAAGG"] * 5 + ["GGGAAAAT"] * 75
    (row,) = ms.enrich(word("AGATAAGG"), sequences, control=control)
    assert (row.share, row.control_share) == (30 / 40, 5 / 80)
    assert row.log10_pvalue == pytest.approx(np.log10(2 * binom.sf(29, 35, 1 / 3)))


@pytest.mark.parametrize("control_length", [None, 30, 100, 300])
def test_nothing_is_enriched_in_noise(control_length):
    control = control_length and noise(400, control_length, 3)
    rows = ms.enrich(DECOYS, noise(200, 100, 2), control=control)
    assert sum(row.log10_pvalue < np.log10(0.05) for row in rows) <= 10
    assert sum(row.log10_central_pvalue < np.log10(0.05) for row in rows) <= 15
    assert bool(rows.warnings) == (control_length in (30, 300))


@pytest.mark.parametrize(("gc", "control_gc"), [(0.62, 0.4), (0.35, 0.5)])
def test_a_control_of_other_gc_content_makes_no_motif_enriched(gc, control_gc):
    data = ms.simulate("TGTTTACACA", sequences=450, fraction=0.1, gc=gc).sequences
    control = ms.simulate(sequences=450, gc=control_gc, random_seed=2).sequences
    known = [*DECOYS, word("GGCGCCGC"), word("TGTTTACACA")]
    rows = ms.enrich(known, data, control=control)
    assert (rows[0].name, rows[0].log10_evalue < -5) == ("TGTTTACACA", True)
    unplanted = ms.simulate(sequences=450, gc=gc).sequences
    assert ms.enrich(known, unplanted, control=control)[0].log10_evalue > np.log10(0.05)
    assert "GC contents differ" in rows.warnings[0]


@pytest.mark.parametrize(("length", "gc"), [(300, 0.5), (40, 0.5), (100, 0.45), (200, 0.35)])
def test_large_sets_that_differ_only_in_length_or_gc_content_give_nothing(length, gc):
    data = ms.simulate(sequences=5000, length=length, gc=gc).sequences
    control = ms.simulate(sequences=5000, random_seed=2).sequences
    assert ms.enrich(DECOYS, data, control=control)[0].log10_evalue > np.log10(0.05)


def test_padding_is_not_centrality():
    padded = ["N" * 50 + letters + "N" * 50 for letters in noise(200, 50, 4)]
    assert {row.log10_central_pvalue for row in ms.enrich(DECOYS[:10], padded)} == {0}


def test_a_few_sequences_and_a_motif_wider_than_all():
    few = planted(noise(8, 60, 5), "TGACTCAGCA", range(0, 48, 6))
    found, wide = ms.enrich([word("ACG" * 30), word("TGACTCAGCA")], few)
    assert found.log10_evalue < -4
    assert (wide.share, wide.log10_pvalue) == (0, 0)


def test_command(cli, fails, fasta, tmp_path, peaks):
    known, path = tmp_path / "known.meme", fasta(peaks)
    known.write_text(ms.convert([DECOYS[0], word("TGACTCAGCA")], format="meme"))
    assert cli("enrich", known, path).out.splitlines()[1].startswith("TGACTCAGCA")
    one, two = (cli("enrich", known, path, "--format", "json", "--threads", n).out for n in (1, 2))
    assert one == two
    assert [row["name"] for row in json.loads(one)] == ["TGACTCAGCA", "decoy0"]
    assert "only one" in fails("enrich", known, path, "--control", path, "--order", 1)
    assert "--order" in fails("enrich", known, path, "--order", 9)
    assert "only once" in fails("enrich", "-", "-")
    assert "known bases in a row" in fails("enrich", known, fasta(["ACG"], "short.fa"))

import json
from dataclasses import replace

import numpy as np
import pytest

import motifsmith as ms
from bench.finders.seme import PAX4, training_set
from bench.harness.matrices import jaspar_matrix, match, rank_of
from motifsmith import _core
from motifsmith._base.alphabet import core_pattern
from motifsmith._base.runtime import start_runtime
from motifsmith.engine.foreground import SequenceBackgrounds
from tests.reference.dna import random_sequences


def planted(word, **options):
    simulation = ms.simulate(word, **{"sequences": 600, "mutation_rate": 0.05, **options})
    return simulation.sequences, *simulation.truth.motifs


def test_the_width_the_matrix_and_the_sites_are_found():
    sequences, truth = planted("TGASTCAGCAA")
    motif = ms.seme(sequences).motifs[0]
    assert motif.width == truth.width
    assert match(motif.matrix, truth.matrix) > 0.99
    assert np.isin(motif.locations.positions, truth.locations.positions).mean() > 0.9
    assert motif.sites == pytest.approx(truth.sites, rel=0.1)
    assert (motif.details["position"], motif.details["rank"]) == (None, None)


def test_a_motif_outgrows_its_seed_on_a_few_dozen_sites():
    sets = (
        planted(
            "TGACTCAG", sequences=20, length=400, fraction=1, mutation_rate=0.1, random_seed=seed
        )[0]
        for seed in range(8)
    )
    assert min(ms.seme(sequences, motifs=1).motifs[0].width for sequences in sets) > 5


def test_a_gapped_motif_30_wide_needs_no_hint():
    sequences, truth = planted("GGTCAAT" + "N" * 16 + "CCATTGA")
    motif = ms.seme(sequences).motifs[0]
    assert motif.width == 30
    assert len(motif.details["gaps"]) >= 15  # of 16: a blank column may pass its test by chance
    assert match(motif.matrix, truth.matrix) > 0.98


def test_planted_preferences_are_learned():
    sequences, truth = planted("TGACTCAGC", sequences=2000, spread=12, rank_decay=3, fraction=0.3)
    details, sites = ms.seme(sequences).motifs[0].details, truth.locations
    bins = np.searchsorted(details["position_edges"], sites.starts + 4.5 - 50)
    assert details["position"] == pytest.approx(np.bincount(bins, minlength=11) / 600, abs=0.03)
    assert details["rank"] == pytest.approx(np.bincount(sites.indices // 200) / 600, abs=0.03)


def test_unequal_lengths_and_masked_centres_make_no_preference():
    parts = [
        planted("TGACTCAGC", length=n, fraction=n / 400, random_seed=n)[0] for n in (40, 120, 400)
    ]
    strings = [
        s[: len(s) // 2] + "N" * 20 + s[len(s) // 2 :]
        for trio in zip(*parts, strict=True)
        for s in trio
    ]
    details = ms.seme(strings).motifs[0].details
    assert (details["position"], details["rank"]) == (None, None)


def test_poly_a_in_a_fifth_of_the_sequences_does_not_win():
    sequences, truth = planted("TGACTCAGC")
    strings = [s + "A" * 40 if i % 5 == 0 else s + s[:2] for i, s in enumerate(sequences)]
    assert match(ms.seme(strings, score="z").motifs[0].matrix, truth.matrix) > 0.95


def test_cofactors_are_found_in_what_is_left():
    sequences, first, second = planted(["TGACTCAGC", "CCAGATAAG"], fraction=[0.8, 0.2])
    found = ms.seme(sequences, cofactors=True, motifs=2).motifs
    assert [motif.details["score_kind"] for motif in found] == ["auc", "z"]
    assert min(match(found[0].matrix, first.matrix), match(found[1].matrix, second.matrix)) > 0.95


def test_a_control_demotes_what_it_shares():
    sequences, _, specific = planted(["TGACTCAGC", "CCAGATAAG"], fraction=[0.8, 0.3])
    control, _ = planted("TGACTCAGC", fraction=0.8, random_seed=2)
    assert match(ms.seme(sequences, control=control).motifs[0].matrix, specific.matrix) > 0.95


def test_sampling_gives_the_result_of_every_window():
    sequences, _ = planted("TGASTCAGCAA", mutation_rate=0.1)
    sampled, full = (
        ms.seme(sequences, seed="TCAGC", sampling_rate=rate).motifs[0] for rate in (0.01, 1)
    )
    assert sampled.matrix == pytest.approx(full.matrix, abs=0.05)


def test_threads_and_instruction_sets_change_no_byte(level, monkeypatch):
    sequences, _ = planted("TGACTCAGC", sequences=300, length=60)
    threaded = ms.seme(sequences, threads=3).format("json")
    monkeypatch.delenv("MOTIFSMITH_SIMD")
    assert threaded == ms.seme(sequences, threads=1).format("json")


@pytest.mark.parametrize("strings", [["GATTA"], ["A" * 50] * 3, random_sequences(1, 3, 5, 9)])
def test_tiny_inputs_give_valid_output(cli, fasta, strings):
    run = cli("seme", fasta(strings), "--format", "json")
    assert (run.status, json.loads(run.out)["method"]) == (0, "seme")


@pytest.mark.parametrize("arguments", ["--max-width 4", "--sampling-rate 0", "--seed AC!T"])
def test_wrong_options_are_named(fails, fasta, arguments):
    assert arguments.split()[0] in fails("seme", fasta(["ACGTACGT"]), *arguments.split())


def test_a_partner_appears_once_the_first_motif_is_masked(data):
    result = ms.seme(data / "chip" / "POU5F1_mESC.fa.gz", cofactors=True, motifs=11)
    assert rank_of("CATTGT", replace(result, motifs=result.motifs[1:]))


def test_the_seeds_have_the_width_and_the_number_asked_for(monkeypatch):
    extend, given = _core.seme.extend, []

    def watched(runtime, foreground, seeds, *others):
        given.append(len(seeds))
        return extend(runtime, foreground, seeds, *others)

    monkeypatch.setattr(_core.seme, "extend", watched)
    sequences, truth = planted("TGACTCAGC")
    assert match(ms.seme(sequences, seed_width=7, seeds=2).motifs[0].matrix, truth.matrix) > 0.98
    ms.seme(sequences, seed_width=3)
    assert given[0] == 2 and 2 < given[1] <= 4**3 / 2


@pytest.mark.parametrize("preferred", [False, True])
def test_extending_learns_preferences(preferred):
    options = {"spread": 10, "rank_decay": 3} if preferred else {}
    sequences, _ = planted("TGACTCAGC", sequences=2000, fraction=0.3, **options)
    runtime, null = start_runtime(), SequenceBackgrounds.single(ms.Background.uniform())
    foreground = null.foreground(runtime, sequences, both_strands=True, zoops=False, random_seed=1)
    (grown,) = _core.seme.extend(runtime, foreground, [core_pattern("TCAGC")], 20, [0.25] * 4)
    assert (bool(grown.model.position), bool(grown.model.rank)) == (preferred, preferred)


def test_a_long_vague_motif_is_recovered():
    pytest.importorskip("pyjaspar")
    truth = jaspar_matrix(PAX4)
    found = (ms.seme(training_set(truth, seed)[0]).motifs[0] for seed in range(3))
    assert min(match(motif.matrix, truth.matrix) for motif in found) > 0.9

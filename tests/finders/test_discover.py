import json
import math
import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy import special, stats

import motifsmith as ms
from bench.finders.discover import OTHER_ANSWERS, motif_free, rank_of
from bench.harness.matrices import match
from motifsmith import _core
from motifsmith._base.alphabet import allowed_bases, decode_word
from motifsmith._base.pwm import normalise
from motifsmith._base.runtime import start_runtime
from motifsmith.finders.discover import sampling
from tests.reference.dna import mutated, random_sequences, reverse_complement, windows

SITE = "TGACTCAGCA"


def planted(word=SITE, **options):
    simulation = ms.simulate(word, **{"sequences": 1000, "mutation_rate": 0.04, **options})
    return list(simulation.sequences), *simulation.truth.motifs


def is_first(truth, result):
    return match(result.motifs[0].matrix, truth.matrix) > 0.95


def test_four_planted_motifs_are_the_first_four_at_any_thread_count():
    words = ["TGACTCAGCA", "CGGAGNNNNNNNNCTCCG", "AGATAAGAGC", "CCATTGTTACGG"]
    strings, *truths = planted(words, sequences=5000, fraction=[0.4, 0.2, 0.1, 0.02])
    result = ms.discover(strings, threads=1)
    assert len(result.motifs) == 4
    for truth in truths:
        found = max(result.motifs, key=lambda motif: match(motif.matrix, truth.matrix))
        assert match(found.matrix, truth.matrix) > 0.95
        assert abs(found.width - truth.width) <= 1
    assert result.format("json") == ms.discover(strings, threads=3).format("json")


def test_instruction_sets_change_no_byte(level, monkeypatch):
    strings, _ = planted(sequences=300)
    forced = ms.discover(strings).format("json")
    monkeypatch.delenv("MOTIFSMITH_SIMD")
    assert forced == ms.discover(strings).format("json")


def test_a_motif_has_its_sites_shares_and_preferences():
    strings, truth = planted(sequences=2000, fraction=0.3, spread=10, rank_decay=3)
    (motif,) = ms.discover(strings).motifs
    details = motif.details
    assert np.isin(motif.locations.positions, truth.locations.positions).mean() > 0.85
    assert details["share"] == pytest.approx(0.3, abs=0.04)
    assert details["background_share"] < 0.05
    assert np.argmax(details["position"]) == 5
    assert details["rank"][0] > 5 * details["rank"][-1]
    details = ms.discover(planted()[0]).motifs[0].details
    assert (details["position"], details["rank"]) == (None, None)


def test_a_central_motif_outranks_a_commoner_partner():
    partners, _ = planted("AGATAAGAGC", length=80, fraction=0.6, random_seed=2)
    middles, truth = planted(length=40, fraction=0.35, spread=4)
    strings = [
        partner + middle + other
        for partner, middle, other in zip(
            partners, middles, random_sequences(1, 1000, 80), strict=True
        )
    ]
    assert is_first(truth, ms.discover(strings))


@pytest.mark.parametrize(
    ("count", "length", "kind"), [(3000, 20, "reads"), (500, 100, "peaks"), (25, 600, "promoters")]
)
def test_the_kind_is_recognised_said_and_can_be_overruled(cli, fasta, count, length, kind):
    strings, truth = planted(sequences=count, length=length, fraction=0.9)
    result = ms.discover(strings)
    assert (result.parameters["kind"], is_first(truth, result)) == (kind, True)
    assert f"treated as {kind}" in cli("discover", fasta(strings)).err
    assert ms.discover(strings, kind="peaks").parameters["kind"] == "peaks"


def test_a_database_names_the_motifs_and_changes_nothing_else():
    strings, truth = planted()
    known = [ms.Motif(truth.matrix, "M1", alias="NFE2"), *planted(["GATTACAGG", "CCATTGTT"])[1:]]
    plain, named = (ms.discover(strings, database=database).motifs[0] for database in (None, known))
    assert named.details["match"]["alias"] == "NFE2"
    assert (named.matrix == plain.matrix).all()


def poisson_gain(counts, sizes):
    expected = sum(counts) * np.array(sizes) / sum(sizes)
    return np.sign(counts[0] - expected[0]) * special.rel_entr(counts, expected).sum()


@pytest.mark.parametrize("both", [True, False])
def test_seeds_are_ranked_as_the_definition_ranks_them(both):
    sets = [list(ms.simulate(SITE, sequences=300, length=40).sequences)]
    sets += [random_sequences(seed, count, 40) for seed, count in [(1, 200), (2, 500)]]
    shapes, costs, expected = [(6, 0), (7, 0), (6, 3)], [1.0, 2.5, 1.7], {}
    for index, (letters, gap) in enumerate(shapes):
        words = [
            [w[:3] + w[3 + gap :] for s in strings for _, w in windows(s, letters + gap)]
            for strings in sets
        ]
        ours, *others = (
            Counter(min(w, reverse_complement(w)) if both else w for w in own) for own in words
        )
        for word, count in ours.most_common(100):
            expected[index, word] = -costs[index] + min(
                poisson_gain([count, other[word]], [ours.total(), other.total()])
                for other in others
            )

    runtime, (positives, *negatives) = start_runtime(), [ms.read_sequences(s) for s in sets]
    core_shapes = [_core.index.Shape(*shape) for shape in shapes]
    ranker = _core.discover.SeedRanker(runtime, [s.core for s in negatives], core_shapes, both)
    seeds = ranker.best(_core.index.SpacedWords(runtime, positives.core, core_shapes), costs, 8)
    found = [expected[s.shape, decode_word(s.word, shapes[s.shape][0])] for s in seeds]
    assert found == pytest.approx(sorted(expected.values(), reverse=True)[:8], rel=1e-4)
    assert found == pytest.approx([s.gain - costs[s.shape] for s in seeds], rel=1e-4)


def test_the_best_stretch_spans_a_gap_and_keeps_to_the_widths():
    counts = 400 * normalise(allowed_bases("NNNNACGTNNNTGANNNNNN"))
    assert _core.discover.best_stretch(counts, 0.25, 20, 5, 30) == (4, 14)
    assert _core.discover.best_stretch(counts, 0.25, 20, 4, 6) == (4, 8)
    with pytest.raises(ValueError, match="no width fits"):
        _core.discover.best_stretch(counts, 0.25, 20, 21, 30)


def test_a_palindrome_is_not_counted_once_for_each_strand():
    made = ms.simulate("GTCACGTGAC", sequences=20, length=500, fraction=0.7)
    first = ms.discover(made.sequences).motifs[0]
    assert first.consensus == "GTCACGTGAC"
    assert first.log10_pvalue > math.log10(stats.poisson.sf(13, 20 * 500 / 4**10))


@pytest.mark.parametrize(("count", "length"), [(20, 500), (300, 100), (1000, 20)])
def test_a_near_palindrome_is_not_averaged_with_its_other_strand(count, length):
    strings, truth = planted("TTGCACCATGCAA", sequences=count, length=length, fraction=0.9)
    assert is_first(truth, ms.discover(strings))


def test_masking_one_motif_does_not_enrich_another_that_the_control_shares():
    options = {"sequences": 3000, "length": 20}
    late = ms.simulate(["WGATAASR", "GGGGAG"], fraction=[0.6, 0.1], **options).sequences
    early = ms.simulate("GGGGAG", fraction=0.1, random_seed=9, **options).sequences
    found = ms.discover(late, control=early).motifs
    assert [motif.degenerate for motif in found] == ["WGATAASR"]


def test_rna_keeps_its_strand():
    simulation = ms.simulate("UCUCUUCG", rna=True)
    assert ms.discover(simulation.sequences).motifs[0].consensus == "UCUCUUCG"


def test_a_large_input_is_searched_in_part_and_scanned_whole(monkeypatch):
    monkeypatch.setattr(sampling, "SEARCH_BASES", 50_000)
    strings, truth = planted(sequences=3000)
    result = ms.discover(strings)
    assert result.motifs[0].sites == pytest.approx(truth.sites, rel=0.1)
    assert "searched a sample of 50,000 bases" in result.warnings[0]
    (motif,) = ms.discover(["".join(strings)]).motifs
    assert (match(motif.matrix, truth.matrix) > 0.95, motif.details["position"]) == (True, None)


def test_duplicated_reads_make_no_preference():
    strings, _ = planted(sequences=1500, length=30)
    details = ms.discover(strings + strings).motifs[0].details
    assert (details["position"], details["rank"]) == (None, None)


def test_a_control_or_a_given_background_removes_what_it_shares():
    strings, common, specific = planted([SITE, "CCAGATAAGC"], fraction=[0.7, 0.2])
    control, _ = planted(fraction=0.7, random_seed=2)
    result = ms.discover(strings, control=control)
    assert (len(result.motifs), is_first(specific, result)) == (1, True)
    assert is_first(common, ms.discover(strings, background=control, order=1))


def test_random_sequence_gives_valid_empty_outputs(cli, fasta, tmp_path):
    run = cli("discover", fasta(motif_free(500, 100, 0)), "-o", tmp_path / "out")
    assert (run.status, run.out) == (0, "No motif found.\n")
    assert json.loads((tmp_path / "out" / "result.json").read_text())["motifs"] == []
    assert (tmp_path / "out" / "sites.bed").read_text() == ""


@pytest.mark.parametrize("with_control", [False, True])
def test_composition_is_never_a_motif(with_control):
    islands = ms.Background(
        np.outer([1, 3, 3, 1], [1, 3, 3, 1]).ravel() * (1 + 2 * (np.arange(16) == 6))
    )
    control = ms.simulate(sequences=2000, gc=0.35).sequences if with_control else None
    for options in {"gc": 0.75}, {"background": islands}:
        assert not ms.discover(
            ms.simulate(sequences=2000, **options).sequences, control=control
        ).motifs


@pytest.mark.parametrize("unit", ["A", "CA", "GAA", "GATA"])
def test_a_commoner_simple_repeat_is_set_aside(unit):
    strings, _, truth = planted([(unit * 20)[:20], SITE], fraction=[0.7, 0.25], mutation_rate=0.02)
    result = ms.discover(strings)
    assert is_first(truth, result)
    assert len(result.motifs) == 1
    assert result.set_aside[0].details["reason"] == "a simple repeat"
    assert rank_of((unit * 12)[:8], replace(result, motifs=result.set_aside)) == 1


@pytest.mark.parametrize(
    ("length", "error_rate"), [(20, 0), (20, 0.04), (40, 0.03), (200, 0.02), (200, 0.12)]
)
def test_one_clone_does_not_become_the_motif(length, error_rate):
    strings, truth = planted(sequences=2000, length=length, fraction=0.1)
    clone, draw = random_sequences(9, 1, length)[0], random.Random(1)
    strings += [mutated(clone, error_rate, draw) for _ in range(500)]
    draw.shuffle(strings)
    result = ms.discover(strings)
    assert (len(result.motifs), is_first(truth, result)) == (1, True)
    assert "copies" in result.warnings[0]


@pytest.mark.parametrize("barcodes", [[""], ["ACGTCA", "TTGACC", "GAACTG", "CCTAGT"]])
def test_flanks_and_barcodes_are_reported_and_never_a_motif(barcodes):
    inserts, truth = planted(sequences=3000, length=20, fraction=0.1)
    draw = random.Random(1)
    reads = [
        mutated(f"{draw.choice(barcodes)}GCTCTTCCGATCT{insert}AGATCGGAAGAGC", 0.02, draw)
        for insert in inserts
    ]
    result = ms.discover(reads)
    assert (len(result.motifs), is_first(truth, result)) == (1, True)
    assert "GCTCTTCCGATCT...AGATCGGAAGAGC" in result.warnings[0]
    assert result.parameters["kind"] == "reads"


def test_an_overwhelming_motif_has_a_finite_pvalue():
    strings, truth = planted("GATTACAGGCAT", sequences=100_000, length=20, mutation_rate=0)
    result = ms.discover(strings)
    assert is_first(truth, result)
    assert -math.inf < result.motifs[0].log10_pvalue < -10_000


def test_sites_at_the_very_ends_are_found():
    ends = [SITE, SITE + "CC", "CC" + reverse_complement(SITE)]
    sites = ms.discover(ends + planted()[0]).motifs[0].locations
    assert (sites.indices[:3].tolist(), sites.starts[:3].tolist()) == ([0, 1, 2], [0, 0, 2])


@pytest.mark.parametrize(
    "strings",
    [
        ["GATTAC"],
        ["GATTACAG", "N" * 300],
        ["CA" * 50] * 200,
        ["A" * 101] * 150,
        random_sequences(2, 150, 6, 400),
        ["A" * 500] * 3,
        ["ACGTTGCA"] * 200,
        ["GATTACAGGCATTACGGA"] * 50,
        random_sequences(1, 3, 6, 9),
    ],
)
@pytest.mark.parametrize("options", [(), ("--strand", "forward"), ("--control", "{}")])
def test_degenerate_inputs_give_valid_output(cli, fasta, strings, options):
    control = fasta(["ACGTTGCA" * 3] * 2, "control.fa")
    run = cli("discover", fasta(strings), "--format", "json", *(o.format(control) for o in options))
    assert (run.status, json.loads(run.out)["method"]) == (0, "discover")


@pytest.mark.parametrize(("name", "control", "word"), OTHER_ANSWERS)
def test_known_answers_come_first(data, name, control, word):
    assert (
        rank_of(word, ms.discover(data / name, control=control and data / control, motifs=3)) == 1
    )

import itertools
import json
import math
from collections import Counter

import numpy as np
import pytest

import motifsmith as ms
from bench.harness.matrices import match
from motifsmith import _core
from motifsmith._base.alphabet import decode_word
from motifsmith._base.runtime import start_runtime
from motifsmith.finders.dips import discovery, scoring
from motifsmith.finders.dips.objectives import OBJECTIVES
from motifsmith.finders.dips.significance import _log_chernoff_bound, log10_pvalue
from tests.reference.dna import random_sequences, reverse_complement, windows

TARGET, OTHER = "GATTACAG", "CGGCGTCC"


def sample(*motifs, seed=1, **options):
    options = {"sequences": 60, "length": 80, "fraction": 0.8, "mutation_rate": 0.02, **options}
    return ms.simulate(motifs, random_seed=seed, **options)


def is_like(motif, word):
    return match(motif.matrix, np.eye(4)[["ACGT".index(base) for base in word]]) > 0.85


def recall(motif, planted):
    """The share of planted sites that a found one overlaps by all but two bases."""
    distances = planted.locations.positions[:, None] - motif.locations.positions
    return (np.abs(distances).min(1) <= 2).mean()


@pytest.fixture(scope="module")
def sets():
    return sample(TARGET, OTHER).sequences, sample(OTHER, seed=2).sequences


@pytest.mark.parametrize(
    "options",
    [{}, {"score": "logistic"}, {"search": "astar"}, {"start": "random"}, {"set_size": 8}],
)
def test_finds_the_motif_that_differs_not_the_shared_one(sets, options):
    (motif,) = ms.dips(sets[0], control=sets[1], width=8, **options).motifs
    assert is_like(motif, TARGET)
    assert motif.log10_pvalue < -2


def test_score_is_the_difference_in_mean_wscore_and_sites_are_the_planted_ones():
    planted, control = sample(TARGET), sample(seed=2).sequences
    (motif,) = ms.dips(planted.sequences, control=control, width=8, background="uniform").motifs

    def score(matrix):
        ours, theirs = (
            ms.wscore(matrix, s, background="uniform").scores for s in (planted.sequences, control)
        )
        return (ours.mean() - theirs.mean()) / 80

    truth = planted.truth.motifs[0]
    assert motif.details["score"] == pytest.approx(score(motif))
    assert motif.details["score"] >= score(truth)
    assert np.isin(truth.locations.positions, motif.locations.positions).mean() > 0.85


@pytest.mark.parametrize("known_density", ["equal", "fitted"])
def test_a_known_motif_is_not_found_again(known_density):
    planted = sample(OTHER, TARGET, fraction=[0.9, 0.7])
    options = {"control": sample(seed=2).sequences, "width": 8, "known_density": known_density}
    known, target = planted.truth.motifs
    assert recall(ms.dips(planted.sequences, **options).motifs[0], known) > 0.7
    (motif,) = ms.dips(planted.sequences, known=known, **options).motifs
    assert recall(motif, target) > 0.7 > 0.2 > recall(motif, known)


def test_motifs_in_turn_differ_even_if_the_first_is_far_commoner():
    planted = sample(OTHER, TARGET, fraction=[1, 0.3], sequences=400, length=40)
    control = sample(seed=2, sequences=400, length=40).sequences
    found = ms.dips(planted.sequences, control=control, width=8, motifs=2)
    assert min(map(recall, found.motifs, planted.truth.motifs)) > 0.7


def test_a_motif_wider_than_its_seed():
    planted = sample("TGTGACCGTAGCTCACAT")
    found = ms.dips(planted.sequences, control=sample(seed=2).sequences, width=18)
    assert recall(found.motifs[0], planted.truth.motifs[0]) > 0.9


def test_rna_has_one_strand():
    planted, control = sample("UGUAAAUA", rna=True), sample("UAUUUACA", seed=2, rna=True)
    (motif,) = ms.dips(planted.sequences, control=control.sequences, width=8).motifs
    assert motif.consensus == "UGUAAAUA"
    assert not motif.locations.reverse.any()


def test_correlation_with_a_table_of_values(cli, fasta, tmp_path):
    planted = sample(TARGET, OTHER, fraction=0.5, sequences=120)
    values = np.random.default_rng(1).normal(size=120) / 2
    values[planted.truth.motifs[0].locations.indices] += 2
    (tmp_path / "v.tsv").write_text("".join(f"s{i}\t{values[i]}\n" for i in range(1, 120)))
    arguments = "--values", tmp_path / "v.tsv", "--width=8", "--format=json", "--background=uniform"
    status, out, err = cli("dips", fasta(planted.sequences), "--score=correlation", *arguments)
    (record,) = json.loads(out)["motifs"]
    motif = ms.Motif(record["matrix"])
    wscores = ms.wscore(motif, planted.sequences, background="uniform").scores[1:, 0]
    assert (status, is_like(motif, TARGET), record["log10_pvalue"] < -2) == (0, True, True)
    assert record["details"]["score"] == pytest.approx(np.corrcoef(wscores, values[1:])[0, 1])
    assert "skipped 1 sequence without a value" in err


def test_same_bytes_at_any_thread_count_and_level(monkeypatch):
    planted, control = (sample(*m, sequences=500, seed=len(m)).sequences for m in ([TARGET], []))
    texts = set()
    for threads, level in zip([1, 2, 3], itertools.cycle(_core.runtime.supported_levels())):
        monkeypatch.setenv("MOTIFSMITH_SIMD", level)
        result = ms.dips(planted, control=control, width=8, restarts=1, threads=threads)
        texts.add(result.format("json"))
    assert len(texts) == 1


def test_a_large_input_is_sampled_for_the_search_but_not_for_sites(monkeypatch, sets):
    monkeypatch.setattr(discovery, "MAX_SEARCHED_BASES", 5000)
    (motif,) = ms.dips(sets[0], control=sets[1], width=8).motifs
    assert is_like(motif, TARGET)
    assert motif.sites > 40


@pytest.mark.parametrize("options", [{}, {"search": "astar"}, {"score": "logistic"}])
def test_weighing_only_likely_windows_finds_as_good_a_motif(monkeypatch, sets, options):
    def score():
        return ms.dips(sets[0], control=sets[1], width=8, **options).motifs[0].details["score"]

    exact = score()
    monkeypatch.setattr(scoring, "MAX_EXACT_LINKS", 0)
    assert score() == pytest.approx(exact, rel=0.02)


@pytest.mark.parametrize("name", OBJECTIVES)
def test_slopes_are_the_derivatives_of_scores(name):
    rates = np.random.default_rng(1).uniform(0, 0.02, (1, 7))
    objective = OBJECTIVES[name](np.array([1.0, 1, 1, 0, 0, 0, 0]), 0.01)
    up, down = (objective.scores(rates + step * np.eye(7)) for step in (1e-8, -1e-8))
    assert objective.slopes(rates)[0] == pytest.approx((up - down) / 2e-8, rel=1e-5)


@pytest.mark.parametrize("width", [2, 5, 11])
def test_substrings_are_sorted_however_threads_slice_them(width):
    sequences = ms.simulate(sequences=3000, length=300).sequences
    starts = (sequences.starts[:-1, None] + np.arange(301 - width)).ravel()
    sites = np.concatenate([2 * starts, 2 * starts + 1])
    expected = np.sort(_core.dna.site_words(sequences.core, sites, width))
    for threads in 1, 3:
        substrings = _core.dips.Substrings(start_runtime(threads), sequences.core, width, True)
        assert np.array_equal(substrings.at(np.arange(len(substrings))), expected)


@pytest.mark.parametrize("width", [2, 5, 11])
def test_best_additions_are_the_top_of_all_free_substrings(width):
    letters, runtime = random_sequences(width, 4, 20, 40, "ACGT" * 9 + "N"), start_runtime()
    words = Counter(word for s in letters for _, word in windows(s, width))
    words += Counter({reverse_complement(word): count for word, count in words.items()})
    substrings = _core.dips.Substrings(runtime, ms.read_sequences(letters).core, width, True)
    sets = substrings.at(np.arange(3 * 12)).reshape(3, 12)
    gains = np.random.default_rng(1).normal(size=(3, width, 4))
    expected = sorted(
        (-sum(gains[index, k, "ACGT".index(base)] for k, base in enumerate(word)), index, word)
        for index, members in enumerate(sets.tolist())
        for word in words - Counter(decode_word(member, width) for member in members)
    )
    for limit in 1, 20, 5000:
        chosen, added = substrings.best_additions(runtime, sets, gains, limit)
        found = [(i, decode_word(word, width)) for i, word in zip(chosen, added, strict=True)]
        assert found == [entry[1:] for entry in expected[:limit]]


@pytest.mark.parametrize("seed", range(8))
def test_held_out_pvalue_against_all_relabellings(seed):
    random = np.random.default_rng(seed)
    chosen = np.arange(12) < 5
    rates = random.exponential(size=12) + chosen * (1 + seed / 4)
    sums = np.array([rates[list(c)].sum() for c in itertools.combinations(range(12), 5)])
    exact = np.mean(sums >= sums[0])
    assert _log_chernoff_bound(rates, chosen) >= math.log(exact) - 1e-9
    assert 10 ** log10_pvalue(rates, chosen, random) == pytest.approx(exact, abs=0.03)


def test_pvalues_go_below_the_smallest_float():
    chosen = np.arange(20_000) < 10_000
    found = log10_pvalue(chosen * 1.0, chosen, np.random.default_rng(1))
    assert found == pytest.approx(-math.log10(math.comb(20_000, 10_000)), abs=0.01)


def test_random_labels_are_seldom_significant():
    def pvalue(seed):
        pool = random_sequences(seed, 30, 40)
        result = ms.dips(pool[:15], control=pool[15:], width=6, restarts=1, set_size=6)
        return 10 ** result.motifs[0].log10_pvalue

    assert sum(pvalue(seed) < 0.05 for seed in range(40)) <= 2


def test_permutations_rank_the_score_among_those_of_permuted_labels():
    sets = [sample(*m, sequences=25, length=30, seed=len(m)).sequences for m in ([TARGET], [])]
    options = {"width": 8, "permutations": 9, "restarts": 1, "set_size": 6}
    assert ms.dips(sets[0], control=sets[1], **options).motifs[0].log10_pvalue == -1
    assert ms.dips(sets[0], control=sets[0], **options).motifs[0].log10_pvalue == 0


@pytest.mark.parametrize(
    ("sequences", "control"),
    [
        (["A" * 40], ["A" * 40]),
        (["ACGTTGCA" * 5, "AC", "N" * 9], ["GATTACAG"]),
        (["ACGTAC"] * 30, ["C" * 9]),
    ],
)
@pytest.mark.parametrize("score", ["t", "logistic"])
def test_degenerate_inputs_give_valid_results(sequences, control, score):
    result = ms.dips(sequences, control=control, width=6, score=score, motifs=3)
    assert 1 <= len(json.loads(result.format("json"))["motifs"]) <= 3


def test_command_writes_a_result(cli, fasta, sets, tmp_path):
    paths = fasta(sets[0]), "--control", fasta(sets[1], "control.fa")
    status, out, _ = cli("dips", *paths, "--width", 8, "-o", tmp_path / "out")
    (motif,) = ms.read_motifs(tmp_path / "out/result.json").motifs
    assert (status, motif.name in out, is_like(motif, TARGET)) == (0, True, True)
    assert len((tmp_path / "out/sites.bed").read_text().splitlines()) == motif.sites > 40


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--width 6 --permutations 9", "INPUT alone"),
        ("--width 6 --score t", "needs --control"),
        ("--width 6 --values IN --score t", "needs --control"),
        ("--width 6 --control IN --score correlation", "needs --values"),
        ("--width 33 --control IN", "--width"),
        ("--width 20 --control IN", "known bases in a row"),
        ("--width 6 --control IN", "--set-size"),
        ("--width 6 --control IN --expected-sites 0", "--expected-sites"),
        ("--width 6 --control IN --known IN", "line 1"),
    ],
)
def test_command_refuses_wrong_use(fails, fasta, arguments, cause):
    path = fasta(["ACGTTGCAAC"])
    assert cause in fails("dips", path, *(path if a == "IN" else a for a in arguments.split()))


@pytest.mark.parametrize("value", [1, math.nan])
def test_equal_values_are_refused(value):
    with pytest.raises(ms.InputError, match="do not differ"):
        ms.dips(random_sequences(1, 5, 50), values=[value] * 5, width=6)


def test_anterior_enhancers_give_bicoid(data):
    control = data / "fly/anterior_control.fa"
    (motif,) = ms.dips(data / "fly/anterior.fa", control=control, width=9).motifs
    assert "TAATCC" in f"{motif.consensus} {reverse_complement(motif.consensus)}"


@pytest.mark.parametrize("search", ["climb", "gradient"])
def test_the_input_alone_gives_its_motif(search):
    result = ms.dips(ms.simulate(TARGET, sequences=100).sequences, width=8, search=search)
    assert result.parameters["score"] == "mean" and is_like(result.motifs[0], TARGET)
    assert result.motifs[0].details["log10_search_pvalue"] < -3


def test_conjugate_gradients_reach_at_least_the_climbs_score(sets):
    climbed, ascended = (
        ms.dips(sets[0], control=sets[1], width=8, search=search).motifs[0]
        for search in ("climb", "gradient")
    )
    assert is_like(ascended, TARGET) and ascended.details["score"] >= climbed.details["score"]

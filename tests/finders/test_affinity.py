import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import motifsmith as ms
from bench.harness import selex
from bench.harness.matrices import rank_of
from motifsmith import _core
from motifsmith._base.runtime import start_runtime
from motifsmith.engine.binding import TRAITS, Library, Mode, Model
from motifsmith.finders.affinity.likelihood import Sample, kernel_parameters
from tests.reference import affinity as reference

FLANKS = {"left": selex.LEFT, "right": selex.RIGHT}
TRUE = selex.random_energies("AGATAAGA", np.random.default_rng(0))


@cache
def rounds():
    return selex.select([TRUE], [0, 1, 2], 12_000, 20, seed=0)


@cache
def fitted():
    return ms.affinity(rounds(), **FLANKS)


def small_problem(count_of_rounds, both_strands):
    random = np.random.default_rng(count_of_rounds)
    lengths = random.choice([12, 12, 12, 3, 25], 37)
    reads = ["".join(random.choice(list("ACGTN"), n, p=[0.24] * 4 + [0.04])) for n in lengths]
    modes = (
        Mode(random.normal(0, 0.7, (5, 4)), -2.0, random.normal(0, 0.3, (4, 16))),
        Mode(random.normal(0, 0.5, (17, 4)), -3.0),
    )
    library, rows = Library(12, "GAT", "CNTTAGGCATC", both_strands), max(count_of_rounds, 1)
    response, bias = random.uniform(0.2, 1, 2 * rows), random.normal(0, 0.05, (rows, TRAITS))
    model = Model(library, response, bias, modes, 2.0, random.normal(0, 0.2, 8))
    columns = np.zeros((count_of_rounds or 2, 48), np.float32)
    columns[:, :37] = random.uniform(0, 2, (len(columns), 37))
    core = library.reads(ms.read_sequences(reads))
    return reads, model, Sample(start_runtime(), core, columns, count_of_rounds, 35, np.ones(37))


@pytest.mark.parametrize(("count_of_rounds", "both_strands"), [(3, True), (2, False), (0, True)])
def test_the_likelihood_and_its_gradient_are_the_plain_ones(level, count_of_rounds, both_strands):
    reads, model, sample = small_problem(count_of_rounds, both_strands)
    parameters = kernel_parameters(model)
    loss, gradient = sample.loss_and_gradient(model, parameters)
    assert loss == pytest.approx(
        reference.loss(model, reads[:35], sample.columns, count_of_rounds), rel=1e-5
    )
    expected = [reference.affinity(model, read) for read in reads]
    assert model.affinities(sample.runtime, ms.read_sequences(reads)) == pytest.approx(
        expected, rel=1e-5
    )
    differences = [
        np.subtract(*(sample.loss_and_gradient(model, parameters + s)[0] for s in (step, -step)))
        / 4e-3
        for step in 2e-3 * np.eye(len(parameters))
    ]
    assert gradient == pytest.approx(differences, rel=3e-3, abs=6e-3) and np.abs(gradient).max() > 1


def test_the_jacobian_is_that_of_the_affinity():
    reads, model, sample = small_problem(3, True)
    row = _core.affinity.jacobian(sample.runtime, sample.problem(model), np.array([1]))
    mode = model.modes[0]
    slopes = [
        (
            reference.affinity(
                model.with_mode(0, mode.with_parameters(mode.parameters() + step)), reads[1]
            )
            - reference.affinity(model, reads[1])
        )
        / 1e-6
        for step in 1e-6 * np.eye(len(mode.parameters()))
    ]
    assert row[: len(slopes)] == pytest.approx(slopes, abs=0.1 * slopes[0])
    assert row[-TRAITS:] == pytest.approx(reference.traits(reads[1], 12), abs=1e-5)


def test_words_are_weighed_once_a_read():
    reads = Library(9, "AAAA", "", True).reads(ms.read_sequences(["ACGACGACG", "ACNACG", "AA"]))
    sums = _core.affinity.weigh_words(reads, np.float32([[1, 2], [10, 20], [100, 200]]), 1, 1)
    assert {w: s.tolist() for w, s in enumerate(sums.reshape(-1, 2)) if s.any()} == {
        2: [11, 22],
        4: [11, 22],
        9: [1, 2],
    }


def test_true_energies_come_back_from_a_biased_library():
    (motif,) = fitted().motifs
    correlation, slope = selex.agreement(motif.details["energy"], TRUE)
    assert correlation > 0.98 and 0.9 < slope < 1.1 and 8 <= motif.width <= 9
    assert np.max(motif.details["energy"], 1).tolist() == [0] * motif.width
    assert not motif.details["palindrome"] and motif.details["pairs"] is None
    checks = fitted().model["left_out"]
    assert np.median(np.abs(np.log(checks["observed"]) - np.log(checks["predicted"]))) < 0.3
    assert checks["enrichment"] == sorted(checks["enrichment"])


def test_any_threads_and_level_give_the_same_bytes(level):
    assert ms.affinity(rounds(), **FLANKS, threads=3).format("json") == fitted().format("json")


def test_predictions_follow_the_true_affinity_and_not_the_bias(tmp_path, cli):
    codes = np.random.default_rng(1).integers(4, size=(3000, 20))
    reads = ["".join("ACGT"[code] for code in row) for row in codes]
    true = np.log(0.02 + selex.affinities(codes, TRUE))
    fitted().write(tmp_path / "model")
    (tmp_path / "reads").write_text("".join(f"{read},{n}\n" for n, read in enumerate(reads)))
    heading, *rows = (
        line.split("\t")
        for line in cli("predict", tmp_path / "model", tmp_path / "reads").out.splitlines()
    )
    assert heading == ["sequence", "affinity"] and [row[0] for row in rows] == reads
    plain = np.log([float(row[1]) for row in rows])
    assert plain == pytest.approx(np.log(ms.predict(fitted(), reads).affinities), abs=1e-4)
    assert np.corrcoef(plain, true)[0, 1] > 0.98 and abs(np.mean(plain - true)) < 0.7
    bias = np.log(ms.predict(fitted(), reads, with_bias=True).affinities) - plain
    assert np.corrcoef(bias, np.array(selex.PCR)[codes].sum(1))[0, 1] > 0.6


def test_a_motif_file_predicts_its_summed_odds():
    motif = ms.Motif([[8, 1, 1, 0.1], [1, 1, 6, 2], [1, 7, 1, 1]])
    odds = motif.matrix / motif.matrix.max(1, keepdims=True)
    expected = [1 + odds[0, 2] * odds[1, 1] * odds[2, 3], 0]
    assert ms.predict(motif, ["AGC", "AG"]).affinities == pytest.approx(expected, rel=1e-5)
    assert ms.predict(motif, ["TTTAGCAGC" * 900], strand="forward").affinities[0] > 1800


def test_a_table_of_counts_and_reads_with_their_flanks_give_the_same_model(tmp_path):
    counts = {}
    for number, reads in enumerate(rounds()):
        for read in reads:
            counts.setdefault(read, [0, 0, 0])[number] += 1
    rows = (f"{read},{a},{b},{c}\n" for read, (a, b, c) in counts.items())
    (tmp_path / "counts.csv").write_text("read,0,1,2\n" + "".join(rows))
    flanked = [[selex.LEFT + read + selex.RIGHT for read in reads] for reads in rounds()]
    for result in ms.affinity(tmp_path / "counts.csv", **FLANKS), ms.affinity(flanked):
        assert result.motifs[0].details["energy"] == fitted().motifs[0].details["energy"]
        assert (result.model["left"], result.model["right"]) == (selex.LEFT, selex.RIGHT)


def test_a_clone_and_its_errors_do_not_steer_the_fit():
    random, clone = np.random.default_rng(0), np.array(list("CCGTCGCTTGCGACCTGCTC"))
    errors = random.random((12_000, 20)) < 0.01
    copies = map("".join, np.where(errors, random.choice(list("ACGT"), errors.shape), clone))
    (motif,) = ms.affinity([*rounds()[:2], [*rounds()[2], *copies]], **FLANKS).motifs
    assert selex.agreement(motif.details["energy"], TRUE)[0] > 0.98


def test_two_modes_and_a_palindrome_are_told_apart():
    palindrome = selex.random_energies("TCAC", np.random.default_rng(1))
    palindrome = np.vstack([palindrome, palindrome[::-1, ::-1]])
    reads = selex.select([TRUE, palindrome], [0, 2], 15_000, 20, seed=1)
    result = ms.affinity(reads, rounds="0,2", **FLANKS)
    ranks = rank_of("AGATAAGA", result), rank_of("TCACGTGA", result)
    assert sorted(ranks) == [1, 2] == list(range(1, len(result.motifs) + 1))
    assert [result.motifs[rank - 1].details["palindrome"] for rank in ranks] == [False, True]


def test_pairs_are_fitted_where_neighbours_depend_on_each_other():
    one, other = (
        2 * selex.random_energies(w, np.random.default_rng(2)) for w in ("TGACAGC", "TGGTAGC")
    )
    other[[0, 1, 4, 5, 6]] = one[[0, 1, 4, 5, 6]]
    result = ms.affinity(
        selex.select([one, other], [0, 2], 15_000, 20, seed=2), rounds=[0, 2], motifs=1, **FLANKS
    )
    right, mixed = ms.predict(result, ["CCCTGACAGCCCC", "CCCTGATAGCCCC"]).affinities
    assert result.motifs[0].details["pairs"] is not None and right > 3 * mixed


def test_measured_values_saturate_and_outliers_do_no_harm(tmp_path):
    random = np.random.default_rng(0)
    codes = random.integers(4, size=(12_000, 30))
    bound = selex.affinities(codes, TRUE)
    true = 500 + 9000 * bound / (0.3 + bound)
    values = np.where(
        random.random(len(true)) < 0.01, 60_000, true + random.normal(0, 300, len(true))
    )
    probes = ["".join("ACGT"[code] for code in row) for row in codes]
    (tmp_path / "probes").write_text(
        "".join(f"{p}\t{v:.1f}\n" for p, v in zip(probes, values, strict=True))
    )
    result = ms.affinity(tmp_path / "probes", **FLANKS)
    correlation, slope = selex.agreement(result.motifs[0].details["energy"], TRUE)
    assert correlation > 0.98 and 0.85 < slope < 1.15
    assert np.corrcoef(ms.predict(result, probes).affinities, true)[0, 1] > 0.98


def test_halves_of_a_library_give_no_mode_and_the_report_says_so(tmp_path):
    result = ms.affinity([rounds()[0][:6000], rounds()[0][6000:]])
    result.write(tmp_path)
    assert not result.motifs and "seems to have failed" in result.warnings[-1]
    assert "<h2>The experiment seems to have failed" in (tmp_path / "report.html").read_text()
    with pytest.raises(ms.InputError, match="no motif or binding mode"):
        ms.predict(tmp_path, ["ACGT"])


def test_one_round_is_set_against_its_shuffles():
    result = ms.affinity([rounds()[2]], rounds=[2], **FLANKS)
    assert rank_of("AGATAAGA", result) == 1 and "shuffled" in result.warnings[0]


def test_faulty_experiments_are_named(fails, tmp_path):
    first, middle, last = rounds()
    with pytest.raises(ms.InputError, match="earliest first"):
        ms.affinity([last, middle, first])
    assert "round 2 is less enriched than round 1" in ms.affinity([first, last, middle]).warnings[0]
    with pytest.raises(ms.InputError, match="have 19 variable bases, and those of sequences 20"):
        ms.affinity([first, [read[1:] for read in last]])
    (tmp_path / "empty").write_text("")
    (tmp_path / "counts").write_text("".join(f"{read}\t1\t0\n" for read in first))
    assert "empty: no sequences" in fails("affinity", tmp_path / "empty")
    assert "field 3 counts no read" in fails("affinity", tmp_path / "counts")
    for options, message in [
        ({"rounds": "0,1,2"}, "each of the 2"),
        ({"rounds": [2, 1]}, "rise"),
        ({"rounds": "a"}, "numbers"),
        ({"left": "AC-"}, "--left"),
    ]:
        with pytest.raises(ms.UsageError, match=message):
            ms.affinity([first, last], **options)


def test_a_damaged_model_is_refused():
    for change in {"profile": [0]}, {"left": "AX"}, {"length": -1}, {"response": None}:
        with pytest.raises(ms.InputError, match="damaged"):
            ms.predict(replace(fitted(), model=fitted().model | change), ["ACGT"])


def test_a_sheet_lists_the_rounds_in_one_cell(cli, tmp_path):
    for number, reads in enumerate(rounds()):
        (tmp_path / f"{number}.txt").write_text("\n".join(reads))
    sheet = "name,finder,input,rounds,left,right\n"
    sheet += f'a,affinity,0.txt; 1.txt;2.txt,"0,1,2",{selex.LEFT},{selex.RIGHT}\n'
    (tmp_path / "sheet.csv").write_text(sheet)
    assert cli("batch", tmp_path / "sheet.csv", "-o", tmp_path / "out").status == 0
    stored = json.loads((tmp_path / "out/a/result.json").read_text())
    assert stored["motifs"][0]["details"]["energy"] == fitted().motifs[0].details["energy"]
    page = (tmp_path / "out/a/report.html").read_text()
    assert all(
        text in page for text in ("Binding energy", "enrichment by round", "observed against")
    )


def test_the_table_of_ctcf_gives_ctcf(data):
    assert rank_of("CCASYAGRKGGC", ms.affinity(data / "cycles/CTCF_counts.tsv.gz")) == 1


def test_the_linear_algebra_is_numpys(level):
    random, runtime = np.random.default_rng(0), start_runtime()
    left, right = (random.normal(size=(101, width)).astype("f4") for width in (37, 21))
    products = _core.affinity.cross_products(runtime, left, right, 101).reshape(37, 21)
    assert products == pytest.approx(left.T @ right, abs=1e-4)
    matrix, values = left.T.astype(float) @ left, random.normal(size=37)
    solved = _core.affinity.solve(_core.affinity.cholesky(runtime, matrix, 37), values)
    assert solved == pytest.approx(np.linalg.solve(matrix, values))

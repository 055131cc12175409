import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import motifsmith as ms
from motifsmith import _core
from motifsmith._base.runtime import start_runtime
from motifsmith.engine.site_model import SiteModel
from tests.reference import wscore as reference
from tests.reference.dna import random_sequences


def word(letters):
    return ms.Motif(np.eye(4)[["ACGT".index(letter) for letter in letters]])


def random_motifs(random, widths, evenness=0.7):
    return tuple(ms.Motif(random.dirichlet([evenness] * 4, width)) for width in widths)


@given(
    st.text("ACGTACGTACGTN", min_size=1, max_size=8),
    st.lists(st.integers(2, 7), min_size=1, max_size=3),
    st.integers(0, 2),
    st.booleans(),
    st.integers(0, 1000),
)
def test_wscore_is_the_mean_count_over_all_parses(sequence, widths, order, both, seed):
    random = np.random.default_rng(seed)
    motifs = random_motifs(random, widths)
    background = ms.Background(random.uniform(0.2, 1, 4 ** (order + 1))).symmetric()
    strand = "both" if both else "forward"
    found = ms.wscore(motifs, [sequence], density=0.1, background=background, strand=strand)
    matrices, densities = [motif.matrix for motif in motifs], [0.1] * len(motifs)
    expected = reference.wscores(sequence, matrices, densities, background.frequencies, both)
    assert found.scores[0] == pytest.approx(expected, rel=1e-10)


def test_a_million_bases_neither_overflow_nor_drift():
    unit = "GATTACAGCC" + "C" * 10
    options = {"density": 0.001, "background": "uniform"}
    one = ms.wscore(word(unit[:10]), [unit], **options).scores[0, 0]
    many = ms.wscore(word(unit[:10]), [unit * 50_000], **options).scores[0, 0]
    assert one > 0.99
    assert many == pytest.approx(50_000 * one, rel=1e-9)


def test_rivals_share_a_site():
    motif = word("GATTACAGCCAT")
    scores = ms.wscore([motif, motif], ["CCGATTACAGCCATCC"], background="uniform").scores
    assert scores[0] == pytest.approx([0.5, 0.5], abs=1e-4)


def test_likely_sites_are_those_of_most_parses():
    motif = ms.Motif(word("GATC").matrix * [1, 1, 1, 9] + 0.05)
    model = SiteModel(ms.Background.uniform(), (motif,), np.array([0.05]), True)
    for sequence in ["GATCGATC", "AGATCCGTTC", "GATGATCAT"]:
        parses = reference.parses(sequence, [motif.matrix], [0.05], [0.25] * 4, True)
        total = sum(chance for chance, _ in parses)
        shares = [sum(c for c, sites in parses if (0, i) in sites) / total for i in range(10)]
        sites = model.likely_sites(start_runtime(), ms.read_sequences([sequence]))
        assert sites.starts.tolist() == [i for i, share in enumerate(shares) if share > 0.5] != []


def test_fitted_densities_are_sites_per_step():
    sequences = ms.read_sequences(["GATTACAGCC" * 3 + "C" * 97, "C" * 100])
    model = SiteModel(ms.Background.uniform(), (word("GATTACAGCC"),), np.array([0.01]), True)
    fitted = model.fitted(start_runtime(), sequences, 0.9)
    assert fitted.densities[:, 0] == pytest.approx([0.03, 0], abs=1e-4)


def scoring_case(width, known_widths, both, precise, count=19):
    """Sequences long enough to be rescaled many times, with runs of strong sites."""
    random = np.random.default_rng(width)
    candidates = random_motifs(random, [width] * count)
    known = random_motifs(random, known_widths)
    site = "".join("ACGT"[base] for base in candidates[0].matrix.argmax(1))
    letters = [*random_sequences(width, 6, 1, 900, "ACGT" * 20 + "N"), site * 40, site, "A"]
    sequences = ms.read_sequences(letters)
    densities = random.uniform(0, 0.02, (len(letters), len(known)))
    model = SiteModel(ms.Background(random.uniform(0.5, 1, 16)), known, densities, both)
    runtime = start_runtime()
    scorer = _core.dips.Scorer(runtime, sequences.core, model.core, width, 0.01, precise)
    return runtime, sequences, model, scorer, candidates


CASES = [(1, [], True), (5, [], False), (8, [], True), (12, [4, 12, 4, 19], True), (32, [7], True)]


@pytest.mark.parametrize("precise", [False, True])
@pytest.mark.parametrize("case", CASES)
def test_candidates_in_lanes_score_as_they_do_alone(level, case, precise):
    runtime, sequences, model, scorer, candidates = scoring_case(*case, precise)
    found = scorer.wscores(runtime, np.array([motif.matrix for motif in candidates]))
    expected = [model.adding(m, 0.01).wscores(runtime, sequences)[:, -1] for m in candidates]
    assert found == pytest.approx(np.ravel(expected), rel=1e-10 if precise else 1e-4)


@pytest.mark.parametrize("precise", [False, True])
@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("least", [0, 0.01])
def test_gradient_equals_finite_differences(level, case, precise, least):
    runtime, sequences, _, exact, candidates = scoring_case(*case, True)
    matrices = np.array([motif.matrix for motif in candidates])
    slopes = np.random.default_rng(0).normal(size=(len(matrices), len(sequences)))
    scorer = scoring_case(*case, precise)[3].near(runtime, matrices[0], least)
    exact = exact.near(runtime, matrices[0], least)
    found = scorer.gradients(runtime, matrices, slopes).reshape(len(matrices), -1)
    nudges = 1e-5 * np.eye(matrices[0].size).reshape(-1, *matrices[0].shape)
    for index in 0, 18:
        up, down = (exact.wscores(runtime, matrices[index] * np.exp(d)) for d in (nudges, -nudges))
        expected = (up - down).reshape(len(nudges), -1) @ slopes[index] / 2e-5
        assert found[index] == pytest.approx(expected, abs=1e-6 if precise else 2e-3)


@pytest.mark.parametrize("case", CASES)
def test_a_scorer_near_a_matrix_loses_at_most_the_odds_that_it_drops(case):
    runtime, _, _, whole, (motif, *_) = scoring_case(*case, True)
    for least in 1e-12, 1e-4:
        near = whole.near(runtime, motif.matrix, least)
        errors = near.wscores(runtime, motif.matrix) - whole.wscores(runtime, motif.matrix)
        assert np.abs(errors).sum() <= least * (whole.links - near.links) + 1e-9
    assert whole.near(runtime, motif.matrix, 0.01).links < whole.links


def test_command_prints_a_row_per_sequence_and_motif(cli, fasta, tmp_path):
    (tmp_path / "m").write_text(ms.convert([word("GATTACAG"), word("CCCCGG")], format="meme"))
    path = fasta(["TTCTGTAATCTT", "ACG"])
    status, out, _ = cli("wscore", tmp_path / "m", path, "--density=0.01", "--background=uniform")
    header, *rows = [line.split("\t") for line in out.splitlines()]
    odds = 0.005 * 4**8 / 0.98**8
    assert (status, header) == (0, ["sequence", "motif", "wscore"])
    assert [row[:2] for row in rows] == [
        [s, m] for s in ("s0", "s1") for m in ("GATTACAG", "CCCCGG")
    ]
    assert [float(row[2]) for row in rows] == pytest.approx([odds / (1 + odds), 0, 0, 0])


def test_command_refuses_what_it_cannot_score(fails, fasta, tmp_path):
    path, motifs = fasta(["ACGT"]), tmp_path / "m"
    motifs.write_text(ms.convert([word("ACG"), word("CC")], format="meme"))
    assert "--density" in fails("wscore", motifs, path, "--density", 0.6)
    motifs.write_text(ms.convert(word("A" * 101), format="meme"))
    assert "trim it" in fails("wscore", motifs, path)
    motifs.write_text("MEME version 4\n")
    assert "no motifs" in fails("wscore", motifs, path)

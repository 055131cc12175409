import json
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import motifsmith as ms
from motifsmith import _core
from motifsmith._base.runtime import start_runtime
from motifsmith._base.statistics import LN10, log10_binomial_tail, log10_poisson_tail
from motifsmith.engine.patterns import Matches, NullModel
from tests.reference import patterns as reference
from tests.reference.dna import random_sequences

PATTERNS = ["A", "AT", "ACA", "AWT", "RNA", "NCG", "AAAA", "TSSA", "BAK"]


def random_model(order):
    return ms.Background(np.random.default_rng(order).uniform(1, 4, 4 ** (order + 1)))


def matches(pattern, sequences, model, both):
    null = NullModel.of(start_runtime(1), model, both)
    return Matches(pattern, ms.read_sequences(sequences), null)


@pytest.mark.parametrize("both", [False, True])
@pytest.mark.parametrize("order", range(6))
def test_counts_equal_the_enumeration_of_all_texts(order, both):
    model = random_model(order)
    chain = reference.Chain(model.frequencies)
    for pattern in PATTERNS[order % 3 :: 3]:
        five, six = (reference.count_distribution(pattern, chain, n, both) for n in (5, 6))
        whole = np.convolve(np.convolve(six, six), np.convolve(six, five))
        found = matches(pattern, ["AAAAAA", "AAAAAANAAAAA", "AAAAAA"], model, both)
        for largest in (0, 1, 3, 50):
            expected = np.append(whole, np.zeros(50))[: largest + 1]
            expected[-1] = whole[largest:].sum()
            assert 10 ** found.exact_log10_masses(largest) == pytest.approx(expected, 1e-9, 0)
        assert found.expected == pytest.approx(whole @ np.arange(len(whole)))


@pytest.mark.parametrize("both", [False, True])
@pytest.mark.parametrize("order", [0, 1, 3])
@pytest.mark.parametrize("pattern", PATTERNS)
def test_clump_sizes_equal_an_independent_calculation(pattern, order, both):
    model = random_model(order)
    rate, sizes = reference.clumps(pattern, reference.Chain(model.frequencies), both, 5)
    found = matches(pattern, ["ACGT"], model, both)
    assert found.clumps.start_rate == pytest.approx(rate)
    assert np.append(found.clump_sizes(), np.zeros(5))[:5] == pytest.approx(sizes, abs=1e-10)


@given(st.text("ACGTRYSWKMN", min_size=3, max_size=9), st.integers(0, 5), st.booleans())
def test_clump_sizes_are_a_distribution_with_the_mean_of_the_rates(middle, order, both):
    found = matches(f"A{middle}C", ["A" * 20], random_model(order), both)
    sizes = found.clump_sizes()
    assert sizes.sum() == pytest.approx(1)
    mean = found.clumps.match_rate / found.clumps.start_rate
    assert sizes @ np.arange(1, len(sizes) + 1) == pytest.approx(mean)


@pytest.mark.parametrize(
    ("windows", "observed"), [(1e5, 1), (1e5, 60), (1e5, 98), (1e5, 130), (1e5, 2500), (50, 1700)]
)
def test_total_pvalue_of_geometric_clumps(windows, observed):
    clumps = matches("AAAAA", ["A"], ms.Background.uniform(), False).clumps
    expected = reference.log10_geometric_clump_tail(observed, windows * 0.75 / 4**5, 0.25)
    score = clumps.score(start_runtime(1), windows, observed)
    assert -score / LN10 == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize(("pattern", "per_window"), [("AAAACCCCCG", 1), ("AAAACGTTTT", 2)])
def test_pvalues_near_1e_minus_1000_without_overlaps(pattern, per_window):
    strand = "both" if per_window == 2 else "forward"
    found = ms.pvalue(pattern, [pattern] * 160, background="uniform", strand=strand, exact=True)
    assert found.occurrences == 160 * per_window
    assert found.log10_p_total == pytest.approx(log10_poisson_tail(160, 160 / 4**10), abs=1e-8)
    assert found.log10_p_seq == pytest.approx(160 * np.log10(-np.expm1(-(4.0**-10))), abs=1e-8)
    assert found.log10_p_exact == pytest.approx(-1600 * np.log10(4), abs=1e-8)


def test_exact_pvalue_of_a_text_filled_with_matches():
    found = ms.pvalue("AAA", ["A" * 1700], background="uniform", strand="forward", exact=True)
    assert found.log10_p_exact == pytest.approx(-1700 * np.log10(4), abs=1e-8)


@given(st.integers(0, 1000), st.floats(-9, -2), st.floats(0, 1))
def test_sequence_pvalue_equals_the_convolution(seed, log10_rate, share):
    draw = random.Random(seed)
    windows = np.array([draw.choice([1, 90, draw.randint(1, 900)]) for _ in range(seed // 4 + 1)])
    rate, observed = 10**log10_rate, round(share * len(windows))
    expected = reference.log10_bernoulli_sum_tail(observed, -np.expm1(-rate * windows))
    score = _core.stats.sequence_count_score(np.append(windows, 0), rate, observed)
    assert -score / LN10 == pytest.approx(expected, abs=1e-8)


def test_sequence_pvalue_of_a_million_reads():
    score = _core.stats.sequence_count_score(np.full(10**6, 10), 1e-3, 17_000)
    assert -score / LN10 == pytest.approx(log10_binomial_tail(17_000, 10**6, -np.expm1(-0.01)))


def test_the_approximation_is_near_the_exact_pvalue():
    texts = [text + "ACACACAC" for text in random_sequences(1, 12, 500)]
    found = ms.pvalue("ACACAM", texts, order=1, exact=True)
    assert found.log10_p_total == pytest.approx(found.log10_p_exact, rel=0.02)
    assert found.log10_p_total < -3


def test_command(cli, fasta):
    texts = [*random_sequences(2, 20, 50, letters="ACGTN"), "AC"]
    status, out, err = cli("pvalue", "aur", fasta(texts), "--exact", "--format", "json")
    found, counts = json.loads(out), [reference.count("ATR", text, True) for text in texts]
    assert (status, found["pattern"], found["order"]) == (0, "ATR", 3)
    assert (found["occurrences"], found["sequences"]) == (sum(counts), np.count_nonzero(counts))
    assert sum(10**mass for mass in found["log10_distribution"]) == pytest.approx(1)
    assert "skipped 1 sequence" in err
    assert "p-value of the total      1.0e+00" in cli("pvalue", "GGGGGGGGG", fasta(texts)).out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["AXG"], "IUPAC letters"),
        (["NRN"], "nearly everywhere"),
        (["A" + "N" * 30 + "C"], "2 million states"),
        (["ACG", "--order", 6], "--order"),
        (["A", "--exact"], "leave out --exact"),
    ],
)
def test_errors(fails, fasta, arguments, message):
    assert message in fails("pvalue", arguments[0], fasta(["ACGT" * 50_000]), *arguments[1:])


def test_the_papers_best_motif(data):
    found = ms.pvalue("AGACSCARAA", data / "mtb" / "noncoding.fa.gz")
    assert (found.occurrences, found.expected) == (121, pytest.approx(1.7, abs=0.1))
    assert found.log10_p_total == pytest.approx(-175.2, abs=2)


def test_a_pattern_too_common_to_approximate_gets_a_warning():
    sequences = ms.simulate(sequences=2000, length=200).sequences
    common, rare = (ms.pvalue(word, sequences) for word in ("ANNNNNNNNNCG", "ACGNNCGTA"))
    assert "--exact" in common.warnings[0] and rare.warnings == ()

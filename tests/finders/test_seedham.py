import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import motifsmith as ms
from motifsmith import _core
from motifsmith._base.alphabet import decode_word, encode_pattern
from motifsmith._base.runtime import start_runtime
from tests.reference import seedham as reference
from tests.reference.dna import all_words, distance, random_sequences, reverse_complement

texts = st.lists(st.text("AACCGTTN", min_size=1, max_size=40), min_size=1, max_size=8)


def counts_of(sequences, **options):
    return np.array(ms.seedham(sequences, **options).motifs[0].details["counts"])


def pattern(word):
    return _core.dna.Pattern(encode_pattern(word))


def ball(seed, radius):
    words = _core.seedham.hamming_ball(pattern(seed), radius, 10**6)
    return {decode_word(word, len(seed)) for word in words}


@given(
    texts,
    st.text("AACCGGTTWSRN", min_size=1, max_size=7),
    st.integers(0, 3),
    st.booleans(),
    st.booleans(),
)
def test_counts_follow_the_definition(sequences, seed, radius, both, dominance):
    sequences, radius = [*sequences, "ACGTTGCA"], min(radius, len(seed))
    words = reference.neighbourhood(sequences, seed, radius, both, dominance)
    options = {
        "strand": "both" if both else "forward",
        "dominance": dominance,
        "background": "none",
    }
    for source in sequences, ms.HammingIndex(sequences):
        motifs = ms.seedham(source, seed=seed, radius=radius, **options).motifs
        assert [m.sites for m in motifs] == ([words.total()] if words else [])
        for motif in motifs:
            assert motif.details["counts"] == reference.multinomial(words, seed, radius).tolist()


@pytest.mark.parametrize("width", [1, 2, 5, 8, 12, 13, 18, 31, 32])
@pytest.mark.parametrize("both", [True, False])
def test_the_seed_is_the_commonest_word(width, both):
    for trial in range(3):
        sequences = random_sequences(trial, 60, 33, 80, "AAAAACGTTTTTT" * 8 + "N")
        sequences += sequences[:trial]
        result = ms.seedham(sequences, width=width, strand="both" if both else "forward")
        counts = reference.count_words(sequences, width, both)
        details = result.motifs[0].details
        assert details["seed"] == reference.commonest(counts)
        assert details["seed_count"] == max(counts.values())


@pytest.mark.parametrize("copies", [1, 8, 200])  # the last needs only the coarse sketch
def test_a_wide_seed_is_found_however_little_it_stands_out(copies):
    sequences = ms.simulate(sequences=3000, length=200).sequences
    word, rival = "ACCGTTAGGCATTACGGA", "AAGTCGGATCCATTGACA"
    planted = [word, *[word, reverse_complement(word), rival, rival] * copies]
    details = ms.seedham([*sequences, *planted], width=18, threads=2).motifs[0].details
    assert (details["seed"], details["seed_count"]) == (word, 2 * copies + 1)


def test_a_constant_flank_gets_a_warning():
    inserts = random_sequences(0, 100, 30)
    flanked = ["TCCATC" + insert for insert in inserts]
    assert "GATGGA sits at one place" in ms.seedham(flanked, width=6).warnings[0]
    assert not ms.seedham(flanked, seed="TCCATC").warnings
    moving = [text[: i % 20] + "TCCATC" + text[i % 20 :] for i, text in enumerate(inserts)]
    assert not ms.seedham(moving, width=6).warnings


def test_figure_1b_background_gives_a_uniform_matrix():
    sequences = ms.simulate(sequences=100, length=100_000).sequences
    motif = ms.seedham(sequences, seed="ACGGTTGG", background="none").motifs[0]
    assert np.abs(motif.matrix - 0.25).max() < 0.04
    aligned = motif.locations.counts() / motif.sites  # Figure 1a: plain alignment shows the seed
    assert aligned.max(1).min() > 0.8


def test_figure_1cd_dominance_removes_artefacts():
    text = "".join("AAAAAAAA" + rest for rest in random_sequences(1, 10_000, 32))
    options = {"seed": "AAAAAAAA", "strand": "forward"}
    basic = ms.seedham([text], **options).motifs[0].matrix
    dominant = ms.seedham([text], dominance=True, **options).motifs[0].matrix
    assert basic[[0, -1], 0].max() < 0.7
    assert dominant[:, 0].min() > 0.98


def test_the_example_of_dominance_in_section_3_4():
    options = {"seed": "AACG", "radius": 2, "dominance": True, "strand": "forward"}
    (motif,) = ms.seedham(["TTAGTGAA", "TAAGTGAA"], **options).motifs
    assert [site.sequence for site in motif.locations if site.letters == "AGTG"] == ["seq_1"]


@pytest.mark.parametrize(
    "options", [{}, {"dominance": True, "background": "uniform"}, {"radius": 3}]
)
def test_theorem_1_a_palindromic_seed_gives_a_palindromic_matrix(options):
    sequences = ms.simulate("CACGTGAC", length=30, mutation_rate=0.1).sequences
    counts = counts_of(sequences, seed="TCACGTGA", **options)
    assert counts == pytest.approx(counts[::-1, ::-1], abs=1e-3)


def test_theorem_2_on_conflict_free_neighbourhoods():
    for seed in all_words(6)[::13]:
        index, opposite = reference.palindromic_index(seed), reverse_complement(seed)
        for radius in range((index + 1) // 2):
            assert not ball(seed, radius) & ball(opposite, radius)
        if index == 2:
            shared = ball(seed, 1) & ball(opposite, 1)
            assert [reference.palindromic_index(word) for word in shared] == [0, 0]


def test_the_ball_holds_just_the_words_within_the_radius():
    assert ball("ARNT", 1) == {word for word in all_words(4) if distance("ARNT", word) <= 1}


@pytest.mark.parametrize(
    ("seed", "word", "both"),
    [
        ("AAAAA", "AAAAA", False),
        ("AAAAA", "AACAA", True),
        ("GWC", "GAT", True),
        ("ACGTA", "TCGTT", True),
    ],
)
@pytest.mark.parametrize("gap", [1, 2, 4])
def test_the_factored_correction_equals_the_sum_over_all_contexts(seed, word, both, gap):
    random = np.random.default_rng(1)
    composition, matrix = random.dirichlet([5] * 4), random.dirichlet([1] * 4, len(seed))
    words = np.array([all_words(len(word)).index(word)], np.uint64)
    found = _core.seedham.artefact_chances(
        start_runtime(), words, pattern(seed), both, gap, composition, matrix
    )
    expected = reference.artefact_chances(word, seed, both, composition, matrix, gap)
    assert np.ravel(found) == pytest.approx(expected, rel=1e-9, abs=1e-15)


@pytest.mark.parametrize("options", [{}, {"dominance": True, "signal_fraction": 0}, {"order": 2}])
def test_the_correction_cancels_pure_background(options):
    sequences = ms.simulate(sequences=4, length=500_000, gc=0.4).sequences
    options |= {"seed": "AAAAAAAA", "radius": 2}
    raw = counts_of(sequences, **options, background="none")
    assert counts_of(sequences, **options).sum() < 0.03 * raw.sum()


def test_clipping_words_is_step_2_of_the_paper():
    sequences = random_sequences(2, 50, 30)
    seen = reference.neighbourhood(sequences, "AACG", 2, False, False)
    corrected = {word: max(0, count - 50 * 27 / 256) for word, count in seen.items()}
    options = {"background": "uniform", "strand": "forward", "clip": "words"}
    counts = counts_of(sequences, seed="AACG", radius=2, **options)
    assert counts == pytest.approx(reference.multinomial(corrected, "AACG", 2), abs=1e-3)


@pytest.mark.parametrize(
    "word", ["GATTACAG", "GATTACAGGCATCCAGTT", "GATTACAGGCATCCAGTTGACCATGCAAGTCC"]
)
def test_the_signal_fraction_is_estimated_at_any_width(word):
    simulation = ms.simulate(word, sequences=4000, length=200, fraction=1, mutation_rate=0.02)
    (motif,) = ms.seedham(simulation.sequences, seed=word, radius=2, dominance=True).motifs
    assert motif.details["signal_fraction"] == pytest.approx(1 / (201 - len(word)), rel=0.15)
    assert np.abs(motif.matrix - simulation.truth.motifs[0].matrix).max() < 0.02


def test_a_control_removes_what_both_cycles_share():
    bias = {"sequences": 20_000, "length": 24, "mutation_rate": 0.02}
    earlier = ms.simulate("GATTACCG", fraction=0.3, random_seed=2, **bias).sequences
    later = ms.simulate(["GATTACCG", "GATTACAG"], fraction=[0.3, 0.2], **bias).sequences
    plain = ms.seedham(later, seed="GATTACAG").motifs[0]
    contrasted = ms.seedham(later, seed="GATTACAG", control=earlier, signal_fraction=0).motifs[0]
    assert plain.matrix[6, 0] < 0.5 < 0.9 < contrasted.matrix[6, 0]
    assert contrasted.log10_pvalue < -500


def test_seedham_plus_moves_to_a_less_palindromic_seed():
    reads = ["TCACGTGA"] * 200 + ["TCACGTGG"] * 100 + ["TCACGGGG"] * 60 + ["ACACGGGG"] * 19

    def seed(**options):
        return ms.seedham(reads, width=8, **options).motifs[0].details["seed"]

    assert seed() == "TCACGTGA"
    assert seed(plus=True) == "CCACGTGA"
    assert seed(plus=True, radius=2) == "CCCCGTGA"  # nothing common enough reaches an index of 5


def test_plus_refuses_shifted_seeds_and_staying_near_rare_ones():
    def seed(reads):
        options = {"plus": True, "radius": 3, "strand": "forward"}
        results = (ms.seedham(reads, width=8, stay_near=near, **options) for near in (False, True))
        return [result.motifs[0].details["seed"] for result in results]

    common = ["AGATAAGA"] * 200
    assert seed(common + ["GATAAGAT"] * 150 + ["AGATTAGA"] * 50) == ["AGATTAGA"] * 2
    assert seed(common + ["AGATTAGA"] * 49) == ["AGATTAGA", "AGATAAGA"]
    assert seed(common * 3 + ["AGATTAGA"] * 49) == ["AGATAAGA"] * 2


@pytest.mark.parametrize("seed", ["TCACGTGG", "TCACGTGA"])
def test_resolving_strands_recovers_a_nearly_palindromic_matrix(seed):
    matrix = np.eye(4)[[3, 1, 0, 1, 2, 3, 2, 0]] * 0.96 + 0.01
    matrix[7], matrix[5] = [0.5, 0.02, 0.46, 0.02], [0.02, 0.3, 0.02, 0.66]
    sequences = ms.simulate(ms.Motif(matrix), sequences=20_000, length=8, fraction=1).sequences

    def error(**options):
        found = (
            ms.seedham(sequences, seed=seed, radius=3, background="none", **options)
            .motifs[0]
            .matrix
        )
        return min(np.abs(strand - matrix).max() for strand in (found, found[::-1, ::-1]))

    assert error(resolve_strands=True) < 0.03 < 0.1 < error()


def test_further_motifs_come_from_what_is_left():
    sequences = ms.simulate(["AAGGTCAC", "CCATTGAG"], fraction=[0.5, 0.3], length=40).sequences
    names = [motif.name for motif in ms.seedham(sequences, width=8, motifs=2).motifs]
    assert names == ["1-AAGGTCAC", "2-CCATTGAG"]


def test_a_pvalue_far_below_the_smallest_float_is_finite():
    sequences = ms.simulate("GATTACAGGCAT", sequences=100_000, length=20).sequences
    assert -math.inf < ms.seedham(sequences, width=12).motifs[0].log10_pvalue < -100_000


def test_threads_and_instruction_sets_change_no_byte(level, monkeypatch):
    sequences = ms.simulate("GATTACAGGCATC", sequences=8000, mutation_rate=0.1).sequences
    options = {"width": 13, "radius": 3, "dominance": True}
    threaded = ms.seedham(sequences, threads=3, **options).format("json")
    monkeypatch.setenv("MOTIFSMITH_SIMD", "baseline")
    assert threaded == ms.seedham(sequences, threads=1, **options).format("json")


def test_the_command_gives_the_seed_and_the_counts(cli, fasta):
    path = fasta(["TTAGGC", "AAGGCT", "ATGGCT"])
    run = cli("seedham", path, "--seed", "aggc", "--background", "none", "--format", "json")
    details = json.loads(run.out)["motifs"][0]["details"]
    assert (details["seed"], details["counts"][0]) == ("AGGC", [2, 0, 0, 1])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "give --width or --seed"),
        ("--width 33", "--width must be a whole number from 1 to 32"),
        ("--seed ACGZ", "--seed must be 1 to 32 IUPAC letters"),
        ("--seed ACG --width 4", "--seed has 3 letters"),
        ("--width 4 --radius 5", "--radius must be a whole number from 0 to 4"),
        ("--width 4 --dominance --order 1", "--order 0"),
        ("--width 4 --threads 0", "--threads"),
        ("--width 4 --signal-fraction nan", "--signal-fraction"),
    ],
)
def test_wrong_options_are_named(fails, fasta, arguments, message):
    assert message in fails("seedham", fasta(["ACGTACGT"]), *arguments.split())


@pytest.mark.parametrize("word", ["AGATAAGC", "AGATAAGCTTCAGG"])
def test_the_seed_is_the_word_most_in_excess_of_the_control(word):
    def reads(*fractions, seed):
        words = ["CCACGGTCATTGCC", word][: len(fractions)]
        made = ms.simulate(words, length=60, fraction=list(fractions), random_seed=seed)
        return made.sequences

    data, control = reads(0.7, 0.2, seed=1), reads(0.7, seed=2)
    alone, against = (ms.seedham(data, width=len(word), control=c) for c in (None, control))
    seeds = {word, reverse_complement(word)}
    assert alone.motifs[0].details["seed"] not in seeds
    assert against.motifs[0].details["seed"] in seeds


@pytest.mark.parametrize("gap", [1, 3, 6])
def test_the_gap_is_how_far_a_window_must_dominate(gap):
    reads = random_sequences(gap, 60, 30, 40)
    options = {"seed": "ACGA", "radius": 2, "dominance": True, "background": "none", "gap": gap}
    counts = reference.neighbourhood(reads, "ACGA", 2, True, True, gap)
    assert counts_of(reads, **options) == pytest.approx(reference.multinomial(counts, "ACGA", 2))

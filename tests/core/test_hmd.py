import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import motifsmith as ms
from bench.finders.hmd import plant
from motifsmith import _core
from motifsmith._base.alphabet import decode_word
from motifsmith._base.runtime import start_runtime
from tests.reference import hmd as reference
from tests.reference.dna import random_sequences, reverse_complement

LIMIT = 10**6


def pose(sequences, *parameters, clique_size=6):
    return _core.hmd.Problem(
        start_runtime(), ms.read_sequences(sequences).core, *parameters, clique_size
    )


def spelled(words, width):
    return [decode_word(int(word), width) for word in words]


def check_searches(sequences, width, mismatches, quorum, both_strands):
    expected = sorted(reference.centres(sequences, width, mismatches, quorum, both_strands))
    runtime, problem = start_runtime(1), pose(sequences, width, mismatches, quorum, both_strands)
    kept = len(sequences) - quorum + 3
    assert spelled(_core.hmd.search_cliques(runtime, problem, kept, LIMIT), width) == expected
    if width <= 12:
        assert spelled(_core.hmd.sweep(runtime, problem, LIMIT), width) == expected
    return expected


@pytest.mark.parametrize("both_strands", [False, True])
@pytest.mark.parametrize(
    ("width", "mismatches", "count", "length", "quorum"),
    [
        (1, 0, 3, 2, 2),
        (4, 1, 5, 12, 4),
        (5, 1, 6, 30, 5),
        (6, 1, 14, 90, 9),
        (6, 2, 8, 20, 8),
        (7, 1, 7, 140, 4),
        (8, 2, 5, 25, 3),
        (9, 1, 4, 60, 2),
        (10, 1, 2, 14, 1),
    ],
)
def test_searches_equal_brute_force(level, width, mismatches, count, length, quorum, both_strands):
    sequences = random_sequences(width, count, length * 3 // 4, length, "ACGT" * 15 + "N")
    assert check_searches(sequences, width, mismatches, quorum, both_strands)


@pytest.mark.parametrize("width", [11, 12, 17, 31, 32])
def test_searches_find_planted_centres_on_either_strand(level, width):
    centre, sequences, _ = plant(width, width, 1, 10, count=13, length=width + 6)
    sequences[::2] = map(reverse_complement, sequences[::2])
    assert reference.canonical(centre, True) in check_searches(sequences, width, 1, 10, True)


def test_budgets_wider_than_the_tail(level):
    assert check_searches(random_sequences(1, 4, 7), 7, 6, 4, False)


@given(
    st.lists(st.text("AACGTTN", min_size=1, max_size=24), min_size=1, max_size=10),
    st.integers(2, 7),
    st.integers(0, 1),
    st.booleans(),
    st.data(),
)
def test_searches_equal_brute_force_on_any_input(sequences, width, mismatches, both_strands, data):
    quorum = data.draw(st.integers(1, len(sequences)))
    check_searches([f"ACGT{s}" for s in sequences], width, mismatches, quorum, both_strands)


@pytest.mark.parametrize(
    ("width", "mismatches", "length", "quorum", "both"),
    [(12, 3, 120, 7, True), (11, 2, 700, 6, True), (9, 1, 200, 4, True), (13, 5, 15, 6, False)],
)
def test_the_searches_agree_beyond_brute_force(width, mismatches, length, quorum, both):
    sequences = plant(1, width, mismatches, 8, count=10, length=length).sequences
    problem = pose(sequences, width, mismatches, quorum, both)
    swept = _core.hmd.sweep(start_runtime(1), problem, LIMIT)
    assert len(swept) > 10
    grown = _core.hmd.search_cliques(start_runtime(2), problem, 13 - quorum, LIMIT)
    assert np.array_equal(swept, grown)


@pytest.mark.parametrize("kept", [3, 4, 6])
def test_cliques_find_all_that_three_kept_sequences_hold(kept):
    sequences = random_sequences(kept, 10, 50)
    everything = set(reference.centres(sequences, 6, 1, 4, False))
    promised = everything & set(reference.centres(sequences[:kept], 6, 1, 3, False))
    found = _core.hmd.search_cliques(start_runtime(1), pose(sequences, 6, 1, 4, False), kept, LIMIT)
    assert set() < promised <= set(spelled(found, 6)) < everything


@pytest.mark.parametrize("threshold", [2, 4])
def test_collisions_equal_the_definition(threshold):
    sequences = random_sequences(3, 9, 10, 150, "ACGT" * 9 + "N")
    problem = pose(sequences, 4, 0, 2, False)
    counts = _core.hmd.count_collisions(start_runtime(2), problem, 4, threshold, 3, 1)
    assert counts.tolist() == [3 * n for n in reference.collisions(sequences, 4, threshold)]


def test_hashing_passes_over_a_mismatch_as_often_as_it_should():
    word = "".join(random.Random(1).choices("ACGT", k=20))
    problem = pose(["A" + word[1:], "C" + word[1:]], 20, 1, 2, False)
    counts = _core.hmd.count_collisions(start_runtime(1), problem, 5, 2, 4000, 1)
    assert counts / 4000 == pytest.approx([0.75, 0.75], abs=0.03)


@pytest.mark.parametrize("indexed", [False, True])
def test_instances_equal_the_definition(indexed):
    sequences = random_sequences(5, 6, 100, 200, "ACGT" * 9 + "N")
    data, runtime = ms.read_sequences(sequences), start_runtime(1)
    instances = _core.hmd.Instances(runtime, data.core, 6, 2, True, indexed)
    for word in 0b00_01_10_01_10_11, 1234, 4095:  # the first is its own reverse complement
        centre, sites = decode_word(word, 6), ms.Sites(data, instances.of(runtime, word), 6)
        distances = (reference.distance(centre, site.letters) for site in sites)
        found = list(zip(sites.indices, sites.starts, distances, strict=True))
        assert found == reference.instances(sequences, centre, 2, True) != []


def test_kernels_refuse_bad_arguments():
    runtime, problem = start_runtime(1), pose(["ACGTACGT"], 6, 2, 1, False)
    for call, message in [
        (lambda: pose(["ACGT"], 33, 0, 1, False), "1 to 32"),
        (lambda: pose(["ACGT"], 3, 3, 1, False), "mismatches"),
        (lambda: pose(["ACGT"], 3, 1, 2, False), "quorum"),
        (lambda: _core.hmd.count_collisions(runtime, problem, 7, 2, 1, 1), "columns"),
        (lambda: _core.hmd.search_cliques(runtime, problem, 2, LIMIT), "three"),
        (lambda: _core.hmd.search_cliques(runtime, problem, 3, 10), "too many"),
        (lambda: _core.hmd.sweep(runtime, problem, 10), "too many"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()

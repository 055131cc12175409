import itertools
from collections import Counter

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import motifsmith as ms
from motifsmith import _core
from motifsmith._base.alphabet import decode_word
from motifsmith._base.runtime import start_runtime
from tests.reference.dna import random_sequences, windows


def words_of(string, width):
    return Counter(word for _, word in windows(string, width))


@given(st.lists(st.text("AACCGGTTN", min_size=1, max_size=80), min_size=1), st.integers(0, 5))
def test_a_shuffle_keeps_the_words_and_the_unknown_bases(strings, order):
    shuffled = ms.read_sequences(strings).shuffled(start_runtime(), order, 1)
    for before, after in zip(strings, shuffled, strict=True):
        assert words_of(before, order + 1) == words_of(after, order + 1)
        assert [base == "N" for base in before] == [base == "N" for base in after]


def test_every_shuffle_is_equally_likely():
    string = "ACAGACCAT"
    orders = {"A" + "".join(middle) + "T" for middle in itertools.permutations(string[1:-1])}
    possible = {other for other in orders if words_of(other, 2) == words_of(string, 2)}
    seen = Counter(ms.read_sequences([string] * 6000).shuffled(start_runtime(), 1, 1))
    assert set(seen) == possible
    assert stats.chisquare(list(seen.values())).pvalue > 0.01


def test_spaced_words_are_counted_and_recounted_as_bases_are_masked():
    sequences = ms.read_sequences(random_sequences(1, 30, 1, 200, "ACGT" * 20 + "N"))
    shapes = [(6, 0), (7, 0), (8, 0), (6, 1), (7, 14), (6, 58)]
    runtime, random = start_runtime(2), np.random.default_rng(1)
    words = _core.index.SpacedWords(
        runtime, sequences.core, [_core.index.Shape(*s) for s in shapes]
    )
    for count in 0, 1, 2, 30, 500:
        bases = sequences.bases.copy()
        bases[[*random.integers(0, len(bases), count), *[0, -2][:count]]] = 4
        sequences = ms.Sequences(bases, sequences.starts)
        words.recount(runtime, sequences.core)
        for index, (letters, gap) in enumerate(shapes):
            found = words.counts(index)
            assert {decode_word(w, letters): found[w] for w in np.flatnonzero(found)} == Counter(
                w[:3] + w[3 + gap :] for s in sequences for _, w in windows(s, letters + gap)
            )

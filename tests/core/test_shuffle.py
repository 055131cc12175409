import itertools
from collections import Counter

from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import motifsmith as ms
from motifsmith import _core
from motifsmith.runtime import start_runtime
from tests.reference.dna import all_words, random_sequences, reverse_complement, windows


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


def test_word_pairs_are_counted_at_each_gap():
    strings = random_sequences(1, 30, 1, 200, "ACGT" * 10 + "N")
    counts = _core.index.count_word_pairs(start_runtime(2), ms.read_sequences(strings * 50).core, 4)
    for gap, table in enumerate(counts.reshape(4, -1), 1):
        pairs = Counter(w[:3] + w[-3:] for string in strings for _, w in windows(string, 6 + gap))
        assert table.tolist() == [50 * pairs[word] for word in all_words(6)]


def test_only_later_copies_are_masked():
    element, left, right, read = *random_sequences(1, 3, 200), "ACGTTGCAGGATCCATTAG"
    strings = [element, left + reverse_complement(element) + right, read, read, read[:-1]]
    sequences = ms.read_sequences(strings)
    masked = list(
        ms.Sequences(_core.index.mask_copies(start_runtime(), sequences.core), sequences.starts)
    )
    assert masked[::2] == strings[::2]
    assert masked[3] == "N" * len(read)
    assert (masked[1][:195], masked[1][405:]) == (left[:195], right[5:])
    assert masked[1].count("N") > 150

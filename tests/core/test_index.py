from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydivsufsort import divsufsort

import motifsmith as ms
from motifsmith import _core, hamming_index
from motifsmith._base.alphabet import encode_pattern
from motifsmith._base.runtime import start_runtime
from tests.reference.dna import all_words, distance, random_sequences, reverse_complement, windows


def assert_sorted_suffixes(sequences):
    index = ms.HammingIndex(sequences)
    assert index.suffix_array.tolist() == divsufsort(index.sequences.bases.copy()).tolist()


@given(st.lists(st.text("AACGTN", min_size=1, max_size=60), min_size=1, max_size=5))
def test_the_suffix_array_is_divsufsorts(sequences):
    assert_sorted_suffixes(sequences)


def test_the_suffix_array_of_repeats_and_long_texts():
    fibonacci = ["A", "AC"]
    for _ in range(18):
        fibonacci.append(fibonacci[-1] + fibonacci[-2])
    for sequences in [fibonacci[-1]], ["T" * 999], ["CA" * 50] * 40, random_sequences(1, 20, 5000):
        assert_sorted_suffixes(sequences)


@pytest.mark.parametrize(
    ("seed", "radius"), [("A", 0), ("ACGT", 1), ("WGATAAS", 2), ("ACGTN" * 6 + "AC", 17)]
)
def test_the_scan_and_the_index_find_the_defined_sites(level, seed, radius):
    strings = random_sequences(3, 40, 1, 150, "ACGT" * 30 + "N")
    sequences, width = ms.read_sequences(strings), len(seed)
    expected = [
        2 * (offset + start) + reverse
        for offset, string in zip(sequences.starts.tolist(), strings, strict=False)
        for start, word in windows(string, width)
        for reverse, strand in enumerate([word, reverse_complement(word)])
        if distance(seed, strand) <= radius
    ]
    runtime, query = start_runtime(), (_core.dna.Pattern(encode_pattern(seed)), radius, True, 10**6)
    assert expected
    assert _core.index.hamming_scan(runtime, sequences.core, *query).tolist() == expected
    index = _core.index.SuffixArray(runtime, sequences.core)
    assert index.hamming_search(runtime, *query).tolist() == expected


def test_no_site_is_lost_between_blocks(level):
    sequences = ms.read_sequences(["A" * 200_000])
    sites = hamming_index.sites_near(start_runtime(2), sequences, "A" * 20, 0, True)
    assert np.array_equal(sites.starts, np.arange(200_000 - 19))


def test_the_index_reports_sites_by_name_and_strand():
    sites = ms.HammingIndex(["CCGATTACA", "TGTAATC", "C" * 100_000]).search("GATTACA", 0)
    assert list(sites) == [("seq_1", 2, 9, "+", "GATTACA"), ("seq_2", 0, 7, "-", "GATTACA")]


def test_too_many_sites_are_refused(monkeypatch):
    monkeypatch.setattr(hamming_index, "MAX_SITES", 10)
    with pytest.raises(ms.UsageError, match="lower --radius"):
        ms.seedham(["ACGT" * 20], width=4, radius=4)


@pytest.mark.parametrize("width", [1, 4, 7, 9])
@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("letters", ["ACGT" * 10 + "N", "ACGT", "A"])
def test_the_word_table_counts_every_window(width, threads, letters):
    strings = random_sequences(4, 300, 1, 300, letters)
    expected = Counter(word for string in strings for _, word in windows(string, width))
    sequences = ms.read_sequences(strings * 20)
    counts = _core.index.count_words(start_runtime(threads), sequences.core, width)
    assert counts.tolist() == [20 * expected[word] for word in all_words(width)]
    assert sequences.windows(width).tolist() == 20 * [len([*windows(s, width)]) for s in strings]


@pytest.mark.parametrize(
    ("bases", "starts"), [([0, 1], [0, 2]), ([5, 4], [0, 2]), ([0, 4], [0, 9, 2]), ([0, 4], [])]
)
def test_a_broken_layout_never_reaches_a_kernel(bases, starts):
    with pytest.raises(ValueError, match="must"):
        ms.Sequences(np.array(bases, np.uint8), np.array(starts, np.int64)).windows(1)


@pytest.mark.parametrize("width", [3, 4])
def test_words_are_counted_by_their_offset_from_the_middle(width):
    strings, bins = [*random_sequences(1, 30, 1, 25), "ACGNACGTTA"], np.uint8([0, 1, 1, 2, 3])
    expected, words = np.zeros((4, 4**width), int), list(all_words(width))
    for letters in strings:
        for start, word in windows(letters, width):
            offset = (2 * start + width - len(letters)) // 2
            expected[bins[np.clip(offset + 2, 0, 4)], words.index(word)] += 1
    counts = _core.index.count_words_by_offset(ms.read_sequences(strings).core, width, bins)
    assert counts.tolist() == expected.ravel().tolist()

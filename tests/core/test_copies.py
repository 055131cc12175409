import random

import numpy as np
import pytest

import motifsmith as ms
from motifsmith import _core
from motifsmith._base.runtime import start_runtime
from motifsmith.sequences import masked
from tests.reference.dna import mutated, random_sequences, reverse_complement


def without_copies(strings):
    sequences = ms.read_sequences(strings)
    begins, ends, _, families = _core.index.find_copies(start_runtime(), sequences.core).T
    return list(masked(sequences, begins, ends)), sequences.index_at(begins), families


def test_only_later_copies_are_masked():
    element, left, right, read = *random_sequences(1, 3, 200), "ACGTTGCAGGATCCATTAG"
    strings = [element, left + reverse_complement(element) + right, read, read, read[:-1]]
    left_over, *_ = without_copies(strings)
    assert left_over[::2] == strings[::2]
    assert left_over[3] == "N" * len(read)
    assert (left_over[1][:190], left_over[1][410:]) == (left[:190], right[10:])
    assert left_over[1][200:400] == "N" * 200


def test_diverged_copies_are_found_and_families_do_not_mix():
    draw, ancestors = random.Random(1), random_sequences(2, 2, 150)
    sequences = [mutated(ancestors[i % 2], 0.12, draw) for i in range(200)]
    left_over, holders, families = without_copies(sequences)
    assert "".join(left_over).count("N") > 0.9 * 150 * 200
    assert not set(families[holders % 2 == 0]) & set(families[holders % 2 == 1])


def test_random_sequences_and_shared_motifs_are_no_copies():
    strings = list(ms.simulate("GATCCGTTAGCAATGCCA", sequences=2000, fraction=0.05).sequences)
    assert without_copies(strings)[0] == strings


def test_ranges_are_masked_and_must_lie_inside():
    sequences = ms.read_sequences(["ACGTACGT", "GGCC"])
    assert list(masked(sequences, np.array([1, 6, 4]), np.array([3, 10, 4]))) == [
        "ANNTACNN",
        "NGCC",
    ]
    with pytest.raises(ValueError, match="outside"):
        masked(sequences, np.array([0]), np.array([99]))

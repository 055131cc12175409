"""Planted (l, d) motifs by brute force."""

import itertools
import math
from collections import Counter

from .dna import distance, reverse_complement, windows


def ball(word, radius):
    """Every word within `radius` mismatches."""
    words = set()
    for columns in itertools.combinations(range(len(word)), radius):
        choices = ["ACGT" if i in columns else letter for i, letter in enumerate(word)]
        words.update(map("".join, itertools.product(*choices)))
    return words


def canonical(word, both_strands):
    return min(word, reverse_complement(word)) if both_strands else word


def held(sequence, width, mismatches, both_strands):
    """The centres that one sequence holds."""
    near = (word for _, window in windows(sequence, width) for word in ball(window, mismatches))
    return {canonical(word, both_strands) for word in near}


def centres(sequences, width, mismatches, quorum, both_strands):
    """Map each centre that meets the quorum to the number of sequences that hold it."""
    counts = Counter(word for s in sequences for word in held(s, width, mismatches, both_strands))
    return {word: count for word, count in counts.items() if count >= quorum}


def instances(sequences, centre, mismatches, both_strands):
    """List (sequence, start, distance) for each window near the centre, on its nearer strand."""
    strands = [centre, reverse_complement(centre)] if both_strands else [centre]
    return [
        (index, start, nearest)
        for index, sequence in enumerate(sequences)
        for start, word in windows(sequence, len(centre))
        if (nearest := min(distance(strand, word) for strand in strands)) <= mismatches
    ]


def information(words):
    shares = [
        n / len(words) for column in zip(*words, strict=True) for n in Counter(column).values()
    ]
    return sum(share * math.log2(share / 0.25) for share in shares)


def collisions(sequences, width, threshold):
    """The filter's counts for one trial that hashes every column."""
    words = [{word for _, word in windows(sequence, width)} for sequence in sequences]
    sizes = Counter(word for own in words for word in own)
    return [sum(sizes[word] - 1 for word in own if sizes[word] >= threshold) for own in words]

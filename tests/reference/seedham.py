"""SeedHam as its paper states it."""

import itertools
from collections import Counter

import numpy as np

from .dna import BASES_OF, all_words, distance, reverse_complement, windows


def strands(word, both):
    return {word, reverse_complement(word)} if both else {word}


def seed_distance(seed, word, both):
    return min(distance(seed, strand) for strand in strands(word, both))


def count_words(sequences, width, both):
    return Counter(
        strand for s in sequences for _, word in windows(s, width) for strand in strands(word, both)
    )


def palindromic_index(word):
    return distance(word, reverse_complement(word))


def commonest(counts):
    return min(counts, key=lambda word: (-counts[word], -palindromic_index(word), word))


def neighbourhood(sequences, seed, radius, both, dominance, gap=4):
    counts = Counter()
    for sequence in sequences:
        found = dict(windows(sequence, len(seed)))
        near = {start: seed_distance(seed, word, both) for start, word in found.items()}
        for start, word in found.items():
            rivals = (near.get(start + j, 99) for j in range(-gap, gap + 1) if j)
            if not dominance or near[start] < min(rivals):
                counts.update(u for u in strands(word, both) if distance(seed, u) <= radius)
    return counts


def multinomial(counts, seed, radius):
    matrix = np.zeros((len(seed), 4))
    for word, count in counts.items():
        for column, base in enumerate(word):
            inside = distance(seed, word) < radius or radius == 0
            if inside or base not in BASES_OF[seed[column]]:
                matrix[column, "ACGT".index(base)] += count
    return matrix


def artefact_chances(word, seed, both, composition, matrix, gap):
    """Sum over every pair of flanks: (pure background, all shifts of a site)."""
    width, own = len(word), seed_distance(seed, word, both)
    near = {u: seed_distance(seed, u, both) for u in all_words(width)}
    contexts = (left + word + right for left, right in itertools.product(all_words(gap), repeat=2))
    shifts = [j for j in range(2 * gap + 1) if j != gap]
    dominated = [v for v in contexts if all(near[v[j : j + width]] > own for j in shifts)]
    codes = np.array([["ACGT".index(b) for b in v] for v in dominated], int).reshape(
        -1, width + 2 * gap
    )

    def chance(shift):
        rows = [column - gap + shift for column in range(width + 2 * gap)]
        model = np.array([matrix[row] if 0 <= row < width else composition for row in rows])
        return model[np.arange(len(model)), codes].prod(1).sum()

    reach = width + gap - 1
    return chance(10 * reach), sum(chance(j) for j in range(-reach, reach + 1) if j)

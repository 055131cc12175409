"""The w-score by listing every parse."""

import math

from .dna import all_words, reverse_complement


def sampling_probability(matrix, word):
    if "N" in word:
        return 0.0
    return math.prod(row["ACGT".index(base)] for row, base in zip(matrix, word, strict=True))


def background_probability(frequencies, sequence, position):
    """The chance of a base given those before it, back to the last N."""
    if sequence[position] == "N":
        return 1.0
    order = round(math.log(len(frequencies), 4)) - 1
    context = sequence[max(position - order, 0) : position].split("N")[-1]

    def share(prefix):
        words = zip(all_words(order + 1), frequencies, strict=True)
        return sum(frequency for word, frequency in words if word.startswith(prefix))

    return share(context + sequence[position]) / share(context)


def parses(sequence, matrices, densities, frequencies, both_strands):
    """Return (probability, sites) for each parse. A site is (motif, start)."""

    def parses_from(start):
        if start == len(sequence):
            return [(1.0, ())]
        base = (1 - sum(densities)) * background_probability(frequencies, sequence, start)
        steps = [(base, 1, ())]
        for motif, (matrix, density) in enumerate(zip(matrices, densities, strict=True)):
            word = sequence[start : start + len(matrix)]
            strands = [word, reverse_complement(word)] if both_strands else [word]
            for letters in strands if len(word) == len(matrix) else ():
                chance = density / len(strands) * sampling_probability(matrix, letters)
                steps.append((chance, len(word), ((motif, start),)))
        return [
            (chance * rest, site + sites)
            for chance, width, site in steps
            for rest, sites in parses_from(start + width)
        ]

    return parses_from(0)


def wscores(sequence, matrices, *model):
    listed = parses(sequence, matrices, *model)
    total = sum(chance for chance, _ in listed)
    return [
        sum(chance for chance, sites in listed for which, _ in sites if which == motif) / total
        for motif in range(len(matrices))
    ]

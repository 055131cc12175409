"""Slow, obvious definitions on plain strings."""

import itertools
import random

BASES_OF = {
    "A": "A", "C": "C", "G": "G", "T": "T", "R": "AG", "Y": "CT", "S": "CG", "W": "AT",
    "K": "GT", "M": "AC", "B": "CGT", "D": "AGT", "H": "ACT", "V": "ACG", "N": "ACGT",
}  # fmt: skip


def reverse_complement(letters):
    return letters[::-1].translate(str.maketrans("ACGTRYSWKMBDHVN", "TGCAYRSWMKVHDBN"))


def distance(pattern, word):
    return sum(base not in BASES_OF[letter] for letter, base in zip(pattern, word, strict=True))


def windows(sequence, width):
    """Yield (start, word) for each window without an N."""
    for start in range(len(sequence) - width + 1):
        if "N" not in (word := sequence[start : start + width]):
            yield start, word


def all_words(width):
    return ["".join(letters) for letters in itertools.product("ACGT", repeat=width)]


def random_sequences(seed, count, shortest, longest=None, letters="ACGT"):
    draw = random.Random(seed)
    lengths = [draw.randint(shortest, longest or shortest) for _ in range(count)]
    return ["".join(draw.choices(letters, k=length)) for length in lengths]


def mutated(letters, rate, draw):
    return "".join(draw.choice("ACGT") if draw.random() < rate else base for base in letters)

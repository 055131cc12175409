"""SELEX rounds that are simulated from known energies."""

import numpy as np

from motifsmith._base.alphabet import allowed_bases
from motifsmith._base.arrays import Codes, Floats

LIBRARY = (0.2, 0.33, 0.19, 0.28)  # its shares of A, C, G and T
PCR = (0, 0.03, -0.02, 0)  # the log of what each letter multiplies a read by, each round
LEFT, RIGHT = "TTCGATCAGC", "GAGTCCTAGG"


def random_energies(word: str, random: np.random.Generator) -> Floats:
    allowed = allowed_bases(word)
    return (allowed - 1.0) * random.uniform(0.6, 2.6, allowed.shape)


def affinities(reads: Codes, energy: Floats) -> Floats:
    """The slow, plain sum over the windows of both strands, of which the best site's is 1."""
    left, right = (
        np.tile(allowed_bases(flank).argmax(1), (len(reads), 1)) for flank in (LEFT, RIGHT)
    )
    overhang, width = len(energy) // 2, len(energy)
    flanked = np.hstack([left[:, -overhang:], reads, right[:, :overhang]]).astype(np.uint8)
    count = flanked.shape[1] - width + 1
    return sum(
        np.exp(sum(column[flanked[:, j : j + count]] for j, column in enumerate(strand))).sum(1)
        for strand in (energy.astype("f4"), energy[::-1, ::-1].astype("f4"))
    )


def select(
    modes: list[Floats], rounds: list[int], reads: int, length: int, seed: int, pool: int = 20
) -> list[list[str]]:
    """Sequence each round from a library of its own, `pool` times as large. Copies do occur."""
    random, sequenced = np.random.default_rng(seed), []
    for number in rounds:
        library = random.choice(4, (reads * (pool if number else 1), length), p=LIBRARY).astype(
            "u1"
        )
        gains = (0.02 + sum(affinities(library, mode) for mode in modes)) * np.exp(
            np.array(PCR)[library].sum(1)
        )
        shares = gains**number
        chosen = (
            library[random.choice(len(library), reads, p=shares / shares.sum())]
            if number
            else library
        )
        sequenced.append(
            np.frombuffer(b"ACGT", "u1")[chosen].view(f"S{length}").ravel().astype(str).tolist()
        )
    return sequenced


def agreement(found: Floats, true: Floats) -> tuple[float, float]:
    """Return the correlation and the slope of the energies, about their columns' means."""
    found, true = (np.array(m) - np.mean(m, 1, keepdims=True) for m in (found, true))
    padded = np.pad(found, [(len(true), len(true)), (0, 0)])
    parts = [
        strand[first : first + len(true)].ravel()
        for strand in (padded, padded[::-1, ::-1])
        for first in range(len(padded) - len(true))
    ]
    best = max(parts, key=lambda part: part @ true.ravel())
    return float(np.corrcoef(best, true.ravel())[0, 1]), float(
        best @ true.ravel() / (true**2).sum()
    )

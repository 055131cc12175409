"""The E and M steps over every window, in plain NumPy."""

import numpy as np

from .dna import reverse_complement, windows

RANK_BINS = 10


def background_log2(sequence, frequencies):
    """Return log2 of each base's probability under an order-1 chain; 0 for N."""
    pairs = np.reshape(frequencies, (4, 4))
    logs = []
    for before, base in zip("N" + sequence, sequence, strict=False):
        row = pairs.sum(1) if before == "N" else pairs["ACGT".index(before)]
        logs.append(0 if base == "N" else np.log2(row["ACGT".index(base)] / row.sum()))
    return np.array(logs)


def em_round(sequences, frequencies, edges, model, both, zoops):
    """Return the next (matrix, sites, position, rank), and the log likelihood ratio before."""
    matrix, sites, position, rank = model
    width, rows = len(matrix), []
    for index, sequence in enumerate(sequences):
        logs = background_log2(sequence, frequencies)
        found = list(windows(sequence, width))
        for start, word in found:
            offset = start + width / 2 - len(sequence) / 2
            for strand in [word, reverse_complement(word)][: 1 + both]:
                codes = ["ACGT".index(base) for base in strand]
                odds = matrix[range(width), codes].prod() / 2 ** logs[start : start + width].sum()
                chance = 1 / (len(found) * (1 + both)) if zoops else 1
                rows.append((index, np.searchsorted(edges, offset), odds, chance, codes))
    index, bins, odds, chance, codes = map(np.array, zip(*rows, strict=True))
    rank_of = np.arange(len(sequences)) * RANK_BINS // len(sequences)
    odds = odds * (position / (np.bincount(bins, chance, len(position)) / chance.sum()))[bins]

    if zoops:
        usable = np.bincount(index, minlength=len(sequences)) > 0
        occupied = usable * np.minimum(sites * rank / np.bincount(rank_of, usable), 0.999)[rank_of]
        joint = occupied[index] * chance * odds
        likelihoods = 1 - occupied + np.bincount(index, joint, len(sequences))
        posterior = joint / likelihoods[index]
    else:
        ranks, share = rank_of[index], sites / len(rows)
        joint = share * odds * rank[ranks] / (np.bincount(ranks) / len(rows))[ranks]
        likelihoods = 1 - share + joint
        posterior = joint / likelihoods

    total = posterior.sum()
    counts = np.array([np.bincount(column, posterior, 4) for column in codes.T])
    by_position = np.bincount(bins, posterior, len(position))
    by_rank = np.bincount(rank_of[index], posterior, RANK_BINS)
    return (counts / total, total, by_position / total, by_rank / total), np.log(likelihoods).sum()

"""Slow, obvious pattern statistics, with whole words as the states of the text."""

import itertools
from collections import defaultdict

import mpmath
import numpy as np

from .dna import BASES_OF, all_words, distance, reverse_complement, windows


class Chain:
    """A Markov chain in equilibrium, from the frequencies of words of order + 1 letters."""

    def __init__(self, frequencies):
        self.order = len(frequencies).bit_length() // 2 - 1
        rows = np.reshape(frequencies, (-1, 4))
        rows = rows / rows.sum(1, keepdims=True)
        contexts = all_words(self.order)
        self.next = dict(zip(all_words(self.order + 1), rows.ravel(), strict=True))
        steps = np.zeros((len(rows), len(rows)))
        for word, chance in enumerate(rows.ravel()):
            steps[word // 4, word % len(rows)] += chance
        for _ in range(9):
            steps = steps @ steps
        self.start = dict(zip(contexts, steps[0], strict=True))

    def step(self, text, base):
        return self.next[(text + base)[-self.order - 1 :]]

    def texts(self, length):
        """Every text of at least the order's length, with its probability."""
        texts = self.start
        for _ in range(length - self.order):
            texts = {t + b: p * self.step(t, b) for t, p in texts.items() for b in "ACGT"}
        return texts


def count(pattern, text, both):
    strands = [pattern, reverse_complement(pattern)][: 1 + both]
    return sum(distance(p, word) == 0 for p in strands for _, word in windows(text, len(pattern)))


def count_distribution(pattern, chain, length, both):
    masses = np.zeros(2 * length + 1)
    for text, chance in chain.texts(length).items():
        masses[count(pattern, text, both)] += chance
    return masses


def clumps(pattern, chain, both, largest):
    """Return the rate at which clumps start, and the probabilities of sizes 1 to `largest`."""
    width = len(pattern)
    memory = max(width, chain.order)
    emits = {word: count(pattern, word[-width:], both) for word in all_words(memory)}
    alive = defaultdict(float)  # (last bases, matches, steps since the last)
    for text, chance in chain.texts(max(2 * width - 1, memory)).items():
        if emits[text[-memory:]] and not count(pattern, text[1 - 2 * width : -1], both):
            alive[text[-memory:], emits[text[-memory:]], 0] += chance
    rate, sizes = sum(alive.values()), np.zeros(largest + 1)
    while alive:
        before, alive = alive, defaultdict(float)
        for (text, matches, since), chance in before.items():
            if matches > largest:
                continue
            if since == width - 1:
                sizes[matches] += chance
                continue
            for base in "ACGT":
                more = emits[word := text[1:] + base]
                key = word, matches + more, 0 if more else since + 1
                alive[key] += chance * chain.step(text, base)
    return rate, sizes[1:] / rate


def log10_geometric_clump_tail(observed, clumps, repeat):
    """P(count >= observed) for a Poisson number of clumps, each going on with chance `repeat`."""
    with mpmath.workdps(40):
        # The first observed - 1 matches end fewer clumps than there are.
        repeat, rate = mpmath.mpf(repeat), mpmath.mpf(clumps)
        poisson = [mpmath.exp(-rate)]
        for k in range(1, observed + int(20 * clumps) + 200):
            poisson.append(poisson[-1] * rate / k)
        at_least = list(itertools.accumulate(reversed(poisson)))[::-1]
        total, binomial = 0, repeat ** (observed - 1)
        for ended in range(observed):
            total += binomial * at_least[ended + 1]
            binomial *= (observed - 1 - ended) * (1 - repeat) / (repeat * (ended + 1))
        return float(mpmath.log10(total))


def log10_bernoulli_sum_tail(observed, chances):
    logs = np.array([0.0])
    for chance in chances:
        miss, hit = logs + np.log1p(-chance), logs + np.log(chance)
        logs = np.logaddexp(np.append(miss, -np.inf), np.append(-np.inf, hit))
    return np.logaddexp.reduce(logs[observed:]) / np.log(10)


def all_patterns(width, twofold, threefold, fourfold):
    for letters in itertools.product(BASES_OF, repeat=width):
        sizes = [len(BASES_OF[letter]) for letter in letters]
        if sizes.count(2) <= twofold and sizes.count(3) <= threefold and sizes.count(4) <= fourfold:
            yield "".join(letters)

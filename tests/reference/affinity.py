"""The likelihood of `affinity`, a window at a time."""

import math

import numpy as np

CODES = {base: code for code, base in enumerate("ACGT")}


def window_energy(mode, letters):
    energy = mode.activity
    for column, base in enumerate(letters):
        energy += mode.singles[column].mean() if base == "N" else mode.singles[column, CODES[base]]
        pair = letters[column : column + 2]
        if mode.pairs is not None and len(pair) == 2 and "N" not in pair:
            energy += mode.pairs[column, 4 * CODES[pair[0]] + CODES[pair[1]]]
    return energy


def affinity(model, read):
    library, total = model.library, 1.0
    is_usual = len(read) == library.length
    left, right = (library.left, library.right) if is_usual else ("", "")
    for mode in model.modes:
        flanked = ("N" * 20 + left)[20 + len(left) - mode.overhang :] + read
        flanked += (right + "N" * 20)[: mode.overhang]
        places = (model.places(mode) @ model.profile).reshape(-1, 2)
        for start in range(len(flanked) - mode.width + 1):
            window = flanked[start : start + mode.width]
            opposite = window[::-1].translate(str.maketrans("ACGT", "TGCA"))
            for strand, letters in enumerate([window, opposite][: 1 + library.both_strands]):
                total += math.exp(
                    window_energy(mode, letters) + (places[start, strand] if is_usual else 0)
                )
    return total


def traits(read, usual_length):
    pairs = [
        sum(read[i : i + 2] == a + b for i in range(len(read))) for a in "ACGT" for b in "ACGT"
    ]
    signs = np.array(
        [
            [(base in group) - (base not in group + "N") for base in read]
            for group in ("CG", "AG", "AC")
        ]
    )
    sums, places = signs.sum(1), (2 * np.arange(len(read)) + 1) / len(read) - 1
    products = [sums[k] * sums[j] / len(read) - (j == k) for k in range(3) for j in range(k + 1)]
    along = [value for row in signs for value in (row @ places / 2, row[0], row[-1])]
    return np.array(
        [*(pairs - np.mean(pairs)), *products, *along, np.clip(len(read) - usual_length, -10, 10)]
    )


def loss(model, reads, columns, has_rounds):
    total = 0.0
    for read, seen in zip(reads, columns.T, strict=False):
        bound = affinity(model, read)
        selection = math.log(bound / (1 + bound / math.exp(model.saturation)))
        bias = model.bias @ traits(read, model.library.length)
        if has_rounds:
            depths, steps = model.response.reshape(2, -1)
            logits = depths + steps * selection + bias
            total -= seen @ (logits - np.logaddexp.reduce(logits))
        else:
            floor, scale = model.response
            error = (floor + scale * math.exp(selection + bias[0]) - seen[0]) * seen[1]
            total += 2.5 * math.log1p(error**2 / 4)
    return total

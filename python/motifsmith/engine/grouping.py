"""Groups of like motifs, by average linkage."""

import numpy as np

from .._base.arrays import Floats
from .._base.runtime import report_progress
from ..errors import UsageError
from .matching import Matcher

SIMILARITY = 0.7
MAX_GROUPED = 6000


def all_similarities(matcher: Matcher) -> Floats:
    """Compare each motif of the matcher's database with each."""
    known = matcher.known
    if len(known) > MAX_GROUPED:
        raise UsageError(
            f"{known.source}: {len(known):,} are too many to group; give up to {MAX_GROUPED:,}"
        )
    table = np.empty((len(known), len(known)))
    for index, motif in enumerate(known):
        report_progress(index / len(known))
        table[index, index:] = table[index:, index] = matcher.similarities(motif, index)
    return table


def average_linkage(similarities: Floats, least: float) -> list[list[int]]:
    """Join the two most alike groups while their mean similarity is at least `least`.

    Groups that are each other's nearest can be joined in any order, so a chain of nearest
    neighbours finds them in quadratic time.
    """
    table = similarities.copy()
    np.fill_diagonal(table, -np.inf)
    growing = {index: [index] for index in range(len(table))}
    groups = []
    chain: list[int] = []
    while growing:
        chain = chain or [next(iter(growing))]
        last = chain[-1]
        nearest = int(table[last].argmax())
        if len(chain) > 1 and table[last, chain[-2]] >= table[last, nearest]:
            nearest = chain[-2]
        if table[last, nearest] < least:
            groups.append(sorted(growing.pop(chain.pop())))
        elif chain[-2:-1] == [nearest]:
            sizes = [len(growing[last]), len(growing[nearest])]
            table[nearest] = table[:, nearest] = np.average(table[[last, nearest]], 0, sizes)
            growing[nearest] += growing.pop(last)
            del chain[-2:]
        else:
            chain.append(nearest)
            continue
        table[:, last] = -np.inf
    return sorted(groups)

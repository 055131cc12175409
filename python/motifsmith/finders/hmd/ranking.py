"""From centres to motifs: instances, information content and folding."""

import numpy as np

from ... import _core
from ..._base.alphabet import decode_word, spell, unpack_words
from ..._base.arrays import Floats, Words
from ..._base.runtime import Runtime
from ..._base.statistics import log10_binomial_tail
from ...hamming_index import lookup_pays
from ...motif import Motif
from ...sites import Sites
from .problem import Problem

FOLDED_CENTRES = 10_000  # the most informative take part in folding, and as many more as are asked
INDEXED_CENTRES = 500  # building a suffix array costs about this many scans


def index_pays(problem: Problem, centres: int) -> bool:
    word = "A" * problem.width
    return centres >= INDEXED_CENTRES and lookup_pays(word, problem.mismatches, problem.sequences)


def support(problem: Problem, holders: Floats, distance: Floats) -> Floats:
    """Return the surprise that so many sequences hold a word at that mean distance.

    It tells a motif from its copies better than information does: a copy keeps a subset of the
    instances, which can look better conserved than the whole.
    """
    radii = range(problem.mismatches + 1)
    chances = [problem.chance_held(np.full(problem.width, 0.25), radius) for radius in radii]
    return holders * np.interp(distance, radii, -np.log(chances))


def rank_centres(
    runtime: Runtime, problem: Problem, centres: Words, limit: int, fold: bool, composition: Floats
) -> list[Motif]:
    """Return the `limit` motifs of most information."""
    instances = _core.hmd.Instances(
        runtime,
        problem.sequences.core,
        problem.width,
        problem.mismatches,
        problem.both_strands,
        index_pays(problem, len(centres)),
    )
    holders, information, distance = instances.score(runtime, centres).reshape(-1, 3).T
    ranking = np.lexsort((distance, -holders, -information))
    copies = np.zeros(len(centres), np.int64)
    if fold:
        ranking = ranking[: FOLDED_CENTRES + limit]
        by_support = ranking[
            np.argsort(-support(problem, holders, distance)[ranking], kind="stable")
        ]
        originals = by_support[instances.fold(runtime, centres[by_support])]
        copies = np.bincount(originals, minlength=len(centres)) - 1
        ranking = ranking[copies[ranking] >= 0]

    def motif(index: int) -> Motif:
        centre = centres[index : index + 1]
        packed = instances.of(runtime, int(centre[0]))
        if 2 * np.count_nonzero(packed & 1) > len(packed):
            centre, packed = _core.dna.reverse_complements(centre, problem.width), packed ^ 1
        sites = Sites(problem.sequences, packed, problem.width)
        held = int(holders[index])
        matches = composition[unpack_words(centre, problem.width)[0]]
        chance = problem.chance_held(matches, problem.mismatches)
        letters = spell(decode_word(int(centre[0]), problem.width), problem.sequences.rna)
        return Motif(
            sites.counts(),
            sites=len(sites),
            log10_pvalue=log10_binomial_tail(held, len(problem.usable), chance),
            locations=sites,
            details={
                "centre": letters,
                "sequences": held,
                "information": float(information[index]),
                "folded": int(copies[index]),
                "note": f"centre {letters} in {held:,} of {len(problem.usable):,} sequences",
            },
        )

    return [motif(index) for index in ranking[:limit]]

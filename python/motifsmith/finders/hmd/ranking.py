"""From centres to motifs: instances, information content and folding."""

import numpy as np

from ... import _core
from ...alphabet import decode_word, spell, unpack_words
from ...arrays import Floats, Words
from ...motif import Motif
from ...runtime import Runtime
from ...sites import Sites
from ...statistics import log10_binomial_tail
from .problem import Problem

FOLDED_CENTRES = 10_000  # the most informative take part in folding, and as many more as are asked


def rank_centres(
    runtime: Runtime, problem: Problem, centres: Words, limit: int, fold: bool, composition: Floats
) -> list[Motif]:
    """Return the `limit` motifs of most information."""
    instances = _core.hmd.Instances(
        problem.sequences.core, problem.width, problem.mismatches, problem.both_strands
    )
    holders, information, distance = instances.score(runtime, centres).reshape(-1, 3).T
    ranking = np.lexsort((distance, -holders, -information))
    copies = np.zeros(len(centres), np.int64)
    if fold:
        # A copy has a subset of the true instances, which can look better conserved than all do.
        ranking = ranking[: FOLDED_CENTRES + limit]
        by_support = ranking[np.argsort(-(holders * information)[ranking], kind="stable")]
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
        chance = problem.chance_held(composition[unpack_words(centre, problem.width)[0]])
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

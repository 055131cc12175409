"""From centres to motifs: instances, information content and folding."""

import math

import numpy as np

from ... import _core
from ..._base.alphabet import decode_word, spell, unpack_words
from ..._base.arrays import Floats, Words
from ..._base.runtime import Runtime
from ..._base.statistics import log10_binomial_tail, log10_poisson_tail
from ...engine.words import LikeText, count_clumps, log10_words
from ...hamming_index import lookup_pays
from ...motif import Motif
from ...sites import Sites
from . import Options
from .problem import Problem

SPARE_CENTRES = 60  # of the best supported get a p-value, beyond those asked for
FOLDED_CENTRES = 10_000  # the best take part in folding, and as many more as are asked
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


def log10_search_pvalues(
    runtime: Runtime, problem: Problem, instances: _core.hmd.Instances, centres: Words
) -> Floats:
    """Take each centre's best test, and pay for all the tests of all the words.

    One counts the sequences that hold it. The others count its clumps within each distance.
    """
    width, both_strands, radii = problem.width, problem.both_strands, range(problem.mismatches + 1)
    text, letters = (
        LikeText(runtime, problem.sequences, width, both_strands),
        unpack_words(centres, width),
    )
    rates = text.matches_expected(np.eye(4)[letters], problem.mismatches) / (1 + both_strands)
    windows, tails = problem.windows.sum(), []
    for centre, bases, within in zip(centres.tolist(), letters, rates, strict=True):
        sites = Sites(problem.sequences, instances.of(runtime, centre), width)
        distances = (sites.bases() != bases).sum(1)
        held, chance = int(sites.holders().sum()), problem.chance_held_at(within[-1])
        tail = log10_binomial_tail(held, len(problem.usable), chance)
        for radius in radii:
            clumps = count_clumps(sites.positions[distances <= radius], width)
            tail = min(tail, log10_poisson_tail(clumps, max(windows * within[radius], 1e-300)))
        tails.append(tail)
    return np.array(tails) + log10_words(width, both_strands) + math.log10(len(radii) + 1)


def rank_centres(
    runtime: Runtime, problem: Problem, centres: Words, options: Options, composition: Floats
) -> list[Motif]:
    """Return the best motifs, in the order that the options ask for."""
    limit, by_information = options.motifs, options.rank == "information"
    instances = _core.hmd.Instances(
        runtime,
        problem.sequences.core,
        problem.width,
        problem.mismatches,
        problem.both_strands,
        index_pays(problem, len(centres)),
    )
    holders, information, distance = instances.score(runtime, centres).reshape(-1, 3).T
    supports = support(problem, holders, distance)
    ranking = np.lexsort((distance, -holders, -information if by_information else -supports))
    ranking = ranking[information[ranking] >= options.min_information]
    copies = np.zeros(len(centres), np.int64)
    if options.fold and not options.exact:
        ranking = ranking[: FOLDED_CENTRES + limit]
        by_support = ranking[np.argsort(-supports[ranking], kind="stable")]
        originals = by_support[instances.fold(runtime, centres[by_support])]
        copies = np.bincount(originals, minlength=len(centres)) - 1
        ranking = ranking[copies[ranking] >= 0]

    ranking = ranking[: limit if by_information else limit + SPARE_CENTRES]
    pvalues = log10_search_pvalues(runtime, problem, instances, centres[ranking])
    order = np.arange(len(ranking)) if by_information else np.argsort(pvalues, kind="stable")

    def motif(index: int, searched: float) -> Motif:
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
                "log10_search_pvalue": min(float(searched), 0.0),
                "centre": letters,
                "sequences": held,
                "information": float(information[index]),
                "folded": int(copies[index]),
                "note": f"centre {letters} in {held:,} of {len(problem.usable):,} sequences",
            },
        )

    return [motif(ranking[place], pvalues[place]) for place in order[:limit]]

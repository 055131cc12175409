"""How surprising a seed's count is: alone, and as the best of all words."""

from dataclasses import replace

from ..._base.runtime import Runtime
from ..._base.statistics import log10_binomial_tail, log10_poisson_tail
from ...engine.words import LikeText, count_clumps
from .correction import Null, counted_strands
from .neighbourhood import Neighbourhood


def seed_significance(
    runtime: Runtime, seen: Neighbourhood, null: Null, like_text: LikeText | None
) -> tuple[float, float]:
    """Return log10 of the chance of so many matches of the seed, and of so many clumps of them.

    The clumps must also stand out in `like_text`.
    """
    matches = seen.seed_sites
    clumps = count_clumps(matches.positions, seen.width)
    if null.control is not None:
        exact = replace(seen.counting, radius=0, dominance=False)
        other = Neighbourhood.count(runtime, null.control, seen.seed, exact)
        share = seen.windows / (seen.windows + other.windows)
        theirs = count_clumps(other.seed_sites.positions, seen.width)
        return (
            log10_binomial_tail(seen.seed_count, seen.seed_count + other.seed_count, share),
            log10_binomial_tail(clumps, clumps + theirs, share),
        )
    chance = sum(null.model.chance_of(strand) for strand in counted_strands(seen))
    expected = max(seen.windows * chance, 1e-300)
    of_clumps = log10_poisson_tail(clumps, expected)
    if like_text:
        of_clumps = max(of_clumps, like_text.log10_tail(seen.seed, matches))
    return log10_poisson_tail(seen.seed_count, expected), of_clumps

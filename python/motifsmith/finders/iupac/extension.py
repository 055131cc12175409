"""Growing a pattern past the width that was searched."""

import math
from contextlib import suppress
from dataclasses import replace

from ..._base.limits import MAX_WORD_WIDTH
from ...engine.patterns import Matches
from ...errors import UsageError
from .space import Space

MAX_GAP = 2
LEVEL = 0.01  # the chance that flanks without signal lengthen a pattern


def extended(matches: Matches, space: Space, score: str) -> Matches:
    """Add the best letter beside either end, or else past a short gap, while it beats chance."""
    letters = [letter for letter in space.letters if letter != "N"]
    price = math.log10(2 * len(letters) * (MAX_GAP + 1) / LEVEL)
    gap = ""
    while len(gap) <= MAX_GAP and len(matches.pattern + gap) < MAX_WORD_WIDTH:
        best = matches
        for letter in letters:
            for wider in (matches.pattern + gap + letter, letter + gap + matches.pattern):
                with suppress(UsageError):  # its automaton is too large
                    rival = replace(matches, pattern=wider)
                    best = min(best, rival, key=lambda each: each.log10_pvalue(score))
        if best.log10_pvalue(score) < matches.log10_pvalue(score) - price:
            matches, gap = best, ""
        else:
            gap += "N"
    return matches

from .._base.arrays import Integers
from .dna import Pattern
from .em import Foreground, Model
from .runtime import Runtime

class Candidate:
    model: Model
    gaps: list[bool]
    log_likelihood: float
    sites: Integers

def extend(
    runtime: Runtime,
    foreground: Foreground,
    seeds: list[Pattern],
    max_width: int,
    composition: list[float],
    /,
) -> list[Candidate]: ...
def refine(
    runtime: Runtime, foreground: Foreground, candidates: list[Candidate], rate: float, /
) -> list[Candidate]: ...

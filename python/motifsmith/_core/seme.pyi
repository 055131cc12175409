from ..arrays import Integers
from .dna import Pattern
from .em import Model, Terrain
from .runtime import Runtime

class Candidate:
    model: Model
    gaps: list[bool]
    log_likelihood: float
    sites: Integers

def extend(
    runtime: Runtime,
    terrain: Terrain,
    seeds: list[Pattern],
    max_width: int,
    composition: list[float],
    /,
) -> list[Candidate]: ...
def refine(
    runtime: Runtime, terrain: Terrain, candidates: list[Candidate], rate: float, /
) -> list[Candidate]: ...

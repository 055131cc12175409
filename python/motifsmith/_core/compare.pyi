from .._base.arrays import Floats, Integers, Scores
from .runtime import Runtime

def similarities(
    runtime: Runtime, query: Floats, columns: Floats, starts: Integers, both_strands: bool, /
) -> Scores: ...
def chance_within(
    runtime: Runtime,
    query: Floats,
    pool: Floats,
    width: int,
    distance: float,
    both_strands: bool,
    /,
) -> float: ...

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Floats, Integers
from .runtime import Runtime

def similarities(
    runtime: Runtime, query: Floats, columns: Floats, starts: Integers, both_strands: bool, /
) -> NDArray[np.float32]: ...
def chance_within(
    runtime: Runtime,
    query: Floats,
    pool: Floats,
    width: int,
    distance: float,
    both_strands: bool,
    /,
) -> float: ...

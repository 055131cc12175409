import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Integers
from .dna import Sequences
from .runtime import Runtime

def best_sites(
    runtime: Runtime, sequences: Sequences, weights: Floats, both_strands: bool, /
) -> tuple[Integers, NDArray[np.float32]]: ...
def sites_above(
    runtime: Runtime, sequences: Sequences, weights: Floats, both_strands: bool, threshold: float, /
) -> tuple[Integers, NDArray[np.float32]]: ...
def separate_sites_above(
    runtime: Runtime, sequences: Sequences, weights: Floats, both_strands: bool, threshold: float, /
) -> tuple[Integers, NDArray[np.float32]]: ...

class Alignment:
    cosine: float
    overlap: float
    offset: int
    reverse: bool

def align(a: Floats, b: Floats, both_strands: bool, /) -> Alignment: ...

import numpy as np
from numpy.typing import NDArray

from ..arrays import Integers
from .dna import Pattern, Sequences
from .runtime import Runtime

def count_words(runtime: Runtime, sequences: Sequences, width: int, /) -> NDArray[np.uint32]: ...
def hamming_scan(
    runtime: Runtime,
    sequences: Sequences,
    pattern: Pattern,
    radius: int,
    both_strands: bool,
    max_sites: int,
    /,
) -> Integers: ...

class SuffixArray:
    max_bases: int
    def __init__(self, runtime: Runtime, sequences: Sequences, /) -> None: ...
    def suffixes(self) -> NDArray[np.int32]: ...
    def hamming_search(
        self, runtime: Runtime, pattern: Pattern, radius: int, both_strands: bool, max_sites: int, /
    ) -> Integers: ...

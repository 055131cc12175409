import numpy as np
from numpy.typing import NDArray

from ..arrays import Codes, Integers
from .dna import Pattern, Sequences
from .runtime import Runtime

def count_words(runtime: Runtime, sequences: Sequences, width: int, /) -> NDArray[np.uint32]: ...
def count_word_pairs(
    runtime: Runtime, sequences: Sequences, max_gap: int, /
) -> NDArray[np.uint32]: ...
def mask_copies(runtime: Runtime, sequences: Sequences, /) -> Codes: ...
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

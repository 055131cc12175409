from collections.abc import Sequence

import numpy as np

from .._base.arrays import Codes, Integers, NDArray
from .dna import Pattern, Sequences
from .runtime import Runtime

def count_words(runtime: Runtime, sequences: Sequences, width: int, /) -> NDArray[np.uint32]: ...
def count_words_by_offset(
    sequences: Sequences, width: int, bins: Codes, /
) -> NDArray[np.uint32]: ...
def find_copies(runtime: Runtime, sequences: Sequences, /) -> Integers: ...

anchor_width: int

def hamming_scan(
    runtime: Runtime,
    sequences: Sequences,
    pattern: Pattern,
    radius: int,
    both_strands: bool,
    max_sites: int,
    /,
) -> Integers: ...

class Shape:
    letters: int
    gap: int
    def __init__(self, letters: int, gap: int, /) -> None: ...

class SpacedWords:
    def __init__(
        self, runtime: Runtime, sequences: Sequences, shapes: Sequence[Shape], /
    ) -> None: ...
    def recount(self, runtime: Runtime, masked: Sequences, /) -> None: ...
    def counts(self, shape: int, /) -> NDArray[np.int32]: ...

class SuffixArray:
    max_bases: int
    def __init__(self, runtime: Runtime, sequences: Sequences, /) -> None: ...
    def suffixes(self) -> NDArray[np.int32]: ...
    def hamming_search(
        self, runtime: Runtime, pattern: Pattern, radius: int, both_strands: bool, max_sites: int, /
    ) -> Integers: ...

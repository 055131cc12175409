from collections.abc import Sequence

import numpy as np

from .._base.arrays import Codes, Flags, Floats, Integers, NDArray, Scores
from .dna import Sequences
from .runtime import Runtime

def best_sites(
    runtime: Runtime, sequences: Sequences, weights: Floats, both_strands: bool, /
) -> tuple[Integers, Scores]: ...
def sites_above(
    runtime: Runtime, sequences: Sequences, weights: Floats, both_strands: bool, threshold: float, /
) -> tuple[Integers, Scores]: ...
def separate_sites_above(
    runtime: Runtime, sequences: Sequences, weights: Floats, both_strands: bool, threshold: float, /
) -> tuple[Integers, Scores]: ...

class Alignment:
    cosine: float
    overlap: float
    offset: int
    reverse: bool

def align(a: Floats, b: Floats, both_strands: bool, /) -> Alignment: ...

_Small = NDArray[np.int32]

def score_distribution(steps: Integers, chances: Floats, /) -> Floats: ...

class Library:
    def __init__(self, runtime: Runtime, both_strands: bool, /) -> None: ...
    def add(self, steps: Integers, threshold: int, /) -> None: ...
    def search(
        self, sequences: Sequences, begin: int, end: int, /
    ) -> tuple[Integers, _Small, _Small, Codes]: ...

best_width: int

def count_reaching(marks: _Small, top: int, /) -> Integers: ...

class BestWindows:
    def __init__(self, runtime: Runtime, sequences: Sequences, /) -> None: ...
    @staticmethod
    def steps(width: int, /) -> int: ...
    def search(
        self, runtime: Runtime, losses: Floats, widths: Integers, both_strands: bool, /
    ) -> _Small: ...

class RowWriter:
    def __init__(
        self,
        labels: Sequence[str],
        widths: Sequence[int],
        scores: Floats,
        pvalues: Floats,
        qvalues: Floats,
        rna: bool,
        /,
    ) -> None: ...
    def write(
        self,
        names: Sequence[str],
        bases: Codes,
        sequences: _Small,
        starts: Integers,
        ends: Integers,
        reverse: Flags,
        matrices: _Small,
        grades: _Small,
        first_bases: Integers,
        bed: bool,
        /,
    ) -> str: ...

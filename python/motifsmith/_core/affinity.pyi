from collections.abc import Sequence

from .._base.arrays import Codes, Floats, Integers, Scores
from .dna import Sequences
from .runtime import Runtime

flank: int
group: int
traits: int
max_rounds: int

class Shape:
    def __init__(
        self, width: int, overhang: int, has_pairs: bool, both_strands: bool, /
    ) -> None: ...

class Reads:
    def __init__(
        self, inserts: Sequences, left: Codes, right: Codes, usual_length: int, /
    ) -> None: ...
    def traits(self) -> Scores: ...

class Problem:
    def __init__(
        self,
        reads: Reads,
        columns: Scores,
        rounds: int,
        shapes: Sequence[Shape],
        parameters: Floats,
        /,
    ) -> None: ...

def loss_and_gradient(runtime: Runtime, problem: Problem, count: int, /) -> Floats: ...
def read_details(runtime: Runtime, problem: Problem, count: int, /) -> Scores: ...
def jacobian(runtime: Runtime, problem: Problem, chosen: Integers, /) -> Scores: ...
def affinities(runtime: Runtime, reads: Reads, shape: Shape, parameters: Floats, /) -> Floats: ...
def weigh_words(reads: Reads, weights: Scores, half: int, gap: int, /) -> Floats: ...
def cross_products(runtime: Runtime, left: Scores, right: Scores, rows: int, /) -> Scores: ...
def cholesky(runtime: Runtime, matrix: Floats, size: int, /) -> Floats: ...
def solve(upper: Floats, values: Floats, /) -> Floats: ...

from .._base.arrays import Floats, Integers, Words
from .dna import Sequences
from .runtime import Runtime

seed_members: int
swept_letters: int

class Problem:
    row: int
    max_text: int
    def __init__(
        self,
        runtime: Runtime,
        sequences: Sequences,
        width: int,
        mismatches: int,
        quorum: int,
        both_strands: bool,
        clique_size: int,
        /,
    ) -> None: ...

def count_pairs(
    runtime: Runtime, problem: Problem, columns: int, threshold: int, trials: int, seed: int, /
) -> Integers: ...
def count_collisions(
    runtime: Runtime, problem: Problem, columns: int, threshold: int, trials: int, seed: int, /
) -> Integers: ...
def sweep(runtime: Runtime, problem: Problem, max_centres: int, /) -> Words: ...
def search_cliques(runtime: Runtime, problem: Problem, kept: int, max_centres: int, /) -> Words: ...
def estimate_cliques(runtime: Runtime, problem: Problem, kept: int, /) -> float: ...

class Instances:
    def __init__(
        self,
        runtime: Runtime,
        sequences: Sequences,
        width: int,
        mismatches: int,
        both_strands: bool,
        indexed: bool,
        /,
    ) -> None: ...
    def of(self, runtime: Runtime, centre: int, /) -> Integers: ...
    def score(self, runtime: Runtime, centres: Words, /) -> Floats: ...
    def fold(self, runtime: Runtime, centres: Words, /) -> Integers: ...

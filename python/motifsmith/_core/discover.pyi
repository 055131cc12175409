from collections.abc import Sequence

from .._base.arrays import Floats
from .dna import Sequences
from .index import Shape, SpacedWords
from .runtime import Runtime

class NegativeCount:
    count: int
    scale: float

class Seed:
    shape: int
    word: int
    count: int
    negatives: list[NegativeCount]
    gain: float

class SeedRanker:
    def __init__(
        self,
        runtime: Runtime,
        negatives: Sequence[Sequences],
        shapes: Sequence[Shape],
        both_strands: bool,
        /,
    ) -> None: ...
    def words(self, shape: int, /) -> int: ...
    def best(self, input: SpacedWords, costs: Sequence[float], wanted: int, /) -> list[Seed]: ...

def best_stretch(
    counts: Floats, pseudocount: float, cost: float, narrowest: int, widest: int, /
) -> tuple[int, int]: ...

from .._base.arrays import Floats, Words
from .dna import Markov, Sequences
from .runtime import Runtime

class Search:
    def __init__(
        self,
        runtime: Runtime,
        sequences: Sequences,
        model: Markov,
        width: int,
        twofold: int,
        threefold: int,
        fourfold: int,
        both_strands: bool,
        by_sequences: bool,
        /,
    ) -> None: ...
    def best(self, keep: int, bar: float, /) -> tuple[Words, Floats]: ...
    def best_among(self, codes: Words, keep: int, bar: float, /) -> tuple[Words, Floats]: ...

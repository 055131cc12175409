from ..arrays import Floats, Integers, Words
from .dna import Markov, Sequences
from .runtime import Runtime

class Model:
    max_width: int
    def __init__(
        self, background: Markov, matrices: list[Floats], densities: Floats, both_strands: bool, /
    ) -> None: ...

def wscores(runtime: Runtime, sequences: Sequences, model: Model, /) -> Floats: ...
def likely_sites(runtime: Runtime, sequences: Sequences, model: Model, /) -> Integers: ...
def weigh_words(
    runtime: Runtime, sequences: Sequences, weights: Floats, width: int, /
) -> Floats: ...

class Scorer:
    def __init__(
        self,
        runtime: Runtime,
        sequences: Sequences,
        known: Model,
        width: int,
        density: float,
        precise: bool,
        /,
    ) -> None: ...
    def wscores(self, runtime: Runtime, matrices: Floats, /) -> Floats: ...
    def gradients(self, runtime: Runtime, matrices: Floats, slopes: Floats, /) -> Floats: ...

class Substrings:
    def __init__(
        self, runtime: Runtime, sequences: Sequences, width: int, both_strands: bool, /
    ) -> None: ...
    def __len__(self) -> int: ...
    def at(self, ranks: Integers, /) -> Words: ...
    def best_additions(
        self, runtime: Runtime, sets: Words, gains: Floats, limit: int, /
    ) -> tuple[Integers, Words]: ...

import numpy as np

from .._base.arrays import Codes, Floats, Integers, NDArray
from .dna import Markov, Sequences
from .runtime import Runtime

class PossibleSites:
    total: float
    position: list[float]
    rank: list[float]

class Foreground:
    position_edges: list[float]
    def __init__(
        self,
        runtime: Runtime,
        sequences: Sequences,
        models: list[Markov],
        classes: Codes,
        both_strands: bool,
        zoops: bool,
        seed: int,
        /,
    ) -> None: ...
    def possible_sites(self, width: int, /) -> PossibleSites: ...

class Model:
    matrix: Floats
    first: int
    sites: float
    position: list[float] | None
    rank: list[float] | None
    def __init__(
        self,
        matrix: Floats,
        first: int,
        sites: float,
        position: list[float] | None = None,
        rank: list[float] | None = None,
    ) -> None: ...

class Expectation:
    shares: NDArray[np.float32]
    sites: float
    position: list[float]
    rank: list[float]

class Sample:
    possible_sites: PossibleSites
    frame_width: int
    sites: Integers
    indices: NDArray[np.uint32]
    weights: NDArray[np.float32]
    def __init__(
        self, runtime: Runtime, foreground: Foreground, matrix: Floats, rate: float, margin: int, /
    ) -> None: ...
    def __len__(self) -> int: ...
    def share_overlaps(self, expectation: Expectation, width: int, /) -> None: ...
    def odds(self, runtime: Runtime, weights: Floats, first: int, /) -> NDArray[np.float32]: ...
    def counts(
        self, runtime: Runtime, values: NDArray[np.floating], first: int, width: int, /
    ) -> Floats: ...

def converge(
    runtime: Runtime,
    sample: Sample,
    model: Model,
    rounds: int,
    tolerance: float,
    pseudocount: float,
    /,
) -> Expectation: ...
def likeliest_sites(runtime: Runtime, sample: Sample, model: Model, /) -> Integers: ...
def expect(runtime: Runtime, sample: Sample, model: Model, /) -> Expectation: ...
def log_likelihood(runtime: Runtime, sample: Sample, model: Model, /) -> float: ...

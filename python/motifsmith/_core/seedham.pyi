from .._base.arrays import Floats, Integers, Words
from .dna import Pattern, Sequences
from .runtime import Runtime

def commonest_words(
    runtime: Runtime,
    sequences: Sequences,
    width: int,
    both_strands: bool,
    least_count: int,
    wanted_index: int,
    aligned_with: int | None,
    /,
) -> list[tuple[int, int]]: ...
def best_words(
    words: Words,
    merits: Words,
    width: int,
    both_strands: bool,
    least_count: int,
    wanted_index: int,
    aligned_with: int | None,
    /,
) -> list[tuple[int, int]]: ...
def dominant_sites(
    runtime: Runtime,
    sequences: Sequences,
    sites: Integers,
    seed: Pattern,
    both_strands: bool,
    gap: int,
    /,
) -> Integers: ...
def hamming_ball(seed: Pattern, radius: int, max_words: int, /) -> Words: ...
def multinomial_counts(seed: Pattern, radius: int, words: Words, weights: Floats, /) -> Floats: ...
def artefact_chances(
    runtime: Runtime,
    words: Words,
    seed: Pattern,
    both_strands: bool,
    gap: int,
    composition: Floats,
    matrix: Floats,
    /,
) -> tuple[Floats, Floats]: ...

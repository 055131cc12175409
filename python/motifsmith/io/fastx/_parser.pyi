import numpy as np
from numpy.typing import NDArray

class ParseError(ValueError): ...

class Parser:
    line: int
    size: int
    empty_records: int
    unknown_bases: int
    ambiguous_bases: int
    dropped_names: bool
    has_thymine: bool
    has_uracil: bool
    def __init__(
        self, mask_lowercase: bool, max_read_name_bytes: int, whole_headers: bool = False
    ) -> None: ...
    def feed(self, lines: bytes | memoryview) -> None: ...
    def finish(self) -> tuple[bytearray, bytearray, bytearray]: ...

def names_ascend(names: bytes | bytearray) -> bool: ...
def hash_names(names: bytes | bytearray, hashes: NDArray[np.uint64]) -> None: ...

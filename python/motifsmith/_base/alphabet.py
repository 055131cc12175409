"""Between letters and their codes."""

import numpy as np

from .. import _core
from .arrays import Codes, Words

UNKNOWN = 4
IUPAC = "-ACMGRSVTWYHKDBN"  # indexed by the set of bases, with bit b for base b
_COMPLEMENTS = str.maketrans("ACGTUMRWSYKVHDBN", "TGCAAKYWSRMBDHVN")


def spell(text: str, rna: bool) -> str:
    """Write DNA letters in the alphabet of the input."""
    return text.replace("T", "U") if rna else text


def decode(bases: Codes, rna: bool = False) -> str:
    return bases.tobytes().translate(spell("ACGTN", rna).encode().ljust(256)).decode()


def reverse_complement(pattern: str) -> str:
    return pattern.translate(_COMPLEMENTS)[::-1]


def encode_pattern(pattern: str) -> Codes:
    return np.array([IUPAC.index(letter) for letter in pattern], np.uint8)


def core_pattern(pattern: str) -> _core.dna.Pattern:
    """Return an IUPAC word as kernels take it."""
    return _core.dna.Pattern(encode_pattern(pattern))


def allowed_bases(pattern: str) -> Codes:
    """Return a width x 4 array that is 1 where the pattern allows a base."""
    return np.unpackbits(encode_pattern(pattern)[:, None], axis=1, count=4, bitorder="little")


def unpack_words(words: Words, width: int) -> Codes:
    """Return the bases of each word, one word a row."""
    shifts = np.arange(2 * width - 2, -1, -2).astype(np.uint64)
    return (words[:, None] >> shifts & np.uint64(3)).astype(np.uint8)


def decode_word(word: int, width: int) -> str:
    return "".join("ACGT"[int(word) >> shift & 3] for shift in range(2 * width - 2, -1, -2))

"""A model of binding energies (after Rube et al. 2022): what `affinity` fits and `predict` uses."""

from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np

from .. import _core
from .._base.alphabet import UNKNOWN
from .._base.arrays import Codes, Floats, as_floats
from .._base.pwm import Pwm, normalise
from .._base.runtime import Runtime
from ..formats.record import Record
from ..sequences import Sequences

MAX_WIDTH = 28
PROFILE_TERMS = 4  # of a polynomial in a window's place, for each strand
TRAITS = _core.affinity.traits
MAX_ENERGY = 1000
_CODES = {letter: min(code, UNKNOWN) for code, letter in enumerate("ACGTN")}


@dataclass(frozen=True, eq=False)
class Mode:
    """One way in which the factor binds. Energies are natural logarithms of affinity."""

    singles: Floats  # width x 4
    activity: float  # added to every window's energy; non-specific binding has 0
    pairs: Floats | None = None  # (width - 1) x 16: corrections for neighbouring bases
    palindrome: bool = False

    @property
    def width(self) -> int:
        return len(self.singles)

    @property
    def overhang(self) -> int:
        """How far a site may reach into a flank."""
        return self.width // 2

    @property
    def energy(self) -> Floats:
        return self.singles - self.singles.max(1, keepdims=True)

    @property
    def matrix(self) -> Pwm:
        """Each base's share of its column's affinity."""
        return normalise(np.exp(self.energy))

    @property
    def best(self) -> float:
        """The energy of the best site, pairs aside."""
        return self.activity + float(self.singles.max(1).sum())

    def shape(self, both_strands: bool) -> _core.affinity.Shape:
        return _core.affinity.Shape(self.width, self.overhang, self.pairs is not None, both_strands)

    def parameters(self) -> Floats:
        pairs = np.empty(0) if self.pairs is None else self.pairs.ravel()
        return np.concatenate([[self.activity], self.singles.ravel(), pairs])

    def with_parameters(self, values: Floats) -> "Mode":
        singles, pairs = np.split(values[1:], [self.singles.size])
        return replace(
            self,
            singles=singles.reshape(-1, 4),
            activity=float(values[0]),
            pairs=None if self.pairs is None else pairs.reshape(-1, 16),
        )


@dataclass(frozen=True, eq=False)
class Library:
    """What the reads or probes of an experiment share."""

    length: int  # of most inserts
    left: str  # the flanks, with N for an unknown base
    right: str
    both_strands: bool

    def reads(self, inserts: Sequences) -> _core.affinity.Reads:
        size = _core.affinity.flank
        left, right = self.left.rjust(size, "N")[-size:], self.right.ljust(size, "N")[:size]
        return _core.affinity.Reads(inserts.core, _encoded(left), _encoded(right), self.length)


@dataclass(frozen=True, eq=False)
class Model:
    library: Library
    response: Floats  # each round's depth and then its steps of selection; or a floor and a scale
    bias: Floats  # for each round and each trait of a read, such as its count of CC
    modes: tuple[Mode, ...] = ()
    saturation: float = 8.0  # log K: the affinity at which half is bound
    profile: Floats = field(default_factory=lambda: np.zeros(2 * PROFILE_TERMS))

    def places(self, mode: Mode) -> Floats:
        """Return the matrix that turns the profile into each window's and strand's energy."""
        return _profile_basis(self.library.length, mode.width, mode.overhang)

    def affinities(self, runtime: Runtime, inserts: Sequences) -> Floats:
        """Return each sequence's affinity, in units of non-specific binding."""
        reads, total = self.library.reads(inserts), np.ones(len(inserts))
        for mode in self.modes:
            parameters = np.append(mode.parameters(), self.places(mode) @ self.profile)
            shape = mode.shape(self.library.both_strands)
            total += _core.affinity.affinities(runtime, reads, shape, parameters)
        return total

    def bound(self, affinities: Floats) -> Floats:
        """Apply saturation."""
        return affinities / (1 + affinities * np.exp(-self.saturation))

    def with_mode(self, index: int, mode: Mode) -> "Model":
        """Replace a mode, or add one after the last."""
        return replace(self, modes=(*self.modes[:index], mode, *self.modes[index + 1 :]))


def mode_details(mode: Mode) -> dict[str, Any]:
    """Return what a result stores of a mode. `stored_model` reads it back."""
    return {
        "energy": mode.energy.tolist(),
        "activity": mode.best,
        "pairs": None if mode.pairs is None else mode.pairs.tolist(),
        "palindrome": mode.palindrome,
    }


def model_record(model: Model) -> dict[str, Any]:
    return {
        **vars(model.library),
        "saturation": model.saturation,
        "response": model.response.tolist(),
        "bias": model.bias.tolist(),
        "profile": model.profile.tolist(),
    }


def stored_model(record: Record) -> Model:
    """Raise ValueError, KeyError or TypeError if it is damaged."""
    stored = record.model or {}
    library = Library(
        stored["length"], stored["left"], stored["right"], bool(stored["both_strands"])
    )
    if not (isinstance(library.length, int) and 0 < library.length <= 10_000):
        raise ValueError("length")
    _encoded(library.left + library.right)
    modes = []
    for details in (motif.details for motif in (*record.motifs, *record.set_aside)):
        if not 0 < (width := len(details["energy"])) <= MAX_WIDTH:
            raise ValueError("energy")
        pairs = _numbers(details, "pairs", width - 1, 16) if details.get("pairs") else None
        modes.append(
            Mode(_numbers(details, "energy", width, 4), float(_numbers(details, "activity")), pairs)
        )
    return Model(
        library,
        _numbers(stored, "response", len(stored["response"])),
        _numbers(stored, "bias", len(stored["response"]) // 2, TRAITS),
        tuple(modes),
        float(_numbers(stored, "saturation")),
        _numbers(stored, "profile", 2 * PROFILE_TERMS),
    )


def _numbers(record: dict[str, Any], key: str, *shape: int) -> Floats:
    values = as_floats([record[key]], 1)
    if values.shape != (1, *shape) or not (np.abs(values) <= MAX_ENERGY).all():
        raise ValueError(key)
    return values[0]


def _encoded(letters: str) -> Codes:
    return np.array([_CODES[letter] for letter in letters], np.uint8)


@cache
def _profile_basis(length: int, width: int, overhang: int) -> Floats:
    """Legendre polynomials in the place of a window's centre, from -1 to 1 along the insert."""
    starts = np.arange(-overhang, length + overhang - width + 1)
    u = 2 * (starts + width / 2) / length - 1
    terms = np.column_stack([np.ones_like(u), u, (3 * u**2 - 1) / 2, (5 * u**3 - 3 * u) / 2])
    shared, opposed = np.repeat(terms, 2, 0), np.kron(terms, [[1], [-1]])
    return np.hstack([shared, opposed])

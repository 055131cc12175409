"""What a motif file holds: motifs, and the facts of the run that made them."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._base.arrays import as_floats
from .._base.checks import check_type
from .._base.version import __version__
from ..errors import InputError
from ..motif import Motif

MAX_GIVEN_MOTIFS = 1_000_000
TABLES = ("spacings", "enrichment")  # the fields of a record that hold rows


def check_motifs(source: object) -> tuple[Motif, ...]:
    """Take a `Motif` or an iterable of them, which might be endless."""
    motifs = []
    for motif in source if np.iterable(source) else [source]:
        if not isinstance(motif, Motif):
            raise InputError(f"motifs must be a path or Motif objects, not {type(motif).__name__}")
        motifs.append(motif)
        if len(motifs) > MAX_GIVEN_MOTIFS:
            raise InputError(f"more than {MAX_GIVEN_MOTIFS:,} motifs; give them in parts")
    return tuple(motifs)


@dataclass(frozen=True, eq=False)
class Record:
    """The data of a `Result`. Formats and reports take this, so that it can call them."""

    method: str  # the finder, or the format that was read
    motifs: tuple[Motif, ...]
    parameters: dict[str, Any] = field(default_factory=dict)  # the options, with defaults filled in
    input: dict[str, Any] = field(default_factory=dict)  # its source, alphabet and size
    warnings: tuple[str, ...] = ()  # what was skipped, trimmed or renamed
    composition: tuple[float, ...] = (0.25, 0.25, 0.25, 0.25)  # of the background: A, C, G, T
    version: str = __version__
    set_aside: tuple[Motif, ...] = ()  # repeats and adapters, each with details["reason"]
    model: dict[str, Any] | None = None  # what `affinity` fitted beside its modes, and how well
    spacings: tuple[dict[str, Any], ...] | None = None  # from `discover` and `spacing`
    enrichment: tuple[dict[str, Any], ...] | None = None  # the rows of `enrich`

    def __post_init__(self) -> None:
        shares = as_floats(self.composition, 4)
        if shares.shape != (4,) or not (shares.min() >= 0 and 0 < shares.max() <= 1):
            raise InputError("the composition must be four shares, of A, C, G and T")
        for name, kind in ("method", str), ("parameters", dict), ("input", dict), ("version", str):
            check_type(name, getattr(self, name), kind)
        if self.model is not None:
            check_type("model", self.model, dict)
        for name in TABLES:
            if (rows := getattr(self, name)) is not None:
                for row in check_type(name, rows, tuple):
                    check_type(f"each of {name}", row, dict)
        vars(self).update(
            motifs=check_motifs(self.motifs),
            set_aside=check_motifs(self.set_aside),
            warnings=tuple(self.warnings) if isinstance(self.warnings, list) else self.warnings,
            composition=tuple(shares.tolist()),
        )
        for warning in check_type("warnings", self.warnings, tuple):
            check_type("a warning", warning, str)

    @property
    def rna(self) -> bool:
        return self.input.get("alphabet") == "RNA" or any(motif.rna for motif in self.motifs)

"""What a finder returns."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import Any

import numpy as np

from . import __version__
from .arrays import as_floats
from .errors import InputError, check_type
from .motif import Motif
from .sequences import Sequences

MAX_GIVEN_MOTIFS = 1_000_000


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
class Result:
    """Motifs, best first, with what is needed to understand and repeat the run."""

    method: str  # the finder, or the format that was read
    motifs: tuple[Motif, ...]
    parameters: dict[str, Any] = field(default_factory=dict)  # the options, with defaults filled in
    input: dict[str, Any] = field(default_factory=dict)  # its source, alphabet and size
    warnings: tuple[str, ...] = ()  # what was skipped, trimmed or renamed
    composition: tuple[float, ...] = (0.25, 0.25, 0.25, 0.25)  # of the background: A, C, G, T
    version: str = __version__

    def __post_init__(self) -> None:
        shares = as_floats(self.composition, 4)
        if shares.shape != (4,) or not (shares.min() >= 0 and 0 < shares.max() <= 1):
            raise InputError("the composition must be four shares, of A, C, G and T")
        for name, kind in ("method", str), ("parameters", dict), ("input", dict), ("version", str):
            check_type(name, getattr(self, name), kind)
        vars(self).update(
            motifs=check_motifs(self.motifs),
            warnings=tuple(self.warnings) if isinstance(self.warnings, list) else self.warnings,
            composition=tuple(shares.tolist()),
        )
        for warning in check_type("warnings", self.warnings, tuple):
            check_type("a warning", warning, str)

    @classmethod
    def of(
        cls,
        method: str,
        motifs: Iterable[Motif],
        sequences: Sequences,
        *,
        parameters: dict[str, Any],
        both_strands: bool,
        composition: Iterable[float] = (0.25, 0.25, 0.25, 0.25),
        control: Sequences | None = None,
        warnings: Iterable[str] = (),
    ) -> "Result":
        """Name a finder's motifs by rank and consensus, and record what it was given."""
        rna = check_type("sequences", sequences, Sequences).rna
        spelled = (replace(motif, rna=rna) for motif in check_motifs(motifs))
        named = (replace(m, name=f"{rank}-{m.consensus}") for rank, m in enumerate(spelled, 1))
        return cls(
            method,
            tuple(named),
            {**parameters, "strand": "both" if both_strands else "forward"},
            {**sequences.summary(), "control": control.summary() if control else None},
            (*sequences.notes, *(control.notes if control else ()), *warnings),
            tuple(composition),
        )

    @property
    def rna(self) -> bool:
        return self.input.get("alphabet") == "RNA" or any(motif.rna for motif in self.motifs)

    def format(self, format: str = "table") -> str:
        """Return the motifs as table, json, meme, jaspar, transfac or homer text."""
        from .io.formats import format_result

        return format_result(self, format)

    def write(self, directory: str | PathLike[str], *, force: bool = False) -> None:
        """Write result.json, motifs.meme, motifs.tsv, sites.bed and report.html.

        An earlier result is replaced. Other files of those names are replaced only with `force`.
        """
        from .io.directory import write_result

        write_result(self, directory, force=force)

    def __str__(self) -> str:
        return self.format()

    def _repr_html_(self) -> str:
        from .report.page import overview

        return overview(self)

"""The w-score (Sinha 2006): the expected number of a motif's sites in a sequence."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .._base.arrays import Floats
from .._base.checks import check_number
from .._base.runtime import announce, start_runtime
from ..background import BackgroundSource
from ..engine.site_model import MAX_TOTAL_DENSITY, MIN_DENSITY, SiteModel, default_density
from ..errors import InputError, UsageError
from ..formats.fields import identifiers, spreadsheet_text
from ..io.background import load_background
from ..io.motifs import MotifSource, read_motifs, skipped_in
from ..io.sequences import read_sequences
from ..motif import Motif
from ..sequences import Sequences, SequenceSource, strand_for

DEFAULT_ORDER = 0
MAX_SCORES = 500_000_000


@dataclass(frozen=True, eq=False)
class WScores:
    sequences: Sequences
    motifs: tuple[Motif, ...]
    scores: Floats  # a row per sequence, a column per motif
    density: float
    warnings: tuple[str, ...] = ()

    def lines(self) -> Iterator[str]:
        """Yield the lines of a tab-separated table."""
        yield "sequence\tmotif\twscore"
        motifs = [spreadsheet_text(name) for name in identifiers(self.motifs)]
        for name, row in zip(self.sequences.names, self.scores, strict=True):
            sequence = spreadsheet_text(name)
            for motif, score in zip(motifs, row.tolist(), strict=True):
                yield f"{sequence}\t{motif}\t{score:.10g}"


def wscore(
    motifs: MotifSource,
    sequences: SequenceSource,
    *,
    density: float | None = None,
    background: BackgroundSource = "data",
    order: int | None = None,
    strand: str | None = None,
    threads: int | None = None,
) -> WScores:
    """Count each motif's expected sites in each sequence. The motifs compete in one model.

    density: each motif's transition probability; by default 1 / the mean length.
    """
    runtime = start_runtime(threads)
    known = read_motifs(motifs)
    if not (given := known.motifs):
        raise InputError("there are no motifs to score; give a file with at least one")
    data = read_sequences(sequences, threads=threads)
    if density is None:
        density = default_density(data, len(given))
    else:
        density = check_number("--density", density, MIN_DENSITY, MAX_TOTAL_DENSITY / len(given))
    if len(data) * len(given) > MAX_SCORES:
        raise UsageError(f"that is over {MAX_SCORES:,} scores; give fewer sequences or motifs")
    both_strands = data.both_strands(strand_for(known.rna, strand))
    null = load_background(runtime, background, data, order, DEFAULT_ORDER, both_strands)
    announce("scoring")
    model = SiteModel(null, given, np.full(len(given), density), both_strands)
    return WScores(
        data, given, model.wscores(runtime, data), density, skipped_in(known) + data.notes
    )

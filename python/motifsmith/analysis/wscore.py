"""The w-score (Sinha 2006): the expected number of a motif's sites in a sequence."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from .. import _core
from ..arrays import Floats
from ..background import Background, BackgroundSource
from ..errors import InputError, UsageError, check_number
from ..io.background import load_background
from ..io.motifs import MotifSource, read_motifs
from ..io.sequences import read_sequences
from ..io.text import identifiers, spreadsheet_text
from ..motif import Motif
from ..runtime import Runtime, announce, start_runtime
from ..sequences import Sequences, SequenceSource
from ..sites import Sites

DEFAULT_ORDER = 0
MIN_DENSITY = 1e-12
MAX_TOTAL_DENSITY = 0.999
MAX_DEFAULT_TOTAL_DENSITY = 0.25
MAX_SCORES = 500_000_000
FITTING_ROUNDS = 20


@dataclass(frozen=True, eq=False)
class SiteModel:
    """A process that at each step plants a site of one of its motifs, or a background base."""

    background: Background
    motifs: tuple[Motif, ...]
    densities: Floats  # transition probabilities: one per motif, or a row of them per sequence
    both_strands: bool

    def __post_init__(self) -> None:
        for motif in self.motifs:
            if motif.width > (limit := _core.dips.Model.max_width):
                raise InputError(f"motif {motif.name} is over {limit} positions wide; trim it")

    @property
    def core(self) -> _core.dips.Model:
        matrices = [motif.matrix for motif in self.motifs]
        return _core.dips.Model(self.background.core, matrices, self.densities, self.both_strands)

    def adding(self, motif: Motif, density: float) -> "SiteModel":
        densities = np.insert(self.densities, len(self.motifs), density, axis=-1)
        return replace(self, motifs=(*self.motifs, motif), densities=densities)

    def wscores(self, runtime: Runtime, sequences: Sequences) -> Floats:
        """Return a row per sequence and a column per motif."""
        scores = _core.dips.wscores(runtime, sequences.core, self.core)
        if not np.isfinite(scores).all():
            raise UsageError("the background all but forbids a site; give a lower --order")
        return scores.reshape(len(sequences), len(self.motifs))

    def likely_sites(self, runtime: Runtime, sequences: Sequences) -> Sites:
        """Return the windows that are more likely than not a site of the last motif."""
        packed = _core.dips.likely_sites(runtime, sequences.core, self.core)
        return Sites(sequences, packed, self.motifs[-1].width)

    def fitted(self, runtime: Runtime, sequences: Sequences, most: float) -> "SiteModel":
        """Fit each sequence's own densities by expectation maximisation, to sum to <= `most`."""
        model, widths = self, np.array([motif.width for motif in self.motifs])
        for _ in range(FITTING_ROUNDS):
            sites = model.wscores(runtime, sequences)
            steps = np.maximum(sequences.lengths - sites @ (widths - 1), sites.sum(1) / most)
            model = replace(model, densities=sites / np.maximum(steps, 1)[:, None])
        return model


@dataclass(frozen=True, eq=False)
class WScores:
    sequences: Sequences
    motifs: tuple[Motif, ...]
    scores: Floats  # a row per sequence, a column per motif
    density: float

    def lines(self) -> Iterator[str]:
        """Yield the lines of a tab-separated table."""
        yield "sequence\tmotif\twscore"
        motifs = [spreadsheet_text(name) for name in identifiers(self.motifs)]
        for name, row in zip(self.sequences.names, self.scores, strict=True):
            sequence = spreadsheet_text(name)
            for motif, score in zip(motifs, row.tolist(), strict=True):
                yield f"{sequence}\t{motif}\t{score:.10g}"


def default_density(sequences: Sequences, motifs: int) -> float:
    """Expect one site of each motif in a sequence, if that leaves room for the background."""
    return min(len(sequences) / sequences.total_length, MAX_DEFAULT_TOTAL_DENSITY / motifs)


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
    if not (given := read_motifs(motifs).motifs):
        raise InputError("there are no motifs to score; give a file with at least one")
    data = read_sequences(sequences, threads=threads)
    if density is None:
        density = default_density(data, len(given))
    else:
        density = check_number("--density", density, MIN_DENSITY, MAX_TOTAL_DENSITY / len(given))
    if len(data) * len(given) > MAX_SCORES:
        raise UsageError(f"that is over {MAX_SCORES:,} scores; give fewer sequences or motifs")
    both_strands = data.both_strands(strand)
    null = load_background(
        runtime, background, data, order=order, default_order=DEFAULT_ORDER,
        both_strands=both_strands,
    )  # fmt: skip
    announce("scoring")
    model = SiteModel(null, given, np.full(len(given), density), both_strands)
    return WScores(data, given, model.wscores(runtime, data), density)

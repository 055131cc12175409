"""Random sequences with planted motifs, and the truth about them."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from os import PathLike
from typing import Any, TypeGuard

import numpy as np

from . import _core
from ._base.alphabet import allowed_bases
from ._base.arrays import Codes, Flags, Integers, frozen
from ._base.checks import FilePath, check_integer, check_number, check_pattern, check_type
from ._base.limits import MAX_BASES, MAX_RANDOM_SEED, RANDOM_SEED
from ._base.pwm import normalise
from ._base.runtime import start_runtime
from .background import Background, BackgroundSource
from .errors import UsageError
from .formats import bed, json, meme
from .formats.directory import write_files
from .io.background import describe_background, load_background
from .io.fastx import format_fasta
from .io.motifs import read_motifs
from .motif import Motif
from .result import Result
from .sequences import Sequences
from .sites import Sites

SIMULATION_FILES = ("truth.json", "truth.meme", "truth.bed", "sequences.fa")
PLACEMENT_TRIES = 200
MAX_PLANTED = 10_000


@dataclass(frozen=True)
class Simulation:
    sequences: Sequences
    truth: Result  # the planted matrices, each with its `locations`

    def __post_init__(self) -> None:
        check_type("sequences", self.sequences, Sequences)
        check_type("truth", self.truth, Result)

    def write(self, directory: str | PathLike[str], *, force: bool = False) -> None:
        """Write sequences.fa, and the truth as truth.json, truth.meme and truth.bed."""
        contents: tuple[Iterator[str], ...] = (
            json.write(self.truth),
            meme.write(self.truth),
            bed.write_sites(self.truth.motifs),
            format_fasta(self.sequences),
        )
        write_files(directory, dict(zip(SIMULATION_FILES, contents, strict=True)), force=force)


def simulate(
    motif: FilePath | Motif | Iterable[FilePath | Motif] = (),
    *,
    sequences: int = 1000,
    length: int = 100,
    fraction: float | Sequence[float] = 0.5,
    mutation_rate: float = 0.0,
    spread: float | None = None,
    rank_decay: float = 0.0,
    gc: float | None = None,
    background: BackgroundSource = "uniform",
    order: int | None = None,
    strand: str | None = None,
    rna: bool = False,
    threads: int | None = None,
    random_seed: int = RANDOM_SEED,
) -> Simulation:
    """Plant one site of each motif in a `fraction` of random sequences. Sites never overlap.

    motif: IUPAC words, motif files or `Motif`s; `fraction` is one share for all, or one for each.
    mutation_rate: the chance that a planted base is replaced by one of the other three.
    spread: the standard deviation of a site's distance from the middle; uniform if None.
    rank_decay: the last sequence is exp(-rank_decay) times as likely to be chosen as the first.
    """
    count = check_integer("--sequences", sequences, 1)
    length = check_integer("--length", length, 1)
    if count * (length + 1) > MAX_BASES:
        raise UsageError(f"that is over {MAX_BASES:,} bases; lower --sequences or --length")
    random_seed = check_integer("--random-seed", random_seed, 0, MAX_RANDOM_SEED)
    mutation_rate = check_number("--mutation-rate", mutation_rate, 0, 0.75)
    rank_decay = check_number("--rank-decay", rank_decay, 0, 100)
    spread = None if spread is None else check_number("--spread", spread, 0, MAX_BASES)
    sources = islice(motif, MAX_PLANTED + 1) if _is_several(motif) else [motif]
    motifs = [_mutated(m, mutation_rate) for source in sources for m in _motifs_of(source)]
    if len(motifs) > MAX_PLANTED:
        raise UsageError(f"that is over {MAX_PLANTED:,} motifs; plant fewer")
    given = islice(fraction, MAX_PLANTED + 1) if _is_several(fraction) else [fraction]
    fractions = [check_number("--fraction", share, 0, 1) for share in given]
    if len(fractions) not in (1, len(motifs)):
        raise UsageError("give one --fraction for all motifs, or one for each")
    named = background if isinstance(background, str) else None
    if gc is not None and named != "uniform":
        raise UsageError("--gc and --background both set the composition; give one of them")
    if named == "data":
        raise UsageError("simulate has no data to fit; give --background uniform or a file")

    runtime = start_runtime(threads)
    if gc is None:
        model = load_background(
            runtime, background, None, order=order, default_order=0, both_strands=False
        )
    else:
        gc = check_number("--gc", gc, 0.001, 0.999)
        model = Background(np.array([1 - gc, gc, gc, 1 - gc]))
    bases = _core.dna.sample_sequences(runtime, model.core, count, length, random_seed)
    starts = frozen(np.arange(count + 1) * (length + 1))
    # The planter still writes to these bases, but only known ones over known ones.
    made = Sequences(frozen(bases), starts, rna=bool(rna), source="simulation")

    both_strands = made.both_strands(strand)
    random = np.random.default_rng(random_seed)
    planter = _Planter(made, bases, random, both_strands, spread, rank_decay)
    shares = np.broadcast_to(fractions, len(motifs)) if motifs else ()
    planted = [
        planter.plant(m, round(share * count)) for m, share in zip(motifs, shares, strict=True)
    ]
    parameters = {
        "fraction": fractions,
        "mutation_rate": mutation_rate,
        "spread": spread,
        "rank_decay": rank_decay,
        "gc": gc,
        "background": describe_background(background),
        "order": model.order,
        "random_seed": random_seed,
    }
    truth = Result.of(
        "simulate",
        planted,
        made,
        parameters=parameters,
        both_strands=both_strands,
        composition=model.composition,
    )
    return Simulation(made, truth)


def _is_several(value: object) -> TypeGuard[Iterable[Any]]:
    return np.iterable(value) and not isinstance(value, str)


def _motifs_of(source: Any) -> tuple[Motif, ...]:
    """Letters alone are a word, unless they are not IUPAC and name a file."""
    if isinstance(source, str) and (source.isalpha() or not source):
        try:
            return (Motif(normalise(allowed_bases(check_pattern("--motif", source)))),)
        except UsageError:
            if not os.path.isfile(source):  # noqa: PTH113 - Path raises on a long name
                raise
    return read_motifs(source).motifs


def _mutated(motif: Motif, rate: float) -> Motif:
    return Motif(motif.matrix * (1 - rate) + (1 - motif.matrix) * rate / 3)


class _Planter:
    """Writes sites into sequences of one length, and remembers which bases they took."""

    def __init__(
        self,
        sequences: Sequences,
        bases: Codes,
        random: np.random.Generator,
        both_strands: bool,
        spread: float | None,
        rank_decay: float,
    ) -> None:
        self.sequences, self.bases, self.random = sequences, bases, random
        self.both_strands, self.spread, self.rank_decay = both_strands, spread, rank_decay
        self.taken: Flags = np.zeros(len(sequences.bases), bool)

    def plant(self, motif: Motif, count: int) -> Motif:
        # The smallest of these keys are a weighted sample without replacement.
        keys = self.random.exponential(size=len(self.sequences))
        keys *= np.exp(np.linspace(0, self.rank_decay, len(keys)))
        positions = self._free_positions(np.sort(np.argsort(keys)[:count]), motif.width)
        reverse = self.random.random(count) < (0.5 if self.both_strands else 0)
        for column, probabilities in enumerate(motif.matrix):
            bases: Codes = self.random.choice(4, count, p=probabilities).astype(np.uint8)
            targets = positions + np.where(reverse, motif.width - 1 - column, column)
            self.bases[targets] = np.where(reverse, 3 - bases, bases)
            self.taken[targets] = True
        sites = Sites(self.sequences, 2 * positions + reverse, motif.width)
        return replace(motif, sites=count, locations=sites)

    def _free_positions(self, indices: Integers, width: int) -> Integers:
        last = int(self.sequences.starts[1]) - 1 - width
        positions, pending = np.zeros(len(indices), np.int64), np.arange(len(indices))
        for _ in range(PLACEMENT_TRIES if last >= 0 else 0):
            if self.spread is None:
                offsets = self.random.integers(0, last + 1, len(pending))
            else:
                drawn = self.random.normal(last / 2, self.spread, len(pending))
                offsets = np.rint(drawn).astype(np.int64)
            inside = np.clip(offsets, 0, last)
            positions[pending] = self.sequences.starts[indices[pending]] + inside
            clash = self.taken[positions[pending, None] + np.arange(width)].any(1)
            pending = pending[clash | (offsets != inside)]
            if not len(pending):
                return positions
        raise UsageError("the motifs do not fit; raise --length, or change --spread")

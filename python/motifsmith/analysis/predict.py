"""How strongly sequences bind, by a model of `affinity` or by a motif."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from os import PathLike
from typing import Any

import numpy as np

from .. import _core
from .._base.arrays import Floats
from .._base.runtime import Runtime, announce, start_runtime
from ..engine.binding import TRAITS, Library, stored_model
from ..errors import InputError, UsageError
from ..formats.fields import spreadsheet_text
from ..io.motifs import MotifSource, read_motifs, skipped_in
from ..io.sequences import Reader
from ..io.streams import display_name
from ..motif import Motif, check_width
from ..result import Result
from ..sequences import Sequences, SequenceSource, strand_for
from ..sites import data_frame

MAX_WIDTH = 300
BEST_ENERGY = 60.0  # of a motif's best site, so that single precision holds far worse ones
READS_AT_ONCE = 1 << 18


@dataclass(frozen=True, eq=False)
class Predictions:
    sequences: Sequences
    affinities: Floats  # one for each sequence
    warnings: tuple[str, ...] = ()

    def __iter__(self) -> Iterator[tuple[str, float]]:
        """Yield each sequence's name, or its letters if it has none, and its affinity."""
        labels = self.sequences.names if self.sequences.raw_names else self.sequences
        return zip(labels, self.affinities.tolist(), strict=True)

    def lines(self) -> Iterator[str]:
        """Yield the lines of a tab-separated table."""
        yield "sequence\taffinity"
        yield from (f"{spreadsheet_text(label)}\t{affinity:.6g}" for label, affinity in self)

    def to_pandas(self) -> Any:
        return data_frame(self, ("sequence", "affinity"))


def predict(
    model: MotifSource,
    sequences: SequenceSource,
    *,
    with_bias: bool = False,
    strand: str | None = None,
    threads: int | None = None,
) -> Predictions:
    """Return each sequence's affinity, summed over its windows. The best site has about 1.

    model: a result of `affinity`, or any motifs, of which the first is used. A model of measured
    values predicts those. with_bias: multiply by the experiment's own bias, such as PCR's, to
    predict how its reads fare.
    """
    runtime, known = start_runtime(threads), read_motifs(model)
    name = display_name(model) if isinstance(model, str | PathLike) else "the model"
    if not known.motifs:
        raise InputError(f"{name}: no motif or binding mode to predict with; give one that has one")
    if with_bias and known.model is None:
        raise UsageError("--with-bias needs a result.json of affinity; leave it out for motifs")
    (data,) = Reader(threads=threads, keeps_order=True).read([sequences])
    notes = skipped_in(known) + data.notes
    if known.model is None and len(known.motifs) > 1:
        notes += (f"{name}: used the first of its {len(known.motifs):,} motifs",)
    strand = strand or (known.parameters.get("strand") if known.model else None)
    both_strands = data.both_strands(strand_for(known.rna, strand))

    announce("predicting")
    parts = map(data.subset, np.array_split(np.arange(len(data)), len(data) // READS_AT_ONCE + 1))
    affinities = [
        _by_motif(runtime, known.motifs[0], part, both_strands)
        if known.model is None
        else _by_model(runtime, known, name, part, bool(with_bias), both_strands)
        for part in parts
    ]
    return Predictions(data, np.concatenate(affinities), notes)


def _by_model(
    runtime: Runtime,
    result: Result,
    name: str,
    data: Sequences,
    with_bias: bool,
    both_strands: bool,
) -> Floats:
    try:
        model, stored = stored_model(result), result.model or {}
        unit, has_rounds = float(stored["unit"]), bool(stored["rounds"])
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise InputError(f"{name}: its model is damaged ({error!s:.40}); fit it again") from None
    model = replace(model, library=replace(model.library, both_strands=both_strands))
    affinities, bias = model.affinities(runtime, data), np.zeros(len(data))
    if with_bias:
        if 2 * np.count_nonzero(data.lengths == model.library.length) < len(data):
            raise UsageError(
                f"{data.source}: --with-bias is for the library's own reads, of "
                f"{model.library.length} bases without their flanks; leave it out"
            )
        traits = model.library.reads(data).traits().reshape(-1, TRAITS)
        bias = (traits @ model.bias[-1] / (model.response[-1] if has_rounds else 1)).clip(-20, 20)
    if not has_rounds:
        floor, scale = unit * model.response
        return floor + scale * model.bound(affinities) * np.exp(bias)
    # The bias acts on what is bound, so saturation comes first.
    return (model.bound(affinities) if with_bias else affinities) * np.exp(
        bias - model.modes[0].best
    )


def _by_motif(runtime: Runtime, motif: Motif, data: Sequences, both_strands: bool) -> Floats:
    check_width(motif, MAX_WIDTH)
    energy = np.log(2) * (motif.weights - motif.weights.max(1, keepdims=True))
    reads = Library(0, "", "", both_strands).reads(data)
    shape = _core.affinity.Shape(motif.width, 0, False, both_strands)
    sums = _core.affinity.affinities(runtime, reads, shape, np.append(BEST_ENERGY, energy))
    return sums * np.exp(-BEST_ENERGY)

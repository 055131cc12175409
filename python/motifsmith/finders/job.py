"""What every finder does before and after its method."""

from collections.abc import Iterable
from typing import Any

from ..background import Background, BackgroundSource
from ..defaults import MAX_MOTIFS, MAX_RANDOM_SEED
from ..errors import check_integer
from ..io.background import describe_background, load_background
from ..io.sequences import read_sequences
from ..motif import Motif
from ..result import Result
from ..runtime import start_runtime
from ..sequences import Sequences, SequenceSource


class Job:
    """One run of a finder: the options that all share, checked, and the input, read.

    Check the method's own options first, so that a wrong one is refused before any reading.
    """

    def __init__(
        self,
        sequences: SequenceSource,
        control: SequenceSource | None = None,
        *,
        width: int,  # of the narrowest window that the method looks at
        strand: str | None,
        motifs: int,
        threads: int | None,
        random_seed: int,
    ) -> None:
        def read(source: SequenceSource) -> Sequences:
            return read_sequences(source, threads=threads).usable_at(width)

        self.motifs = check_integer("--motifs", motifs, 1, MAX_MOTIFS)
        self.random_seed = check_integer("--random-seed", random_seed, 0, MAX_RANDOM_SEED)
        self.runtime = start_runtime(threads)
        self.data = read(sequences)
        self.both_strands = self.data.both_strands(strand)
        self.control = None if control is None else read(control)
        self.composition = Background.uniform().composition
        self._background_options: dict[str, Any] = {}

    def background(
        self,
        source: BackgroundSource,
        order: int | None,
        *,
        default_order: int,
        data: Sequences | None = None,
    ) -> Background:
        """Load the null model, and note it for the result. "data" means `data`, or the input."""
        model = load_background(
            self.runtime,
            source,
            data or self.data,
            order=order,
            default_order=default_order,
            both_strands=self.both_strands,
        )
        self.composition = model.composition
        self._background_options = {"background": describe_background(source), "order": model.order}
        return model

    def result(
        self,
        method: str,
        found: Iterable[Motif],
        parameters: dict[str, Any],
        warnings: Iterable[str] = (),
    ) -> Result:
        """`parameters` are the method's own."""
        shared = {"motifs": self.motifs, "random_seed": self.random_seed}
        return Result.of(
            method,
            found,
            self.data,
            parameters=parameters | self._background_options | shared,
            both_strands=self.both_strands,
            composition=self.composition,
            control=self.control,
            warnings=warnings,
        )

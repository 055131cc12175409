"""What every finder does before and after its method."""

from collections.abc import Iterable
from typing import Any

from .._base.runtime import start_runtime
from ..background import Background, BackgroundSource
from ..io.background import describe_background, load_background, read_background
from ..io.sequences import read_sequences
from ..motif import Motif
from ..result import Result
from ..sequences import Sequences, SequenceSource
from .options import FinderOptions


class Job:
    """One run of a finder. It reads all the input at the start, and makes the result at the end."""

    def __init__(
        self,
        sequences: SequenceSource,
        options: FinderOptions,
        *,
        width: int,  # of the narrowest window that the method looks at
        control: SequenceSource | None = None,
        background: BackgroundSource = "data",
    ) -> None:
        def read(source: SequenceSource) -> Sequences:
            return read_sequences(source, threads=options.threads).usable_at(width)

        self.motifs, self.random_seed = options.motifs, options.random_seed
        self.runtime = start_runtime(options.threads)
        self.data = read(sequences)
        self.both_strands = self.data.both_strands(options.strand)
        self.control = None if control is None else read(control)
        self.composition = Background.uniform().composition
        self._background = read_background(background, self.data)
        self._background_name = describe_background(background)
        self._background_options: dict[str, Any] = {}

    @property
    def fits_background(self) -> bool:
        """Whether the null model is to be fitted to the data, and is not given."""
        return self._background == "data"

    def background(
        self,
        order: int | None,
        default_order: int,
        data: Sequences | None = None,
        both_strands: bool | None = None,
    ) -> Background:
        """Return the null model, and note it for the result. "data" means `data`, or the input."""
        both = self.both_strands if both_strands is None else both_strands
        given, data = self._background, data or self.data
        model = load_background(self.runtime, given, data, order, default_order, both)
        self.composition = model.composition
        self._background_options = {"background": self._background_name, "order": model.order}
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
            parameters={**parameters, **self._background_options, **parameters, **shared},
            both_strands=self.both_strands,
            composition=self.composition,
            control=self.control,
            warnings=warnings,
        )

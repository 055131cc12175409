"""The `--background` and `--order` options, and MEME's background files."""

import re
from collections.abc import Iterable
from itertools import product
from os import PathLike

import numpy as np

from .._base.checks import FilePath, check_integer
from .._base.limits import MAX_NUMBER, MAX_ORDER
from .._base.runtime import Runtime
from ..background import Background, BackgroundSource
from ..errors import InputError, UsageError
from ..loci import Loci
from ..sequences import Sequences
from .fastx import parse_sequences
from .sequences import Reader, read_sequences
from .sniffing import is_table_of_sequences, looks_like_peaks, peek
from .streams import display_name, join_text, read_lines

_FREQUENCY_LINE = re.compile(rb"^[ \t]*[ACGTUacgtu][ \t]+[0-9.]", re.MULTILINE)


def read_background(
    source: BackgroundSource, data: Sequences | None
) -> Background | Sequences | str:
    """Do the reading that `source` needs. "uniform" and "data" need none, and stay as they are."""
    if isinstance(source, str) and (source == "uniform" or (source == "data" and data is not None)):
        return source
    if isinstance(source, str | PathLike):
        return _read_model_or_sequences(source, data.loci if data else None)
    return source if isinstance(source, Background) else read_sequences(source)


def load_background(
    runtime: Runtime,
    source: BackgroundSource,
    data: Sequences | None,
    order: int | None,
    default_order: int,
    both_strands: bool,
) -> Background:
    """Return the model that `source` names: "uniform", "data", a file, sequences or a model.

    With no `order`, a ready model keeps its own and a fitted one gets `default_order`.
    """
    if order is not None:
        order = check_integer("--order", order, 0, MAX_ORDER)
    source = read_background(source, data)
    if isinstance(source, str):
        if source == "uniform":
            return Background.uniform()
        assert data is not None
        source = data
    if not isinstance(source, Background):
        fitted_order = default_order if order is None else order
        return Background.fit(source, fitted_order, both_strands, runtime)
    if order is not None and order > source.order:
        raise UsageError(
            f"the background has order {source.order}; give that --order or a lower one"
        )
    model = source if order is None else source.at_order(order)
    return model.symmetric() if both_strands else model


def describe_background(source: BackgroundSource) -> str:
    """Name the option's value for a result's parameters."""
    if isinstance(source, str | PathLike):
        return display_name(source)
    return source.source if isinstance(source, Sequences) else "given"


def _read_model_or_sequences(path: FilePath, loci: Loci | None) -> Background | Sequences:
    """Beside an input of peaks, the file may hold peaks too. They are cut in the same way."""
    name, (head, pieces) = display_name(path), peek(read_lines(path))
    if _FREQUENCY_LINE.search(head[:4096]) and not head.lstrip().startswith((b">", b"@")):
        return _parse_model(join_text(pieces, name).split("\n"), name)
    if is_table_of_sequences(head):
        from .read_tables import parse_read_table

        return parse_read_table(pieces, name, False).ranked()
    if not looks_like_peaks(head):
        return parse_sequences(pieces, name)
    if loci is None:
        raise UsageError(f"{name}: a background of peaks needs an input of peaks; give sequences")
    from .regions.windows import cut_windows

    reader = Reader(loci.genome, loci.window, loci.peak_format, loci.mask_lowercase)
    return cut_windows([reader.cutter(pieces, name)], threads=1)[0]


def _parse_model(lines: Iterable[str], name: str) -> Background:
    """Parse lines of a word and its frequency. The longest usable words define the model."""
    frequencies = {}
    for number, line in enumerate(lines, 1):
        if not (fields := line.partition("#")[0].upper().replace("U", "T").split()):
            continue
        try:
            word, frequency = fields[0], float(" ".join(fields[1:]))
        except ValueError:
            word, frequency = "", 0.0
        if not re.fullmatch("[ACGT]+", word) or not 0 < frequency <= MAX_NUMBER:
            raise InputError(
                f"{name}, line {number}: give a word and a positive frequency, as 'A 0.3'"
            )
        frequencies[word] = frequency
    width = min(max(map(len, frequencies)), MAX_ORDER + 1)
    words = ["".join(letters) for letters in product("ACGT", repeat=width)]
    if missing := [word for word in words if word not in frequencies]:
        raise InputError(
            f"{name}: {missing[0]} has no frequency; list every word of {width} letters"
        )
    try:
        return Background(np.array([frequencies[word] for word in words]))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None

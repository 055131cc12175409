"""The `--background` and `--order` options, and MEME's background files."""

import re
from collections.abc import Iterable
from itertools import chain, product
from os import PathLike

import numpy as np

from ..background import Background, BackgroundSource
from ..defaults import MAX_ORDER
from ..errors import InputError, UsageError, check_integer
from ..runtime import Runtime
from ..sequences import Sequences
from .sequences import parse_sequences, read_sequences
from .streams import decode_text, display_name, read_lines

_FREQUENCY_LINE = re.compile(rb"^[ \t]*[ACGTUacgtu][ \t]+[0-9.]", re.MULTILINE)


def load_background(
    runtime: Runtime,
    source: BackgroundSource,
    data: Sequences,
    *,
    order: int | None,
    default_order: int,
    both_strands: bool,
) -> Background:
    """Return the model that `source` names: "uniform", "data", a file, sequences or a model.

    With no `order`, a ready model keeps its own and a fitted one gets `default_order`.
    """
    if order is not None:
        order = check_integer("--order", order, 0, MAX_ORDER)
    if isinstance(source, str) and source == "uniform":
        return Background.uniform()
    if isinstance(source, str) and source == "data":
        source = data
    elif isinstance(source, str | PathLike):
        source = _read_model_or_sequences(source)

    if not isinstance(source, Background):
        fitted_order = default_order if order is None else order
        return Background.fit(read_sequences(source), fitted_order, both_strands, runtime)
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


def _read_model_or_sequences(path: str | PathLike[str]) -> Background | Sequences:
    name, pieces = display_name(path), read_lines(path)
    head = b"".join(next(pieces, b"") for _ in range(3))
    if _FREQUENCY_LINE.search(head[:4096]) and not head.lstrip().startswith((b">", b"@")):
        return _parse_model(decode_text(b"".join([head, *pieces])).split("\n"), name)
    return parse_sequences(chain([head], pieces), name)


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
        if not re.fullmatch("[ACGT]+", word) or not 0 < frequency < np.inf:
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
    return Background(np.array([frequencies[word] for word in words]))

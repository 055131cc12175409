"""Reading the input that a command line names, and calling a finder on it."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from .._base.checks import check_integer
from .._base.limits import MAX_RANDOM_SEED, RANDOM_SEED
from ..errors import InputError, UsageError
from ..io.sequences import Reader
from ..io.sniffing import looks_like_peaks, peek
from ..io.streams import read_lines
from ..result import Result
from ..sequences import Sequences
from .options import given


def check_standard_input(options: dict[str, Any]) -> None:
    values = (each for value in options.values() for each in _as_tuple(value))
    if sum(value == "-" for value in values) > 1:
        raise UsageError("standard input can be read only once; give a file for the other '-'")


def read_inputs(options: dict[str, Any], *, keeps_order: bool = False) -> list[Sequences]:
    """Take `sequence_input`'s options out of `options`, and read the control in place."""
    check_standard_input(options)
    names = "genome", "window", "peak_format", "mask_lowercase", "annotation", "promoter"
    reader = Reader(
        **{name: options.pop(name) for name in names},
        threads=options.get("threads"),
        keeps_order=keeps_order,
    )
    paths, control = _as_tuple(options.pop("input")), options.get("control")
    seed = None
    if options.pop("gc_control", False):
        if control is not None:
            raise UsageError("--control and --gc-control each give a control; choose one")
        if len(paths) > 1:
            raise UsageError("--gc-control matches one INPUT; give one, or leave it out")
        seed = given(options).get("random_seed", RANDOM_SEED)
        seed = check_integer("--random-seed", seed, 0, MAX_RANDOM_SEED)
    read = reader.read(paths if control is None else [*paths, control], seed)
    sets, controls = read[: len(paths)], read[len(paths) :]
    if control in paths:
        same = paths.index(control)
        sets[same] = sets[same].noting("the control is this same file, so nothing can stand out")
    if controls:
        (options["control"],) = controls
    if reader.genome is not None and not any(each.loci for each in read):
        with suppress(InputError):  # it need not be readable
            if looks_like_peaks(peek(read_lines(reader.genome))[0]):
                raise UsageError("INPUT and --genome are swapped; give the peaks first")
        unused = "--genome is" if reader.annotation is None else "--genome and --annotation are"
        sets[0] = sets[0].noting(f"holds sequences, not peaks, so {unused} not used")
    return sets


def _as_tuple(value: object) -> tuple[Any, ...]:
    return value if isinstance(value, tuple) else (value,)


def find_motifs(
    find: Callable[..., Result], options: dict[str, Any], *, for_report: bool
) -> Result:
    """Call a finder with its command's options, but for those about output."""
    if options.get("database") == "none":
        options["database"] = None
    elif for_report and options.get("database", "") is None:
        from ..io.motifs.jaspar_core import database_at_hand

        options["database"] = database_at_hand()
    several = isinstance(options["input"], tuple)
    sequences = list(options.pop("input")) if several else read_inputs(options)[0]
    return find(sequences, **given(options))

"""The click options that commands share, and a finder's command.

An option that is not given is not passed on, so the library's defaults are the only ones.
"""

from collections.abc import Callable
from typing import Any

import click

from .._base.limits import FORMATS, PEAK_FORMATS
from ..engine.options import (
    REQUIRED,
    FinderOptions,
    Option,
    background_option,
    control_option,
    flag_of,
    order_option,
)
from ..finders import finder_named

Decorator = Callable[[Any], Any]


def combine(*decorators: Decorator) -> Decorator:
    def decorate(function: Any) -> Any:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def given(options: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None and value != ()}


def output_format(*formats: str) -> Decorator:
    return click.option(
        "--format",
        type=click.Choice(formats, case_sensitive=False),
        default=formats[0],
        help=f"What standard output gets.  [default: {formats[0]}]",
    )


def declared(name: str, option: Option) -> Decorator:
    """Make the click option for a declaration of `engine.options`."""
    flag, shown = flag_of(name), option.default if option.shown is None else option.shown
    settings: dict[str, Any] = {"type": option.type, "metavar": option.metavar}
    if option.type is bool:
        settings = {"is_flag": True, "default": None}
        flag, shown = (f"{flag}/--no-{flag[2:]}", flag[2:]) if option.default else (flag, None)
    elif isinstance(option.type, tuple):
        settings["type"] = click.Choice(option.type, case_sensitive=False)
    default = "" if shown in (None, "", (), REQUIRED) else f"  [default: {shown}]"
    flags = ("-n", flag) if name == "motifs" else (flag,)
    made = click.option(
        *flags, required=option.default is REQUIRED, help=option.help + default, **settings
    )
    return combine(made, _gc_control) if name == "control" else made


def background(order: int, default: str = "data") -> Decorator:
    return combine(
        declared("background", background_option(default)), declared("order", order_option(order))
    )


def finder_command(name: str, run: Callable[..., None] = lambda **_: None) -> click.Command:
    """Make a finder's command from its declaration. `run` gets the options as keywords."""
    declaration = finder_named(name).options
    own = (declared(*pair) for pair in declaration.declared.items() if pair[0] not in _SHARED)
    inputs = sequence_input
    if name_of_each := declaration.several_inputs:
        inputs = click.argument("input", nargs=-1, required=True, metavar=f"{name_of_each}...")
    options = combine(*own, inputs, *_SHARED.values(), motif_format, directory)
    return click.command(name, help=declaration.__doc__)(options(lambda **chosen: run(**chosen)))


reading = combine(
    click.option("--genome", metavar="FILE", help="FASTA or 2bit, if INPUT holds peaks or genes."),
    click.option(
        "--window",
        type=int,
        metavar="BP",
        help="Bases around each summit; 0 takes whole peaks.  [default: 100]",
    ),
    click.option(
        "--peak-format",
        metavar="NAME",
        help=f"One of {', '.join(PEAK_FORMATS)}.  [default: told by content]",
    ),
    click.option(
        "--annotation",
        metavar="FILE",
        help="GTF or GFF3: sites get genes, and INPUT may list genes.",
    ),
    click.option(
        "--promoter",
        metavar="UP,DOWN",
        help="Bases before and from a listed gene's start.  [default: 500,100]",
    ),
    click.option("--mask-lowercase", is_flag=True, help="Treat bases in lower case as unknown."),
)
sequence_input = combine(click.argument("input"), reading)
_gc_control = click.option(
    "--gc-control", is_flag=True, help="Draw the control from --genome, matched in GC content."
)
control = declared("control", control_option())
_SHARED = {n: declared(n, option) for n, option in FinderOptions.declared.items() if n != "motifs"}
strand, threads, random_seed = _SHARED.values()
directory = combine(
    click.option(
        "-o", "--output", metavar="DIR", help="Also write the result's files into this folder."
    ),
    click.option(
        "--force", is_flag=True, help="Let -o replace files that are not an earlier run's."
    ),
)
motif_format = output_format(*FORMATS)

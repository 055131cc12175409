"""Options that have one name and one meaning in every command.

An option that is not given is not passed on, so the library's defaults are the only ones.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from ..defaults import FORMATS, RANDOM_SEED, STRANDS

Function = TypeVar("Function", bound=Callable[..., Any])


def combine(*decorators: Callable[[Any], Any]) -> Callable[[Function], Function]:
    def decorate(function: Function) -> Function:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def given(options: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None and value != ()}


def output_format(*formats: str) -> Callable[[Function], Function]:
    return click.option(
        "--format",
        type=click.Choice(formats, case_sensitive=False),
        default=formats[0],
        help=f"What standard output gets.  [default: {formats[0]}]",
    )


def motifs(default: object) -> Callable[[Function], Function]:
    return click.option(
        "-n", "--motifs", type=int, metavar="N", help=f"At most N motifs.  [default: {default}]"
    )


def background(order: object, default: str = "data") -> Callable[[Function], Function]:
    return combine(
        click.option(
            "--background",
            metavar="uniform|data|FILE",
            help=f"Null model; FILE: sequences, peaks or a MEME background.  [default: {default}]",
        ),
        click.option(
            "--order",
            type=int,
            metavar="K",
            help=f"The background's Markov order, 0 to 5.  [default: {order}]",
        ),
    )


sequence_input = combine(
    click.argument("input"),
    click.option("--genome", metavar="FILE", help="FASTA or 2bit, if INPUT is a peak file."),
    click.option(
        "--window",
        type=int,
        metavar="BP",
        help="Bases around each summit; 0 takes whole peaks.  [default: 100]",
    ),
    click.option("--mask-lowercase", is_flag=True, help="Treat bases in lower case as unknown."),
)
control = combine(
    click.option("--control", metavar="FILE", help="Sequences or peaks to contrast with."),
    click.option(
        "--gc-control", is_flag=True, help="Draw the control from --genome, matched in GC content."
    ),
)
strand = click.option(
    "--strand",
    type=click.Choice(STRANDS, case_sensitive=False),
    help="Strands to use.  [default: both; RNA: forward]",
)
threads = click.option(
    "--threads",
    type=int,
    metavar="N",
    help="They never change the result.  [default: all usable CPUs]",
)
random_seed = click.option(
    "--random-seed",
    type=int,
    metavar="N",
    help=f"Seeds shuffles and sampling.  [default: {RANDOM_SEED}]",
)
directory = combine(
    click.option(
        "-o", "--output", metavar="DIR", help="Also write the result's files into this folder."
    ),
    click.option(
        "--force", is_flag=True, help="Let -o replace files that are not an earlier run's."
    ),
)
motif_format = output_format(*FORMATS)

# What every finder takes, after its own options.
finder = combine(sequence_input, strand, threads, random_seed, motif_format, directory)

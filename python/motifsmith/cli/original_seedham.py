"""The `seedham` and `seedham+` commands, with the flags and output of the original programs."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import click

from ..errors import InputError
from .boundary import run, say

if TYPE_CHECKING:
    from ..result import Result


@click.command()
@click.option(
    "-r", "radius", type=int, default=1, metavar="N", help="Hamming radius.  [default: 1]"
)
@click.option("-d", "dominance", is_flag=True, help="Dominance counting.")
@click.option("-s", "single", is_flag=True, help="The forward strand only.")
@click.option("-v", "verbose", is_flag=True, help="Describe the run, and add the probabilities.")
@click.argument("start", metavar="WIDTH|SEED")
@click.argument("reads")
@click.pass_context
def command(
    context: click.Context,
    radius: int,
    dominance: bool,
    single: bool,
    verbose: bool,
    start: str,
    reads: str,
) -> None:
    """Print the counts of A, C, G and T around a seed, a row each, with no correction.

    Reads that hold an N are dropped whole. `motifsmith seedham` has more options.
    """
    import numpy as np

    from ..finders.seedham import seedham as learn
    from ..io.sequences import read_sequences
    from .running import print_lines

    name = str(context.info_name)
    everything = read_sequences(reads)
    clean = np.flatnonzero(everything.windows(1) == everything.lengths)
    if not len(clean):
        raise InputError(f"{everything.source}: every read holds an N; use `motifsmith seedham`")
    width = int(start) if start.isdecimal() else None
    result = learn(
        everything.subset(clean),
        width=width,
        seed=start if width is None else None,
        radius=radius,
        plus=name.endswith("+"),
        stay_near=True,
        dominance=dominance,
        background="none",
        strand="forward" if single else None,
    )
    dropped = len(everything) - len(clean)
    if dropped and not verbose:
        say(f"{everything.source}: dropped the reads with an N: {dropped:,}", name)
    counts = result.motifs[0].details["counts"] if result.motifs else np.zeros((len(start), 4))
    rows = ["\t".join(f"{count:.0f}" for count in row) for row in np.transpose(counts)]
    print_lines(_describe(result, dropped, rows) if verbose else rows)


def _describe(result: "Result", dropped: int, rows: list[str]) -> Iterator[str]:
    """Label the facts as the original does, for scripts that search its output."""
    parameters, summary = result.parameters, result.input
    yield f"Read {summary['sequences']} good lines from file {summary['source']}"
    yield f"Input contained {dropped} bad lines"
    yield f"Motif length is {parameters['width']}"
    yield f"Hamming radius is {parameters['radius']}"
    yield f"Use two dna strands: {'yes' if parameters['strand'] == 'both' else 'no'}"
    shape = f"4x{parameters['width']}"
    for motif in result.motifs:
        seed = motif.details["seed"]
        yield f"Using seed {seed} with count {motif.details['seed_count']}"
        yield f"Palindromic index of seed {seed} is {motif.details['palindromic_index']}"
        yield f"Total multinomial-n count is {motif.sites}"
    yield from ("multinomial-n motif matrix counts:", shape, *rows)
    for motif in result.motifs:
        yield from ("multinomial-n motif matrix:", shape)
        yield from ("\t".join(f"{share:.6f}" for share in row) for row in motif.matrix.T)
        yield "Information content by columns"
        yield "\t".join(f"{bits:.2g}" for bits in motif.information)
        yield f"Average information content is {motif.information.mean():.2f}"


def seedham(arguments: Sequence[str] | None = None) -> int:
    return run(command, "seedham", arguments)


def seedham_plus(arguments: Sequence[str] | None = None) -> int:
    return run(command, "seedham+", arguments)

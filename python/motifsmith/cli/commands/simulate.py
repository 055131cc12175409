from typing import Any

import click

from ...invocation import options


@click.command("simulate")
@click.option(
    "--motif",
    multiple=True,
    metavar="WORD|FILE",
    help="IUPAC word, or file of motifs, to plant; may be repeated.",
)
@click.option("--sequences", type=int, metavar="N", help="How many.  [default: 1000]")
@click.option("--length", type=int, metavar="BP", help="Of each sequence.  [default: 100]")
@click.option(
    "--fraction",
    type=float,
    multiple=True,
    help="Share of sequences with a site; one for all motifs, or one each.  [default: 0.5]",
)
@click.option(
    "--mutation-rate", type=float, help="Chance of a changed base in a site.  [default: 0]"
)
@click.option("--spread", type=float, metavar="BP", help="Plant near the middle, with this SD.")
@click.option("--rank-decay", type=float, help="Favour early sequences, by e to this power.")
@click.option("--gc", type=float, help="GC content of the background.  [default: 0.5]")
@click.option("--rna", is_flag=True, help="Write U for T.")
@options.background(order=0, default="uniform")
@options.combine(options.strand, options.threads, options.random_seed, options.directory)
def command(output: str | None, force: bool, **chosen: Any) -> None:
    """Make random sequences with planted motifs.

    They go to standard output as FASTA. With -o they go to DIR/sequences.fa instead, beside the
    truth: truth.json, truth.meme and truth.bed.
    """
    from ...formats.directory import check_directory
    from ...io.fastx import format_fasta
    from ...simulation import SIMULATION_FILES, simulate
    from ..running import print_lines

    if output is None:
        print_lines(format_fasta(simulate(**options.given(chosen)).sequences))
    else:
        check_directory(output, SIMULATION_FILES, force=force)
        simulate(**options.given(chosen)).write(output, force=force)

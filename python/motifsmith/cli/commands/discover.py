from typing import Any

import click

from .. import options


@click.command("discover")
@options.control
@click.option(
    "--kind",
    type=click.Choice(["peaks", "reads", "promoters"], case_sensitive=False),
    help="What the input is.  [default: guessed]",
)
@click.option("--min-width", type=int, metavar="W", help="The narrowest motif.  [default: 5]")
@click.option("--max-width", type=int, metavar="W", help="The widest motif.  [default: 30]")
@click.option("--keep-flanks", is_flag=True, help="Search the reads' constant flanks too.")
@click.option(
    "--keep-copies", is_flag=True, help="Let duplicates and long repeats count each time."
)
@click.option(
    "--database",
    metavar="MOTIFS|jaspar[:GROUP]|none",
    help="Known motifs to name the results by.  [default: with -o, jaspar if it is installed]",
)
@options.background(order="2; promoters: 1")
@options.motifs(default=10)
@options.finder
def command(**chosen: Any) -> None:
    """Find the significant motifs, with no choices to make.

    INPUT holds ChIP-seq or CLIP peaks, SELEX reads or promoters: FASTA, FASTQ or one sequence per
    line, plain or compressed; - is standard input.
    """
    from ...finders.discover import discover
    from ..running import run_finder

    run_finder(discover, chosen)

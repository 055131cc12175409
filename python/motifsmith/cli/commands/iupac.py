from typing import Any

import click

from .. import options


@click.command("iupac")
@click.option("--width", type=int, metavar="L", help="Of the patterns, 3 to 12.  [default: 10]")
@click.option("--max-twofold", type=int, metavar="N", help="Letters of RYSWKM.  [default: 6]")
@click.option("--max-threefold", type=int, metavar="N", help="Letters of BDHV.  [default: 0]")
@click.option("--max-n", type=int, metavar="N", help="Letters N.  [default: 2]")
@click.option(
    "--score",
    type=click.Choice(["total", "sequences"], case_sensitive=False),
    help="Count all matches, or the sequences with one.  [default: total]",
)
@click.option(
    "--threshold", type=float, metavar="P", help="List every pattern up to this p-value, unmasked."
)
@click.option(
    "--two-stage",
    type=float,
    metavar="P",
    help="As the paper: consider only patterns up to this p-value in i.i.d. text.",
)
@click.option("--extend", is_flag=True, help="Grow each winner past the searched width.")
@options.background(order=3)
@options.motifs("1; with --threshold 100000")
@options.finder
def command(**chosen: Any) -> None:
    """Find the best IUPAC pattern by exhaustive search.

    Further motifs are the best that remain once the earlier ones are masked.
    """
    from ...finders.iupac import iupac
    from ..running import run_finder

    run_finder(iupac, chosen)

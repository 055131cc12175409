from typing import Any

import click

from .. import options


@click.command("dips")
@click.option("--width", type=int, required=True, metavar="L", help="Of the motif, 1 to 32.")
@options.control
@click.option("--values", metavar="FILE", help="Instead of a control: a name and a value a line.")
@click.option("--column", metavar="HEADING", help="Which column of --values, if it has several.")
@click.option(
    "--score",
    type=click.Choice(["t", "logistic", "correlation"], case_sensitive=False),
    help="What to maximise.  [default: t; with --values: correlation]",
)
@click.option("--known", metavar="MOTIFS", help="Motifs that compete with the new one.")
@click.option(
    "--known-density",
    type=click.Choice(["equal", "fitted"], case_sensitive=False),
    help="Theirs: the new motif's, or fitted to each sequence.  [default: equal]",
)
@click.option(
    "--expected-sites", type=float, metavar="E", help="In all of INPUT.  [default: 1 a sequence]"
)
@click.option("--set-size", type=int, metavar="N", help="Sites that make a matrix.  [default: 20]")
@click.option("--restarts", type=int, metavar="N", help="Climbs to try.  [default: 5]")
@click.option(
    "--start",
    type=click.Choice(["words", "random"], case_sensitive=False),
    help="From words that discriminate, or from random sites.  [default: words]",
)
@click.option(
    "--search",
    type=click.Choice(["climb", "astar"], case_sensitive=False),
    help="astar also backtracks from the summit.  [default: climb]",
)
@click.option(
    "--permutations",
    type=int,
    metavar="N",
    help="Take the p-value from N searches of permuted labels, not from held-out sequences.",
)
@options.combine(options.background(order=2), options.motifs(1), options.finder)
def command(**chosen: Any) -> None:
    """Find the motif that tells INPUT from a control (DIPS)."""
    from ...finders.dips import dips
    from ..running import run_finder

    run_finder(dips, chosen)

from typing import Any

import click

from .. import options


@click.command("seme")
@click.option("--max-width", type=int, metavar="W", help="The widest motif.  [default: 30]")
@click.option("--seed", metavar="WORD", help="Extend only this IUPAC word.")
@click.option(
    "--sampling-rate",
    type=float,
    metavar="MU",
    help="Share of windows for EM; 1 is all.  [default: 0.01]",
)
@click.option(
    "--score",
    type=click.Choice(["auc", "z"], case_sensitive=False),
    help="What ranks the motifs.  [default: auc]",
)
@click.option(
    "--cofactors", is_flag=True, help="Mask the first motif's sites, and search what is left."
)
@options.control
@options.background(order=2)
@options.motifs(default=5)
@options.finder
def command(**chosen: Any) -> None:
    """Learn motifs with their position and rank preferences (SEME).

    Centre the sequences on their summits, and put the strongest first.
    """
    from ...finders.seme import seme
    from ..running import run_finder

    run_finder(seme, chosen)

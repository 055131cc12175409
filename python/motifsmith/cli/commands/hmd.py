from typing import Any

import click

from .. import options


@click.command("hmd")
@click.option("--width", type=int, required=True, metavar="L", help="Of the motif, up to 32.")
@click.option(
    "--mismatches", type=int, required=True, metavar="D", help="The most that an instance has."
)
@click.option(
    "--quorum",
    type=int,
    metavar="Q",
    help="Sequences that must hold an instance.  [default: half, or more to beat chance]",
)
@click.option("--exact", is_flag=True, help="List every centre: no filter and no folding.")
@click.option(
    "--fold/--no-fold", default=None, help="Merge shifted and near copies.  [default: fold]"
)
@click.option(
    "--hash-columns", type=int, metavar="K", help="Columns that a trial hashes.  [default: derived]"
)
@click.option(
    "--bucket-threshold",
    type=int,
    metavar="S",
    help="Sequences that make a bucket count.  [default: derived]",
)
@click.option("--trials", type=int, metavar="M", help="Hash functions to try.  [default: derived]")
@click.option(
    "--keep", type=int, metavar="T", help="Sequences that pass the filter.  [default: derived]"
)
@options.motifs(10)
@options.finder
def command(**chosen: Any) -> None:
    """Find (l, d) motifs that some sequences may lack.

    A motif is a word of L bases, its centre, that occurs with at most D mismatches in at least Q
    sequences. Motifs are ranked by the information content of their instances.
    """
    from ...finders.hmd import hmd
    from ..running import run_finder

    run_finder(hmd, chosen)

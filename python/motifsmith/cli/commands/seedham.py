from typing import Any

import click

from .. import options


@click.command("seedham")
@click.option(
    "--width", type=int, metavar="L", help="Take the commonest word of L letters as seed."
)
@click.option("--seed", metavar="WORD", help="The seed, in IUPAC letters.")
@click.option("--radius", type=int, metavar="D", help="Mismatches from the seed.  [default: 1]")
@click.option("--plus", is_flag=True, help="SeedHam+: avoid seeds near a palindrome.")
@click.option("--stay-near", is_flag=True, help="With --plus, refuse shifted or much rarer seeds.")
@click.option("--dominance", is_flag=True, help="Count only windows that beat their neighbours.")
@click.option("--resolve-strands", is_flag=True, help="Share each count between the strands by EM.")
@options.control
@options.background(order=0, default="data; none corrects nothing")
@click.option(
    "--signal-fraction", type=float, help="Share that is not background.  [default: estimated]"
)
@click.option(
    "--clip",
    type=click.Choice(["cells", "words"], case_sensitive=False),
    help="Where corrected counts are cut at 0.  [default: cells]",
)
@click.option(
    "--palindromes-twice", is_flag=True, help="Count a palindromic window on each strand."
)
@options.motifs(default=1)
@options.finder
def command(**chosen: Any) -> None:
    """Learn a matrix from the words near a seed (SeedHam)."""
    from ...finders.seedham import seedham
    from ..running import run_finder

    run_finder(seedham, chosen)

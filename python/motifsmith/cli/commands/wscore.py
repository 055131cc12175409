from typing import Any

import click

from ...invocation import options


@click.command("wscore")
@click.argument("motifs")
@options.sequence_input
@click.option(
    "--density",
    type=float,
    metavar="P",
    help="Each motif's transition probability.  [default: 1 / mean length]",
)
@options.combine(options.background(order=0), options.strand, options.threads)
def command(**chosen: Any) -> None:
    """Count the expected sites of known motifs in each sequence.

    The motifs compete in one model, and weak sites count for less than strong ones. The output
    is tab-separated: sequence, motif, wscore.
    """
    from ...analysis.wscore import wscore
    from ..running import analyse, print_lines, warn

    scores = analyse(wscore, chosen)
    warn(scores.warnings)
    print_lines(scores.lines())

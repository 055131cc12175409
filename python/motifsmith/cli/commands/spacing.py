from typing import Any

import click

from ...invocation import options


@click.command("spacing")
@click.argument("motifs")
@options.sequence_input
@click.option("--max-gap", type=int, metavar="BP", help="Between two sites.  [default: 50]")
@click.option("--pvalue", type=float, metavar="P", help="The largest to list.  [default: 0.05]")
@options.combine(options.strand, options.threads, options.directory)
@options.output_format("table", "tsv", "json")
def command(**chosen: Any) -> None:
    """Find the preferred gaps between the sites of two motifs.

    MOTIFS is a motif file or a result's folder. Every pair of its motifs is tested.
    """
    from ...analysis.spacing import spacing
    from ..running import deliver_findings

    deliver_findings(spacing, chosen)

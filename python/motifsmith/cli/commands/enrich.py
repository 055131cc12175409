from typing import Any

import click

from ...invocation import options


@click.command("enrich", short_help="Rank known motifs by enrichment.")
@click.argument("motifs")
@click.argument("input", nargs=-1, required=True)
@options.combine(options.reading, options.control)
@click.option(
    "--order",
    type=int,
    metavar="K",
    help="With no control, shuffles keep words of K + 1 letters.  [default: 2]",
)
@click.option(
    "--sort",
    type=click.Choice(["enrichment", "centrality"], case_sensitive=False),
    help="The test that ranks the motifs.  [default: enrichment]",
)
@click.option(
    "--top", type=int, metavar="N", help="List only the first N of each set.  [default: all]"
)
@click.option(
    "--grouped/--no-grouped",
    default=None,
    help="Show one row for each group of like motifs.  [default: grouped]",
)
@options.combine(options.strand, options.threads, options.random_seed, options.directory)
@options.output_format("table", "tsv", "json")
def command(**chosen: Any) -> None:
    """Rank known motifs by enrichment over a control or shuffles, and by centrality.

    MOTIFS is a motif file, jaspar (it needs pyjaspar), or one group of it, such as
    jaspar:vertebrates, jaspar:plants, jaspar:insects or jaspar:fungi. Of several INPUTs, each is
    tested against the rest.
    """
    from ...analysis.enrich import enrich
    from ..running import deliver_findings

    deliver_findings(enrich, chosen)

from typing import Any

import click

from ...invocation import options


@click.command("cluster")
@click.argument("motifs", nargs=-1, required=True)
@click.option(
    "--similarity",
    type=float,
    metavar="S",
    help="The least mean similarity at which groups are joined.  [default: 0.7]",
)
@options.combine(options.strand, options.threads, options.directory, options.motif_format)
def command(motifs: tuple[str, ...], **chosen: Any) -> None:
    """Merge each group of like motifs into one.

    MOTIFS are motif files or results' folders, jaspar (it needs pyjaspar), or one group of it.
    """
    from ...analysis.cluster import cluster
    from ..running import deliver

    deliver(lambda _: cluster(*motifs, **options.given(chosen)), chosen)

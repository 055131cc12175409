from typing import Any

import click

from ...invocation import options


@click.command("compare")
@click.argument("motifs")
@click.argument("database", required=False)
@click.option("--top", type=int, metavar="N", help="Matches to list for each motif.  [default: 5]")
@options.combine(options.strand, options.threads)
@options.output_format("table", "tsv", "json")
def command(format: str, **chosen: Any) -> None:
    """List the known motifs nearest to each of MOTIFS.

    DATABASE is a motif file, jaspar (the default; it needs pyjaspar), or one group of it, such as
    jaspar:vertebrates, jaspar:plants, jaspar:insects or jaspar:fungi.
    """
    from ...analysis.compare import compare
    from ..progress import progress_bar

    with progress_bar():
        matches = compare(**options.given(chosen))
    click.echo(matches.format(format), nl=False)

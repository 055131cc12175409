import sys
from contextlib import nullcontext
from typing import Any

import click

from ...invocation import options


@click.command("scan", short_help="Find the sites of known motifs.")
@click.argument("motifs")
@options.sequence_input
@click.option("--pvalue", type=float, metavar="P", help="The largest to report.  [default: 1e-4]")
@click.option("--no-qvalues", is_flag=True, help="Print sites as they are found, with no q-value.")
@click.option("--sort", is_flag=True, help="Order by p-value; this holds all sites in memory.")
@click.option(
    "--background",
    metavar="uniform|data|FILE",
    help="Base frequencies.  [default: those in MOTIFS, or uniform]",
)
@click.option("--pseudocount", type=float, metavar="C", help="Per column.  [default: 0.1]")
@options.combine(options.strand, options.threads)
@click.option(
    "--format",
    type=click.Choice(["tsv", "bed"], case_sensitive=False),
    default="tsv",
    help="FIMO's table, or BED6.  [default: tsv]",
)
def command(format: str, no_qvalues: bool, **chosen: Any) -> None:
    """Find the sites of known motifs, with exact p-values and q-values."""
    from ...analysis.scan import scan
    from ...invocation.reading import check_standard_input
    from ..progress import progress_bar
    from ..running import warn

    check_standard_input(chosen)
    qvalues = format == "tsv" and not no_qvalues
    with progress_bar():
        sites = scan(sequences=chosen.pop("input"), qvalues=qvalues, **options.given(chosen))
    with nullcontext() if sys.stdout.isatty() else progress_bar():
        sys.stdout.writelines(sites.text(format))
    warn(sites.warnings)

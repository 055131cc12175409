from collections import Counter
from typing import Any

import click

from ..boundary import SAMPLE_FAILED, say


@click.command("batch", short_help="Run many samples from a sheet.")
@click.argument("sheet")
@click.option("-o", "--output", required=True, metavar="DIR", help="Gets a folder for each sample.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@click.option(
    "--threads", type=int, metavar="N", help="Samples at once.  [default: all usable CPUs]"
)
@click.option("--force", is_flag=True, help="Replace files that are not an earlier run's.")
@click.pass_context
def command(context: click.Context, /, **chosen: Any) -> None:
    """Run many samples; a second run does only what is missing, failed or changed.

    SHEET is CSV or TSV with the columns name, input, and optionally finder and any of its options.
    Paths are relative to the sheet.
    """
    from ...batching import batch
    from ..progress import progress_bar

    with progress_bar():
        outcomes = batch(**chosen)
    for outcome in outcomes:
        if outcome.reason:
            say(f"{outcome.name} failed: {outcome.reason}")
    counts = Counter(outcome.status for outcome in outcomes)
    click.echo(
        ", ".join(f"{counts[status]:,} {status}" for status in ("done", "unchanged", "failed"))
    )
    if counts["failed"]:
        context.exit(SAMPLE_FAILED)

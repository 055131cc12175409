from typing import Any

import click

from ...invocation import options


@click.command("predict", short_help="Predict how strongly sequences bind.")
@click.argument("model")
@options.sequence_input
@click.option("--with-bias", is_flag=True, help="Include the experiment's own bias, such as PCR's.")
@options.combine(options.strand, options.threads)
def command(**chosen: Any) -> None:
    """Predict how strongly each sequence binds, as a TSV in the order of INPUT.

    MODEL is a result.json of affinity, or its folder, or any motif file.
    """
    from ...analysis.predict import predict
    from ..running import analyse, print_lines, warn

    predictions = analyse(predict, chosen, keeps_order=True)
    warn(predictions.warnings)
    print_lines(predictions.lines())

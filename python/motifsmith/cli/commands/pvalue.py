import sys
from typing import Any

import click

from ..._base.limits import PATTERN_ORDER
from ...invocation import options


@click.command("pvalue")
@click.argument("pattern")
@options.sequence_input
@click.option("--exact", is_flag=True, help="Also compute the exact distribution of the count.")
@options.background(PATTERN_ORDER)
@options.combine(options.strand, options.threads)
@options.output_format("table", "json")
def command(format: str, **chosen: Any) -> None:
    """Count one IUPAC pattern and give its p-values."""
    from ..._base.checks import check_pattern
    from ...analysis.pvalue import pvalue
    from ..running import analyse, warn

    check_pattern("the pattern", chosen["pattern"])
    statistics = analyse(pvalue, chosen)
    warn(statistics.warnings)
    sys.stdout.write(statistics.format(format))

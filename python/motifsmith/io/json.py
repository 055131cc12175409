"""result.json: everything about a run but its sites."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ..motif import Motif
from ..result import Result

FORMAT_VERSION = 1

# Matches only outside strings, in which a line break is always escaped.
_LIST_OF_NUMBERS = re.compile(r"\[\n[-+.,\de\s]+\]")


def write(result: Result) -> Iterator[str]:
    document = {
        "format": FORMAT_VERSION,
        "program": "motifsmith",
        "version": result.version,
        "method": result.method,
        "parameters": result.parameters,
        "input": result.input,
        "composition": result.composition,
        "warnings": result.warnings,
        "motifs": [_record(motif) for motif in result.motifs],
    }
    text = json.dumps(document, indent=2, allow_nan=False)
    yield _LIST_OF_NUMBERS.sub(lambda match: f"[{' '.join(match[0][1:-1].split())}]", text)


def _record(motif: Motif) -> dict[str, Any]:
    return {
        "name": motif.name,
        **({"alias": motif.alias} if motif.alias else {}),
        "consensus": motif.consensus,
        "sites": motif.sites,
        "log10_pvalue": motif.log10_pvalue,
        "matrix": motif.matrix.tolist(),
        "details": motif.details,
    }

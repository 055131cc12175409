"""result.json: everything about a run but its sites."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ..errors import InputError
from ..motif import Motif
from .record import TABLES, Record

FORMAT_VERSION = 1
SIGNATURE = re.compile(r"\A\s*\{")

# Matches only outside strings, in which a line break is always escaped.
_LIST_OF_NUMBERS = re.compile(r"\[\n[-+.,\de\s]+\]")


def write(result: Record) -> Iterator[str]:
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
    if result.set_aside or result.method == "discover":
        document["set_aside"] = [
            {"reason": motif.details.get("reason"), **_record(motif)} for motif in result.set_aside
        ]
    if result.model is not None:
        document["model"] = result.model
    document |= {name: rows for name in TABLES if (rows := getattr(result, name)) is not None}
    try:
        text = json.dumps(document, indent=2, allow_nan=False)
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"details and parameters must be plain JSON values ({error})") from None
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


def read(text: str, source: str) -> Record:
    try:
        document = json.loads(text, parse_float=_finite, parse_constant=_finite)
        return _result(document)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source}, line {error.lineno}: broken JSON ({error.msg}); restore the file"
        ) from None
    except (ValueError, OverflowError, RecursionError) as error:
        raise InputError(f"{source}: {error}; give a result.json as motifsmith writes it") from None


def _finite(field: str) -> float:
    if not abs(value := float(field)) < float("inf"):
        raise ValueError(f"{field} is not a finite number")
    return value


def _typed(record: Any, **kinds: Any) -> dict[str, Any]:
    """Return those of the keys that a record has, having checked their types."""
    if not isinstance(record, dict):
        raise ValueError("an object is expected")
    found = {key: record[key] for key in kinds if record.get(key) is not None}
    for key, value in found.items():
        if not isinstance(value, kinds[key]) or isinstance(value, bool):
            raise ValueError(f"{key!r} is of the wrong type")
    return found


def _result(document: dict[str, Any]) -> Record:
    if document.get("format") != FORMAT_VERSION or not isinstance(document.get("motifs"), list):
        raise ValueError(f"this is not a result of format {FORMAT_VERSION}")
    known = _typed(document, method=str, parameters=dict, input=dict, version=str, model=dict)
    lists = _typed(document, warnings=list, composition=list, set_aside=list)
    tables = _typed(document, **dict.fromkeys(TABLES, list))
    known |= {name: tuple(rows) for name, rows in tables.items()}
    rna = known.get("input", {}).get("alphabet") == "RNA"
    return Record(
        known.pop("method", "json"),
        tuple(_motifs(document["motifs"], rna)),
        set_aside=tuple(_motifs(lists.get("set_aside", []), rna)),
        warnings=tuple(map(str, lists.get("warnings", ()))),
        composition=lists.get("composition", (0.25,) * 4),
        **known,
    )


def _motifs(records: list[Any], rna: bool) -> Iterator[Motif]:
    for number, record in enumerate(records, 1):
        try:
            yield _motif(record, rna)
        except ValueError as error:
            raise ValueError(f"motif {number}: {error}") from None


def _motif(record: Any, rna: bool) -> Motif:
    known = _typed(record, name=str, alias=str, sites=int, log10_pvalue=int | float, details=dict)
    return Motif(record.get("matrix"), rna=rna or "U" in str(record.get("consensus")), **known)

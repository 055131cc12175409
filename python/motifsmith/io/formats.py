"""The motif formats, by name."""

from ..errors import check_choice
from ..result import Result
from . import homer, jaspar, json, meme, table, transfac

WRITERS = {
    "table": table.write,
    "json": json.write,
    "meme": meme.write,
    "jaspar": jaspar.write,
    "transfac": transfac.write,
    "homer": homer.write,
}


def format_result(result: Result, format: str) -> str:
    write = WRITERS[check_choice("--format", format, WRITERS)]
    return "".join(f"{line}\n" for line in write(result))

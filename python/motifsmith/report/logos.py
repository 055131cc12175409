"""Logos as files of their own."""

import re
from collections.abc import Sequence

from .._base.checks import FilePath
from ..drawing import logo
from ..formats.directory import SIGNATURE, write_files
from ..motif import Motif

MAX_FILE_STEM = 100


def sheet(motifs: Sequence[Motif]) -> str:
    return logo.sheet([(motif.matrix, motif.name, motif.rna, motif.alias) for motif in motifs])


def write_logos(motifs: Sequence[Motif], directory: FilePath, *, force: bool = False) -> None:
    """Write NAME.svg for each motif."""
    files: dict[str, list[str]] = {}
    taken = set()
    for number, motif in enumerate(motifs, 1):
        stem = file_stem(motif.name)
        while stem.lower() in taken:  # some file systems ignore case
            stem += f"_{number}"
        taken.add(stem.lower())
        files[f"{stem}.svg"] = [f"<!-- {SIGNATURE} -->", motif.to_svg()]
    write_files(directory, files, force=force)


def file_stem(name: str) -> str:
    return re.sub(r"^[.-]|[^A-Za-z0-9.-]", "_", name)[:MAX_FILE_STEM]

"""Reading motifs in any format, told by content, and converting them."""

import os
import re
from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np

from ..._base.checks import FilePath
from ...errors import InputError
from ...formats import jaspar, json, matrices, meme, meme_xml, transfac
from ...formats.lines import numbered_lines, refuse_long_matrices, without_paste_marks
from ...formats.record import check_motifs
from ...motif import Motif, check_width
from ...result import Result
from ..streams import display_name, read_text
from .database import MAX_WIDTH, Database
from .jaspar_core import read_jaspar

MotifSource = FilePath | Result | Motif | Iterable[Motif]
DatabaseSource = MotifSource | Database


def read_motifs(source: MotifSource) -> Result:
    """Read MEME, JASPAR, TRANSFAC, HOMER, plain matrices or result.json; "-" is standard input.

    `source` may also be a result's folder, "jaspar" or "jaspar:GROUP" (they need pyjaspar), a
    `Result`, a `Motif` or an iterable of `Motif`s.
    """
    if isinstance(source, Result):
        return source
    if not isinstance(source, str | PathLike):
        return Result("given", check_motifs(source))
    if jaspar_group(source) is not None:
        known = read_database(source)
        return Result("given", tuple(known), input={"source": known.source, "alphabet": "DNA"})
    name = display_name(source)
    if os.path.lexists(record := Path(name, "result.json")):
        return read_motifs(record)
    if re.fullmatch("[ACGTURYSWKMBDHVN]{4,}", name) and not os.path.lexists(name):
        raise InputError(f"{name}: no such file; give a motif file, or use pvalue for a word")
    return parse_motifs(read_text(source), name)


def read_database(source: DatabaseSource) -> Database:
    """Read "jaspar", "jaspar:GROUP", or whatever `read_motifs` takes."""
    if isinstance(source, Database):
        return source
    if (group := jaspar_group(source)) is not None:
        return read_jaspar(group)
    known = read_motifs(source)
    name, motifs = str(known.input.get("source", "motifs")), known.motifs
    if not motifs:
        raise InputError(f"{name}: there is no motif in it; give at least one known motif")
    for motif in motifs:
        check_width(motif, MAX_WIDTH)
    return Database(
        name,
        np.concatenate([motif.matrix for motif in motifs]),
        np.cumsum([0, *(motif.width for motif in motifs)]),
        [motif.name for motif in motifs],
        [motif.alias for motif in motifs],
        [motif.sites for motif in motifs],
        [""] * len(motifs),
        known.rna,
        skipped_in(known),
    )


def skipped_in(motifs: Result) -> tuple[str, ...]:
    """Return the notes of reading a motif file. A stored result's warnings are of its own run."""
    return motifs.warnings if motifs.method == "matrices" else ()


def jaspar_group(source: object) -> str | None:
    """Return the group that "jaspar:GROUP" names, "" for all of "jaspar", and otherwise None."""
    name, _, group = source.lower().partition(":") if isinstance(source, str) else ("", "", "")
    return group if name == "jaspar" else None


def convert(motifs: MotifSource, *, format: str = "table") -> str:
    """Return motifs as table, json, meme, jaspar, transfac or homer text."""
    return read_motifs(motifs).format(format)


def parse_motifs(text: str, name: str) -> Result:
    if "\0" in text:
        raise InputError(f"{name}: this is a binary file; give motifs in a text format")
    if not text.strip():
        raise InputError(f"{name}: the file is empty; give one with motifs")
    if json.SIGNATURE.search(text):
        return Result(**vars(json.read(text, name)))
    refuse_long_matrices(text, name)
    text = without_paste_marks(text)
    if meme_xml.SIGNATURE.search(text):
        record = meme_xml.read(text, name)
    elif meme.SIGNATURE.search(text):
        record = meme.read(numbered_lines(text, name))
    elif transfac.SIGNATURE.search(text):
        record = transfac.read(numbered_lines(text, name))
    elif jaspar.SITES_SIGNATURE.search(text):
        record = jaspar.read_sites(numbered_lines(text, name))
    else:
        record = matrices.read(numbered_lines(text, name))
    source = {"source": name, "alphabet": "RNA" if record.rna else "DNA"}
    return replace(Result(**vars(record)), input=source)

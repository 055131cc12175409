"""Reading motifs in any format, told by content, and converting them."""

import os
import re
from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path

from ..errors import InputError
from ..motif import Motif
from ..result import Result, check_motifs
from . import jaspar, json, matrices, meme, meme_xml, transfac
from .lines import numbered_lines, without_paste_marks
from .streams import FilePath, display_name, read_text

MotifSource = FilePath | Result | Motif | Iterable[Motif]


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
        from .database import read_database

        known = read_database(source)
        return Result("given", tuple(known), input={"source": known.source, "alphabet": "DNA"})
    name = display_name(source)
    if os.path.lexists(record := Path(name, "result.json")):
        return read_motifs(record)
    if re.fullmatch("[ACGTURYSWKMBDHVN]{4,}", name) and not os.path.lexists(name):
        raise InputError(f"{name}: no such file; give a motif file, or use pvalue for a word")
    return parse_motifs(read_text(source), name)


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
        return json.read(text, name)
    text = without_paste_marks(text)
    if meme_xml.SIGNATURE.search(text):
        result = meme_xml.read(text, name)
    elif meme.SIGNATURE.search(text):
        result = meme.read(numbered_lines(text, name))
    elif transfac.SIGNATURE.search(text):
        result = transfac.read(numbered_lines(text, name))
    elif jaspar.SITES_SIGNATURE.search(text):
        result = jaspar.read_sites(numbered_lines(text, name))
    else:
        result = matrices.read(numbered_lines(text, name))
    return replace(result, input={"source": name, "alphabet": "RNA" if result.rna else "DNA"})

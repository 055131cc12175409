"""Matrices with a row per base or per position, under an optional title.

JASPAR, HOMER, CIS-BP, UniPROBE, Cluster-Buster, HOCOMOCO and bare tables differ only in their
titles and labels, so one reader takes them all, even mixed in one file.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np

from .._base.alphabet import IUPAC, allowed_bases
from .._base.arrays import Floats
from .._base.text import plural
from ..errors import InputError
from ..motif import Motif
from . import homer
from .fields import base_order, motif_of
from .lines import Line, is_number
from .record import Record

_BASE_LABEL = re.compile("[ACGTUacgtu]:?")
_NOT_COUNTS = re.compile(r"base|pos?|position|\w+=", re.I)  # labels of other rows of numbers
_NAMING = re.compile(r"(TF Name|Motif|Gene|Protein):?\s+(\S+)")
_OTHER_MATRIX = re.compile(r"(energy|reverse complement|enrichment score) matrix", re.I)
_RANKED_SEED = re.compile(r"^\d+\s+([ACGT.]{4,})\s+[\d.]+$")
FITTING_LETTERS = 0.9
EVEN_TOTALS = 0.05  # the positions of a matrix have totals within this share of one another


@dataclass
class _Block:
    """One matrix as written."""

    titles: list[Line] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)  # of the columns, or of the rows so far
    by_position: bool | None = None  # whether a row is a position, where labels tell
    numbered: bool = False  # the heading has a column of positions
    lines: list[Line] = field(default_factory=list)
    rows: list[list[float]] = field(default_factory=list)


def read(lines: list[Line]) -> Record:
    source = lines[0].source
    if not any(a.text and b.text for a, b in pairwise(lines)):  # double-spaced
        lines = [line for line in lines if line.text]
    lines = _with_probabilities_only(lines)
    bare = _without_consensus_letters(lines)
    blocks = list(_blocks(bare or lines))
    empty = sum(not b.rows and bool(b.labels and b.titles) and not _is_announced(b) for b in blocks)
    blocks = [block for block in blocks if block.rows or _is_announced(block)]
    if bare:
        blocks = [replace(block, by_position=True) for block in blocks]
    if not any(block.rows for block in blocks):
        raise InputError(
            f"{source}: no motifs; give MEME, JASPAR, TRANSFAC, HOMER, result.json "
            "or a matrix of counts"
        )
    titles = [_title(block) for block in blocks]
    layouts = [_layout(block, title) for block, title in zip(blocks, titles, strict=True)]
    usual = set(layouts) - {None}
    motifs = []
    for block, title, layout in zip(blocks, titles, layouts, strict=True):
        if layout is None and len(usual) != 1:
            raise block.lines[0].error("rows could be bases or positions; label them A, C, G, T")
        motifs.append(_motif(block, title, True in usual if layout is None else layout))
    warnings = [f"{source}: skipped {plural(empty, 'motif')} with no matrix"] if empty else []
    return Record("matrices", tuple(motifs), warnings=tuple(warnings))


def _with_probabilities_only(lines: list[Line]) -> list[Line]:
    """UniPROBE gives each motif as energies and enrichment scores too, before its probabilities."""
    if not any(line.text.lower() == "probability matrix" for line in lines):
        return lines
    kept, is_other = [], False
    for line in lines:
        if line.text.lower() == "probability matrix":
            is_other = False
        elif is_other or _OTHER_MATRIX.match(line.text):
            is_other = True
        else:
            kept.append(line._replace(text=_RANKED_SEED.sub(r">\1", line.text)))
    return kept


def _without_consensus_letters(lines: list[Line]) -> list[Line] | None:
    """ENCODE puts each position's IUPAC letter before its four numbers, and others put it after.

    Return None unless every row is so. The letters must fit the numbers, or they label bases.
    """
    bare, letters, fitting = [], "", 0
    for line in lines:
        fields = [] if line.text.startswith((">", "#")) else line.fields()
        numbers = [field for field in fields if is_number(field)]
        if len(numbers) < 3:
            bare.append(line)
            continue
        letter = (
            "".join(field for field in fields if not is_number(field)).upper().replace("U", "T")
        )
        if len(numbers) != 4 or len(letter) != 1 or letter not in IUPAC[1:]:
            return None
        counts = line.counts(numbers)
        fitting += max(counts * allowed_bases(letter)[0]) == max(counts)
        letters += letter
        bare.append(line._replace(text="\t".join(numbers)))
    are_labels = not letters.replace("ACGT", "") or (len(letters) == 4 and base_order(letters))
    return bare if fitting >= FITTING_LETTERS * len(letters) and not are_labels else None


def _is_announced(block: _Block) -> bool:
    return any(line.text.startswith(">") for line in block.titles)


def _blocks(lines: list[Line]) -> Iterator[_Block]:
    block = _Block()
    for line in lines:
        first, *rest = fields = line.fields() or ["#"]
        labelled = bool(rest) and bool(_BASE_LABEL.fullmatch(first))
        if first.startswith("#") or first == "<":
            if block.rows and not block.titles and block.by_position is None:
                yield block
                block = _Block()
        elif len(fields) in (4, 5) and first[0] != ">" and base_order(fields[-4:]):
            if block.rows:
                yield block
                block = _Block()
            block.labels, block.by_position, block.numbered = fields[-4:], True, len(fields) == 5
        elif len(rest) > 1 and first[0] != ">" and all(map(_BASE_LABEL.fullmatch, rest)):
            raise line.error("the columns must be labelled A, C, G and T, once each")
        elif is_number(first) or (labelled and any(map(is_number, rest))):
            if block.by_position is False and len(block.rows) == 4:
                yield block
                block = _Block()
            if block.rows and labelled != (block.by_position is False):
                raise line.error("only some rows of this matrix have a base; label all or none")
            if labelled:
                block.labels.append(first)
                block.by_position = False
            block.lines.append(line)
            block.rows.append(line.counts(rest if labelled else fields))
        elif _NOT_COUNTS.fullmatch(first):
            if block.rows:
                yield block
                block = _Block()
        else:
            if first[0] != ">" and len(rest) >= 3 and all(map(is_number, rest)):
                raise line.error(f"{first[:30]!r} is not a number or a base; correct it")
            is_next_entry = block.labels and block.titles and _NAMING.match(line.text)
            if block.rows or is_next_entry or (first[0] == ">" and _is_announced(block)):
                yield block
                block = _Block()
            block.titles.append(line)
    yield block


def _title(block: _Block) -> dict[str, Any]:
    """Return the name of a block's motif, and whatever else its titles say."""
    if marked := [line for line in block.titles if line.text.startswith(">")]:
        name, *rest = marked[0].text[1:].split() or [""]
        alias = "" if all(map(is_number, rest)) else " ".join(rest)
        # In ">cad 7 1.0" the width follows a name, which may look like HOMER's consensus.
        gives_width = rest[:1] == [str(len(block.rows))] and len(name) != len(block.rows)
        as_homer = None if gives_width else homer.read_title(marked[0])
        return as_homer or {"name": name, "alias": alias}
    named = dict(reversed([pair for line in block.titles for pair in _NAMING.findall(line.text)]))
    name = named.get("Gene") or named.get("Protein", "")
    if "Motif" in named and not any("Motif:" in line.text for line in block.titles):
        name = named["Motif"]  # with a colon it is UniPROBE's consensus
    last = block.titles[-1].fields()[0] if block.titles else ""
    return {"name": name or last, "alias": named.get("TF Name", "")}


def _layout(block: _Block, title: dict[str, Any]) -> bool | None:
    """Tell whether each row is a position. None for a square that reads well both ways."""
    if not block.rows:
        raise block.titles[-1].error("no matrix follows; restore it")
    if block.by_position is not None:
        return block.by_position
    if "details" in title or len(block.rows) != 4:  # HOMER's rows are always positions
        return "details" in title or len(block.rows[0]) <= 5
    if {len(row) for row in block.rows} != {4}:
        return len(block.rows[0]) == len(block.rows[1]) == 4
    square = np.array(block.rows)
    even_rows, even_columns = _has_even_rows(square), _has_even_rows(square.T)
    return even_rows if even_rows != even_columns or (square == square.T).all() else None


def _has_even_rows(matrix: Floats) -> bool:
    return bool(np.ptp(matrix.sum(1)) <= EVEN_TOTALS * matrix.sum(1).max())


def _motif(block: _Block, title: dict[str, Any], by_position: bool) -> Motif:
    start, rows = block.lines[0], block.rows
    numbered = block.numbered or (by_position and len(rows[0]) == 5 and rows[0][0] <= 1)
    expected = 4 + numbered if by_position else len(rows[0])
    for index, (line, row) in enumerate(zip(block.lines, rows, strict=True)):
        if len(row) != expected:
            raise line.error(f"{len(row)} numbers where {expected} are expected; correct the row")
        if numbered and row[0] != rows[0][0] + index:
            raise line.error("the positions are out of order; restore the missing row")
    order = base_order(block.labels or "ACGT")
    if order is None or not (by_position or len(rows) == 4):
        raise start.error("this matrix needs four rows, one for each of A, C, G and T")
    matrix = np.array(rows)[:, -4:] if by_position else np.array(rows).T
    rna = any(label[0] in "Uu" for label in block.labels)
    return motif_of(start, matrix[:, order], **{"rna": rna, **title})

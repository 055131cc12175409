"""A list of genes, by name or identifier, as people save one."""

import re
from collections.abc import Iterable
from itertools import takewhile
from typing import NamedTuple

from ..._base.text import decode_text, plural, some
from ...errors import InputError
from ...formats.lines import MISSING
from ..sniffing import looks_like_peaks
from ..streams import Piece
from ..table import Table, is_numeral, read_table_text
from .annotation import Annotation

MOST_ROWS = 1_000_000
NAMES_IN_NOTE = 10
TOP_ROWS = 8

_HEADING = re.compile(r"(?i)(.*[^a-z])?(genes?|symbols?|names?|ids?)([^a-z].*)?|gene.*|x|v1|0")
_DATE = re.compile(r"(?i)\d+-(mar|sep|oct|dec)\b|\d{4}-\d\d-\d\d")
_SEPARATORS = re.compile(r'[\s,;"]+')


class GeneList(NamedTuple):
    source: str
    genes: list[int]  # in the list's order, each once
    namesakes: list[int]  # the other genes that have one of its names
    not_found: tuple[str, ...]
    notes: list[str]


def lists_genes(head: bytes, annotation: Annotation) -> bool:
    """Tell genes from peaks, which may have a gene's name too, but never in their first field."""
    if not looks_like_peaks(head):
        return True
    lines = [line for line in decode_text(head).split("\n")[:100] if re.match(r"\s*[^\s#]", line)]
    firsts = (_SEPARATORS.split(line.strip(' \t"'))[0] for line in lines)
    contigs = annotation.aliases()  # they come first: Arabidopsis has a gene CHR1
    words = [cell for cell in firsts if not cell.isdecimal() and not contigs.candidates(cell, "")]
    return 2 * sum(bool(annotation.find(word)) for word in words) >= len(lines)


def parse_gene_list(pieces: Iterable[Piece], source: str, annotation: Annotation) -> GeneList:
    table = Table(read_table_text(pieces, source), source)
    if len(table) > MOST_ROWS:
        raise InputError(f"{source}: over {MOST_ROWS:,} rows; give peaks, or one gene a line")
    rows = [[cell.strip(" '") for cell in table.row(row)] for row in range(len(table))]
    if len(rows) == 1:
        return find_genes(rows[0], source, annotation)
    columns = [
        ["".join(row[index : index + 1]) for row in rows]
        for index in range(max(map(len, rows), default=1))
    ]
    field = _field_of_genes(columns, source, annotation)
    names = columns[field]
    has_numbers = any(map(table.is_numeric, range(len(columns))))
    # Titles and headings are among the rows above the first gene.
    above = takewhile(lambda row: not annotation.find(names[row]), range(min(len(rows), TOP_ROWS)))
    headings = [
        row
        for row in above
        if _HEADING.fullmatch(names[row]) or (has_numbers and not any(map(is_numeral, rows[row])))
    ]
    del names[: max(headings, default=-1) + 1]
    listed = find_genes(names, source, annotation)
    if has_numbers and len(columns) > 1:
        listed.notes.insert(
            0, f"took the gene in field {field + 1} of every row, whatever its values"
        )
    return listed


def find_genes(names: Iterable[str], source: str, annotation: Annotation) -> GeneList:
    given = [name for name in names if name.lower() not in MISSING or annotation.find(name)]
    matches = {name: annotation.find(name) for name in given}
    not_found = tuple(name for name, genes in matches.items() if not genes)
    if not matches:
        raise InputError(f"{source}: there is no name in it; give peaks, or genes one a line")
    if len(not_found) == len(matches):
        raise InputError(
            f"{source}: none of its names ({some(not_found)}) is a gene of {annotation.source} "
            f"({some(annotation.names[:4])}); give peaks, or that species' genes, one a line"
        )
    genes = list(dict.fromkeys(found[0] for found in matches.values() if found))
    notes = []
    if not_found:
        dates = "; a spreadsheet made dates of some" * any(map(_DATE.match, not_found))
        notes.append(
            f"{len(not_found):,} of {plural(len(matches), 'name')} not found in "
            f"{annotation.source} ({some(not_found, NAMES_IN_NOTE)}){dates}"
        )
    if repeated := sum(bool(matches[name]) for name in given) - len(genes):
        notes.append(f"skipped {plural(repeated, 'repeat')} of a gene")
    if shared := [name for name, found in matches.items() if len(found) > 1]:
        notes.append(
            f"took the first gene for {plural(len(shared), 'name')} that several have "
            f"({some(shared)}); give identifiers to choose"
        )
    namesakes = [gene for found in matches.values() for gene in found[1:]]
    return GeneList(source, genes, namesakes, not_found, notes)


def _field_of_genes(columns: list[list[str]], source: str, annotation: Annotation) -> int:
    """Choose the column that names most genes. A number may be NCBI's identifier, or a count."""
    found = [{gene for cell in cells for gene in annotation.find(cell)[:1]} for cells in columns]
    worded = [i for i, cells in enumerate(columns) if found[i] and not cells[-1].isdecimal()]
    best = max(worded or range(len(columns)), key=lambda index: len(found[index]))
    for index in worded:
        if 2 * len(found[index] - found[best]) > len(found[index]):
            first, second = sorted([best + 1, index + 1])
            raise InputError(
                f"{source}: fields {first} and {second} hold different genes; give one gene a line"
            )
    return best

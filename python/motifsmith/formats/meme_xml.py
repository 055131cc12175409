"""The XML output of MEME, STREME and DREME."""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ..motif import Motif
from .fields import base_order, motif_of
from .lines import Line
from .meme import significance_of
from .record import Record

SIGNATURE = re.compile(r"\A\s*<[?!A-Za-z]")


def read(text: str, source: str) -> Record:
    root, lines = _parse(text, source)
    if root.tag.upper() not in ("MEME", "STREME", "DREME"):
        raise lines[root].error("this is not the XML of MEME, STREME or DREME; give a motif file")
    motifs = tuple(_motif(element, lines) for element in root.iterfind("motifs/motif"))
    forward = root.findtext("model/strands", "").strip() in ("forward", "none", "given")
    shares = [0.25] * 4
    background = root.find("model/background_frequencies/alphabet_array")
    if background is not None and any(found := _row(background, lines[background])):
        shares = [share / sum(found) for share in found]
    parameters = {"strand": "forward" if forward else "both"}
    return Record("meme", motifs, parameters, composition=tuple(shares))


def _parse(text: str, source: str) -> tuple[Element, dict[Element, Line]]:
    """Return the root, and the line that each element starts on."""
    builder, parser, lines = TreeBuilder(), expat.ParserCreate(), {}

    def start(tag: str, attributes: dict[str, str]) -> None:
        lines[builder.start(tag, attributes)] = Line(source, parser.CurrentLineNumber, "")

    parser.StartElementHandler, parser.EndElementHandler = start, builder.end
    parser.CharacterDataHandler = builder.data
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise Line(source, error.lineno, "").error(
            f"broken XML ({expat.ErrorString(error.code)}); give the text output, as meme.txt"
        ) from None
    return builder.close(), lines


def _cells(row: Element) -> dict[str, str]:
    values = {cell.get("letter_id", "")[-1:]: (cell.text or "").strip() for cell in row}
    return values or {key: value for key, value in row.attrib.items() if key.isupper()}


def _row(row: Element, line: Line) -> list[float]:
    cells = _cells(row)
    if not (order := base_order(list(cells))):
        raise line.error("the letters are not A, C, G and T; give DNA or RNA motifs")
    counts = line.counts(cells.values())
    return [counts[column] for column in order]


def _motif(element: Element, lines: dict[Element, Line]) -> Motif:
    line, values = lines[element], element.attrib
    rows = element.findall("probabilities/alphabet_matrix/alphabet_array") or element.findall("pos")
    evalue = values.get("e_value") or values.get("evalue") or values.get("test_evalue", "0")
    return motif_of(
        line,
        [_row(row, lines[row]) for row in rows],
        values.get("name") or values.get("seq") or values.get("id", ""),
        alias=values.get("alt", ""),
        sites=round(line.counts([values.get("sites") or values.get("nsites", "0")])[0]),
        rna=any("U" in _cells(row) for row in rows),
        **significance_of(line, evalue),
    )

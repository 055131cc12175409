"""Workbooks and bigBed files as tab-separated text. Each needs an extra."""

import io
from collections.abc import Iterable
from typing import IO

from ..errors import InputError

MAX_TEXT_BYTES = 1 << 31


def workbook_text(file: IO[bytes], name: str) -> IO[bytes]:
    try:
        import python_calamine as calamine
    except ImportError:
        raise InputError(
            f"{name}: this is a workbook; save it as CSV, or pip install 'motifsmith[excel]'"
        ) from None
    file.seek(0)
    try:
        book = calamine.load_workbook(file)
        shown = [
            s.name for s in book.sheets_metadata if s.visible == calamine.SheetVisibleEnum.Visible
        ]
        sheets = [sheet for sheet in map(book.get_sheet_by_name, shown) if sheet.height]
    except calamine.CalamineError as error:
        raise InputError(f"{name}: not a readable workbook ({error}); save it as CSV") from None
    tables = [sheet for sheet in sheets if sheet.width > 1] or sheets  # the others hold remarks
    if len(tables) > 1:
        raise InputError(
            f"{name}: {len(tables)} sheets hold a table, as {tables[0].name!r} and "
            f"{tables[1].name!r}; save the one that you mean as CSV"
        )
    rows = (row for sheet in tables for row in sheet.to_python())
    return _as_text(("\t".join(map(_cell, row)).rstrip("\t") for row in rows), name)


def bigbed_text(file: IO[bytes], name: str) -> IO[bytes]:
    try:
        import pybigtools
    except ImportError:
        raise InputError(
            f"{name}: this is bigBed; convert it with bigBedToBed, "
            "or pip install 'motifsmith[bigbed]'"
        ) from None
    file.seek(0)
    peaks = pybigtools.open(file)
    rows = ((contig, *record) for contig in peaks.chroms() for record in peaks.records(contig))
    return _as_text(("\t".join(map(str, row)) for row in rows), name)


def _cell(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return " ".join(str(value).split())


def _as_text(lines: Iterable[str], name: str) -> IO[bytes]:
    text = io.BytesIO()
    for line in lines:
        text.write(f"{line}\n".encode())
        if text.tell() > MAX_TEXT_BYTES:
            raise InputError(f"{name}: over {MAX_TEXT_BYTES >> 20} MB as text; give a part of it")
    text.seek(0)
    return text

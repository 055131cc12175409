"""The sample sheet: a row per sample, and a column per option of the command line."""

import csv
import io
import re
import sys
from collections.abc import Iterator
from functools import cache
from itertools import product
from os import fsencode
from os.path import expanduser  # Path's raises for an unknown user
from pathlib import Path
from typing import NamedTuple

import click

from .._base.checks import FilePath
from .._base.text import decode_text
from ..errors import InputError, UsageError
from ..finders import FINDERS, finder_named
from ..formats.lines import without_paste_marks
from ..invocation.options import finder_command
from ..io.streams import display_name, join_lines, read_lines

# These lie beside the samples.
BATCH_FILES = ("batch.json", "summary.tsv", "motifs.meme", "motif_groups.tsv", "index.html")
MAX_NAME_BYTES = 200

# What other code pages, and UTF-8 with a stray byte, look like when read as the Western one.
_NOT_WESTERN = re.compile(r"[^\0-\x7f]{3}|[\xc2\xc3][^\0-\x7f\xc0-\xff]")
# Windows drops a final dot, so that two samples would share a folder, and refuses the others.
_NOT_ON_WINDOWS = re.compile(r'[<>"|?*]|\.$|^(con|prn|aux|nul|com[1-9]|lpt[1-9]) *(\.|$)', re.I)
_REMARKS = re.compile("(remark|note|comment|description)s?")  # headings of columns to ignore
_OUTPUT_OPTIONS = {"output", "format", "force"}
_SYNONYMS = {"n": "motifs", "method": "finder", "command": "finder"}
_YES, _NO = {"true", "yes", "y", "1", "x"}, {"false", "no", "n", "0"}


class Sample(NamedTuple):
    name: str
    place: str  # the sheet and the line
    cells: dict[str, str]  # those that are not empty, by heading
    files: list[str]  # the headings of the cells that are paths: absolute, with NUL between several

    @property
    def finder(self) -> str:
        return self.cells.get("finder", "discover").lower()

    def arguments(self) -> list[str]:
        """Return the finder's command line."""
        if self.finder not in FINDERS:
            raise UsageError(f"{self.place}: the finder must be one of {', '.join(FINDERS)}")
        if "input" not in self.cells:
            raise UsageError(f"{self.place}: the input is empty; give a path")
        options, arguments = _options_of(self.finder), self.cells["input"].split("\0")
        for heading, cell in self.cells.items():
            if heading in ("input", "finder"):
                continue
            if heading not in options:
                raise UsageError(f"{self.place}: {self.finder} has no {heading}; empty that cell")
            if "," in (options[heading].metavar or ""):  # a list, whose commas are no decimals
                arguments.append(f"--{heading}={cell}")
            elif not options[heading].is_flag:
                # Spreadsheets write 8 as 8.0, and in many countries 0.5 as 0,5.
                value = re.sub(r"^0,(?=\d+$)", "0.", re.sub(r"^(\d+)[.,]0{1,2}$", r"\1", cell))
                arguments.append(f"--{heading}={value}")
            elif cell.lower() in _YES:
                arguments.append(f"--{heading}")
            elif cell.lower() not in _NO:
                raise UsageError(f"{self.place}: {heading} must be yes or no, not {cell!r}")
        return arguments


def read_sheet(path: FilePath) -> list[Sample]:
    name, folder = display_name(path), Path(path).absolute().parent
    data = join_lines(read_lines(path, is_small=True), name)
    text = decode_text(data)
    is_unicode, rows = text.encode() == data, _rows(without_paste_marks(text), name)
    number, headings = next(rows)
    body = list(rows)
    headings = _with_row_names([_heading(cell) for cell in headings], [row for _, row in body])
    _check_headings(headings, f"{name}, line {number}")

    samples: dict[str, Sample] = {}
    for number, row in body:
        place, filled = f"{name}, line {number}", {}
        for column, cell in enumerate(row):
            heading = headings[column] if column < len(headings) else ""
            if cell and not heading:
                raise InputError(
                    f"{place}: {cell!r} is under no heading; give it one, or quote commas"
                )
            is_missing = cell == "NA" and heading not in ("name", "input")  # as R writes it
            if cell and not heading.startswith("#") and not is_missing:
                filled[heading] = cell
        sample = _checked_name(filled.pop("name", ""), place)
        if not is_unicode and _NOT_WESTERN.search(sample):
            raise InputError(f"{place}: the name's encoding is unknown; save the sheet as UTF-8")
        if sample.casefold() in samples:
            raise InputError(f"{place}: the name {sample!r} is taken; give each sample its own")
        files = [
            h
            for h, words in _file_columns().items()
            if h in filled and not re.fullmatch(words, filled[h])
        ]
        _check_spellable([sample, *(filled[heading] for heading in files)], place)
        finder = filled.get("finder", "").lower()
        takes_several = finder in FINDERS and finder_named(finder).options.several_inputs
        for heading in files:
            paths = filled[heading].split(";") if takes_several else [filled[heading]]
            filled[heading] = "\0".join(str(folder / expanduser(p.strip())) for p in paths)  # noqa: PTH111
        samples[sample.casefold()] = Sample(sample, place, filled, files)
    if not samples:
        raise InputError(f"{name}: no samples; give a row for each under the headings")
    return list(samples.values())


def _rows(text: str, name: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the line number and cells of the headings, then of each row that has content."""
    lines = text.split("\n")
    for first, separator in product(range(len(lines)), "\t;, "):  # a title may come first
        if {"name", "input"} <= {
            _heading(cell.strip('" ')) for cell in lines[first].split(separator)
        }:
            break
    else:
        raise InputError(f"{name}: no line has the headings name and input; save it as CSV or TSV")
    body = io.StringIO("\n".join(lines[first:]))
    reader = csv.reader(body, delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if any("\0" in cell for cell in cells):  # no path or argument can hold it
                raise csv.Error("line contains NUL")
            if any(cells) and (reader.line_num == 1 or not cells[0].startswith("#")):
                yield first + reader.line_num, cells
    except csv.Error as error:
        raise InputError(
            f"{name}, line {first + reader.line_num}: {error}; save it as CSV"
        ) from None


def _heading(cell: str) -> str:
    heading = re.sub(r"[\s_.]+", "-", cell.strip().lower().lstrip("-"))
    return "#" if _REMARKS.fullmatch(heading) else _SYNONYMS.get(heading, heading)


def _with_row_names(headings: list[str], rows: list[list[str]]) -> list[str]:
    """R and pandas number the rows, under an empty heading or under none. Ignore that column."""
    are_numbered = all(row[0].isdecimal() for row in rows)
    if headings[0] in ("", "x", "-1", "unnamed:-0") and are_numbered:
        return ["#", *headings[1:]]
    if are_numbered and all(len(row) == len(headings) + 1 and row[-1] for row in rows):
        return ["#", *headings]
    return headings


def _check_headings(headings: list[str], place: str) -> None:
    known = {"name", "input", "finder"}.union(*map(_options_of, FINDERS))
    for heading in headings:
        if not heading or heading.startswith("#"):
            continue
        if heading not in known:
            raise InputError(
                f"{place}: no finder has an option {heading!r}; "
                "correct it, or start it with # to ignore it"
            )
        if headings.count(heading) > 1:
            raise InputError(f"{place}: two columns are headed {heading!r}; remove one")


def _checked_name(name: str, place: str) -> str:
    is_folder_name = name.isprintable() and not re.search(r"^\.|^$|[/\\:]", name)
    if not is_folder_name or len(name.encode()) > MAX_NAME_BYTES or name.casefold() in BATCH_FILES:
        raise InputError(
            f"{place}: {name[:40]!r} cannot name a sample's folder; "
            "give a short name with no slash, colon or leading dot"
        )
    if sys.platform == "win32" and (part := _NOT_ON_WINDOWS.search(name)):
        raise InputError(
            f"{place}: Windows cannot name a folder {name!r}; leave out {part.group()!r}"
        )
    return name


def _check_spellable(paths: list[str], place: str) -> None:
    for path in paths:
        try:
            fsencode(path)
        except UnicodeError:
            raise InputError(
                f"{place}: this locale cannot spell {path!r} in a path; set PYTHONUTF8=1"
            ) from None


@cache
def _file_columns() -> dict[str, str]:
    """Map each heading that names a file to a pattern of the words that name none there."""
    columns = {"input": "", "genome": "", "annotation": ""}
    for finder in FINDERS:
        for name, option in finder_named(finder).options.declared.items():
            if option.file_unless is not None:
                columns[_heading(name)] = option.file_unless
    return columns


@cache
def _options_of(finder: str) -> dict[str, click.Option]:
    options = (p for p in finder_command(finder).params if isinstance(p, click.Option))
    return {
        flag[2:]: option
        for option in options
        for flag in (*option.opts, *option.secondary_opts)
        if flag.startswith("--") and option.name not in _OUTPUT_OPTIONS
    }

"""Writing tables: to files of their own, and between their markers in the manual."""

import re
from pathlib import Path

from bench.harness import charts
from bench.harness.measuring import BenchError
from bench.harness.table import Table

BLOCK = re.compile(r"^<!-- bench ([\w -]+) -->\n((?:(?!<!-- ).*\n)*)<!-- end -->$", re.MULTILINE)
LONG = 25  # rows; a longer table is folded under its figure


def save(folder: Path, title: str, table: Table) -> None:
    content = _drawn(folder, title, table)
    _write(folder / f"{title.replace(' ', '-')}.md", content)


def holding(manual: Path, title: str) -> Path:
    """Return the page that has a place for a table."""
    for page in sorted(manual.rglob("*.md")):
        if f"<!-- bench {title} -->" in page.read_text(encoding="utf-8"):
            return page
    raise BenchError(f"no page of {manual} has <!-- bench {title} -->")


def update(page: Path, title: str, table: Table) -> None:
    """Replace what stands between `<!-- bench TITLE -->` and `<!-- end -->`, and its figure."""
    if table.absent:
        # An earlier row beside new ones would give a ratio of two different runs.
        raise BenchError(f"the page keeps its table; install {', '.join(table.absent)} to renew it")
    old = page.read_text(encoding="utf-8")
    blocks = [block for block in BLOCK.finditer(old) if block[1] == title]
    if len(blocks) != 1:
        raise BenchError(f"{page} needs one <!-- bench {title} --> with its <!-- end -->")
    start, end = blocks[0].span(2)
    _write(page, old[:start] + _drawn(page.parent, title, table) + old[end:])


def _drawn(folder: Path, title: str, table: Table) -> str:
    """Draw the table's figure, if it has one, and return the Markdown for both."""
    pieces = [table.markdown()]
    if table.chart:
        if len(table.rows) > LONG:
            pieces = ["<details><summary>The values</summary>", *pieces, "</details>"]
        figure = f"figures/{title.replace(' ', '-')}.svg"
        _write(folder / figure, charts.svg(table.chart, table.rows))
        pieces.insert(0, f"![{table.chart.axis}]({figure})")
    return "".join(f"{piece}\n\n" for piece in [f"`python -m bench {title}`", *pieces])


def _write(path: Path, content: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.draft")
    draft.write_text(content, encoding="utf-8")
    draft.replace(path)

"""What a batch writes beside its samples. Results are read back one at a time."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ..formats import meme
from ..formats.directory import SIGNATURE, write_files
from ..formats.fields import spreadsheet_text
from ..formats.table import pvalue_cells
from ..io.motifs import read_motifs
from ..motif import Motif
from ..result import Result
from .sample import Outcome
from .sharing import group_motifs, write_groups
from .sheet import BATCH_FILES

HEADINGS = (
    "name",
    "status",
    "motifs",
    "consensus",
    "sites",
    "log10_pvalue",
    "note",
    "reason",
    "log10_search_pvalue",
)
RECORD = (f'{{"format": 1, {SIGNATURE}, "method": "batch"}}',)


def write_summary(folder: Path, title: str, outcomes: list[Outcome], *, force: bool) -> None:
    from ..report import page

    def samples() -> Iterator[tuple[Outcome, tuple[Motif, ...]]]:
        for outcome in outcomes:
            record = folder / outcome.name / "result.json"
            yield outcome, () if outcome.status == "failed" else read_motifs(record).motifs

    def table() -> Iterator[str]:
        yield "\t".join(HEADINGS)
        for outcome, motifs in samples():
            status = "failed" if outcome.status == "failed" else "done"
            cells = [spreadsheet_text(outcome.name), status, str(len(motifs)), "", "", "", ""]
            searched = ""
            for first in motifs[:1]:
                pvalue, searched = pvalue_cells(first)
                cells[3:] = first.consensus, str(first.sites), pvalue, spreadsheet_text(first.note)
            yield "\t".join([*cells, spreadsheet_text(outcome.reason), searched])

    def all_motifs() -> Iterator[str]:
        yield from meme.write(Result("batch", ()))
        for outcome, motifs in samples():
            yield from meme.write_motifs(
                [replace(m, name=f"{outcome.name}:{m.name}") for m in motifs]
            )

    groups = group_motifs(((outcome.name, found) for outcome, found in samples()), len(outcomes))
    firsts = ((outcome, next(iter(found), None)) for outcome, found in samples())
    index = page.index(title, firsts, [group for group in groups if group.samples[1:]])
    contents = RECORD, table(), all_motifs(), write_groups(groups), index
    write_files(folder, dict(zip(BATCH_FILES, contents, strict=True)), force=force)

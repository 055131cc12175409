"""What a finder returns."""

from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from typing import Any

from ._base.checks import check_type
from .formats import format_result
from .formats.record import Record, check_motifs
from .motif import Motif
from .sequences import Sequences

# The first file of a set is written last, and marks the others as ours.
RESULT_FILES = ("result.json", "motifs.meme", "motifs.tsv", "sites.bed", "report.html")
SITES_TABLE = "sites.tsv"  # only with an annotation


class Result(Record):
    """Motifs, best first, with what is needed to understand and repeat the run."""

    @classmethod
    def of(
        cls,
        method: str,
        motifs: Iterable[Motif],
        sequences: Sequences,
        *,
        parameters: dict[str, Any],
        both_strands: bool,
        composition: Iterable[float] = (0.25, 0.25, 0.25, 0.25),
        control: Sequences | None = None,
        warnings: Iterable[str] = (),
    ) -> "Result":
        """Name a finder's motifs by rank and consensus, and record what it was given."""
        rna = check_type("sequences", sequences, Sequences).rna
        spelled = (replace(motif, rna=rna) for motif in check_motifs(motifs))
        named = (replace(m, name=f"{rank}-{m.consensus}") for rank, m in enumerate(spelled, 1))
        return cls(
            method,
            tuple(named),
            {**parameters, "strand": "both" if both_strands else "forward"},
            {**sequences.summary(), "control": control.summary() if control else None},
            (*sequences.notes, *(control.notes if control else ()), *warnings),
            tuple(composition),
        )

    def format(self, format: str = "table") -> str:
        """Return the motifs as table, json, meme, jaspar, transfac or homer text."""
        return format_result(self, format)

    def write(self, directory: str | PathLike[str], *, force: bool = False) -> None:
        """Write result.json, motifs.meme, motifs.tsv, sites.bed and report.html.

        Sites that have genes go in sites.tsv too.
        An earlier result is replaced. Other files of those names are replaced only with `force`.
        """
        from .formats import bed, json, meme, table
        from .formats.directory import write_files
        from .report import page  # Jinja2 is slow to import

        contents = (
            json.write(self),
            meme.write(self),
            table.write_tsv(self),
            bed.write_sites(self.motifs),
            page.write(self),
        )
        files = dict(zip(RESULT_FILES, contents, strict=True))
        outdated = []
        if "annotation" in self.input:
            files[SITES_TABLE] = bed.write_table(self.motifs)
        else:
            outdated.append(SITES_TABLE)
        write_files(directory, files, force=force, outdated=outdated)

    def __str__(self) -> str:
        return self.format()

    def _repr_html_(self) -> str:
        from .report.page import overview

        return overview(self)

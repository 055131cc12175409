"""What a finder returns."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from typing import Any

from ._base.checks import check_type
from .formats import format_result
from .formats.record import Record, check_motifs
from .motif import Motif
from .sequences import Sequences
from .sites import data_frame

# The first file of a set is written last, and marks the others as ours.
RESULT_FILES = ("result.json", "motifs.meme", "motifs.tsv", "sites.bed", "report.html")
SITES_TABLE = "sites.tsv"  # only with an annotation
ANALYSIS_TABLES = {"enrich": "enrichment.tsv", "spacing": "spacings.tsv"}
MOTIF_FIELDS = (
    "name",
    "alias",
    "consensus",
    "degenerate",
    "width",
    "sites",
    "log10_pvalue",
    "note",
)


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

        Sites that have genes go in sites.tsv too. An earlier result is replaced. Other files of
        those names are replaced only with `force`.
        """
        write_result(self, directory, {}, force=force)

    def to_pandas(self) -> Any:
        """Return a DataFrame with a row per motif. Its `details` are columns too."""
        keys = list(dict.fromkeys(key for motif in self.motifs for key in motif.details))
        keys = [key for key in keys if key not in MOTIF_FIELDS]
        rows = (
            (*(getattr(motif, field) for field in MOTIF_FIELDS), *map(motif.details.get, keys))
            for motif in self.motifs
        )
        return data_frame(rows, [*MOTIF_FIELDS, *keys])

    def __str__(self) -> str:
        return self.format()

    def _repr_html_(self) -> str:
        from .report.page import overview

        return overview(self)


def write_result(
    result: Result,
    directory: str | PathLike[str],
    tables: Mapping[str, Iterable[str]],
    *,
    force: bool,
) -> None:
    """Write a result's files, and further `tables`. Remove those that only an earlier one had."""
    from .formats import bed, json, meme, table
    from .formats.directory import SIGNATURE, write_files
    from .report import page  # Jinja2 is slow to import

    contents = (
        json.write(result),
        meme.write(result),
        table.write_tsv(result),
        bed.write_sites(result.motifs),
        page.write(result),
    )
    files = {**dict(zip(RESULT_FILES, contents, strict=True)), **tables}
    if "annotation" in result.input and not tables:
        files[SITES_TABLE] = bed.write_table(result.motifs)
    # A table that the user saved from standard output starts as ours do, so ask who wrote last.
    writers = {name: _signature_of(method) for method, name in ANALYSIS_TABLES.items()}
    outdated = [
        pair for pair in {SITES_TABLE: SIGNATURE, **writers}.items() if pair[0] not in files
    ]
    write_files(directory, files, force=force, outdated=outdated)


def check_analysis_directory(directory: str | PathLike[str], method: str, *, force: bool) -> None:
    """`enrich` and `spacing` often follow a search, and must not replace its result."""
    from .formats.directory import check_directory

    names = *RESULT_FILES, ANALYSIS_TABLES[method]
    check_directory(directory, names, force=force, signature=_signature_of(method))


def _signature_of(method: str) -> str:
    return f'"method": "{method}"'

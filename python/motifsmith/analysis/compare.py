"""The known motifs nearest to a motif."""

from .._base.checks import check_integer
from .._base.limits import MAX_MOTIFS
from .._base.runtime import announce, report_progress, start_runtime
from .._base.text import scientific
from ..engine.matching import Match, Matcher, on_both_strands
from ..errors import UsageError
from ..io.motifs import DatabaseSource, MotifSource, read_database, read_motifs
from .listing import Column, Listing

_COLUMNS = (
    Column("query", "query"),
    Column("name", "match"),
    Column("alias", "name"),
    Column("group", "group"),
    Column("consensus", "consensus"),
    Column("similarity", "similarity", "{:.3f}".format),
    Column("offset", "offset", str),
    Column("strand", "strand", str),
    Column("log10_pvalue", "p-value", scientific),
    Column("log10_evalue", "E-value", scientific),
)


def compare(
    motifs: MotifSource,
    database: DatabaseSource = "jaspar",
    *,
    top: int = 5,
    strand: str | None = None,
    threads: int | None = None,
) -> Listing[Match]:
    """List the `top` known motifs most similar to each motif, significant or not.

    database: "jaspar", "jaspar:GROUP", or motifs as `read_motifs` takes them.
    """
    top = check_integer("--top", top, 1, MAX_MOTIFS)
    if motifs == database == "-":
        raise UsageError("standard input can be read only once; give a file for the other '-'")
    queries = read_motifs(motifs)
    both_strands = on_both_strands(queries.rna, strand)
    matcher = Matcher(start_runtime(threads), read_database(database), both_strands)

    announce("comparing")
    matches = []
    for number, motif in enumerate(queries.motifs):
        report_progress(number / len(queries.motifs))
        matches += matcher.nearest(motif, top)
    return Listing(tuple(matches), Match._fields, _COLUMNS)

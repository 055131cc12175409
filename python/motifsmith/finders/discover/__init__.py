"""`discover`: good motifs with no choices to make."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from ...background import BackgroundSource
from ...defaults import RANDOM_SEED
from ...errors import check_choice, check_integer
from ...result import Result
from ...runtime import announce
from ...sequences import SequenceSource
from ..job import Job
from .description import describe
from .flanks import without_flanks
from .polish import polish
from .preparation import KINDS, Setting, guess_kind, search_sample, typical_length, without_copies
from .ranking import best_distinct
from .repeats import common_repeats, without_tandem_repeats
from .search import LOG10_LEVEL, search
from .seeds import WORD_WIDTHS

if TYPE_CHECKING:
    from ...io.database import DatabaseSource

MIN_WIDTH, MAX_WIDTH = 4, 40
SPARE_SEEDS = 5  # grown beyond the motifs asked for, since the best need not come first


def discover(
    sequences: SequenceSource,
    *,
    control: SequenceSource | None = None,
    kind: str | None = None,
    min_width: int = 5,
    max_width: int = 30,
    keep_flanks: bool = False,
    keep_copies: bool = False,
    database: "DatabaseSource | None" = None,
    background: BackgroundSource = "data",
    order: int | None = None,
    strand: str | None = None,
    motifs: int = 10,
    threads: int | None = None,
    random_seed: int = RANDOM_SEED,
) -> Result:
    """Find the significant motifs, with the one most likely to be the assayed factor's first.

    control: a motif must also be commoner in `sequences` than in these.
    kind: "peaks", "reads" or "promoters", in place of the guess.
    keep_flanks: search the constant flanks and barcodes of reads too.
    keep_copies: let duplicated reads and copies of a long repeat count each time.
    database: known motifs to name the results by; they never change what is found.
    """
    min_width = check_integer("--min-width", min_width, MIN_WIDTH, 20)
    max_width = check_integer("--max-width", max_width, min_width, MAX_WIDTH)
    if kind is not None:
        check_choice("--kind", kind, KINDS)
    label = _labeller(database)
    job = Job(
        sequences,
        control,
        width=max(min_width, WORD_WIDTHS[0]),
        strand=strand,
        motifs=motifs,
        threads=threads,
        random_seed=random_seed,
    )
    runtime, data, other, both_strands = job.runtime, job.data, job.control, job.both_strands

    announce("preparing")
    if not keep_flanks:
        job.data = data = without_flanks(data)
        job.control = other = other and without_flanks(other)
    sample = search_sample(data)
    searched, contrasted = sample, other and search_sample(other)
    if not keep_copies:
        searched = without_copies(runtime, searched)
        contrasted = contrasted and without_copies(runtime, contrasted)
    decision = []
    if kind is None:
        kind = guess_kind(searched)
        decision.append(f"{data.source}: treated as {kind} (see --kind)")
    default_order = 1 if kind == "promoters" else 2  # a few kilobases would absorb their motif
    model = job.background(background, order, default_order=default_order, data=searched)
    setting = Setting(
        runtime,
        kind,
        both_strands,
        without_tandem_repeats(searched),
        contrasted and without_tandem_repeats(contrasted),
        model,
        fitted=isinstance(background, str) and background == "data",
        widths=range(min_width, max(min(max_width, typical_length(searched)), min_width) + 1),
        keep_copies=bool(keep_copies),
        random_seed=job.random_seed,
    )

    candidates, notes = search(setting, motifs + SPARE_SEEDS)
    announce("ranking")
    found = [polish(setting, c) for c in best_distinct(setting, candidates)[:motifs]]
    if len(found) < motifs:
        found += common_repeats(runtime, searched, both_strands, LOG10_LEVEL)
    announce("finding sites")
    found = describe(setting, data, sample, found[:motifs])
    if not found:
        notes.append(f"{data.source}: nothing is significant; seme reports its best even so")

    parameters = {
        "kind": kind,
        "min_width": min_width,
        "max_width": max_width,
        "keep_flanks": bool(keep_flanks),
        "keep_copies": bool(keep_copies),
    }
    warnings = *searched.notes[len(job.data.notes) :], *notes, *decision
    return label(job.result("discover", found, parameters, warnings))


def _labeller(database: "DatabaseSource | None") -> Callable[[Result], Result]:
    """Read the database before the search, so that a bad one is refused at once."""
    if database is None:
        return lambda result: result
    from ...analysis.compare import labelled
    from ...io.database import read_database

    known = read_database(database)
    return lambda result: labelled(result, known)

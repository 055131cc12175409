"""`discover`: good motifs with no choices to make."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from ...background import BackgroundSource
from ...defaults import MAX_MOTIFS, MAX_RANDOM_SEED, RANDOM_SEED
from ...errors import check_choice, check_integer
from ...io.background import describe_background, load_background
from ...io.sequences import read_sequences
from ...result import Result
from ...runtime import announce, start_runtime
from ...sequences import SequenceSource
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
    motifs = check_integer("--motifs", motifs, 1, MAX_MOTIFS)
    random_seed = check_integer("--random-seed", random_seed, 0, MAX_RANDOM_SEED)
    if kind is not None:
        check_choice("--kind", kind, KINDS)
    label = _labeller(database)
    runtime = start_runtime(threads)
    shortest = max(min_width, WORD_WIDTHS[0])
    data = read_sequences(sequences, threads=threads).usable_at(shortest)
    other = (
        None if control is None else read_sequences(control, threads=threads).usable_at(shortest)
    )
    both_strands = data.both_strands(strand)

    announce("preparing")
    if not keep_flanks:
        data, other = without_flanks(data), other and without_flanks(other)
    sample = search_sample(data)
    searched, contrasted = sample, other and search_sample(other)
    if not keep_copies:
        searched = without_copies(runtime, searched)
        contrasted = contrasted and without_copies(runtime, contrasted)
    decision = []
    if kind is None:
        kind = guess_kind(searched)
        decision.append(f"{data.source}: treated as {kind}; --kind overrules that")
    default_order = 1 if kind == "promoters" else 2  # a few kilobases would absorb their motif
    model = load_background(
        runtime,
        background,
        searched,
        order=order,
        default_order=default_order,
        both_strands=both_strands,
    )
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
        random_seed=random_seed,
    )

    candidates, notes = search(setting, motifs + SPARE_SEEDS)
    announce("ranking")
    found = [polish(setting, c) for c in best_distinct(setting, candidates)[:motifs]]
    if len(found) < motifs:
        found += common_repeats(runtime, searched, both_strands, LOG10_LEVEL)
    announce("finding sites")
    found = describe(setting, data, sample, found[:motifs])

    parameters = {
        "kind": kind,
        "min_width": min_width,
        "max_width": max_width,
        "keep_flanks": bool(keep_flanks),
        "keep_copies": bool(keep_copies),
        "background": describe_background(background),
        "order": model.order,
        "motifs": motifs,
        "random_seed": random_seed,
    }
    result = Result.of(
        "discover",
        found,
        data,
        parameters=parameters,
        both_strands=both_strands,
        composition=model.composition,
        control=other,
        warnings=(*searched.notes[len(data.notes) :], *notes, *decision),
    )
    return label(result)


def _labeller(database: "DatabaseSource | None") -> Callable[[Result], Result]:
    """Read the database before the search, so that a bad one is refused at once."""
    if database is None:
        return lambda result: result
    from ...analysis.compare import labelled
    from ...io.database import read_database

    known = read_database(database)
    return lambda result: labelled(result, known)

"""A run of `discover`: read, prepare, search, describe."""

from ..._base.runtime import announce
from ...engine.job import Job
from ...result import Result
from ...sequences import SequenceSource
from . import Options
from .description import describe
from .flanks import without_flanks
from .polish import polish
from .preparation import Dataset, search_sample, typical_length, without_copies
from .presets import guess_kind, preset_for
from .ranking import best_distinct
from .repeats import common_repeats, without_tandem_repeats
from .search import LOG10_LEVEL, search
from .seeds import WORD_WIDTHS

SPARE_SEEDS = 5  # grown beyond the motifs asked for, since the best need not come first


def run(sequences: SequenceSource, options: Options) -> Result:
    known = None
    if options.database is not None:  # read it now, so that a bad one is refused at once
        from ...engine.matching import labelled
        from ...io.motifs import read_database

        known = read_database(options.database)
    width = max(options.min_width, WORD_WIDTHS[0])
    job = Job(
        sequences, options, width=width, control=options.control, background=options.background
    )
    runtime, both_strands, wanted = job.runtime, job.both_strands, job.motifs

    announce("preparing")
    if not options.keep_flanks:
        job.data = without_flanks(job.data)
        job.control = job.control and without_flanks(job.control)
    sample = search_sample(job.data)
    searched, control = sample, job.control and search_sample(job.control)
    if not options.keep_copies:
        searched = without_copies(runtime, searched)
        control = control and without_copies(runtime, control)
    length = typical_length(searched)
    kind = options.kind or guess_kind(len(searched), length)
    preset = preset_for(kind, len(searched))
    dataset = Dataset(
        runtime,
        preset,
        both_strands,
        without_tandem_repeats(searched),
        control and without_tandem_repeats(control),
        job.background(options.order, default_order=preset.background_order, data=searched),
        fitted=job.fits_background,
        widths=range(options.min_width, max(min(options.max_width, length), options.min_width) + 1),
        keep_copies=options.keep_copies,
        random_seed=job.random_seed,
    )

    candidates, notes = search(dataset, wanted + SPARE_SEEDS)
    announce("ranking")
    found = [polish(dataset, c) for c in best_distinct(dataset, candidates)[:wanted]]
    if len(found) < wanted:
        found += common_repeats(runtime, searched, both_strands, LOG10_LEVEL)

    announce("finding sites")
    found = describe(dataset, job.data, sample, found[:wanted])
    if not found:
        notes.append(f"{job.data.source}: nothing is significant; seme reports its best even so")
    if not options.kind:
        notes.append(f"{job.data.source}: treated as {kind} (see --kind)")
    warnings = *searched.notes[len(job.data.notes) :], *notes
    result = job.result("discover", found, options.own("database") | {"kind": kind}, warnings)
    return result if known is None else labelled(result, known)

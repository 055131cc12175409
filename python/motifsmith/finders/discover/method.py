"""A run of `discover`: read, prepare, search, select, describe."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..._base.arrays import frozen
from ..._base.runtime import announce
from ...engine.copies import without_copies, without_overlaps
from ...engine.foreground import BASES_PER_WORD
from ...engine.job import Job
from ...engine.spacings import find_spacings
from ...engine.tandem import without_tandem_repeats
from ...motif import Motif
from ...result import Result
from ...sequences import Sequences, SequenceSource
from . import Options
from .copies import largest_families
from .dataset import Dataset, known_bases, typical_length
from .description import describe
from .presets import Preset, guess_kind, preset_for
from .primers import without_primers
from .ranking import ranked
from .sampling import search_sample
from .search import Search
from .seeds import WORD_WIDTHS
from .selection import select, worth_showing

SPARE_SEEDS = 5  # grown beyond the motifs asked for, since the best need not come first


class Prepared(NamedTuple):
    """One set of sequences, with more masked at each stage."""

    inserts: Sequences  # all of them, without primers
    sample: Sequences  # those that are searched
    unique: Sequences  # without overlaps and copies
    plain: Sequences  # without tandem repeats either
    adapters: list[Motif]
    families: list[Motif]  # of copies


def run(sequences: SequenceSource, options: Options) -> Result:
    known = None
    if options.database is not None:  # read it now, so that a bad one is refused at once
        from ...engine.naming import labelled
        from ...engine.taxa import taxon_of_genome
        from ...io.motifs import read_database

        known = read_database(options.database)
    width = max(options.min_width, WORD_WIDTHS[0])
    job = Job(
        sequences, options, width=width, control=options.control, background=options.background
    )

    announce("preparing")
    data = _prepared(job, job.data, options)
    control = job.control and _prepared(job, job.control, options)
    job.data, job.control = data.inserts, control and control.inserts
    length = typical_length(data.sample)
    lists_genes = bool(job.data.loci and job.data.loci.promoters)
    known_kind = options.kind or ("promoters" if lists_genes else "")
    kind = known_kind or guess_kind(len(data.sample), length)
    preset = preset_for(kind, len(data.sample), job.both_strands, lists_genes)
    control_order = _control_order(control.plain, preset) if control else 0
    dataset = Dataset(
        job.runtime,
        preset,
        job.both_strands,
        data.plain,
        control and control.plain,
        job.background(options.order, preset.background_order, data.unique),
        fitted=job.fits_background,
        control_order=control_order if options.order is None else 0,
        widths=range(options.min_width, max(min(options.max_width, length), options.min_width) + 1),
        keep_copies=options.keep_copies,
        random_seed=job.random_seed,
    )
    with_repeats = replace(dataset, positives=data.unique, control=control and control.unique)

    search = Search(dataset, with_repeats, data.sample)
    search.run(job.motifs + SPARE_SEEDS)

    announce("ranking")
    listed, repeats = select(ranked(search.found), with_repeats, data.sample, job.motifs)
    unmasked = replace(dataset, positives=data.sample, control=control and control.sample)
    set_aside = data.adapters + worth_showing(
        unmasked, [*data.families, *search.families, *repeats], listed
    )

    announce("finding sites")
    found = list(describe(listed, job.data, data.sample))
    notes = [
        *data.unique.notes[len(job.data.notes) :],
        *(dataset.control_model.notes() if control else ()),
    ]
    if not found:
        notes.append(f"{job.data.source}: nothing is significant; seme reports its best even so")
    if not known_kind:
        hint = "; affinity fits binding energies to all SELEX rounds" * (kind == "reads")
        notes.append(f"{job.data.source}: treated as {kind} (see --kind){hint}")
    result = job.result("discover", found, options.own("database") | {"kind": kind}, notes)

    announce("testing pairs")
    spacings = find_spacings(job.runtime, result.motifs, data.plain, job.both_strands)
    result = replace(
        result,
        set_aside=tuple(replace(m, name="", rna=job.data.rna) for m in set_aside),
        spacings=tuple(found.record() for found in spacings),
    )
    return result if known is None else labelled(result, known, taxon_of_genome(job.data))


def _control_order(control: Sequences, preset: Preset) -> int:
    """Return the highest order that the control is large enough for, if that beats the input's."""
    orders = range(preset.background_order + 1, preset.control_order + 1)
    affordable = (k for k in orders if known_bases(control) >= BASES_PER_WORD * 4 ** (k + 1))
    return max(affordable, default=0)


def _prepared(job: Job, sequences: Sequences, options: Options) -> Prepared:
    inserts, adapters = (
        (sequences, []) if options.keep_flanks else without_primers(job.runtime, sequences)
    )
    sample = search_sample(inserts)
    if options.keep_copies:
        return Prepared(inserts, sample, sample, without_tandem_repeats(sample), adapters, [])
    distinct = without_overlaps(sample, job.both_strands)
    # Tandem repeats are copies of one another too, but they are judged apart.
    plain, copies = without_copies(job.runtime, untandem := without_tandem_repeats(distinct))
    families = largest_families(untandem, copies)
    bases = np.where(plain.bases == untandem.bases, distinct.bases, plain.bases)
    return Prepared(inserts, sample, replace(plain, bases=frozen(bases)), plain, adapters, families)

"""A run of SEME, and of its search for co-factors."""

from ..._base.checks import check_integer
from ...engine.job import Job
from ...errors import UsageError
from ...result import Result
from ...sequences import Sequences, SequenceSource
from . import DEFAULT_ORDER, Options
from .phases import Phases

MAX_WIDTH = 64
MAX_BASES = 200_000_000
MAX_SAMPLED_WINDOWS = 50_000_000


def run(sequences: SequenceSource, options: Options) -> Result:
    seed_width = len(options.seed) if options.seed else options.seed_width
    max_width = check_integer("--max-width", options.max_width, seed_width, MAX_WIDTH)
    job = Job(
        sequences, options, width=seed_width, control=options.control, background=options.background
    )
    _check_size(job.data, options.sampling_rate)
    model = job.background(options.order, default_order=DEFAULT_ORDER, data=job.control)
    by_gc = job.fits_background and not job.control
    phases = Phases(job, model, by_gc, max_width, options)
    cofactors = job.motifs - 1 if options.cofactors else 0
    found = phases.run(job.data, options.seed, options.score, job.motifs - cofactors)
    if cofactors and found and found[0].locations is not None:
        found += phases.run(found[0].locations.masked_in(job.data), None, "z", cofactors)
    return job.result("seme", found, options.own() | {"max_width": max_width})


def _check_size(data: Sequences, sampling_rate: float) -> None:
    if data.total_length > MAX_BASES:
        raise UsageError(
            f"{data.source}: seme takes up to {MAX_BASES:,} bases; give the strongest peaks"
        )
    if 2 * data.total_length * sampling_rate > MAX_SAMPLED_WINDOWS:
        raise UsageError(
            f"that would sample over {MAX_SAMPLED_WINDOWS:,} windows; lower --sampling-rate"
        )

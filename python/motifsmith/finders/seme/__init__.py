"""SEME: EM that learns a motif with its position and rank preferences (Zhang et al. 2012)."""

from ...alphabet import check_pattern
from ...background import BackgroundSource
from ...defaults import RANDOM_SEED
from ...errors import UsageError, check_choice, check_integer, check_number
from ...result import Result
from ...sequences import Sequences, SequenceSource
from ..job import Job
from .phases import SEED_WIDTH, Phases

MAX_WIDTH = 64
MAX_BASES = 200_000_000
MAX_SAMPLED_WINDOWS = 50_000_000


def seme(
    sequences: SequenceSource,
    *,
    max_width: int = 30,
    seed: str | None = None,
    sampling_rate: float = 0.01,
    score: str = "auc",
    cofactors: bool = False,
    control: SequenceSource | None = None,
    background: BackgroundSource = "data",
    order: int | None = None,
    strand: str | None = None,
    motifs: int = 5,
    threads: int | None = None,
    random_seed: int = RANDOM_SEED,
) -> Result:
    """Find motifs in peaks that are centred on their summits and sorted strongest first.

    seed: extend only this IUPAC word, not every over-represented 5-mer.
    sampling_rate: about the share of windows that re-sampling EM works on; 1 takes them all.
    score: rank by "auc", for a motif in most sequences, or by "z", for a rarer one.
    cofactors: after the first motif, mask its sites and search again, ranking by "z".
    control: the background's source and the ranking's negatives, in place of shuffles.
    """
    seed = None if seed is None else check_pattern("--seed", seed)
    seed_width = len(seed) if seed else SEED_WIDTH
    max_width = check_integer("--max-width", max_width, seed_width, MAX_WIDTH)
    sampling_rate = check_number("--sampling-rate", sampling_rate, 1e-6, 1)
    check_choice("--score", score, ("auc", "z"))
    job = Job(
        sequences, control, width=seed_width, strand=strand, motifs=motifs, threads=threads,
        random_seed=random_seed,
    )  # fmt: skip
    _check_size(job.data, sampling_rate)
    model = job.background(background, order, default_order=2, data=job.control)
    by_gc = isinstance(background, str) and background == "data" and not job.control
    phases = Phases(job, model, by_gc, max_width, sampling_rate)
    found = phases.run(job.data, seed, score, 1 if cofactors else job.motifs)
    if cofactors and job.motifs > 1 and found and found[0].locations is not None:
        found += phases.run(found[0].locations.masked_in(job.data), None, "z", job.motifs - 1)

    parameters = {
        "max_width": max_width,
        "seed": seed,
        "sampling_rate": sampling_rate,
        "score": score,
        "cofactors": bool(cofactors),
    }
    return job.result("seme", found, parameters)


def _check_size(data: Sequences, sampling_rate: float) -> None:
    if data.total_length > MAX_BASES:
        raise UsageError(
            f"{data.source}: seme takes up to {MAX_BASES:,} bases; give the strongest peaks"
        )
    if 2 * data.total_length * sampling_rate > MAX_SAMPLED_WINDOWS:
        raise UsageError(
            f"that would sample over {MAX_SAMPLED_WINDOWS:,} windows; lower --sampling-rate"
        )

"""The filter: sequences that hold a motif meet in the buckets of random hash functions."""

import math
from dataclasses import dataclass

import numpy as np

from ... import _core
from ..._base.arrays import Integers
from ..._base.checks import check_integer
from ..._base.runtime import Runtime
from ..._base.statistics import log10_binomial_tail, log10_poisson_tail
from ...errors import UsageError
from .problem import SEED_MEMBERS, Problem

CLEAR_BUCKETS = 30  # the trials should fill this many buckets with instances, net of noise
MAX_DERIVED_TRIALS = 200
MAX_DERIVED_HASHES = 20_000_000
MAX_HASHES = 1e13
MAX_DERIVED_THRESHOLD = 100
MAX_PAIRED = 3000
KEPT_HOLDERS = 5  # expected among the kept sequences even if the ranking is no better than chance


@dataclass(frozen=True)
class Filter:
    hash_columns: int  # the paper's k
    bucket_threshold: int  # s
    trials: int  # m
    keep: int  # T'

    @classmethod
    def derive(
        cls,
        problem: Problem,
        hash_columns: int | None = None,
        bucket_threshold: int | None = None,
        trials: int | None = None,
        keep: int | None = None,
    ) -> "Filter":
        """Check the parameters that are given, and derive the others."""
        count, windows = len(problem.usable), int(problem.windows.sum())
        all_columns = range(1, problem.width - problem.mismatches + 1)
        thresholds = range(2, min(max(problem.quorum, 2), MAX_DERIVED_THRESHOLD) + 1)
        if hash_columns is not None:
            all_columns = _only(check_integer("--hash-columns", hash_columns, 1, all_columns[-1]))
        if bucket_threshold is not None:
            thresholds = _only(
                check_integer("--bucket-threshold", bucket_threshold, 2, max(count, 2))
            )
        clarity, hash_columns, bucket_threshold = max(
            (_clarity(problem, windows, k, s), k, s) for k in all_columns for s in thresholds
        )

        if trials is None:
            functions = math.comb(problem.width, hash_columns)
            affordable = min(MAX_DERIVED_TRIALS, math.ceil(MAX_DERIVED_HASHES / windows), functions)
            trials = math.ceil(min(CLEAR_BUCKETS / clarity, affordable)) if clarity else 1
        trials = check_integer("--trials", trials, 1)
        if trials * windows > MAX_HASHES:
            raise UsageError(
                f"the filter would hash {trials * windows:.2g} windows; "
                f"lower --trials to {int(MAX_HASHES / windows):,} or less"
            )
        if keep is None:
            keep = min(math.ceil(KEPT_HOLDERS * count / problem.quorum), problem.exhaustive)
        keep = min(check_integer("--keep", keep, SEED_MEMBERS), count)
        return cls(hash_columns, bucket_threshold, trials, keep)

    def rank(
        self, runtime: Runtime, problem: Problem, random_seed: int, top_pairs: int | None = None
    ) -> Integers:
        """Return the indices of the usable sequences, likeliest to hold a motif first.

        With `top_pairs`, a sequence is ranked by how many of the pairs that meet most it is in.
        """
        usable, count = problem.usable, len(problem.usable)
        if top_pairs and count > MAX_PAIRED:
            raise UsageError(f"--top-pairs takes up to {MAX_PAIRED:,} sequences; leave it out")
        core = problem.core(runtime, usable)
        hashing = runtime, core, self.hash_columns, self.bucket_threshold, self.trials, random_seed
        memberships = np.zeros(count, np.int64)
        if top_pairs:
            pairs = _core.hmd.count_pairs(*hashing)
            best = np.argsort(-pairs, kind="stable")[: min(top_pairs, np.count_nonzero(pairs))]
            memberships = np.bincount(np.concatenate(np.divmod(best, count)), minlength=count)
            pairs = pairs.reshape(count, count)
            collisions = pairs.sum(0) + pairs.sum(1)
        else:
            collisions = _core.hmd.count_collisions(*hashing)
        return usable[np.lexsort((-collisions / problem.windows[usable], -memberships))]


def _only(value: int) -> range:
    return range(value, value + 1)


def _clarity(problem: Problem, windows: int, columns: int, threshold: int) -> float:
    """Return the squared ratio of signal to noise in one trial.

    The signal is the chance that the instances of the weakest motif allowed fill a bucket. The
    noise is the number of buckets that random windows fill.
    """
    if threshold > problem.quorum:
        return 0.0
    width = problem.width
    intact = math.comb(width - problem.mismatches, columns) / math.comb(width, columns)
    signal = math.pow(10, log10_binomial_tail(threshold, problem.quorum, min(intact, 1 - 1e-12)))
    buckets, load = 4.0**columns, windows / 4.0**columns
    filled = 1.0 if load > 2 * threshold else math.pow(10, log10_poisson_tail(threshold, load))
    signal *= 1 - filled  # a bucket that is full anyway tells nothing
    return signal**2 / (signal + buckets * filled) if signal else 0.0

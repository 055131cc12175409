"""The constant bases that most reads of a library start and end with."""

import numpy as np

from .._base.alphabet import UNKNOWN
from .._base.arrays import Codes
from ..sequences import Sequences

READS = 1000  # that are enough to look at
FEWEST_READS = 20
LONGEST_FLANK = 100
SHORTEST_INSERT = 8
CONSTANT = 0.8  # the share of the reads that agree at a constant base
BARCODE_CONTEXT = 3  # bases that identify a barcode
SHORTEST_INNER_FLANK = 6  # a constant stretch that follows a UMI
LONGEST_UMI = 20


def constant_flanks(reads: Sequences) -> tuple[Codes, Codes]:
    """Return the consensus of what most reads start and end with."""
    length = int(np.sort(reads.lengths)[len(reads) // 2])
    offsets = np.arange(min(length, LONGEST_FLANK))
    chosen = np.flatnonzero(reads.lengths >= len(offsets))
    left = _constant_prefix(reads.bases[reads.starts[chosen, None] + offsets], length)
    right = _constant_prefix(reads.bases[reads.starts[chosen + 1, None] - 2 - offsets], length)
    if length - len(left) - len(right) < SHORTEST_INSERT:  # these are aligned sites
        return left[:0], right[:0]
    return left, right[::-1]


def _constant_prefix(rows: Codes, length: int) -> Codes:
    """Return the consensus up to the last column that the columns before it predict."""
    contexts = 5 ** (BARCODE_CONTEXT if len(rows) >= 500 else 0)  # few reads would fit any table
    context, consensus, end, run = np.zeros(len(rows), int), [], 0, 0
    for offset, column in enumerate(rows.T):
        context = 5 * (context % contexts) + column
        table = np.bincount(context, minlength=5 * contexts).reshape(-1, 5)[:, :4]
        totals = table.sum(0)
        consensus.append(totals.argmax() if totals.max() > len(rows) / 2 else UNKNOWN)
        run = run + 1 if table.max(1).sum() >= CONSTANT * len(rows) else 0
        skipped = offset + 1 - run - end
        # A motif that is aligned in the middle of all sequences is no flank.
        follows_umi = (
            run >= SHORTEST_INNER_FLANK and not end and skipped <= min(LONGEST_UMI, length / 4)
        )
        if run and (skipped <= BARCODE_CONTEXT or follows_umi):
            end = offset + 1
        elif not run and skipped > (BARCODE_CONTEXT if end else LONGEST_UMI):
            break
    return np.array(consensus[:end], np.uint8)

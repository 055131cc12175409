"""The constant flanks and barcodes of SELEX reads."""

from dataclasses import replace

import numpy as np

from ..._base.alphabet import UNKNOWN, decode
from ..._base.arrays import Codes, frozen
from ...sequences import Sequences
from .preparation import evenly_spaced

FLANK_READS = 4000
LONGEST_FLANK = 100
FLANK_CONTEXT = 3  # bases that identify a barcode
FLANK_PREDICTABLE = 0.8
SHORTEST_INSERT = 8


def without_flanks(sequences: Sequences) -> Sequences:
    """Mask the constant flanks and barcodes that most reads start or end with, and say so."""
    chosen = evenly_spaced(len(sequences), FLANK_READS)
    lengths = sequences.lengths
    reach = int(np.sort(lengths[chosen])[len(chosen) // 2])
    offsets = np.arange(min(reach, LONGEST_FLANK))
    chosen = chosen[lengths[chosen] >= len(offsets)]
    heads = sequences.bases[sequences.starts[chosen, None] + offsets]
    tails = sequences.bases[sequences.starts[chosen + 1, None] - 2 - offsets]
    left, right = _constant_prefix(heads), _constant_prefix(tails)
    if not (len(left) or len(right)) or reach - len(left) - len(right) < SHORTEST_INSERT:
        return sequences  # with no insert, these are aligned sites

    bases = sequences.bases.copy()
    for offset in range(len(left)):
        bases[sequences.starts[:-1] + np.minimum(offset, lengths)] = UNKNOWN
    for offset in range(len(right)):
        bases[sequences.starts[1:] - 1 - np.minimum(offset + 1, lengths)] = UNKNOWN
    flanks = f"{decode(left, sequences.rna)}...{decode(right[::-1], sequences.rna)}"
    return replace(sequences, bases=frozen(bases)).noting(f"left out the constant flanks {flanks}")


def _constant_prefix(rows: Codes) -> Codes:
    """Return the consensus of the leading columns that the columns before them predict."""
    if len(rows) < 20:
        return rows[0, :0]
    contexts = 5 ** (FLANK_CONTEXT if len(rows) >= 500 else 0)  # few reads would fit any table
    context, consensus, end = np.zeros(len(rows), int), [], 0
    for offset, column in enumerate(rows.T):
        context = 5 * (context % contexts) + column
        table = np.bincount(context, minlength=5 * contexts).reshape(-1, 5)[:, :4]
        totals = table.sum(0)
        consensus.append(totals.argmax() if totals.max() > len(rows) / 2 else UNKNOWN)
        if table.max(1).sum() >= FLANK_PREDICTABLE * len(rows):
            end = offset + 1
        elif offset - end >= FLANK_CONTEXT:
            break
    return np.array(consensus[:end], np.uint8)

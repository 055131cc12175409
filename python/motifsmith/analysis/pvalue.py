"""The statistics of one IUPAC pattern (Marschall and Rahmann 2009)."""

import json
import math
from dataclasses import asdict, dataclass

from .._base.alphabet import spell
from .._base.checks import check_choice, check_pattern
from .._base.limits import PATTERN_ORDER
from .._base.runtime import announce, start_runtime
from .._base.text import scientific
from ..background import BackgroundSource
from ..engine.patterns import Matches, NullModel
from ..errors import UsageError
from ..io.background import describe_background, load_background
from ..io.sequences import read_sequences
from ..sequences import SequenceSource

SIZES_SHOWN = 8
CROWDED = 0.1  # the share of the text under clumps, past which they are far from independent


@dataclass(frozen=True)
class PatternStatistics:
    """What `pvalue` returns. Each p-value is that of at least the observed number."""

    pattern: str
    strand: str
    background: str
    order: int
    occurrences: int
    expected: float
    sequences: int  # with a match
    log10_p_total: float
    log10_p_seq: float
    mean_clump_size: float
    clump_sizes: tuple[float, ...]  # the probabilities of 1, 2, ... matches
    log10_p_exact: float | None
    # Of 0, 1, ... matches, and last of `occurrences` or more. None stands for an impossible count.
    log10_distribution: tuple[float | None, ...] | None
    warnings: tuple[str, ...]

    def format(self, format: str = "table") -> str:
        """Return the statistics as table or json text."""
        if check_choice("--format", format, ("table", "json")) == "json":
            return json.dumps({"format": 1, **asdict(self)}, indent=2, allow_nan=False) + "\n"
        sizes = [f"{size:.3g}" for size in self.clump_sizes[:SIZES_SHOWN]]
        rows = {
            "pattern": self.pattern,
            "strand": self.strand,
            "background": f"{self.background}, order {self.order}",
            "occurrences": f"{self.occurrences:,}",
            "expected": f"{self.expected:,.1f}" if self.expected >= 10 else f"{self.expected:.3g}",
            "p-value of the total": scientific(self.log10_p_total),
            "exact p-value": "" if self.log10_p_exact is None else scientific(self.log10_p_exact),
            "sequences with a match": f"{self.sequences:,}",
            "p-value of the sequences": scientific(self.log10_p_seq),
            "mean clump size": f"{self.mean_clump_size:.4g}",
            "clumps of 1, 2, ...": " ".join(sizes),
        }
        return "".join(f"{name:<26}{value}\n" for name, value in rows.items() if value)

    def __str__(self) -> str:
        return self.format()


def pvalue(
    pattern: str,
    sequences: SequenceSource,
    *,
    exact: bool = False,
    background: BackgroundSource = "data",
    order: int | None = None,
    strand: str | None = None,
    threads: int | None = None,
) -> PatternStatistics:
    """Count an IUPAC pattern, and give p-values that allow for its overlaps with itself.

    With `exact`, also give the exact distribution of the count, without approximating by clumps.
    """
    pattern = check_pattern("the pattern", pattern)
    runtime = start_runtime(threads)
    data = read_sequences(sequences, threads=threads).usable_at(len(pattern))
    both_strands = data.both_strands(strand)
    model = load_background(runtime, background, data, order, PATTERN_ORDER, both_strands)
    announce("computing p-values")
    matches = Matches(pattern, data, NullModel.of(runtime, model, both_strands))
    if matches.clumps.endless:
        raise UsageError(
            f"{pattern} matches nearly everywhere under this background, so its clumps have no "
            "end; give a more specific pattern or another --background"
        )
    if matches.clumps.start_rate * len(pattern) > CROWDED:
        data = data.noting(
            f"{pattern} is so common that the approximate p-values can be far off; "
            "trust only the one from --exact"
        )
    masses = matches.exact_log10_masses(len(matches.sites)).tolist() if exact else None
    return PatternStatistics(
        pattern=spell(pattern, data.rna),
        strand="both" if both_strands else "forward",
        background=describe_background(background),
        order=model.order,
        occurrences=len(matches.sites),
        expected=matches.expected,
        sequences=matches.sequences,
        log10_p_total=matches.log10_p_total,
        log10_p_seq=matches.log10_p_seq,
        mean_clump_size=matches.clumps.match_rate / matches.clumps.start_rate,
        clump_sizes=tuple(matches.clump_sizes().tolist()),
        log10_p_exact=masses[-1] if masses else None,
        log10_distribution=tuple(m if m > -math.inf else None for m in masses) if masses else None,
        warnings=data.notes,
    )

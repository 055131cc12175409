"""Which known motifs are enriched in sequences, and which lie near their middles."""

import math
from typing import NamedTuple

import numpy as np

from .. import _core
from .._base.arrays import Floats, Integers
from .._base.checks import check_choice, check_integer
from .._base.limits import MAX_MOTIFS, MAX_ORDER, MAX_RANDOM_SEED, RANDOM_SEED
from .._base.pwm import LogOddsMatrix
from .._base.runtime import Runtime, announce, report_progress, start_runtime
from .._base.statistics import log10_binomial_tail
from .._base.text import scientific
from ..engine.best_windows import Best, Scale, best_windows
from ..engine.control import ControlModel
from ..engine.grouping import MAX_GROUPED, SIMILARITY, all_similarities, average_linkage
from ..engine.matching import Matcher
from ..errors import UsageError
from ..io.motifs import DatabaseSource, read_database
from ..io.sequences import read_sequences
from ..motif import Motif
from ..sequences import Sequences, SequenceSource, strand_for
from .listing import Column, Listing

DEFAULT_ORDER = 2
MAX_SHUFFLES = 10
SHUFFLED_SEQUENCES = 1000  # fewer than this are shuffled several times over,
SHUFFLED_BASES = 1_000_000  # unless that makes more bases than this
FEWEST_PASSING = 4
CENTRAL_SHARES = np.array([0.5, 0.35, 0.25, 0.15, 0.1, 0.05, 0.02])


class Enrichment(NamedTuple):
    """One known motif's tests. A p-value allows for its thresholds, an E-value for all motifs."""

    name: str
    alias: str
    group: str  # taxonomic, if the database gives it
    consensus: str
    threshold: float  # the least score of a site, in bits
    share: float  # of the sequences with a site
    control_share: float
    log10_pvalue: float
    log10_evalue: float
    central_region: float  # the middle share of a sequence in which best sites gather most
    central_share: float  # of the best sites that lie there
    log10_central_pvalue: float
    log10_central_evalue: float
    cluster: str = ""  # the name of the first motif of its group of like motifs
    cluster_size: int = 1


_COLUMNS = (
    Column("name", "motif"),
    Column("alias", "name"),
    Column("group", "group"),
    Column("consensus", "consensus"),
    Column("share", "input", "{:.1%}".format),
    Column("control_share", "control", "{:.1%}".format),
    Column("log10_evalue", "E-value", scientific),
    Column("log10_central_evalue", "central E-value", scientific),
    Column("cluster_size", "others alike", lambda size: str(size - 1) if size > 1 else ""),
)


def enrich(
    motifs: DatabaseSource,
    sequences: SequenceSource,
    *,
    control: SequenceSource | None = None,
    order: int | None = None,
    sort: str = "enrichment",
    top: int | None = None,
    strand: str | None = None,
    threads: int | None = None,
    random_seed: int = RANDOM_SEED,
    grouped: bool = True,
) -> Listing[Enrichment]:
    """Rank known motifs by "enrichment" over a control, or by "centrality".

    motifs: "jaspar", "jaspar:GROUP", or motifs as `read_motifs` takes them.
    order: with no control, shuffles keep each sequence's words of `order` + 1 letters.
    top: list only the first so many.
    grouped: the table shows only the first of each group of like motifs. The rows are all there.
    """
    if control is not None and order is not None:
        raise UsageError("--order is for shuffles, which --control replaces; give only one")
    order = DEFAULT_ORDER if order is None else check_integer("--order", order, 0, MAX_ORDER)
    check_choice("--sort", sort, ("enrichment", "centrality"))
    top = None if top is None else check_integer("--top", top, 1, MAX_MOTIFS)
    random_seed = check_integer("--random-seed", random_seed, 0, MAX_RANDOM_SEED)

    runtime = start_runtime(threads)
    known = read_database(motifs)
    narrowest = int(np.diff(known.starts).min())
    data = read_sequences(sequences, threads=threads).usable_at(narrowest)
    both_strands = data.both_strands(strand_for(known.rna, strand))
    if control is None:
        other, model, warnings = _shuffles(runtime, data, order, random_seed), None, data.notes
    else:
        other = read_sequences(control, threads=threads).usable_at(narrowest)
        model = ControlModel(data, other, both_strands)
        warnings = (*data.notes, *other.notes, *model.notes())

    announce("testing motifs")
    contrast, listed, rows = _Contrast(data, model, len(known)), list(known), []
    matrices = [motif.weights for motif in listed]
    sides = (best_windows(runtime, side, matrices, both_strands) for side in (data, other))
    for index, (ours, theirs) in enumerate(zip(*sides, strict=True)):
        report_progress(index / len(known))
        rows.append(contrast.test(listed[index], known.groups[index], ours, theirs))
    ranking = list(range(len(rows)))
    ranking.sort(key=lambda i: (rows[i].log10_pvalue, rows[i].control_share - rows[i].share))
    if sort == "centrality":
        ranking.sort(key=lambda i: rows[i].log10_central_pvalue)

    groups = [[index] for index in ranking]
    if grouped and len(known) <= MAX_GROUPED:
        announce("grouping motifs")
        table = all_similarities(Matcher(runtime, known, both_strands))
        places = average_linkage(table[np.ix_(ranking, ranking)], SIMILARITY)
        groups = [[ranking[place] for place in group] for group in places]
    for group in groups:
        for index in group:
            rows[index] = rows[index]._replace(cluster=rows[group[0]].name, cluster_size=len(group))
    every, firsts = (rows[i] for i in ranking[:top]), (rows[group[0]] for group in groups[:top])
    return Listing(
        tuple(every), Enrichment._fields, _COLUMNS, known.notes + warnings, tuple(firsts)
    )


def _shuffles(runtime: Runtime, data: Sequences, order: int, random_seed: int) -> Sequences:
    copies = min(MAX_SHUFFLES, SHUFFLED_SEQUENCES // len(data), SHUFFLED_BASES // data.total_length)
    if copies > 1:
        data = data.subset(np.tile(np.arange(len(data)), copies))
    return data.shuffled(runtime, order, random_seed)


class _Contrast:
    def __init__(self, data: Sequences, model: ControlModel | None, motifs: int) -> None:
        self.model = model  # None for shuffles, which have the lengths and bases of the input
        self.log10_motifs = math.log10(motifs)
        self.lengths, self.kinds = np.unique(data.lengths, return_inverse=True)
        self.unbroken = data.windows(1) == data.lengths  # a masked flank would push sites inward

    def test(self, motif: Motif, group: str, ours: Best, theirs: Best) -> Enrichment:
        weights = motif.weights
        scale = Scale.of(weights)
        here, there = (_core.scan.count_reaching(side.marks, scale.top) for side in (ours, theirs))
        mark, threshold, log10_pvalue = self.enrichment(here, there, weights, scale)
        region, central_share, log10_central = self.centrality(ours, mark, motif.width)
        return Enrichment(
            motif.name,
            motif.alias,
            group,
            motif.consensus,
            threshold,
            float(here[mark] / here[0]),
            float(there[mark] / there[0]),
            log10_pvalue,
            log10_pvalue + self.log10_motifs,
            region,
            central_share,
            log10_central,
            log10_central + self.log10_motifs,
        )

    def enrichment(
        self, here: Integers, there: Integers, weights: LogOddsMatrix, scale: Scale
    ) -> tuple[int, float, float]:
        """Return the best threshold, as a mark and in bits, and its test."""
        if not (here[1] and there[1]):
            return scale.top, 0.0, 0.0
        pooled = here + there
        # Thresholds come from the pooled scores alone, each passing 0.7 times as many as the last.
        steps = max(2 * math.log2(pooled[1] / FEWEST_PASSING), 1)
        counts = np.ceil(pooled[1] * 0.5 ** (np.arange(1, steps + 1) / 2))
        marks = np.array(sorted(set((scale.top - pooled[::-1].searchsorted(counts)).tolist())))
        thresholds = scale.score(marks) - scale.step * math.sqrt(scale.width)  # allows for rounding
        chances: Floats | float = here[1] / pooled[1]
        if model := self.model:
            sizes = model.effective_sizes(weights, thresholds, there[marks])
            chances = np.clip(model.ours.size / (model.ours.size + sizes), 1e-9, 1 - 1e-9)
        best, log10_pvalue = _best_test(here[marks], pooled[marks], chances)
        return int(marks[best]), float(thresholds[best]), log10_pvalue

    def centrality(self, ours: Best, mark: int, width: int) -> tuple[float, float, float]:
        """Return the best central region, the share of best sites in it, and their test."""
        if not len(chosen := np.flatnonzero((ours.marks >= mark) & self.unbroken)):
            return 1.0, 0.0, 0.0
        places = np.maximum(self.lengths - width + 1, 1)  # for a site, in sequences of each length
        margins = (places * (1 - CENTRAL_SHARES[:, None]) / 2).astype(np.int32)
        kinds, starts = self.kinds[chosen] if len(places) > 1 else [0], ours.starts[chosen]
        depths = np.minimum(starts, (places - 1).astype(np.int32)[kinds] - starts)
        inside = np.array([np.count_nonzero(depths >= margin[kinds]) for margin in margins])
        shares = np.bincount(kinds, minlength=len(places)) / len(kinds)
        chances = 1 - (2 * margins / places * shares).sum(1)
        best, log10_pvalue = _best_test(inside, len(starts), np.minimum(chances, 1 - 1e-12))
        return float(CENTRAL_SHARES[best]), float(inside[best] / len(starts)), log10_pvalue


def _best_test(
    successes: Integers, trials: Integers | int, chances: Floats | float
) -> tuple[int, float]:
    """Choose a binomial test by its likelihood ratio, and correct its log10 p for the choice."""
    successes, trials, chances = np.broadcast_arrays(successes, trials, chances)
    shares = np.clip(successes / trials, 1e-12, 1 - 1e-12)
    divergences = shares * np.log(shares / chances)
    divergences += (1 - shares) * np.log((1 - shares) / (1 - chances))
    best = int(np.argmax(np.sign(shares - chances) * trials * divergences))
    tail = log10_binomial_tail(int(successes[best]), int(trials[best]), float(chances[best]))
    return best, min(tail + math.log10(len(successes)), 0.0)

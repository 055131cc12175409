"""SEME: the experiments of Zhang et al., and its scores on real peaks."""

from dataclasses import replace
from statistics import mean

import numpy as np

import motifsmith as ms
from bench.finders._claims import with_claims
from bench.harness import judge
from bench.harness.charts import Lines
from bench.harness.matrices import evenly_spaced, jaspar_matrix, jaspar_vertebrates, match, rank_of
from bench.harness.measuring import data, motifsmith, scratch, write_fasta
from bench.harness.table import Table, share
from motifsmith import _core
from motifsmith._base.runtime import start_runtime
from motifsmith._base.statistics import area_under_curve
from motifsmith.engine.foreground import SequenceBackgrounds

RECOVERED = 0.9
CORE = 5  # the seed's width
PAPER_RECALL = {10: "0.60", 5: "0.90"}  # by minus the log2 of the rate
PAX4 = "MA0068.1"
PARTNERS = [  # the set, the partner, and its site
    ("POU5F1_mESC", "SOX2", "CATTGT"),
    ("ESR1_AR_ZR751", "FOXA1", "TGTTTAC"),
    ("GATA1_Yale", "TAL1, a half E-box beside GATA1", "CTGNNNNNNNNWGATAA"),
    ("GATA1_Yale", "TAL1, a whole E-box", "CAGCTG"),
]


def wide_matrices() -> list[ms.Motif]:
    return evenly_spaced([motif for motif in jaspar_vertebrates() if motif.width > 9], 75)


def training_set(
    truth: ms.Motif, seed: int, fraction: float = 0.5
) -> tuple[ms.Sequences, ms.Motif]:
    """Return 1,000 sequences of 400 bp, a `fraction` with a site, and the planted motif."""
    made = ms.simulate(truth, length=400, fraction=fraction, random_seed=seed)
    return made.sequences, made.truth.motifs[0]


def core_of(motif: ms.Motif) -> slice:
    """Return the most informative columns, where a seed would lie."""
    start = int(np.convolve(motif.information, np.ones(CORE), "valid").argmax())
    return slice(start, start + CORE)


def held_out_auc(motif: ms.Motif, positives: ms.Sequences, negatives: ms.Sequences) -> float:
    runtime = start_runtime()
    scores = (
        _core.scan.best_sites(runtime, s.core, motif.weights, True)[1]
        for s in (positives, negatives)
    )
    return area_under_curve(*scores)


def planted() -> Table:
    """Figures 4a and 4b. The AUC is on new sequences."""
    negatives, rows = ms.simulate(length=400, random_seed=999).sequences, []
    pax4 = [jaspar_matrix(PAX4)] * 5
    for name, truths, fraction in [
        ("75 matrices", wide_matrices(), 0.5),
        ("Pax4, five times", pax4, 0.5),
        ("the same, in every sequence", pax4, 1),
    ]:
        runs = []
        for seed, truth in enumerate(truths):
            found = ms.seme(training_set(truth, seed, fraction)[0]).motifs
            best = max(found, key=lambda motif: match(motif.matrix, truth.matrix))
            positives = ms.simulate(truth, length=400, fraction=1, random_seed=seed + 100).sequences
            areas = (held_out_auc(motif, positives, negatives) for motif in (best, truth))
            preference = any(m.details["position"] or m.details["rank"] for m in found)
            runs.append((match(best.matrix, truth.matrix), *areas, preference))
        *figures, preferences = zip(*runs, strict=True)
        recovered = share(cosine >= RECOVERED for cosine in figures[0])
        rows.append((name, recovered, *map(mean, figures), share(preferences)))
    headings = "Planted", "Recovered", "Cosine", "AUC", "AUC of the planted", "False preferences"
    return Table(headings, rows)


def sampler() -> Table:
    """Section 2: the share of true sites that are sampled."""
    runtime, powers = start_runtime(), range(12, 0, -1)
    uniform, recalls = SequenceBackgrounds.single(ms.Background.uniform()), []
    for seed, matrix in enumerate(wide_matrices()):
        sequences, truth = training_set(matrix, seed)
        assert truth.locations is not None
        foreground = uniform.foreground(
            runtime, sequences, both_strands=True, zoops=False, random_seed=1
        )
        # As extending EM leaves it: the seed's columns diluted to 1/2.
        diluted, core = np.maximum(truth.matrix, 1e-3), core_of(truth)
        diluted[core] = np.eye(4)[diluted[core].argmax(1)] / 3 + 1 / 6
        samples = (
            _core.em.Sample(runtime, foreground, diluted, 2.0**-power, 0) for power in powers
        )
        recalls.append([np.isin(truth.locations.packed, s.sites).mean() for s in samples])
    rows = [
        (-power, recall, PAPER_RECALL.get(power))
        for power, recall in zip(powers, np.mean(recalls, 0), strict=True)
    ]
    rate, *series = "log2 of the sampling rate", "Recall", "Paper, section 2"
    return Table([rate, *series], rows, Lines(rate, series, "Share of true sites sampled"))


def sampled() -> Table:
    """What sampling does to the result, on every fifth matrix, from its true seed."""
    cosines: dict[str, list[float]] = {"0.01": [], "1": []}
    for seed, truth in list(enumerate(wide_matrices()))[::5]:
        sequences, word = training_set(truth, seed)[0], truth.consensus[core_of(truth)]
        for rate, column in cosines.items():
            found = ms.seme(sequences, seed=word, sampling_rate=float(rate)).motifs[0]
            column.append(match(found.matrix, truth.matrix))
    rows = [(rate, f"{mean(column):.4f}") for rate, column in cosines.items()]
    return Table(["Sampling rate", "Mean cosine"], rows)


def preferences(count: int = 3000, length: int = 200) -> Table:
    """As Figure 6, with planted sites for the real ones."""
    made = ms.simulate(
        wide_matrices()[0], sequences=count, length=length, fraction=0.3, spread=25, rank_decay=2
    )
    sites, details = made.truth.motifs[0].locations, ms.seme(made.sequences).motifs[0].details
    assert sites is not None
    offsets = sites.starts + (sites.width - length) / 2
    bins = {
        "position": np.searchsorted(details["position_edges"], offsets, "right"),
        "rank": sites.indices * len(details["rank"]) // count,
    }
    rows = [
        (kind, index + 1, f"{np.mean(bins[kind] == index):.3f}", f"{learned:.3f}")
        for kind in bins
        for index, learned in enumerate(details[kind])
    ]
    chart = Lines("Bin", ["Planted", "Learned"], "Share of the sites", across="Preference")
    return Table(["Preference", "Bin", "Planted", "Learned"], rows, chart)


def cofactors() -> Table:
    """As Figure 5c, on the sets whose factor has a known partner."""
    results = {
        name: ms.seme(data(f"chip/{name}.fa.gz"), cofactors=True, motifs=11)
        for name in {name for name, *_ in PARTNERS}
    }
    rows = []
    for name, partner, word in PARTNERS:
        result = results[name]
        rank = rank_of(word, replace(result, motifs=result.motifs[1:]))
        motif = result.motifs[rank].degenerate if rank else None
        in_first = rank_of(word, result) == 1
        rows.append((name.partition("_")[0], partner, word, in_first, rank or "not found", motif))
    headings = "In the first motif", "Rank among the co-factors", "Co-factor"
    return Table(["Set", "Partner", "Its site", *headings], rows)


def accuracy() -> Table:
    return Table(["ChIP-seq", *judge.HEADINGS], [("seme", *judge.scores("chip", "seme")["seme"])])


def speed() -> Table:
    """Figure 4c, and the largest case again on two threads."""
    runs, rows = [(500, 1, 1), (2000, 1, 1), (10_000, 1, 3), (10_000, 2, 3)], []
    with scratch() as folder:
        first_runs = {}
        for count, threads, repeats in runs:
            made = ms.simulate(wide_matrices()[0], sequences=count, length=400)
            path = write_fasta(folder / "peaks.fa", made.sequences)
            options = "--format", "json", "--threads", threads
            cost = motifsmith("seme", path, *options, repeats=repeats)
            one = first_runs.setdefault(count, cost)
            gain = (
                (one.wall / cost.wall, one.output == cost.output) if threads > 1 else (None, None)
            )
            paper = 3600 if (count, threads) == (10_000, 1) else None
            rows.append((count, threads, cost.wall, cost.cpu, cost.peak_mb, *gain, paper))
    costs = "Wall s", "CPU s", "MB", "Speed-up", "Same bytes"
    return Table(["Sequences", "Threads", *costs, "Paper, Figure 4c: s"], rows)


PAPERS = with_claims(
    "seme",
    {part.__name__: part for part in (planted, sampler, sampled, preferences, cofactors, speed)},
)
ACCURACY = {"accuracy": accuracy}
SPEED = {"speed": speed}

"""Which known motifs are enriched in sequences, and which lie near their middles."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..._base.checks import check_choice, check_integer
from ..._base.limits import MAX_MOTIFS, MAX_ORDER, MAX_RANDOM_SEED, RANDOM_SEED
from ..._base.names import distinct_names
from ..._base.runtime import Runtime, announce, report_progress, start_runtime
from ...engine.best_windows import best_windows
from ...engine.control import ControlModel
from ...engine.grouping import MAX_GROUPED, SIMILARITY, all_similarities, average_linkage
from ...engine.matching import Matcher
from ...engine.taxa import taxon_of_genome
from ...errors import UsageError
from ...formats.groups import Group, evalue_field, groups_by_set
from ...io.motifs import DatabaseSource, read_database
from ...io.motifs.database import Database
from ...io.sequences import read_sequences
from ...motif import Motif
from ...result import Result
from ...sequences import Sequences, SequenceSource, strand_for
from ..listing import Findings
from . import table
from .contrast import Contrasts, Enrichment
from .sets import SetSource, read_sets

__all__ = ["Enrichment", "enrich"]

DEFAULT_ORDER = 2
LISTED_PER_SET = 10  # of several, in the table
MAX_SHUFFLES = 10
SHUFFLED_SEQUENCES = 1000  # fewer than this are shuffled several times over,
SHUFFLED_BASES = 1_000_000  # unless that makes more bases than this


def enrich(
    motifs: DatabaseSource,
    sequences: SetSource,
    *more_sequences: SequenceSource,
    control: SequenceSource | None = None,
    order: int | None = None,
    sort: str = "enrichment",
    top: int | None = None,
    strand: str | None = None,
    threads: int | None = None,
    random_seed: int = RANDOM_SEED,
    grouped: bool = True,
) -> Findings[Enrichment]:
    """Rank known motifs by "enrichment" over a control, or by "centrality".

    Of several sets, each is tested against the rest, or against the control if there is one.

    motifs: "jaspar", "jaspar:GROUP", or motifs as `read_motifs` takes them.
    sequences: one set, a list of sets, or a dict of them by name.
    order: with one set and no control, shuffles keep each sequence's words of `order` + 1 letters.
    top: list only the first so many of each set.
    grouped: the table shows only the first of each group of like motifs. The rows are all there.
    """
    shuffle_order = (
        DEFAULT_ORDER if order is None else check_integer("--order", order, 0, MAX_ORDER)
    )
    check_choice("--sort", sort, ("enrichment", "centrality"))
    top = None if top is None else check_integer("--top", top, 1, MAX_MOTIFS)
    random_seed = check_integer("--random-seed", random_seed, 0, MAX_RANDOM_SEED)

    runtime, known = start_runtime(threads), read_database(motifs)
    narrowest = int(np.diff(known.starts).min())
    sets = read_sets([sequences, *more_sequences], narrowest, threads)
    first, several = next(iter(sets.values())), len(sets) > 1
    both_strands = first.both_strands(strand_for(known.rna, strand))
    if control is None and order is None and not several:
        control = first.other_promoters
    other = (
        None if control is None else read_sequences(control, threads=threads).usable_at(narrowest)
    )
    if order is not None and (other or several):
        raise UsageError("--order is for shuffles, which other sequences replace; give only one")
    shuffles = None if other or several else _shuffles(runtime, first, shuffle_order, random_seed)

    announce("testing motifs")
    contrasts = Contrasts(
        sets,
        other or shuffles,
        shuffled=bool(shuffles),
        both_strands=both_strands,
        motifs=len(known),
    )
    tested = _test(runtime, known, contrasts, both_strands)
    groups = _grouped(tested, sort, Matcher(runtime, known, both_strands) if grouped else None)
    rankings = _rankings(tested, groups, known, sort)

    records = tuple(row._asdict() for ranking in rankings for row in ranking)
    taxon, taxon_notes = _shown_taxon(known, first)
    shown = groups_by_set(records, sort, taxon)
    significant = [[group for group in each if group.significant] for each in shown.values()]
    result = Result(
        "enrich",
        _motifs_of([group for each in significant for group in each], known, sort),
        {
            "motifs": known.source,
            "taxon": taxon,
            "order": shuffle_order if shuffles else None,
            "sort": sort,
            "grouped": bool(grouped),
            "strand": "both" if both_strands else "forward",
            "random_seed": random_seed,
        },
        _summary(sets, other),
        (*known.notes, *_notes(list(sets.values()), other, significant), *taxon_notes),
        enrichment=records,
    )
    listed = list(shown.values())
    if several and top is None:
        listed = [groups[:LISTED_PER_SET] for groups in significant]
    return Findings(
        tuple(row for ranking in rankings for row in ranking[:top]),
        Enrichment._fields,
        table.columns(several_sets=several, several_taxa=bool(taxon_notes and not taxon)),
        result.warnings,
        table.lines(group for each in listed for group in each[:top]),
        "No motif stands out.",
        result,
    )


def _shuffles(runtime: Runtime, data: Sequences, order: int, random_seed: int) -> Sequences:
    copies = min(MAX_SHUFFLES, SHUFFLED_SEQUENCES // len(data), SHUFFLED_BASES // data.total_length)
    if copies > 1:
        data = data.subset(np.tile(np.arange(len(data)), copies))
    return data.shuffled(runtime, order, random_seed)


def _test(
    runtime: Runtime, known: Database, contrasts: Contrasts, both_strands: bool
) -> list[list[Enrichment]]:
    """Return a row for each motif and set."""
    listed, rows = list(known), []
    matrices = [motif.weights for motif in listed]
    sides = (best_windows(runtime, side, matrices, both_strands) for side in contrasts.sides)
    for index, bests in enumerate(zip(*sides, strict=True)):
        report_progress(index / len(known))
        rows.append(list(contrasts.test(listed[index], known.groups[index], bests)))
    return rows


def _merit(row: Enrichment, sort: str) -> tuple[float, ...]:
    central = row.log10_central_pvalue if sort == "centrality" else 0
    return central, row.log10_pvalue, row.control_share - row.share


def _grouped(tested: list[list[Enrichment]], sort: str, matcher: Matcher | None) -> list[list[int]]:
    """Group like motifs, each group's best in any set first. With no matcher, each is alone."""
    ranked = sorted(range(len(tested)), key=lambda i: min(_merit(row, sort) for row in tested[i]))
    if matcher is None or len(ranked) > MAX_GROUPED:
        return [[index] for index in ranked]
    announce("grouping motifs")
    similarities = all_similarities(matcher)[np.ix_(ranked, ranked)]
    return [[ranked[i] for i in group] for group in average_linkage(similarities, SIMILARITY)]


def _rankings(
    tested: list[list[Enrichment]], groups: list[list[int]], known: Database, sort: str
) -> list[list[Enrichment]]:
    """Return each set's rows, best first, with their groups."""
    names, facts = distinct_names(list(known.names)), dict[int, dict[str, Any]]()
    for group in groups:
        for index in group:
            family = known.families[index] if known.families else ""
            facts[index] = {
                "cluster": names[group[0]],
                "cluster_size": len(group),
                "family": family,
            }
    rows = ([row._replace(**facts[index]) for row in each] for index, each in enumerate(tested))
    return [sorted(own, key=lambda row: _merit(row, sort)) for own in zip(*rows, strict=True)]


def _shown_taxon(known: Database, data: Sequences) -> tuple[str | None, list[str]]:
    """Of several taxa, people are shown only the genome's. Return it, and what to say."""
    if len(set(known.groups)) < 2:
        return None, []
    if (taxon := taxon_of_genome(data)) and taxon in known.groups:
        return taxon, [f"the motifs shown are those of {taxon}, as the genome is; TSV has all"]
    return None, ["the motifs are of all taxa; give your own, as in jaspar:vertebrates"]


def _motifs_of(groups: list[Group], known: Database, sort: str) -> tuple[Motif, ...]:
    """Return the first motif of each group, once, with its best p-value."""
    field, motifs = evalue_field(sort), dict[tuple[str, str], Motif]()
    for row in sorted((group.first for group in groups), key=lambda row: row[field]):
        if (key := (row["name"], row["consensus"])) not in motifs:
            namesakes = (known[i] for i, name in enumerate(known.names) if name == row["name"])
            motif = next(motif for motif in namesakes if motif.consensus == row["consensus"])
            motifs[key] = replace(motif, log10_pvalue=row[field.replace("evalue", "pvalue")])
    return tuple(motifs.values())


def _notes(
    sets: list[Sequences], control: Sequences | None, significant: list[list[Group]]
) -> Iterator[str]:
    first, *others = sides = [*sets, *([control] if control else [])]
    yield from (note for side in sides for note in side.notes)
    unlike = [note for other in others for note in ControlModel(first, other, True).notes()]
    if len(sets) == 1:
        yield from unlike
        return
    if unlike:
        yield "the sets differ in length or GC content; the tests allow for that"
    for data, rows in zip(sets, significant, strict=True):
        if not rows:
            yield f"{data.source}: no motif stands out"


def _summary(sets: dict[str, Sequences], control: Sequences | None) -> dict[str, Any]:
    summaries = {name: data.summary() for name, data in sets.items()}
    first, *others = summaries.values()
    facts = {"source": ", ".join(sets), "alphabet": first["alphabet"], "sets": summaries}
    return {**(facts if others else first), "control": control and control.summary()}

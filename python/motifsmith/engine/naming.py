"""The names in a result. A matrix tells a family of factors, and seldom one member."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from .._base.arrays import Floats, Integers
from .._base.names import other_factors
from .._base.runtime import start_runtime
from ..io.motifs import DatabaseSource, read_database
from ..io.motifs.database import Database
from ..motif import Motif
from ..result import Result
from .matching import Match, Matcher, descending
from .taxa import taxon_of_motifs

LEAST_SIMILARITY, WEAK_SIMILARITY = 0.7, 0.8
MOST_EVALUE = 0.1
# Some known motif is near any six bases by chance, so such a match is at best a weak one.
SHORT_SIMILARITY, MOST_SHORT_EVALUE = 0.9, 1.0
CANDIDATES = 5
CLOSE = 0.08  # similarities within this do not tell related factors apart
CLOSE_IN_FAMILY = 0.2  # a family's matrices also differ by the assay, and by their widths
NAMES_IN_NOTE, OTHER_NAMES = 4, 24


def labelled(result: Result, database: DatabaseSource, taxon: str | None = None) -> Result:
    """Add each motif's best significant known match, or None, to its details and its note.

    taxon: that of the genome, if it is known.
    """
    if not result.motifs:
        return result
    known = read_database(database)
    reason = ""
    if taxon and taxon in known.groups and len(set(known.groups)) > 1:
        known, reason = known.of_taxon(taxon), "as the genome is"
    # A motif found on one strand of DNA may be known in either orientation.
    matcher = Matcher(start_runtime(1), known, both_strands=not result.rna)
    similarities = {  # some factor always resembles a simple repeat
        motif: matcher.similarities(motif)
        for motif in result.motifs
        if not motif.details.get("repeat")
    }
    if len(set(known.groups)) > 1 and similarities:
        # The E-values still count every taxon, since the motifs chose among them.
        rows, reason = list(similarities.values()), "which fit best"
        taxon = taxon_of_motifs(known.groups, rows, LEAST_SIMILARITY)
        foreign = np.array(known.groups) != taxon
        for row in rows:
            row[foreign] = 0
    parameters, warnings = {**result.parameters, "database": known.source}, result.warnings
    if reason:
        parameters["taxon"] = taxon
        warnings += (f"names are those of {taxon}, {reason}; --database jaspar:GROUP takes others",)
    motifs = (
        _with_label(motif, _label(matcher, motif, similarities[motif]))
        if motif in similarities
        else motif
        for motif in result.motifs
    )
    return replace(result, motifs=tuple(motifs), parameters=parameters, warnings=warnings)


def _label(matcher: Matcher, motif: Motif, similarities: Floats) -> dict[str, Any] | None:
    """Describe the nearest significant match, of the commonest family among the near ones."""
    known, near = matcher.known, _within(similarities, CLOSE)
    family = _commonest_family(known, near)
    ordered = sorted(near.tolist(), key=lambda i: bool(family) and known.families[i] != family)
    candidates = dict.fromkeys([*ordered[:CANDIDATES], *near[:CANDIDATES].tolist()])
    if not (chosen := _first_significant(matcher, motif, candidates)):
        return None
    (index, match), relatives = chosen, _relatives(matcher, motif, similarities, family)
    matrix = known[index].matrix
    return {
        **{key: value for key, value in match._asdict().items() if key != "query"},
        "matrix": (matrix if match.strand == "+" else matrix[::-1, ::-1]).tolist(),
        "others": _other_names(known, index, [*relatives, *ordered]),
        "family": family if family and known.families[index] == family else "",
        "weak": match.similarity < WEAK_SIMILARITY or match.log10_evalue > math.log10(MOST_EVALUE),
    }


def _first_significant(
    matcher: Matcher, motif: Motif, candidates: Iterable[int]
) -> tuple[int, Match] | None:
    fallback = None
    for index in candidates:
        match = matcher.match(motif, index)
        if match.log10_evalue <= math.log10(MOST_EVALUE):
            return index, match
        is_close = match.similarity >= SHORT_SIMILARITY
        if is_close and match.log10_evalue <= math.log10(MOST_SHORT_EVALUE):
            fallback = fallback or (index, match)
    return fallback


def _relatives(matcher: Matcher, motif: Motif, similarities: Floats, family: str) -> list[int]:
    """Return the family's members that fit. A few sites give a motif no flanks, so none count."""
    known, least = matcher.known, similarities.max() - CLOSE_IN_FAMILY
    members = [
        i for i in _within(similarities, 1).tolist() if family and known.families[i] == family
    ]
    return [index for index in members if matcher.similarity_within(motif, index) >= least]


def _within(similarities: Floats, margin: float) -> Integers:
    """Return the matches that are at most `margin` below the best, nearest first."""
    ranked = descending(similarities)
    return ranked[similarities[ranked] >= max(similarities.max() - margin, LEAST_SIMILARITY)]


def _commonest_family(known: Database, indices: Integers) -> str:
    counts = Counter(known.families[index] for index in indices.tolist() if known.families)
    return max(counts, key=counts.__getitem__, default="")


def _other_names(known: Database, best: int, others: list[int]) -> list[str]:
    first, *rest = (known.aliases[index] or known.names[index] for index in (best, *others))
    return other_factors(first, rest)[:OTHER_NAMES]


def _with_label(motif: Motif, match: dict[str, Any] | None) -> Motif:
    details = {**motif.details, "match": match}
    if match:
        details["note"] = "; ".join(filter(None, [_note(match), details.get("note")]))
    return replace(motif, details=details)


def _note(match: dict[str, Any]) -> str:
    first = f"{match['alias']} ({match['name']})" if match["alias"] else match["name"]
    shown, rest = match["others"][: NAMES_IN_NOTE - 1], match["others"][NAMES_IN_NOTE - 1 :]
    note = f"{'weakly ' * match['weak']}like {', '.join([first, *shown])}"
    note += " and others" * bool(rest)
    return f"{match['family']}: {note}" if match["family"] and shown else note

"""The names in a result. A matrix tells a family of factors, and seldom one member."""

import math
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from .._base.arrays import Floats, Integers
from .._base.runtime import start_runtime
from ..io.motifs import DatabaseSource, read_database
from ..io.motifs.database import Database
from ..motif import Motif
from ..result import Result
from .matching import Matcher, descending

LEAST_SIMILARITY, WEAK_SIMILARITY = 0.7, 0.8
MOST_EVALUE = 0.1
CANDIDATES = 5
CLOSE = 0.08  # similarities within this do not tell related factors apart
CLOSE_IN_FAMILY = 0.2  # a family's matrices also differ by the assay, and by their widths
USUAL_TAXON = "vertebrates"
USUAL_LEAD = 0.04  # relatives share motifs across the tree of life, and most studies are of these
RARE_SHARE, RARE_HANDICAP = 0.05, 0.1  # a taxon with few known motifs is seldom studied
NAMES_IN_NOTE, OTHER_NAMES = 4, 24


def labelled(result: Result, database: DatabaseSource) -> Result:
    """Add each motif's best significant known match, or None, to its details and its note."""
    if not result.motifs:
        return result
    known = read_database(database)
    # A motif found on one strand of DNA may be known in either orientation.
    matcher = Matcher(start_runtime(1), known, both_strands=not result.rna)
    similarities = {  # some factor always resembles a simple repeat
        motif: matcher.similarities(motif)
        for motif in result.motifs
        if not motif.details.get("repeat")
    }
    parameters, warnings = {**result.parameters, "database": known.source}, result.warnings
    if taxon := _likeliest_taxon(known, list(similarities.values())):
        foreign = np.array(known.groups) != taxon
        for row in similarities.values():
            row[foreign] = 0
        parameters["taxon"] = taxon
        warnings += (
            f"names are those of {taxon}, which fit best; --database jaspar:GROUP takes others",
        )
    motifs = (
        _with_label(motif, _label(matcher, motif, similarities[motif]))
        if motif in similarities
        else motif
        for motif in result.motifs
    )
    return replace(result, motifs=tuple(motifs), parameters=parameters, warnings=warnings)


def _likeliest_taxon(known: Database, similarities: list[Floats]) -> str | None:
    """Choose among several taxa by the motifs' best matches, the first motif's above all."""
    taxa, groups = sorted(set(known.groups)), np.array(known.groups)
    if len(taxa) < 2 or not similarities:
        return None
    best = np.array([[row[groups == taxon].max() for row in similarities] for taxon in taxa])
    best += USUAL_LEAD * (np.array(taxa) == USUAL_TAXON)[:, None]
    best -= RARE_HANDICAP * np.array([[np.mean(groups == taxon) < RARE_SHARE] for taxon in taxa])
    weights = 1 / np.arange(1, len(similarities) + 1)
    fits = np.maximum(best, LEAST_SIMILARITY) @ weights
    return max(taxa, key=lambda taxon: (fits[taxa.index(taxon)], taxon == USUAL_TAXON))


def _label(matcher: Matcher, motif: Motif, similarities: Floats) -> dict[str, Any] | None:
    """Describe the nearest significant match, of the commonest family among the near ones."""
    known, near = matcher.known, _within(similarities, CLOSE)
    family = _commonest_family(known, near)
    ordered = sorted(near.tolist(), key=lambda i: bool(family) and known.families[i] != family)
    kin = _within(similarities, CLOSE_IN_FAMILY).tolist()
    relatives = [index for index in kin if family and known.families[index] == family]
    for index in dict.fromkeys([*ordered[:CANDIDATES], *near[:CANDIDATES].tolist()]):
        match = matcher.match(motif, index)
        if match.log10_evalue <= math.log10(MOST_EVALUE):
            matrix = known[index].matrix
            return {
                **{key: value for key, value in match._asdict().items() if key != "query"},
                "matrix": (matrix if match.strand == "+" else matrix[::-1, ::-1]).tolist(),
                "others": _other_names(known, index, [*relatives, *ordered]),
                "family": family if family and known.families[index] == family else "",
                "weak": match.similarity < WEAK_SIMILARITY,
            }
    return None


def _within(similarities: Floats, margin: float) -> Integers:
    """Return the matches that are at most `margin` below the best, nearest first."""
    ranked = descending(similarities)
    return ranked[similarities[ranked] >= max(similarities.max() - margin, LEAST_SIMILARITY)]


def _commonest_family(known: Database, indices: Integers) -> str:
    counts = Counter(known.families[index] for index in indices.tolist() if known.families)
    return max(counts, key=counts.__getitem__, default="")


def _other_names(known: Database, best: int, others: list[int]) -> list[str]:
    """List each factor once, whatever its case. A dimer stands for its two factors."""
    names = dict.fromkeys((known.aliases[best] or known.names[best]).upper().split("::"), "")
    for index in others:
        for name in (known.aliases[index] or known.names[index]).split("::"):
            names.setdefault(name.upper(), name)
    return list(filter(None, names.values()))[:OTHER_NAMES]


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

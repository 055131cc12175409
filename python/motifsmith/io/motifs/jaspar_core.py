"""JASPAR, from the database file that the pyjaspar package carries."""

from contextlib import closing
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path

import numpy as np

from ..._base.arrays import Integers
from ..._base.pwm import normalise
from ...errors import InputError, UsageError
from ...formats.fields import implied_sites
from .database import Database

JASPAR_GROUPS = (
    "vertebrates",
    "plants",
    "insects",
    "fungi",
    "nematodes",
    "urochordates",
    "diatoms",
)

_LATEST_VERSIONS = """
    SELECT id, base_id || '.' || max(version), name FROM matrix WHERE collection = 'CORE'
    GROUP BY base_id ORDER BY id"""
_GROUPS = "SELECT id, val FROM matrix_annotation WHERE tag = 'tax_group'"
# Families that only count their zinc fingers share no motif.
_FAMILIES = """
    SELECT id, max(val) FROM matrix_annotation WHERE tag = 'family' AND val NOT LIKE '%zinc finger%'
    GROUP BY id"""
# One string of integers, each a count in thousandths above a byte for its column: fetching the
# cells as rows would take several times as long.
_CELLS = """
    SELECT group_concat(cell) FROM (
        SELECT CAST(val * 1000 + 0.5 AS INTEGER) * 256 + col AS cell FROM matrix_data
        WHERE id IN ({}) ORDER BY id, "row", col)"""


def database_at_hand() -> str | None:
    """Return "jaspar" if pyjaspar is installed."""
    return "jaspar" if _jaspar_file() else None


def _jaspar_file() -> Path | None:
    """Find pyjaspar's newest release without importing it, which takes longer than most runs."""
    spec = find_spec("pyjaspar")
    if spec is None or spec.origin is None:
        return None
    return max(Path(spec.origin).parent.glob("data/JASPAR????.sqlite"), default=None)


def read_jaspar(group: str) -> Database:
    """Read the latest version of each matrix of the CORE collection."""
    import sqlite3

    if group and group not in JASPAR_GROUPS:
        raise UsageError(f"JASPAR has no group {group!r}; give one of {', '.join(JASPAR_GROUPS)}")
    if (path := _jaspar_file()) is None:
        raise UsageError("JASPAR is not installed; run 'pip install pyjaspar' or give a motif file")
    try:
        with closing(sqlite3.connect(f"{path.absolute().as_uri()}?immutable=1", uri=True)) as file:
            groups, families = dict(file.execute(_GROUPS)), dict(file.execute(_FAMILIES))
            rows = [r for r in file.execute(_LATEST_VERSIONS) if group in ("", groups.get(r[0]))]
            keys, names, aliases = zip(*rows, strict=True)
            (cells,) = file.execute(_CELLS.format(",".join(map(str, keys)))).fetchone()
        counts, starts = _unpack(np.fromstring(cells, np.int64, sep=","), len(keys))
    except (sqlite3.Error, TypeError, ValueError) as error:
        raise InputError(f"{path}: cannot read JASPAR ({error}); reinstall pyjaspar") from error
    source = f"JASPAR {path.stem[-4:]} CORE {group}".rstrip()
    taxa = [groups.get(key, "") for key in keys]
    totals = (counts.sum(1) / 1000).tolist()
    sites = [implied_sites(totals[first:end]) for first, end in pairwise(starts.tolist())]
    kinds = [(families.get(key) or "").strip() for key in keys]
    return Database(source, normalise(counts), starts, names, aliases, sites, taxa, families=kinds)


def _unpack(cells: Integers, motifs: int) -> tuple[Integers, Integers]:
    """Turn each motif's four rows of cells into a row per position."""
    row_starts = np.flatnonzero(cells % 256 == 1)
    lengths = np.diff(row_starts, append=len(cells)).reshape(motifs, 4)
    if (lengths != lengths[:, :1]).any():
        raise ValueError("a matrix has rows of unequal length")
    bases = np.repeat(np.tile(np.arange(4), motifs), lengths.ravel())
    counts = np.stack([cells[bases == base] // 256 for base in range(4)], axis=1)
    return counts, np.concatenate([[0], np.cumsum(lengths[:, 0])])

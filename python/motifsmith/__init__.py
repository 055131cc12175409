"""Fast DNA and RNA motif discovery."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from .analysis.compare import compare
    from .analysis.enrich import enrich
    from .analysis.pvalue import PatternStatistics, pvalue
    from .analysis.scan import scan
    from .analysis.wscore import wscore
    from .background import Background
    from .batching import batch
    from .batching.sample import Outcome
    from .errors import InputError, MotifsmithError, UsageError
    from .finders.dips import dips
    from .finders.discover import discover
    from .finders.hmd import hmd
    from .finders.iupac import iupac
    from .finders.seedham import seedham
    from .finders.seme import seme
    from .hamming_index import HammingIndex
    from .io.motifs import convert, read_motifs
    from .io.sequences import read_sequences
    from .motif import Motif
    from .result import Result
    from .sequences import Sequences
    from .simulation import Simulation, simulate
    from .sites import Site, Sites

__all__ = [
    "Background",
    "HammingIndex",
    "InputError",
    "Motif",
    "MotifsmithError",
    "Outcome",
    "PatternStatistics",
    "Result",
    "Sequences",
    "Simulation",
    "Site",
    "Sites",
    "UsageError",
    "batch",
    "compare",
    "convert",
    "dips",
    "discover",
    "enrich",
    "hmd",
    "iupac",
    "pvalue",
    "read_motifs",
    "read_sequences",
    "scan",
    "seedham",
    "seme",
    "simulate",
    "wscore",
]

# Most runs take under a second, so a module loads only when one of its names is used.
_MODULES = {
    "Background": "background",
    "HammingIndex": "hamming_index",
    "InputError": "errors",
    "Motif": "motif",
    "MotifsmithError": "errors",
    "Outcome": "batching.sample",
    "PatternStatistics": "analysis.pvalue",
    "Result": "result",
    "Sequences": "sequences",
    "Simulation": "simulation",
    "Site": "sites",
    "Sites": "sites",
    "UsageError": "errors",
    "batch": "batching",
    "compare": "analysis.compare",
    "convert": "io.motifs",
    "dips": "finders.dips",
    "discover": "finders.discover",
    "enrich": "analysis.enrich",
    "hmd": "finders.hmd",
    "iupac": "finders.iupac",
    "pvalue": "analysis.pvalue",
    "read_motifs": "io.motifs",
    "read_sequences": "io.sequences",
    "scan": "analysis.scan",
    "seedham": "finders.seedham",
    "seme": "finders.seme",
    "simulate": "simulation",
    "wscore": "analysis.wscore",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

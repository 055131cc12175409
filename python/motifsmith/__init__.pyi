# The public interface. Type checkers read this list, and so does the package when it loads.
# isort: skip_file

__all__: list[str]
__version__: str

from .analysis.cluster import cluster as cluster
from .analysis.compare import compare as compare
from .analysis.enrich import enrich as enrich
from .analysis.predict import predict as predict
from .analysis.pvalue import PatternStatistics as PatternStatistics
from .analysis.pvalue import pvalue as pvalue
from .analysis.scan import scan as scan
from .analysis.spacing import spacing as spacing
from .analysis.wscore import wscore as wscore
from .background import Background as Background
from .batching import batch as batch
from .batching.sample import Outcome as Outcome
from .errors import InputError as InputError
from .errors import MotifsmithError as MotifsmithError
from .errors import UsageError as UsageError
from .hamming_index import HammingIndex as HammingIndex
from .io.motifs import convert as convert
from .io.motifs import read_motifs as read_motifs
from .io.sequences import read_sequences as read_sequences
from .motif import Motif as Motif
from .result import Result as Result
from .sequences import Sequences as Sequences
from .simulation import Simulation as Simulation
from .simulation import simulate as simulate
from .sites import Site as Site
from .sites import Sites as Sites

# Each of these lines also gives its finder a command, `batch` columns and a reference.
from .finders.discover import discover as discover
from .finders.seedham import seedham as seedham
from .finders.seme import seme as seme
from .finders.iupac import iupac as iupac
from .finders.dips import dips as dips
from .finders.hmd import hmd as hmd
from .finders.affinity import affinity as affinity

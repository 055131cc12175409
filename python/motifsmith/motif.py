"""A motif: a position probability matrix and what is known about it."""

import math
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from ._base.alphabet import IUPAC, spell
from ._base.arrays import Floats, as_floats, frozen
from ._base.checks import check_number, check_type
from ._base.limits import MAX_MOTIF_WIDTH, MAX_NUMBER
from ._base.pwm import CountMatrix, LogOddsMatrix, Pwm, information, normalise
from .errors import InputError, UsageError
from .sites import Sites

DEFAULT_SITES = 20  # MEME's, for a motif that does not say
BLANK_COLUMN_BITS = 0.1  # a column with less information is N in the consensus
PROBABILITY_FLOOR = 0.001  # keeps the log odds of an unseen base finite
LOG10_LEVEL = math.log10(0.05)  # a search p-value above it is not significant
NUMBER_DETAILS = (
    "log10_evalue",
    "log10_search_pvalue",
    "homer_threshold",
    "share",
    "background_share",
)


def _check_finite(name: str, value: object) -> float:
    return check_number(name, value, -10 * MAX_NUMBER, 10 * MAX_NUMBER)


@dataclass(frozen=True, eq=False, repr=False)
class Motif:
    """`matrix` has a row per position, in the order A, C, G, T. Counts are scaled to sum to 1."""

    matrix: Pwm  # read-only probabilities
    name: str = ""  # the consensus, if none is given
    sites: int = 0  # how many sites the matrix stands for
    log10_pvalue: float | None = None  # as its method defines it
    details: dict[str, Any] = field(default_factory=dict)  # the method's own, as plain JSON types
    locations: Sites | None = None  # its sites in the input; motif files hold none
    rna: bool = False
    alias: str = ""  # a second name, as databases give the factor beside the accession

    def __post_init__(self) -> None:
        matrix = as_floats(self.matrix, MAX_MOTIF_WIDTH)
        shaped = matrix.ndim == 2 and len(matrix) > 0 and matrix.shape[1] == 4
        if not (shaped and matrix.min() >= 0 and matrix.max() <= MAX_NUMBER):
            raise InputError(
                "a motif needs a row of four non-negative numbers for each position, "
                f"of which it may have {MAX_MOTIF_WIDTH:,}"
            )
        # Rows that already sum to 1 keep their bits, so that a stored motif reads back the same.
        if np.abs(matrix.sum(1) - 1).max() > 1e-12:
            matrix = normalise(matrix)
        checked = vars(self)
        checked.update(matrix=frozen(matrix), rna=bool(self.rna))
        checked["name"] = check_type("name", self.name or self.consensus, str)
        check_type("alias", self.alias, str)
        check_number("sites", self.sites, 0, 4 * MAX_NUMBER)
        checked["sites"] = round(self.sites)
        if self.log10_pvalue is not None:
            checked["log10_pvalue"] = _check_finite("log10_pvalue", self.log10_pvalue)
        check_type("note", check_type("details", self.details, dict).get("note", ""), str)
        for key in NUMBER_DETAILS:
            if self.details.get(key) is not None:
                _check_finite(key, self.details[key])
        if self.locations is not None:
            check_type("locations", self.locations, Sites)

    def __reduce__(self) -> tuple[Any, ...]:
        return Motif, tuple(getattr(self, field.name) for field in fields(self))

    def __repr__(self) -> str:
        return f"<Motif {self.name}, {self.sites:,} sites>"

    @property
    def width(self) -> int:
        return len(self.matrix)

    @property
    def information(self) -> Floats:
        """Each position's information, in bits."""
        return information(self.matrix)

    @property
    def consensus(self) -> str:
        """The likeliest base at each position, or N where no base is preferred."""
        codes = np.where(self.information < BLANK_COLUMN_BITS, 4, self.matrix.argmax(1))
        return spell("".join("ACGTN"[code] for code in codes), self.rna)

    @property
    def degenerate(self) -> str:
        """IUPAC letters for the bases that are at least 0.4 times as likely as the likeliest.

        For a motif that `iupac` found, it is the pattern.
        """
        if isinstance(pattern := self.details.get("pattern"), str) and len(pattern) == self.width:
            return pattern
        common = self.matrix >= 0.4 * self.matrix.max(1, keepdims=True)
        return spell("".join(IUPAC[letter] for letter in common @ [1, 2, 4, 8]), self.rna)

    @property
    def log10_shown_pvalue(self) -> float | None:
        """The p-value that allows for the search; `log10_pvalue` if the motif has none."""
        searched: float | None = self.details.get("log10_search_pvalue")
        return self.log10_pvalue if searched is None else searched

    @property
    def note(self) -> str:
        """What tables say of it, after "not significant" if a search may find as good by chance."""
        searched, own = (
            self.details.get("log10_search_pvalue"),
            self.details.get("note", self.alias),
        )
        doubt = "not significant" if searched is not None and searched > LOG10_LEVEL else ""
        return own if own.startswith(doubt) else "; ".join(filter(None, [doubt, own]))

    @property
    def weights(self) -> LogOddsMatrix:
        """Log2 odds against uniform bases."""
        return np.log2(4 * normalise(np.maximum(self.matrix, PROBABILITY_FLOOR)))

    def reverse_complement(self) -> "Motif":
        """Return the motif as read on the other strand, without its details."""
        sites = self.locations and replace(self.locations, packed=self.locations.packed ^ 1)
        return replace(self, matrix=self.matrix[::-1, ::-1], details={}, locations=sites)

    def to_svg(self) -> str:
        """Return the logo as the text of an SVG file."""
        from .drawing.logo import logo

        return logo(self.matrix, self.name, self.rna)

    _repr_svg_ = to_svg  # notebooks draw it

    def to_biopython(self) -> Any:
        """Return a `Bio.motifs.Motif` of the counts; of 20 sites if their number is unknown."""
        try:
            from Bio.motifs import Motif as BiopythonMotif
        except ImportError:
            raise UsageError("Biopython is not installed; run 'pip install biopython'") from None

        alphabet = spell("ACGT", self.rna)
        counts = dict(zip(alphabet, counts_of(self).T.tolist(), strict=True))
        motif = BiopythonMotif(alphabet, counts=counts)
        motif.name = self.name
        return motif


def counts_of(motif: Motif) -> CountMatrix:
    return motif.matrix * (motif.sites or DEFAULT_SITES)


def check_width(motif: Motif, limit: int) -> None:
    if motif.width > limit:
        raise InputError(f"motif {motif.name} is over {limit} positions wide; trim it")

"""Each paper's claims, and how the table of an experiment bears on them."""

from collections.abc import Callable
from functools import cache
from statistics import mean
from typing import NamedTuple

from bench.harness.table import Table

Rows = list[dict[str, str]]
Verdict = tuple[str, bool]  # our figure, and whether it agrees
Parts = dict[str, Callable[[], Table]]


class Claim(NamedTuple):
    text: str
    part: str
    judge: Callable[[Rows], Verdict]


def with_claims(module: str, parts: Parts) -> Parts:
    """Add the part that sums up a paper's others. Each of those still runs only once."""
    once: Parts = {name: cache(part) for name, part in parts.items()}

    def claims() -> Table:
        rows = []
        for text, part, judge in CLAIMS[module]:
            figure, agrees = judge(once[part]().rows)
            rows.append((text, figure, f"`python -m bench {module} {part}`", agrees))
        return Table(["The paper's claim", "Our figure", "Command", "Agrees"], rows)

    return {**once, "claims": claims}


def number(cell: str) -> float:
    """Read a number, or the share that "3 of 4" is."""
    count, _, total = cell.replace(",", "").partition(" of ")
    return float(count) / float(total or 1)


def row_with(rows: Rows, label: str) -> dict[str, str]:
    return next(row for row in rows if label in row.values())


def cell(label: str, column: str, low: float, high: float) -> Callable[[Rows], Verdict]:
    """Agree if a cell of the first row that holds `label` lies in a range."""

    def judge(rows: Rows) -> Verdict:
        value = row_with(rows, label)[column]
        return value, low <= number(value) <= high

    return judge


def higher(first: str, second: str) -> Callable[[Rows], Verdict]:
    """Agree if one column's mean is above another's."""

    def judge(rows: Rows) -> Verdict:
        one, other = (mean(number(row[name]) for row in rows) for name in (first, second))
        return f"{one:.3g} against {other:.3g}", one > other

    return judge


def _plus_changes_little(rows: Rows) -> Verdict:
    plain, plus = (
        mean(number(row["10,000 sites, dominance"]) for row in rows if row["Strands"] == mode)
        for mode in ("both", "both, --plus")
    )
    return f"a mean error of {plus:.3f} against {plain:.3f}", abs(plus - plain) < 0.2 * plain


def _variants_differ_little(rows: Rows) -> Verdict:
    largest = max(number(row["From the first row"]) for row in rows)
    return f"at most {largest} in a cell", largest < 0.1


def _preferences_are_learned(rows: Rows) -> Verdict:
    error = max(abs(number(row["Planted"]) - number(row["Learned"])) for row in rows)
    return f"within {error:.3f} of planted shares", error < 0.03


def _partners_are_found(rows: Rows) -> Verdict:
    sets = {row["Set"] for row in rows}
    found = {row["Set"] for row in rows if row["Co-factor"]}
    return f"in {len(found)} of {len(sets)} sets", 2 * len(found) > len(sets)


def _rows_of_table_2(rows: Rows) -> Verdict:
    found = [row["Row of the paper's Table 2"] for row in rows if row["Search"] == "two stages"]
    return f"rows {', '.join(filter(None, found))}", all(found)


def _climb_beats_gradients(rows: Rows) -> Verdict:
    labels = "`--start random`", "`--search gradient` `--start random`"
    climb, gradient = (row_with(rows, label)["Performance"] for label in labels)
    return f"{climb} against {gradient}", number(climb) > number(gradient) + 0.1


def _factor(domain: str, name: str) -> Callable[[Rows], Verdict]:
    def judge(rows: Rows) -> Verdict:
        row = row_with([r for r in rows if (r["Order"], r["Width"]) == ("2", "9")], domain)
        found = row["Nearest factor"]
        return f"{found}, with {row['Seeds']} seeds", found == name

    return judge


def _yap_site(rows: Rows) -> Verdict:
    found = [row for row in rows if row["Search"] == "cliques"]
    return (f"{found[0]['Centre']}, rank {found[0]['Rank']}" if found else "none"), bool(found)


CLAIMS = {
    "seedham": [
        Claim(
            "Background alone gives a uniform matrix (Figure 1b)",
            "figure1",
            cell("1b: uniform", "Error", 0, 0.05),
        ),
        Claim(
            "Dominance counting cleans a motif that overlaps itself (1d)",
            "figure1",
            cell("1d: clean", "Error", 0, 0.05),
        ),
        Claim(
            "Basic counting errs more than dominance counting (Figure 2)",
            "figure2",
            higher("10,000 sites, basic", "10,000 sites, dominance"),
        ),
        Claim("SeedHam+ changes little (Figure 2)", "figure2", _plus_changes_little),
        Claim(
            "52 of 80 seeds of width 8 are too palindromic (Table 1)",
            "table1",
            cell("needed", "`--plus`", 44, 60),
        ),
        Claim(
            "The mean error at width 8 is 0.129 (Table 2)", "table2", cell("8", "Both", 0, 0.129)
        ),
        Claim(
            "The variants differ little on real reads (section 5)", "selex", _variants_differ_little
        ),
    ],
    "seme": [
        Claim(
            "Planted matrices are recovered (Figure 4)",
            "planted",
            cell("75 matrices", "Recovered", 0.95, 1),
        ),
        Claim("So is the gapped Pax4", "planted", cell("Pax4, five times", "Recovered", 0.8, 1)),
        Claim(
            "A rate of 2^-5 samples 0.90 of the sites (section 2)",
            "sampler",
            cell("-5", "Recall", 0.9, 1),
        ),
        Claim("Preferences are learned (Figure 6)", "preferences", _preferences_are_learned),
        Claim("Partners are found after masking (Figure 5c)", "cofactors", _partners_are_found),
    ],
    "iupac": [
        Claim(
            "The space has 17,880,633,344 patterns",
            "counts",
            cell("1.2", "Ours", 17_880_633_344, 17_880_633_344),
        ),
        Claim("The largest mean clump size is 2.21", "counts", cell("3.2.1", "Ours", 2.205, 2.215)),
        Claim(
            "Three quarters of the errors are under about 4% (Figure 1)",
            "approximation",
            cell("-43", "Upper quartile", 0, 5),
        ),
        Claim(
            "AGACSCARAA occurs 122 times (Table 2)",
            "table2",
            cell("AGACSCARAA", "Occurrences", 116, 128),
        ),
        Claim("The search gives the seven rows of Table 2", "table", _rows_of_table_2),
    ],
    "dips": [
        Claim(
            "The motif found outscores the planted one in 20 of 20 (Figure 2B)",
            "planted",
            cell("`--start random`", "Ratio at least 1", 0.9, 1),
        ),
        Claim(
            "The climb is far better than conjugate gradients (section 4.1)",
            "planted",
            _climb_beats_gradients,
        ),
        Claim(
            "It beats a finder of the positives alone (Figure 2C)",
            "distractor",
            higher("dips", "seme"),
        ),
        Claim("Knowing the distractor helps (Figure 2D)", "known", higher("dips --known", "dips")),
        Claim("Anterior enhancers give Bicoid", "fly", _factor("anterior", "bcd")),
        Claim("Posterior enhancers give Caudal", "fly", _factor("posterior", "cad")),
    ],
    "hmd": [
        Claim(
            "The filter is perfect with 15 planted (Figure 1)",
            "filter",
            cell("perfect", "Precision of the kept", 0.99, 1),
        ),
        Claim(
            "Its precision is over 0.95 with 10",
            "filter",
            cell("over 0.95", "Precision of the kept", 0.95, 1),
        ),
        Claim(
            "Recall is 1.00 with 10 planted (Table 1)",
            "accuracy",
            cell("9, 4, 500, 5", "Recall", 0.95, 1),
        ),
        Claim(
            "F is 0.41 with the wrong width (Table 2)",
            "accuracy",
            cell("6, 8, 200, 5", "F", 0.36, 1),
        ),
        Claim("The YAP family gives TTACTAA (section 4.2.1)", "yap", _yap_site),
    ],
}

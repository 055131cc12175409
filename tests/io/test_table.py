import csv
import io
import math

import numpy as np
import pytest

from motifsmith.io.table import Table


@pytest.mark.parametrize("separator", "\t,;")
def test_cells_are_those_of_the_csv_module(separator):
    random = np.random.default_rng(0)
    pieces = ["a", "b c", "7", ",", ";", "x\ty", "é"]
    rows = [
        ["r", *("".join(random.choice(pieces, random.integers(3))) for _ in range(4)), "z"]
        for _ in range(300)
    ]
    csv.writer(text := io.StringIO(), delimiter=separator, lineterminator="\n").writerows(rows)
    table = Table(text.getvalue().encode(), "text", separator=separator)
    assert [table.row(row) for row in range(len(table))] == rows
    labels, indices = table.labels(2)
    assert [labels[index] for index in indices] == [row[2] for row in rows]


def test_numbers_are_those_of_float():
    random = np.random.default_rng(0)
    values = random.normal(size=2000) * 10.0 ** random.integers(-20, 20, 2000)
    cells = [format(v, f) for v in values for f in (".0f", ".3f", "+.9f", ".6g", ".17g")]
    cells += ["1.", ".5", "-.5e1", "1e", "1.2.3", "-", ".", "0x10", "1_0", "e5", "--1"]
    expected = [*map(float, cells[:-8]), *[math.nan] * 8]
    found = Table("\n".join(cells).encode(), "text").numbers(0)
    assert np.array_equal(found, expected, equal_nan=True)


@pytest.mark.parametrize(
    ("cells", "values"),
    [("1,234;5;1 000", [1234, 5, 1000]), ("1,234;0,5;\N{MINUS SIGN}2", [1.234, 0.5, -2])],
)
def test_a_column_decides_what_its_commas_mean(cells, values):
    text = "".join(f"a\t{cell}\n" for cell in cells.split(";"))
    assert Table(text.encode(), "text").numbers(1).tolist() == values

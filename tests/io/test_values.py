import numpy as np
import pytest

import motifsmith as ms
from motifsmith.io.values import read_values


@pytest.fixture
def read(tmp_path, fasta):
    def read(text, column=None):
        (tmp_path / "values").write_text(text)
        return read_values(tmp_path / "values", ms.read_sequences(fasta(["ACGT"] * 3)), column)

    return read


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("s2\t-2\ns0\t1.5\nother\t7\n", None),
        ("Expression\n\ngene,value\ns0,1.5\ns1,NA\ns2,-2\n,\n", None),
        ('"gene";"value"\n"s0";1,5\n"s1";\n"s2";-2\n', None),
        ("# note\ns0   1.5\ns2  -2e0\n", None),
        ("gene\t21\t22\ns0\t0\t1.5\ns2\t0\t-2\n", "22"),
        ("early\tlate\ns0\t0\t1.5\ns2\t0\t-2\n", "late"),
    ],
)
def test_tables_as_people_save_them(read, text, column):
    np.testing.assert_array_equal(read(text, column), [1.5, np.nan, -2])


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("s0\t1\ns1\thigh\n", None, "line 2: 'high'"),
        ("s0\thigh\ns1\t1\n", None, "line 1: 'high'"),
        ("s0\t1\ns0\t2\n", None, "line 2: 's0' has a value"),
        ("s0\t1\t2\n", None, "--column"),
        ("gene\tx\ns0\t1\n", "y", "no column"),
        ("gene1\t1\n", None, "none of its names"),
        ("\n", None, "no table"),
    ],
)
def test_broken_tables(read, text, column, cause):
    with pytest.raises(ms.MotifsmithError, match=cause):
        read(text, column)


def test_a_list_needs_a_number_per_sequence():
    with pytest.raises(ms.InputError, match="each sequence"):
        read_values([1.0], ms.read_sequences(["AC", "GT"]))

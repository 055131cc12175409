"""Against the stored output of the original programs."""

import csv
from functools import cache

import numpy as np
import pytest

import motifsmith as ms
from motifsmith.cli.original_seedham import seedham, seedham_plus


@pytest.fixture
def cases(data):
    with (data / "seedham" / "expected.tsv").open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


@cache
def reads_without_n(path):
    reads = ms.read_sequences(path)
    return reads.subset(np.flatnonzero(reads.windows(1) == reads.lengths))


def test_the_commands_print_the_original_counts(cases, data, cli):
    entries = {"seedham": seedham, "seedham+": seedham_plus}
    cases = [case for case in cases if case["program"] in entries]
    assert len(cases) == 59
    for case in cases:
        arguments = *case["arguments"].split(), data / "reads" / case["reads"]
        expected = "".join(case[base].replace(",", "\t") + "\n" for base in "ACGT")
        assert cli(*arguments, entry=entries[case["program"]])[:2] == (0, expected), case


def library_options(arguments, folder):
    *flags, start = arguments.split()
    options = {
        "background": "none",
        **({"width": int(start)} if start.isdigit() else {"seed": start}),
    }
    for flag, value in zip(flags, [*flags[1:], ""], strict=True):
        if flag == "--background" and value.endswith(".gz"):
            options["control"] = reads_without_n(folder / value)
        elif flag == "--background":
            options["background"] = value
        elif flag == "--hamming-radius":
            options["radius"] = int(value)
        elif flag == "--lambda":
            options["signal_fraction"] = float(value)
        elif flag == "--count":
            options["dominance"] = True
        elif flag == "--single-strand":
            options["strand"] = "forward"
        elif flag == "--count-palindromes-twice":
            options["palindromes_twice"] = True
    return options


def test_the_library_gives_the_original_corrected_counts(cases, data):
    cases = [case for case in cases if case["program"] == "multinomial"]
    assert len(cases) == 13
    for case in cases:
        options = library_options(case["arguments"], data / "reads")
        reads = reads_without_n(data / "reads" / case["reads"])
        expected = np.array([case[base].split(",") for base in "ACGT"], float).T
        details = ms.seedham(reads, **options).motifs[0].details
        if case["arguments"] == "--count neighbour --background data GGGCA":
            # The paper's equation gives a signal fraction of 0.021 where the original has 0.028.
            assert np.abs(details["counts"] - expected).max() < 1.2
            options["signal_fraction"] = float(case["lambda"])
            details = ms.seedham(reads, **options).motifs[0].details
        assert details["seed"] == case["seed"]
        assert np.abs(details["counts"] - expected).max() < 0.65, case
        assert (details["signal_fraction"] or 0) == pytest.approx(
            float(case["lambda"] or 0), abs=1e-6
        )


def test_reads_with_n_are_dropped_whole(cli, fasta):
    status, out, err = cli("-s", "ACG", fasta(["ACGT", "ACGN", "TCGT"]), entry=seedham)
    assert (status, out) == (0, "1\t0\t0\n0\t1\t0\n0\t0\t1\n1\t0\t0\n")
    assert "dropped the reads with an N: 1" in err


def test_verbose_output_names_the_seed_and_holds_the_counts(cli, fasta):
    path = fasta(["AACGT", "TAACG"])
    out = cli("-v", "-s", "4", path, entry=seedham).out
    assert "Using seed AACG with count 2" in out
    assert "counts:\n4x4\n" + cli("-s", "4", path, entry=seedham).out in out


def test_an_absent_seed_gives_zeros(cli, fasta):
    assert cli("GGG", fasta(["AAAA"]), entry=seedham).out == "0\t0\t0\n" * 4


@pytest.mark.parametrize("arguments", [["ACGZ"], ["40"], ["-r", "9", "4"], ["-x", "4"], []])
def test_wrong_use_is_one_line(fails, fasta, arguments):
    assert fails(*arguments, fasta(["ACGTACGT"]), entry=seedham_plus).startswith("seedham+: error")

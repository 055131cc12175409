import io
import json
import math

import numpy as np
import pytest
from Bio import motifs as biopython

import motifsmith as ms
from motifsmith._base.text import scientific
from motifsmith.formats import bed
from tests.reference.dna import reverse_complement


@pytest.fixture(scope="module")
def sequences():
    return ms.simulate(["GATTACAG", "CCATTGAG"], length=30, mutation_rate=0.05).sequences


@pytest.fixture(scope="module")
def result(sequences):
    return ms.seedham(sequences, width=8, motifs=2)


@pytest.mark.parametrize(
    ("ours", "theirs"), [("meme", "minimal"), ("jaspar", "jaspar"), ("transfac", "transfac")]
)
def test_biopython_reads_the_same_matrices(result, ours, theirs):
    parsed = biopython.parse(io.StringIO(result.format(ours)), theirs)
    assert len(parsed) == 2
    for motif, read in zip(result.motifs, parsed, strict=True):
        assert (read["ID"] if ours == "transfac" else read.name) == motif.name
        counts = np.array([read.counts[base] for base in "ACGT"]).T
        assert counts == pytest.approx(
            motif.matrix * motif.sites, abs=0.51 if ours == "meme" else 1e-4
        )


def test_homer_thresholds_let_the_consensus_through_and_little_else(result):
    header, *rows = result.format("homer").split(">")[1].splitlines()
    weights = np.log(np.maximum(np.loadtxt(rows), 0.001) / 0.25)
    threshold = float(header.split("\t")[2])
    random_words = np.random.default_rng(0).integers(0, 4, (100_000, 8))
    assert weights.max(1).sum() > threshold
    assert np.mean(weights[np.arange(8), random_words].sum(1) >= threshold) < 0.002


def test_json_is_strict_and_whole(result):
    document = json.loads(result.format("json"), parse_constant=pytest.fail)
    assert (document["format"], document["version"]) == (1, ms.__version__)
    assert (document["parameters"]["width"], document["input"]["sequences"]) == (8, 1000)
    assert document["motifs"][0]["matrix"] == result.motifs[0].matrix.tolist()


@pytest.mark.parametrize(
    ("value", "text"), [(0, "1.0e+00"), (-1261.854, "1.4e-1262"), (math.log10(0.0999), "1.0e-01")]
)
def test_pvalues_are_written_from_their_logarithms(value, text):
    assert scientific(value) == text


def test_sites_slice_the_input(result, sequences, tmp_path):
    result.write(tmp_path / "new" / "folder")
    lines = (tmp_path / "new" / "folder" / "sites.bed").read_text().splitlines()
    sites = [site for motif in result.motifs for site in motif.locations]
    assert len(lines) == sum(motif.sites for motif in result.motifs)
    for line, site in zip(lines, sites, strict=True):
        name, start, end, _, score, strand = line.split("\t")
        letters = sequences[int(name.removeprefix("seq_")) - 1][int(start) : int(end)]
        assert site.letters == (letters if strand == "+" else reverse_complement(letters))
        assert 0 <= int(score) <= 1000


def test_only_an_earlier_result_is_replaced_unasked(result, tmp_path):
    (tmp_path / "motifs.meme").write_text("mine")
    with pytest.raises(ms.UsageError, match="--force"):
        result.write(tmp_path)
    assert (tmp_path / "motifs.meme").read_text() == "mine"
    result.write(tmp_path, force=True)
    result.write(tmp_path)
    assert (tmp_path / "motifs.meme").read_text() == result.format("meme")


def test_a_failed_write_leaves_nothing(result, tmp_path, monkeypatch):
    def full_disk(motifs):
        yield "one line"
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(bed, "write_sites", full_disk)
    with pytest.raises(ms.UsageError, match="No space left"):
        result.write(tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_name_is_no_formula_in_the_spreadsheet_table(tmp_path):
    ms.Result("given", (ms.Motif(np.eye(4), "=1+1"),)).write(tmp_path)
    assert (tmp_path / "motifs.tsv").read_text().splitlines()[1].startswith("1\t'=1+1\t")

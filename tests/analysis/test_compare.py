import itertools
import json
from contextlib import closing

import numpy as np
import pytest

import motifsmith as ms
from motifsmith import _core
from motifsmith._base.runtime import start_runtime
from motifsmith.engine.naming import labelled
from motifsmith.io.motifs import jaspar_core, read_database
from motifsmith.io.motifs.jaspar_core import database_at_hand

needs_jaspar = pytest.mark.skipif(not database_at_hand(), reason="pyjaspar is not installed")


def random_motifs(count, seed=0, widths=(6, 16)):
    random = np.random.default_rng(seed)
    return [
        ms.Motif(random.dirichlet([0.2] * 4, random.integers(*widths)), f"M{i}", alias=f"TF{i}")
        for i in range(count)
    ]


def word(letters):
    return ms.Motif(np.eye(4)[["ACGT".index(letter) for letter in letters]] + 0.02)


@pytest.mark.parametrize("both", [True, False])
def test_similarities_are_those_of_the_best_alignments(both):
    known = read_database(random_motifs(60, widths=(1, 25)))
    for query in random_motifs(10, seed=1, widths=(1, 25)):
        found = _core.compare.similarities(
            start_runtime(), query.matrix, known.columns, known.starts, both
        )
        expected = [max(_core.scan.align(query.matrix, m.matrix, both).cosine, 0) for m in known]
        assert found == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(("width", "both"), [(2, True), (3, False), (4, True)])
@pytest.mark.parametrize("distance", [0.3, 0.8, 1.2])
def test_chance_is_the_sum_over_alignments_of_all_random_motifs(width, both, distance):
    random = np.random.default_rng(width)
    query, pool = random.dirichlet([0.5] * 4, 3), random.dirichlet([0.5] * 4, 4)
    columns = np.concatenate([pool, pool[:, ::-1]]) if both else pool
    targets = np.array(list(itertools.product(columns, repeat=width)))
    padded = np.pad(targets, [(0, 0), (2, 2), (0, 0)], constant_values=0.25)
    distances = np.array(
        [((padded[:, i : i + 3] - query) ** 2).sum((1, 2)) for i in range(width + 2)]
    )

    def exact(limit):
        return min((distances <= limit).mean(1).sum() * (1 + both), 1)

    chance = _core.compare.chance_within(start_runtime(), query, pool, width, distance, both)
    assert exact(distance) - 1e-12 <= chance <= exact(distance * (1 + 4 / 128)) + 1e-12


def test_kernels_refuse_bad_arrays():
    runtime, rows = start_runtime(), np.full((3, 4), 0.25)
    for starts in [], [0, 4], [0, 5, 3], [1, 3]:
        with pytest.raises(ValueError, match="starts"):
            _core.compare.similarities(runtime, rows, rows, np.array(starts, int), True)
    with pytest.raises(ValueError, match="distance"):
        _core.compare.chance_within(runtime, rows, rows, 3, float("nan"), True)


def test_offset_and_strand():
    known = [word("GGGGCC"), word("CCTTATCTGA"), word("ACACACAC")]
    best = ms.compare(word("AGATAAGG"), known)[0]
    assert (best.name, best.consensus) == ("CCTTATCTGA", "TCAGATAAGG")
    assert (best.offset, best.strand) == (-2, "-")
    assert best.similarity == pytest.approx(0.8**0.5)
    assert best.log10_evalue == pytest.approx(best.log10_pvalue + np.log10(3))
    assert {m.strand for m in ms.compare(word("AGATAAGG"), known, strand="forward")} == {"+"}
    rna = ms.Motif(word("AGATAAGG").matrix, rna=True)
    assert {m.strand for m in ms.compare(rna, known)} == {"+"}


def test_unrelated_motifs_are_seldom_significant():
    matches = ms.compare(random_motifs(100, seed=1), random_motifs(300), top=1)
    assert sum(match.log10_evalue < -1 for match in matches) <= 15


def test_a_database_of_one_motif_and_a_motif_without_information():
    (motif,) = random_motifs(1, widths=(10, 11))
    assert ms.compare(motif, motif)[0].log10_evalue < -10
    assert ms.compare(ms.Motif(np.ones((5, 4))), motif)[0].similarity == 0


def test_labels_add_to_the_details_and_change_nothing_else():
    known = random_motifs(50)
    found = ms.Motif(known[7].matrix[::-1, ::-1], "found", 9, -3.0, {"note": "central"})
    result = labelled(ms.Result("test", (found, word("ACACACACACACAC"))), known)
    first, second = result.motifs
    assert (first.name, first.sites, first.log10_pvalue) == ("found", 9, -3.0)
    assert np.array_equal(first.matrix, found.matrix)
    assert first.details["note"] == "like TF7 (M7); central"
    assert np.array_equal(first.details["match"]["matrix"], found.matrix)
    assert second.details == {"match": None}
    assert json.loads(result.format("json"))["motifs"][0]["details"]["match"]["strand"] == "-"


def test_a_simple_repeat_gets_no_label():
    repeat = ms.Motif(word("ACACACAC").matrix, details={"repeat": True})
    assert labelled(ms.Result("test", (repeat,)), repeat).motifs == (repeat,)


def test_similarity_weighs_a_column_by_the_root_of_its_strength():
    strong, weak = [1, 0, 0, 0], [0.25 - 1 / 16] * 3 + [0.25 + 3 / 16]
    (match,) = ms.compare(ms.Motif([strong, weak]), ms.Motif([strong]))
    assert match.similarity == pytest.approx((1 / (1 + 1 / 4)) ** 0.5)


def test_command(cli, tmp_path):
    motifs = [ms.Motif(word("AGATAAGG").matrix, "=1+1", alias="@x"), word("CACGTG")]
    path = tmp_path / "motifs.json"
    path.write_text(ms.convert(motifs, format="json"))
    assert cli("compare", path, path).out.splitlines()[1].split()[:3] == ["=1+1", "=1+1", "@x"]
    header, first, _ = cli("compare", path, path, "--top", 1, "--format", "tsv").out.splitlines()
    row = dict(zip(header.split("\t"), first.split("\t"), strict=True))
    assert (row["query"], row["alias"], row["strand"], row["offset"]) == ("'=1+1", "'@x", "+", "0")
    assert len(json.loads(cli("compare", path, path, "--format", "json").out)) == 4


def test_errors(fails, tmp_path, monkeypatch):
    path, wide, empty = (tmp_path / name for name in ("motifs", "wide", "empty"))
    path.write_text(ms.convert(word("CACGTG"), format="meme"))
    wide.write_text(ms.convert(word("ACG" * 100), format="meme"))
    empty.write_text(ms.convert([], format="json"))
    assert "--top" in fails("compare", path, path, "--top", 0)
    assert "only once" in fails("compare", "-", "-")
    assert "trim it" in fails("compare", path, wide)
    assert "trim it" in fails("compare", wide, path)
    assert "no motif" in fails("compare", path, empty)
    assert "vertebrates, plants" in fails("compare", path, "jaspar:yeast")
    monkeypatch.setattr(jaspar_core, "_jaspar_file", lambda: path)
    assert "reinstall pyjaspar" in fails("compare", path)
    monkeypatch.setattr(jaspar_core, "_jaspar_file", lambda: None)
    assert "pip install pyjaspar" in fails("compare", path)
    assert database_at_hand() is None


@needs_jaspar
def test_jaspar_reads_as_pyjaspar_reads_it():
    from pyjaspar import jaspardb

    ours = read_database("jaspar:fungi")
    library = jaspardb(release=f"JASPAR{ours.source.split()[1]}")
    with closing(library.conn):
        theirs = library.fetch_motifs(collection="CORE", tax_group=["fungi"])
    expected = {m.matrix_id: m for m in theirs}
    assert sorted(ours.names) == sorted(expected)
    for motif in ours:
        counts = np.array([expected[motif.name].counts[base] for base in "ACGT"]).T
        assert motif.alias == expected[motif.name].name
        assert motif.matrix == pytest.approx(ms.Motif(counts).matrix, abs=1e-4)


@needs_jaspar
def test_labels_prefer_vertebrates_only_among_equals():
    results = (ms.Result("test", (word(site),)) for site in ("TTACCCGG", "ATGACTCAT"))
    yeast, shared = (labelled(result, "jaspar").motifs[0].details["match"] for result in results)
    assert (yeast["alias"], yeast["group"]) in [("REB1", "fungi"), ("NSI1", "fungi")]
    assert shared["group"] == "vertebrates"
    assert shared["others"]


@needs_jaspar
def test_a_label_names_the_family_of_the_likeliest_taxon():
    groups = (ms.read_motifs(f"jaspar:{group}").motifs for group in ("vertebrates", "fungi"))
    known = {motif.alias: motif for group in groups for motif in group}
    result = labelled(ms.Result("test", (known["BNC2"], known["HAP3"])), "jaspar")
    ap1, nfy = (motif.details["match"] for motif in result.motifs)
    assert result.parameters["taxon"] == "vertebrates" and "vertebrates" in result.warnings[0]
    assert ap1["family"] in ("Fos-related", "Jun-related") and nfy["alias"].upper()[:3] == "NFY"
    yeast = labelled(ms.Result("test", (known["ABF1"], known["REB1"], known["HAP3"])), "jaspar")
    assert yeast.motifs[2].details["match"]["group"] == "fungi"


@needs_jaspar
def test_a_core_without_flanks_names_the_relatives_that_have_them():
    counts = [[1, 90, 1, 1], [80, 1, 9, 9], [1, 90, 3, 2], [11, 4, 80, 1], [1, 2, 1, 90]]
    core = ms.Motif([*counts, [1, 1, 90, 1], [38, 22, 35, 1]])
    match = labelled(ms.Result("test", (core,)), "jaspar").motifs[0].details["match"]
    assert match["family"] == "bHLH-ZIP" and {"USF1", "USF2"} <= set(match["others"])


@needs_jaspar
def test_a_short_motif_that_is_close_but_not_significant_is_a_weak_match():
    noise = np.array([0.15, 0.05, 0.05, 0.2, 0.25, 0.25])[:, None] * [0, 1, 1, 0.5]
    blurred = ms.Motif(np.eye(4)[[0, 2, 0, 3, 0, 0]] + noise)
    (motif,) = labelled(ms.Result("test", (blurred,)), "jaspar").motifs
    assert motif.details["match"]["log10_evalue"] > -1 and "weakly like GATA" in motif.note


@needs_jaspar
def test_a_known_assembly_gives_the_taxon(tmp_path):
    made = ms.simulate("AGCCAATCAG", sequences=200, length=100, fraction=0.8).sequences
    (tmp_path / "p.bed").write_text("".join(f"a\t{i}00\t{i + 1}00\n" for i in range(200)))
    for length, taxon in (1_531_933, "fungi"), (1_531_932, "vertebrates"):
        (tmp_path / "g.fa").write_text(f">a\n{''.join(made).ljust(length, 'N')}\n")
        peaks = ms.read_sequences(tmp_path / "p.bed", genome=tmp_path / "g.fa")
        result = ms.discover(peaks, database="jaspar", motifs=1)
        assert result.motifs[0].details["match"]["group"] == taxon
        assert ("as the genome is" in result.warnings[-1]) == (taxon == "fungi")
        tests = ms.enrich("jaspar", peaks.subset(np.arange(50)))
        assert (len({line.group for line in tests.shown}) == 1) == (taxon == "fungi")
        assert len({row.group for row in tests}) > 1

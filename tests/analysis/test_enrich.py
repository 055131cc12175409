import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom

import motifsmith as ms

RANDOM = np.random.default_rng(0)
DECOYS = [ms.Motif(RANDOM.dirichlet([0.3] * 4, 8), f"decoy{i}") for i in range(200)]


def word(letters):
    return ms.Motif(np.eye(4)[["ACGT".index(letter) for letter in letters]] + 0.02)


def noise(count, length, seed):
    return list(ms.simulate(sequences=count, length=length, random_seed=seed).sequences)


def planted(sequences, letters, starts):
    return [
        s[:start] + letters + s[start + len(letters) :]
        for s, start in zip(sequences, starts, strict=False)
    ] + sequences[len(starts) :]


@pytest.fixture(scope="module")
def peaks():
    spread = planted(noise(300, 100, 1), "TGACTCAGCA", [i % 90 for i in range(270)])
    return planted(spread[::-1], "CCTTATCT", [46] * 100)


def test_ranks_by_enrichment_or_centrality(peaks):
    known = [*DECOYS[:20], word("AGATAAGG"), word("TGACTCAGCA")]
    first, second, third, *_ = ms.enrich(known, peaks)
    assert (first.name, second.name) == ("TGACTCAGCA", "AGATAAGG")
    assert first.share > 0.8 > 0.1 > first.control_share
    assert second.log10_evalue < -10 < third.log10_evalue
    assert second.log10_central_evalue < -50 < -1 < first.log10_central_evalue
    (central,) = ms.enrich(known, peaks, sort="centrality", top=1)
    assert (central.name, central.central_region) == ("AGATAAGG", 0.02)
    forward = ms.enrich(known, peaks, strand="forward")
    assert next(row for row in forward if row.name == "AGATAAGG").log10_evalue > -1


def test_pvalue_is_a_binomial_tail_times_the_thresholds():
    sequences, control = ["AGATAAGG"] * 30 + ["GGGAAAAT"] * 10, ["AGATAAGG"] * 5 + ["GGGAAAAT"] * 75
    (row,) = ms.enrich(word("AGATAAGG"), sequences, control=control)
    assert (row.share, row.control_share) == (30 / 40, 5 / 80)
    assert row.log10_pvalue == pytest.approx(np.log10(2 * binom.sf(29, 35, 1 / 3)))


@pytest.mark.parametrize("control_length", [None, 30, 100, 300])
def test_nothing_is_enriched_in_noise(control_length):
    control = control_length and noise(400, control_length, 3)
    rows = ms.enrich(DECOYS, noise(200, 100, 2), control=control)
    assert sum(row.log10_pvalue < np.log10(0.05) for row in rows) <= 10
    assert sum(row.log10_central_pvalue < np.log10(0.05) for row in rows) <= 15
    assert bool(rows.warnings) == (control_length in (30, 300))


@pytest.mark.parametrize(("gc", "control_gc"), [(0.62, 0.4), (0.35, 0.5)])
def test_a_control_of_other_gc_content_makes_no_motif_enriched(gc, control_gc):
    data = ms.simulate("TGTTTACACA", sequences=450, fraction=0.1, gc=gc).sequences
    control = ms.simulate(sequences=450, gc=control_gc, random_seed=2).sequences
    known = [*DECOYS, word("GGCGCCGC"), word("TGTTTACACA")]
    rows = ms.enrich(known, data, control=control)
    assert (rows[0].name, rows[0].log10_evalue < -5) == ("TGTTTACACA", True)
    unplanted = ms.simulate(sequences=450, gc=gc).sequences
    assert ms.enrich(known, unplanted, control=control)[0].log10_evalue > np.log10(0.05)
    assert "GC contents differ" in rows.warnings[0]


@pytest.mark.parametrize(("length", "gc"), [(300, 0.5), (40, 0.5), (100, 0.45), (200, 0.35)])
def test_large_sets_that_differ_only_in_length_or_gc_content_give_nothing(length, gc):
    data = ms.simulate(sequences=5000, length=length, gc=gc).sequences
    control = ms.simulate(sequences=5000, random_seed=2).sequences
    assert ms.enrich(DECOYS, data, control=control)[0].log10_evalue > np.log10(0.05)


def test_padding_is_not_centrality():
    padded = ["N" * 50 + letters + "N" * 50 for letters in noise(200, 50, 4)]
    assert {row.log10_central_pvalue for row in ms.enrich(DECOYS[:10], padded)} == {0}


def test_a_few_sequences_and_a_motif_wider_than_all():
    few = planted(noise(8, 60, 5), "TGACTCAGCA", range(0, 48, 6))
    found, wide = ms.enrich([word("ACG" * 30), word("TGACTCAGCA")], few)
    assert found.log10_evalue < -4
    assert (wide.share, wide.log10_pvalue) == (0, 0)


def test_command(cli, fails, fasta, tmp_path, peaks):
    known, path = tmp_path / "known.meme", fasta(peaks)
    known.write_text(ms.convert([DECOYS[0], word("TGACTCAGCA")], format="meme"))
    assert cli("enrich", known, path).out.splitlines()[1].startswith("TGACTCAGCA")
    one, two = (cli("enrich", known, path, "--format", "json", "--threads", n).out for n in (1, 2))
    assert one == two
    assert [row["name"] for row in json.loads(one)] == ["TGACTCAGCA", "decoy0"]
    assert "only one" in fails("enrich", known, path, "--control", path, "--order", 1)
    assert "--order" in fails("enrich", known, path, "--order", 9)
    assert "only once" in fails("enrich", "-", "-")
    assert "known bases in a row" in fails("enrich", known, fasta(["ACG"], "short.fa"))


@pytest.fixture(scope="module")
def tissues():
    """Each set has a motif of its own and one that all share, at its own length and GC content."""
    own = {"heart": "AGATAAGG", "liver": "TGTTTACACA", "limb": "CCAGATGTGC"}
    shapes = zip(own.items(), (80, 200, 500), (0.4, 0.55, 0.47), strict=True)
    made = {
        name: ms.simulate(
            [site, "TGACTCAGCA"],
            fraction=0.25,
            sequences=500,
            length=length,
            gc=gc,
            random_seed=length,
        ).sequences
        for (name, site), length, gc in shapes
    }
    return made, [*DECOYS[:20], *map(word, [*own.values(), "AGATAAG", "TGACTCAGCA"])]


def test_each_of_several_sets_is_tested_against_the_rest(tissues):
    sets, known = tissues
    rows = ms.enrich(known, sets)
    assert [row.set for row in rows] == [name for name in sets for _ in known]
    found = {(row.set, row.cluster) for row in rows if row.log10_evalue < -5}
    assert found == {("heart", "AGATAAGG"), ("liver", "TGTTTACACA"), ("limb", "CCAGATGTGC")}
    assert rows[0].log10_evalue == pytest.approx(rows[0].log10_pvalue + np.log10(3 * len(known)))
    assert [line.split()[0] for line in str(rows).splitlines()] == ["set", *sets]
    assert [row.set for row in ms.enrich(known, sets, top=1)] == list(sets)
    assert list(rows.to_pandas().set) == [row.set for row in rows]
    unnamed = ms.enrich(known, *sets.values())
    assert [row.log10_pvalue for row in unnamed] == [row.log10_pvalue for row in rows]


def test_several_sets_with_a_control_are_each_tested_against_it(tissues):
    sets, known = tissues
    rows = ms.enrich(known, sets, control=noise(1000, 200, 9))
    assert {r.set for r in rows if r.name == "TGACTCAGCA" and r.log10_evalue < -5} == set(sets)


@pytest.mark.parametrize(
    "shapes",
    [
        [(3000, 50, 0.42), (1000, 500, 0.42)],
        [(3000, 200, 0.4), (3000, 200, 0.6)],
        [(1000, 100, 0.5), (1000, 300, 0.5), (500, 1000, 0.35)],
    ],
)
def test_sets_that_differ_only_in_length_or_gc_content_give_nothing(shapes):
    sets = [
        ms.simulate(sequences=count, length=length, gc=gc, random_seed=seed).sequences
        for seed, (count, length, gc) in enumerate(shapes)
    ]
    # Its second and third best words differ in GC content, but hardly in score.
    close = ms.Motif([*np.eye(4)[[3, 2, 1, 2]] + 0.01, [0, 54, 0, 46], [41, 36, 3, 20]])
    rows = ms.enrich([*DECOYS, close], sets)
    assert min(row.log10_evalue for row in rows) > np.log10(0.05)
    assert "No motif stands out" in str(rows)


def test_what_only_goes_with_gc_content_is_not_enriched():
    """Sites lie in GC-rich sequences far more often than chance has it, as in CpG islands."""
    random, site, sets = np.random.default_rng(1), "TTACGTAAGA", {}
    for name, mean in ("low", 0.45), ("high", 0.55):
        sets[name] = []
        for gc in random.normal(mean, 0.09, 3000).clip(0.2, 0.8):
            text = "".join(
                random.choice(list("ACGT"), 200, p=np.array([1 - gc, gc, gc, 1 - gc]) / 2)
            )
            is_island = text.count("C") + text.count("G") > 110 and random.random() < 0.3
            sets[name].append(site + text[10:] if is_island else text)
    _, high = ms.enrich(word(site), sets)
    assert high.share > 2.5 * high.control_share and high.log10_evalue > np.log10(0.05)


def test_real_sequences_of_unlike_lengths_give_nothing(data):
    pytest.importorskip("pyjaspar")
    genome = ms.read_sequences(data / "human/chr22.fa.gz")[0][-4_500_000:]
    tiles = [genome[start : start + 1000] for start in range(0, len(genome), 1000)]
    tiles = [tile for tile in tiles if "N" not in tile]
    sets = [[tile[:length] for tile in tiles[i::3]] for i, length in enumerate([100, 300, 1000])]
    assert min(row.log10_evalue for row in ms.enrich("jaspar:vertebrates", sets)) > np.log10(0.05)


def test_tissues_have_their_factors_first(data):
    pytest.importorskip("pyjaspar")
    rows = ms.enrich("jaspar:vertebrates", sorted((data / "tissues").glob("*.fa.gz")))
    for name, factor in ("p300_heart", "GATA4"), ("liver_CEBPA", "CEBPA"), ("liver_FOXA1", "FOXA1"):
        own = [row for row in rows if row.set == name]
        assert next(row.cluster for row in own if row.alias == factor) == own[0].cluster


@pytest.mark.parametrize(
    ("files", "names"),
    [
        (["a.peaks.fa", "b.fa"], ["a", "b"]),
        (["day.1.fa", "day.2.fa"], ["day.1", "day.2"]),
        (["x/peaks.fa", "y/peaks.fa"], ["x/peaks", "y/peaks"]),
        (["a.fa", "a.fa"], ["a", "a_2"]),
    ],
)
def test_a_set_is_named_by_its_file(cli, fasta, tmp_path, files, names):
    (known := tmp_path / "known.meme").write_text(ms.convert(DECOYS[0], format="meme"))
    for folder in "xy":
        (tmp_path / folder).mkdir()
    paths = [fasta(noise(5, 30, 1), name) for name in files]
    assert [
        row["set"] for row in json.loads(cli("enrich", known, *paths, "--format=json").out)
    ] == names


def test_files_are_written_but_never_over_a_search(cli, fails, fasta, tmp_path, tissues):
    sets, motifs = tissues
    (known := tmp_path / "known.meme").write_text(ms.convert(motifs, format="meme"))
    paths, out = [fasta(each, f"{name}.fa") for name, each in sets.items()], tmp_path / "out"
    for _ in range(2):
        printed = cli("enrich", known, *paths, "--format=tsv", "-o", out).out
    assert (out / "enrichment.tsv").read_text() == printed
    stored = ms.read_motifs(out)
    assert (len(stored.motifs), len(stored.enrichment)) == (3, 3 * len(motifs))
    assert cli("seme", paths[0], "-o", out).status == 0
    assert not (out / "enrichment.tsv").exists()
    (out / "enrichment.tsv").write_text(printed)  # the user's own, by redirection
    assert cli("seme", paths[0], "-o", out).status == 0
    assert (out / "enrichment.tsv").read_text() == printed
    assert "of this command" in fails("enrich", known, *paths, "-o", out)
    assert "of this command" in fails("spacing", out, paths[0], "-o", out)
    assert "--gc-control" in fails("enrich", known, *paths, "--gc-control")
    assert "only one" in fails("enrich", known, *paths, "--order=1")
    assert "only once" in fails("enrich", known, "-", "-")


@given(
    st.lists(
        st.lists(st.text("ACGTN", min_size=1, max_size=60), max_size=5), min_size=2, max_size=4
    )
)
def test_any_small_sets_give_shares_and_pvalues(sets):
    known = [word("GC"), word("AGATAAGG"), word("ACG" * 12), ms.Motif(np.ones((3, 4)))]
    rows = ms.enrich(known, {str(i): [*each, "AT"] for i, each in enumerate(sets)})
    for row in rows:
        assert all(0 <= share <= 1 for share in (row.share, row.control_share, row.expected_share))
        assert -50 < row.log10_pvalue <= 0
    assert json.loads(rows.result.format("json"))["enrichment"] == json.loads(rows.format("json"))

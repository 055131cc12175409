import json
import math

import pytest
from scipy.stats import binom

import motifsmith as ms
from bench.finders.hmd import plant, precision_recall
from tests.reference import hmd as reference
from tests.reference.dna import random_sequences, reverse_complement


def centres(result):
    return [motif.details["centre"] for motif in result.motifs]


@pytest.mark.parametrize("strand", ["forward", "both"])
@pytest.mark.parametrize("quorum", [5, 7])
def test_exact_equals_brute_force(level, strand, quorum):
    both = strand == "both"
    sequences = [*random_sequences(quorum, 7, 30, 60, "ACGT" * 15 + "N"), "ACG"]
    options = {"width": 6, "mismatches": 1, "quorum": quorum, "strand": strand}
    result = ms.hmd(sequences, exact=True, motifs=5000, rank="information", **options)
    details = [motif.details for motif in result.motifs]
    found = sorted((reference.canonical(d["centre"], both), d["sequences"]) for d in details)
    assert found == sorted(reference.centres(sequences, 6, 1, quorum, both).items())
    bits = [d["information"] for d in details]
    assert bits == sorted(bits, reverse=True)

    for motif in result.motifs[:20]:
        centre, sites = motif.details["centre"], list(motif.locations)
        listed = [
            (index, site.start, reference.distance(centre, site.letters))
            for index, site in zip(motif.locations.indices, sites, strict=True)
        ]
        assert listed == reference.instances(sequences, centre, 1, both)
        expected = reference.information([site.letters for site in sites])
        assert motif.details["information"] == pytest.approx(expected)


def test_exact_lists_the_best_and_says_how_many_there_are():
    options = {"width": 6, "mismatches": 1, "quorum": 4, "exact": True}
    sequences = random_sequences(1, 6, 40)
    everything, few = (ms.hmd(sequences, motifs=n, **options) for n in (5000, 3))
    assert centres(few) == centres(everything)[:3]
    assert few.warnings == (f"listed 3 of {len(everything.motifs)} centres; raise -n for more",)


@pytest.mark.parametrize("strand", ["forward", "both"])
@pytest.mark.parametrize("holders", [15, 10])
def test_the_papers_cases(holders, strand):
    planted = plant(100 + holders, 15, 2, holders)
    result = ms.hmd(planted.sequences, width=15, mismatches=2, strand=strand, threads=1)
    assert centres(result) == [planted.centre]
    assert set(result.motifs[0].locations.indices) >= planted.holders
    assert result.parameters["search"] == "cliques"
    assert set(result.parameters["kept"][:5]) <= {f"seq_{i + 1}" for i in planted.holders}


def test_a_width_too_narrow_gives_the_parts_of_the_motif():
    centre, sequences, _ = plant(100, 15, 2, 15)
    result = ms.hmd(sequences, width=9, mismatches=1, fold=False, strand="forward")
    assert min(precision_recall(result, {centre[i : i + 9] for i in range(7)})) > 0.41


def test_a_challenge_case():
    planted = plant(1, 13, 4, 20)
    result = ms.hmd(planted.sequences, width=13, mismatches=4, exact=True, strand="forward")
    assert result.parameters["quorum"] == 20
    assert planted.centre in centres(result)


def test_wide_motifs_in_sequences_of_unequal_length_and_strand():
    centre, sequences, holders = plant(2, 32, 6, 8, count=16, length=100)
    tails = random_sequences(2, 16, 0, 400)
    sequences = [s + tail for s, tail in zip(sequences, tails, strict=True)]
    sequences[::3] = map(reverse_complement, sequences[::3])
    (motif,) = ms.hmd(sequences, width=32, mismatches=6).motifs
    assert motif.details["centre"] in (centre, reverse_complement(centre))
    assert set(motif.locations.indices) == holders


def test_copies_fold_into_the_planted_centres():
    first, second = (plant(seed, 14, 1, 12, count=12, length=60) for seed in (1, 2))
    sequences = [a + b for a, b in zip(first.sequences, second.sequences, strict=True)]
    options = {"width": 14, "mismatches": 2, "quorum": 6, "motifs": 1000}
    folded, unfolded = (ms.hmd(sequences, fold=fold, **options) for fold in (True, False))
    assert sorted(centres(folded)) == sorted([first.centre, second.centre])
    assert sum(1 + m.details["folded"] for m in folded.motifs) == len(unfolded.motifs) > 50


@pytest.mark.parametrize("seed", [40, 41, 42])
def test_perfect_sites_beat_a_copy_with_a_chance_instance(seed):
    planted = plant(seed, 15, 0, 10)
    assert centres(ms.hmd(planted.sequences, width=15, mismatches=2)) == [planted.centre]


def test_chance_figures_follow_the_binomial():
    word = "ACGTTGCAAGCT"
    result = ms.hmd([word + "ACGT"] * 3 + ["AACCGGTT" * 2], width=12, mismatches=0, quorum=3)
    chance = 1 - (1 - 4.0**-12) ** 10
    assert result.motifs[0].log10_pvalue == pytest.approx(math.log10(binom.sf(2, 4, chance)))
    assert result.parameters["chance_centres"] == pytest.approx(4**12 / 2 * binom.sf(2, 4, chance))


@pytest.mark.parametrize(("width", "mismatches"), [(8, 1), (16, 3)])
def test_threads_change_nothing(width, mismatches):
    sequences = plant(3, width, mismatches, 9, count=12, length=150).sequences
    one, three = (ms.hmd(sequences, width=width, mismatches=mismatches, threads=n) for n in (1, 3))
    assert one.motifs
    assert one.format("json") == three.format("json")


def test_one_sequence_of_rna():
    result = ms.hmd(["ACGUUGCAUU"], width=10, mismatches=1)
    assert centres(result) == ["ACGUUGCAUU"]


def test_yap(data):
    result = ms.hmd(data / "yeast" / "YAP_up800.fa", width=9, mismatches=1)
    assert any("TTACTAA" in word or "TTAGTAA" in word for word in centres(result))


def test_command(cli, fasta, tmp_path):
    planted = plant(4, 12, 1, 8, count=12, length=80)
    command = "hmd", fasta(planted.sequences), "--width", 12, "--mismatches", 1
    hashing = "--hash-columns", 8, "--bucket-threshold", 3, "--trials", 40, "--keep", 4
    status, out, _ = cli(*command, *hashing, "--format", "json", "-o", tmp_path / "out")
    document = json.loads(out)
    assert status == 0
    assert [motif["details"]["centre"] for motif in document["motifs"]] == [planted.centre]
    used = document["parameters"]
    assert [used[k] for k in ("hash_columns", "bucket_threshold", "trials")] == [8, 3, 40]
    assert len(used["kept"]) == 4
    assert len((tmp_path / "out" / "sites.bed").read_text().splitlines()) == 8
    assert cli(*command, "--quorum", 12) == (0, "No motif found.\n", "")
    assert not json.loads(cli(*command, "--no-fold", "--format", "json").out)["parameters"]["fold"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--width 33 --mismatches 1", "--width must be"),
        ("--width 8 --mismatches 8", "--mismatches must be"),
        ("--width 8", "--mismatches"),
        ("--width 9 --mismatches 1 --quorum 21", "from 1 to 20"),
        ("--width 9 --mismatches 1 --keep 2", "--keep must be"),
        ("--width 9 --mismatches 1 --hash-columns 9", "--hash-columns must be"),
        ("--width 9 --mismatches 1 --trials 2000000000", "lower --trials"),
        ("--width 9 --mismatches 1 --exact --trials 5", "--exact has no filter"),
        ("--width 15 --mismatches 4 --quorum 5", "raise --quorum to"),
        ("--width 20 --mismatches 12", "chance alone gives about 5.5e+11"),
        ("--width 32 --mismatches 13 --quorum 19 --exact", "on one CPU"),
    ],
)
def test_refusals(fails, fasta, options, message):
    assert message in fails("hmd", fasta(random_sequences(1, 20, 600)), *options.split())


def test_identical_sites_with_many_mismatches_are_refused(fails, fasta):
    path = fasta(random_sequences(1, 1, 32) * 5)
    assert "centres meet the quorum" in fails("hmd", path, "--width", 32, "--mismatches", 6)


@pytest.mark.parametrize("holders", [9, 7, 5])
def test_the_default_quorum_falls_for_a_rarer_motif(holders):
    planted = plant(0, 15, 2, holders)
    result = ms.hmd(planted.sequences, width=15, mismatches=2)
    assert precision_recall(result, {planted.centre})[1] == 1
    assert "the quorum was lowered" in result.warnings[0]
    assert not ms.hmd(planted.sequences, width=15, mismatches=2, quorum=10).motifs
    assert "--quorum 5" in ms.hmd(planted.sequences, width=15, mismatches=2, exact=True).warnings[0]


@pytest.mark.parametrize("size", [3, 4, 8])
def test_no_clique_size_changes_what_the_exact_search_finds(size):
    sequences = random_sequences(size, 9, 40, 60)
    options = {"width": 7, "mismatches": 2, "quorum": 9, "exact": True, "motifs": 5000}
    swept = ms.hmd(sequences, search="sweep", **options)
    grown = ms.hmd(sequences, search="cliques", clique_size=size, **options)
    assert (swept.parameters["search"], grown.parameters["search"]) == ("sweep", "cliques")
    assert centres(grown) == centres(swept) != []


def test_the_information_threshold_drops_what_is_below_it():
    def bits(least):
        options = {"width": 6, "mismatches": 1, "quorum": 6, "exact": True, "motifs": 5000}
        result = ms.hmd(random_sequences(1, 7, 40, 60), min_information=least, **options)
        return sorted(motif.details["information"] for motif in result.motifs)

    assert bits(8) == [value for value in bits(0) if value >= 8]
    assert 0 < len(bits(8)) < len(bits(0))


def test_the_top_pairs_decide_the_ranking():
    twins, triplets = random_sequences(1, 1, 100, 100) * 2, random_sequences(2, 1, 30, 30) * 4
    sequences = [*random_sequences(3, 4, 60, 60), *twins, *triplets]
    options = {"width": 12, "mismatches": 1, "quorum": 4, "bucket_threshold": 2, "keep": 3}
    names = list(ms.read_sequences(sequences).names)
    one, every = (ms.hmd(sequences, top_pairs=n, **options).parameters["kept"] for n in (1, None))
    assert set(one[:2]) == set(names[4:6]) and set(every) < set(names[6:])


def test_pho4_comes_first_in_the_pho_family(data):
    result = ms.hmd(data / "yeast" / "PHO_up800.fa", width=8, mismatches=1)
    assert "CACGTG" in centres(result)[0]

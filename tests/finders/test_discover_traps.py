"""Inputs that tempt a finder into a wrong list."""

import json
import random

import numpy as np
import pytest

import motifsmith as ms
from bench.finders.trust import RARE_WORD
from bench.harness.matrices import rank_of
from motifsmith._base.pwm import information
from tests.reference.dna import mutated, random_sequences, reverse_complement

SITE, READ_SITE = "TGTTTACGCA", "TTGACCTA"
ADAPTER = "AGATCGGAAGAGCACACGTCTGAACTCCAGTCAC"
LEFT_PRIMER, RIGHT_PRIMER = "GTACTGTGCATAGTGTTCGCCGGC", "CCAGCTGTCGTATGCC"


def holding(word, count, length, holders, seed=1, at=None):
    """Return random sequences, of which `holders` have the word, in a random order."""
    draw, strings = random.Random(seed), random_sequences(seed, count, length)
    for index in draw.sample(range(count), holders):
        letters = word(draw) if callable(word) else word
        start = draw.randrange(length - len(letters) + 1) if at is None else at
        strings[index] = strings[index][:start] + letters + strings[index][start + len(letters) :]
    return strings


def assert_only(result, word, sites):
    (motif,) = result.motifs
    assert word in (motif.consensus, reverse_complement(motif.consensus))
    assert motif.sites == pytest.approx(sites, rel=0.08)


@pytest.mark.parametrize("length", [30, 500])
def test_a_control_of_other_lengths_changes_no_count(length):
    result = ms.discover(holding(SITE, 200, 100, 60), control=random_sequences(2, 200, length))
    assert_only(result, SITE, 60)
    details = result.motifs[0].details
    assert (details["share"], details["background_share"]) == pytest.approx((0.3, 0), abs=0.03)
    assert f"lengths differ ({length} bases against the input's 100)" in " ".join(result.warnings)


def test_what_both_sets_hold_is_neither_listed_nor_set_aside():
    words = [SITE, "A" * 20, "CA" * 10]
    both = list(ms.simulate(words, sequences=2000, fraction=[0.5, 0.4, 0.2]).sequences)
    result = ms.discover(both[::2], control=both[1::2])
    assert (result.motifs, result.set_aside) == ((), ())


@pytest.mark.parametrize("divergence", [0.05, 0.16])
def test_a_repeat_family_is_set_aside_and_takes_no_motif_with_it(divergence):
    draw, (ancestor,) = random.Random(1), holding("TGTTAACGGA", 1, 100, 1, seed=5)
    strings = holding(SITE, 280, 100, 120) + [
        mutated(ancestor, divergence, draw) for _ in range(120)
    ]
    draw.shuffle(strings)
    result = ms.discover(strings)
    assert_only(result, SITE, 120)
    assert "transposon" in result.set_aside[0].details["reason"]


def test_overlapping_windows_count_once(fasta, tmp_path):
    genome, starts = fasta(random_sequences(1, 1, 70_000)), range(300, 60_300, 500)
    rows = (f"s0\t{s + d}\t{s + d + 1}\t.\t0\t+\n" for s in starts for d in (0, 1, 3, 4, 7))
    (bed := tmp_path / "crosslinks.bed").write_text("".join(rows))
    result = ms.discover(ms.read_sequences(bed, genome=genome, window=30), strand="forward")
    assert result.motifs == ()
    assert "600 windows overlap, in 120 clusters" in " ".join(result.warnings)


@pytest.mark.parametrize("at", [48, 40])
def test_a_weak_motif_at_a_fixed_place_is_found_there(at):
    def drach(draw):
        return "".join(map(draw.choice, ["AGT", "AG", "A", "C", "ACT"]))

    first = ms.discover(holding(drach, 400, 101, 400, at=at), strand="forward").motifs[0]
    assert first.degenerate == "DRACH"
    assert first.details["place"] == [at - 48] * 2
    assert set(first.locations.starts.tolist()) == {at}
    assert first.sites > 0.85 * 400


def test_a_repeat_at_the_summits_is_the_motif():
    draw = random.Random(1)
    strings = [
        s[:start] + "GA" * 8 + s[start + 16 :] if draw.random() < 0.6 else s
        for s in holding(SITE, 800, 200, 100)
        for start in [round(draw.gauss(92, 8))]
    ]
    result = ms.discover(strings)
    assert (rank_of("GAGAGAGA", result), rank_of(SITE, result)) == (1, 2)


def test_a_umi_hides_no_primer():
    pairs = zip(random_sequences(2, 700, 8), holding(READ_SITE, 700, 30, 210), strict=True)
    result = ms.discover([umi + LEFT_PRIMER[:18] + insert + RIGHT_PRIMER for umi, insert in pairs])
    assert_only(result, READ_SITE, 210)
    assert result.parameters["kind"] == "reads"


def test_primers_are_left_out_of_reads_in_either_orientation():
    reads = [LEFT_PRIMER + insert + RIGHT_PRIMER for insert in holding(READ_SITE, 700, 30, 210)]
    result = ms.discover(reads[:350] + [reverse_complement(read) for read in reads[350:]])
    assert_only(result, READ_SITE, 210)


@pytest.mark.parametrize("word", [READ_SITE, "GGATTAGC"])
def test_an_adapter_that_ends_some_reads_is_set_aside(word):
    draw = random.Random(1)
    short = [(s[: draw.randrange(15, 30)] + ADAPTER)[:40] for s in random_sequences(2, 400, 40)]
    reads = holding(word, 600, 40, 300) + short
    draw.shuffle(reads)
    result = ms.discover(reads)
    assert_only(result, word, 300)
    assert result.set_aside[0].consensus.startswith(ADAPTER[:12])
    assert "adapter" in result.set_aside[0].details["reason"]


def test_a_variable_gap_is_reported_and_never_blurred():
    def pair(draw):
        return "TGCGAC" + "".join(draw.choices("ACGT", k=draw.choice([2, 3, 4]))) + "GTCGCA"

    (motif,) = ms.discover(holding(pair, 600, 100, 300)).motifs
    assert motif.consensus in ("TGCGAC", "GTCGCA")
    assert motif.details["pair"]["gaps"] == [2, 3, 4]
    assert motif.details["pair"]["sites"] == pytest.approx([100] * 3, abs=25)


@pytest.mark.parametrize("seed", range(3))
def test_a_rare_long_motif_is_found(seed):
    result = ms.discover(holding(RARE_WORD, 5000, 100, 50, seed))
    assert_only(result, RARE_WORD, 50)


@pytest.mark.parametrize("fraction", [0.1, 0.3, 0.9])
def test_sites_are_as_many_as_were_planted_and_no_end_is_blank(fraction):
    made = ms.simulate("CCASYAGRKGGC", sequences=2000, fraction=fraction, mutation_rate=0.05)
    (motif,) = ms.discover(made.sequences).motifs
    assert motif.sites == pytest.approx(made.truth.motifs[0].sites, rel=0.15)
    assert np.min(information(motif.matrix)[[0, -1]]) > 0.1


def test_what_is_set_aside_is_said_stored_and_shown(cli, fasta, tmp_path):
    made = ms.simulate([SITE, "CA" * 10], fraction=[0.3, 0.4])
    run = cli("discover", fasta(made.sequences), "-o", tmp_path / "out", "--database", "none")
    assert "set aside ACACACACACAC" in run.err
    (entry,) = json.loads((tmp_path / "out" / "result.json").read_text())["set_aside"]
    assert entry["reason"] == "a simple repeat"
    stored = ms.read_motifs(tmp_path / "out" / "result.json")
    assert stored.format("json") == (tmp_path / "out" / "result.json").read_text()
    assert "a simple repeat" in (tmp_path / "out" / "report.html").read_text().split("Set aside")[1]
    assert "ACACAC" not in (tmp_path / "out" / "motifs.meme").read_text()


@pytest.mark.parametrize("factor", ["POU5F1P1", "MAFF"])
def test_the_first_cycle_as_the_control_keeps_the_first_motif(data, factor):
    """Selection has made one rich in A and T. The other's sites are as long as its reads."""
    first, last = (data / f"cycles/{factor}/cycle{number}.txt.gz" for number in (0, 4))
    alone, contrasted = (ms.discover(last, control=c).motifs[0] for c in (None, first))
    assert contrasted.consensus == alone.consensus

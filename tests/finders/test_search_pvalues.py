"""The p-value that people are shown allows for the search."""

import itertools
import random

import numpy as np
import pytest

import motifsmith as ms
from bench.finders.significance import FINDERS, least_pvalue, random_text
from motifsmith._base.runtime import start_runtime
from motifsmith._base.text import scientific
from motifsmith.engine.words import LikeText, log10_words
from motifsmith.motif import LOG10_LEVEL
from tests.reference.dna import all_words, distance, reverse_complement


@pytest.mark.parametrize("name", FINDERS)
def test_random_text_is_seldom_significant(name):
    alarms = 0
    for seed, gcs in itertools.product(range(6), [(0.5, 0.5), (0.25, 0.75)]):
        draw = random.Random(seed)
        data, control = (random_text(draw, (30, 100), gcs) for _ in range(2))
        alarms += least_pvalue(FINDERS[name](data, control)) < LOG10_LEVEL
    assert alarms <= 1


@pytest.mark.parametrize("name", FINDERS)
def test_a_planted_motif_is_significant(name):
    data, control = (
        list(ms.simulate("GATTACAG", sequences=80, fraction=share, random_seed=seed).sequences)
        for seed, share in enumerate([0.8, 0])
    )
    result = FINDERS[name](data, control)
    assert least_pvalue(result) < -3 and "not significant" not in result.motifs[0].note


def test_tables_and_reports_show_it_and_mark_chance_motifs(tmp_path):
    result = ms.seedham(random_text(random.Random(0), (50, 200), (0.5, 0.5)), width=8)
    (motif,) = result.motifs
    assert motif.log10_pvalue < -3 < LOG10_LEVEL < motif.details["log10_search_pvalue"]
    result.write(tmp_path)
    for text in str(result), (tmp_path / "report.html").read_text(encoding="utf-8"):
        assert "not significant" in text and scientific(motif.log10_pvalue) not in text
    headings, cells = (
        row.split("\t") for row in (tmp_path / "motifs.tsv").read_text().splitlines()
    )
    row = dict(zip(headings, cells, strict=True))
    assert float(row["log10_pvalue"]) < -3 < float(row["log10_search_pvalue"])


def test_the_table_of_iupac_shows_the_pattern():
    reads = ["GATTACAG"] * 30 + ["GATTGCAG"] * 10
    result = ms.iupac(reads, width=8, background="uniform", strand="forward")
    assert (
        str(result).splitlines()[1].split()[1] == result.motifs[0].details["pattern"] == "GATTRCAG"
    )


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_words_are_counted_once_for_both_strands(width):
    distinct = {min(word, reverse_complement(word)) for word in all_words(width)}
    assert 10 ** log10_words(width, True) == pytest.approx(len(distinct))


def test_expected_matches_equal_the_sum_over_the_neighbourhood():
    (text,) = random_text(random.Random(1), (1, 500), (0.3, 0.3))
    data, word = ms.read_sequences([text + text[0]]), "GATTC"  # closed, so its chain is stationary
    model = ms.Background.fit(data, 1, False)
    expected = [
        sum(
            model.chance_of(other)
            for strand in (word, reverse_complement(word))
            for other in all_words(5)
            if distance(strand, other) <= radius
        )
        for radius in range(3)
    ]
    allowed = np.eye(4)[[["ACGT".index(base) for base in word]]]
    found = LikeText(start_runtime(), data, 5, True).matches_expected(allowed, 2)
    assert found[0] == pytest.approx(expected)


def test_a_spread_of_gc_contents_is_no_motif():
    data = random_text(random.Random(2), (4000, 200), (0.2, 0.8))
    (motif,) = ms.seedham(data, width=8).motifs
    assert motif.log10_pvalue < -10 and motif.details["log10_search_pvalue"] > LOG10_LEVEL

import numpy as np
import pytest

import motifsmith as ms
from bench.harness.matrices import match
from motifsmith import _core
from motifsmith._base.runtime import start_runtime
from tests.reference.dna import random_sequences, reverse_complement, windows


@pytest.mark.parametrize("width", [1, 7, 40])
@pytest.mark.parametrize("both", [True, False])
def test_window_scores_equal_the_definition(level, width, both):
    strings = [
        *random_sequences(1, 40, 1, 90, "ACGT" * 20 + "N"),
        *random_sequences(2, 1, 4500),
        "N",
    ]
    sequences = ms.read_sequences(strings)
    weights = np.random.default_rng(width).integers(-9, 9, (width, 4)).astype(float)
    scored = [
        {
            2 * (offset + start) + reverse: weights[
                range(width), list(map("ACGT".index, strand))
            ].sum()
            for start, word in windows(string, width)
            for reverse, strand in enumerate([word, reverse_complement(word)][: 1 + both])
        }
        for offset, string in zip(sequences.starts.tolist(), strings, strict=False)
    ]
    query = start_runtime(), sequences.core, weights, both

    sites, scores = _core.scan.sites_above(*query, 0)
    expected = [(site, score) for own in scored for site, score in own.items() if score >= 0]
    assert list(zip(sites, scores, strict=True)) == expected

    runs = []
    for site, score in expected:
        if not runs or site // 2 - runs[-1][-1][0] // 2 >= width:
            runs.append([])
        runs[-1].append((site, score))
    bests = [max(run, key=lambda found: found[1]) for run in runs]
    assert list(zip(*_core.scan.separate_sites_above(*query, 0), strict=True)) == bests

    for own, site, score in zip(scored, *_core.scan.best_sites(*query), strict=True):
        assert score == max(own.values(), default=-np.inf)
        assert not own or site == max(own, key=own.get)


def test_rounding_to_bytes_loses_no_site_at_the_threshold(level):
    sequences, runtime = ms.read_sequences(random_sequences(3, 20, 400)), start_runtime()
    for width in 3, 12, 30, 256:
        weights = np.random.default_rng(width).normal(0, 3, (width, 4))
        query = runtime, sequences.core, weights, True
        sites, scores = _core.scan.sites_above(*query, -np.inf)
        assert len(sites) == 2 * sequences.windows(width).sum()
        for threshold in np.sort(scores)[[0, -2000, -30, -1]]:
            found, _ = _core.scan.sites_above(*query, threshold)
            assert np.array_equal(found, sites[scores >= threshold])


def test_alignment_finds_the_offset_and_the_strand():
    random = np.random.default_rng(1)
    a, other = random.dirichlet([0.3] * 4, 12), random.dirichlet([0.3] * 4, 7)
    alignment = _core.scan.align(a, a[3:9][::-1, ::-1], True)
    assert (alignment.offset, alignment.reverse) == (3, True)
    assert alignment.overlap == pytest.approx(1)
    assert _core.scan.align(a, other, True).cosine == pytest.approx(match(a, other))

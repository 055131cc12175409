import json

import numpy as np
import pytest
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

import motifsmith as ms
from bench.harness.matrices import match
from motifsmith.engine.grouping import average_linkage


def family(random, name):
    """Return a motif, with a reversed, a trimmed, a padded and a noisy copy."""
    matrix = 0.85 * np.eye(4)[random.integers(4, size=12)] + 0.15 * random.dirichlet([1] * 4, 12)
    noisy = [random.multinomial(30, row) for row in matrix]
    padded = np.pad(matrix, [(3, 2), (0, 0)], constant_values=0.25)
    copies = matrix, matrix[::-1, ::-1], matrix[2:-1], padded, noisy
    return [ms.Motif(copy, f"{name}{index}", sites=10) for index, copy in enumerate(copies)]


@pytest.mark.parametrize("seed", range(10))
def test_average_linkage_equals_scipys(seed):
    random = np.random.default_rng(seed)
    distances = random.random(40 * 39 // 2)
    labels = fcluster(linkage(distances, "average"), 0.4, "distance")
    expected = sorted(np.flatnonzero(labels == label).tolist() for label in set(labels))
    assert average_linkage(1 - squareform(distances), 0.6) == expected


@pytest.mark.parametrize("seed", range(5))
def test_copies_land_in_their_group_which_is_merged_and_trimmed(seed):
    random = np.random.default_rng(seed)
    families = {name: family(random, name) for name in "abcd"}
    merged = ms.cluster(*families.values()).motifs
    assert len(merged) == 4
    for motif in merged:
        members = families[motif.details["members"][0][0]]
        assert sorted(motif.details["members"]) == [member.name for member in members]
        assert (motif.width, motif.sites) == (12, 50)
        assert match(motif.matrix, members[0].matrix) > 0.99


def test_one_strand_keeps_a_reversed_copy_apart():
    motifs = family(np.random.default_rng(0), "a")[:2]
    assert [len(ms.cluster(motifs, strand=s).motifs) for s in ("both", "forward")] == [1, 2]


def test_command_tells_files_apart_and_draws_the_members(cli, tmp_path):
    motifs = family(np.random.default_rng(0), "<a>")
    for name in "one.meme", "two.meme":
        (tmp_path / name).write_text(ms.convert(motifs[:2], format="meme"))
    run = cli("cluster", tmp_path / "one.meme", tmp_path / "two.meme", "-o", tmp_path / "out")
    assert run.status == 0 and "4 motifs" in run.out
    (merged,) = json.loads((tmp_path / "out/result.json").read_text())["motifs"]
    assert {"one.meme:<a>0", "two.meme:<a>0"} < set(merged["details"]["members"])
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert page.count('class="member"') == 4 and "<a>0" not in page


def test_enrich_shows_a_row_a_group_and_keeps_every_motif():
    random = np.random.default_rng(1)
    planted, other = family(random, "a"), family(random, "b")
    sequences = ms.simulate(planted[0], sequences=200).sequences
    tests = ms.enrich([*other, *planted], sequences)
    assert [line[0] for line in tests.format().splitlines()[1:]] == ["a", "b"]
    assert [row.cluster for row in tests] == [tests[0].name] * 5 + [tests[5].name] * 5
    assert len(tests.format("tsv").splitlines()) == 11
    assert len(str(ms.enrich([*other, *planted], sequences, grouped=False)).splitlines()) == 11

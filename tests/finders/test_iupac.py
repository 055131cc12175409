import json
import math
import random
from functools import cache

import numpy as np
import pytest

import motifsmith as ms
from motifsmith import _core
from motifsmith._base.alphabet import IUPAC
from motifsmith._base.runtime import start_runtime
from motifsmith._base.statistics import LN10
from motifsmith.engine.patterns import Matches, NullModel
from motifsmith.finders.iupac.space import Space
from tests.reference.dna import random_sequences, reverse_complement
from tests.reference.patterns import all_patterns

SMALL = {"width": 6, "max_twofold": 2, "max_n": 1}


def planted(*words, count=60):
    draw = random.Random(1)
    texts = random_sequences(1, count, 60, 90)
    return [
        text[:20] + "".join(draw.choice(w) + text[20:30] for w in words) + text[30:]
        for text in texts
    ]


def null_model(data, order, both):
    return NullModel.of(start_runtime(1), ms.Background.fit(data, order, both), both)


@cache
def score_everything(space, order, both):
    """Repeats, a palindrome and skewed bases, to strain the bounds."""
    words = ["AAAAAAAAAAAA", "CACACACACA", "GAATTC", "TGACGT", "TGACCT", "N", "", ""]
    texts = random_sequences(order, 30, 5, 70, letters="AAACGTT")
    data = ms.read_sequences([text + words[i % 8] + text[:3] for i, text in enumerate(texts)])
    null = null_model(data, order, both)
    scores = {"total": {}, "sequences": {}}
    for pattern in all_patterns(space.width, space.max_twofold, space.max_threefold, space.max_n):
        if not both or pattern <= reverse_complement(pattern):
            matches = Matches(pattern, data, null)
            for score, table in scores.items():
                table[pattern] = matches.log10_pvalue(score)
    return data, scores


@pytest.mark.parametrize("score", ["total", "sequences"])
@pytest.mark.parametrize("both", [False, True])
@pytest.mark.parametrize(("space", "order"), [(Space(3, 1, 1, 1), 0), (Space(4, 1, 0, 1), 2)])
def test_search_equals_scoring_every_pattern(level, space, order, both, score):
    data, scores = score_everything(space, order, both)
    scores, null = scores[score], null_model(data, order, both)
    ranked = sorted(value for value in scores.values() if value <= -1)
    assert ranked
    for keep in (1, 7, 10**6):
        found = [space.decode(code, both) for code in space.best(data, null, score, keep=keep)]
        assert [scores[pattern] for pattern in found] == pytest.approx(ranked[:keep])
        assert len(set(found)) == len(found)


# Up to 31 sequences take one bit set, up to 62 two, and more are sieved by counts.
@pytest.mark.parametrize(
    ("score", "both", "count"),
    [
        ("total", False, 60),
        ("total", True, 60),
        ("sequences", True, 31),
        ("sequences", False, 32),
        ("sequences", True, 62),
        ("sequences", False, 63),
    ],
)
def test_the_sieve_loses_nothing_in_a_deeper_tree(level, score, both, count):
    space = Space(7, 1, 0, 1)
    words = ["TGACTCA", "TGAGTCA", "ATATATATAT", "CCCCCCCC"]
    data = ms.read_sequences([text + "GATTACAG" for text in planted(words, count=count)])
    null = null_model(data, 1, both)
    codes = np.array([1, 2, 4, 8, 3, 5, 6, 9, 10, 12, 15], np.uint64)
    every, used = np.zeros(1, np.uint64), np.zeros((1, 2), int)
    for _ in range(space.width):
        every = (every[:, None] * np.uint64(16) + codes).ravel()
        used = (used[:, None] + ([[0, 0]] * 4 + [[1, 0]] * 6 + [[0, 1]])).reshape(-1, 2)
        every, used = every[used.max(1) <= 1], used[used.max(1) <= 1]
    assert len(every) == space.size
    pruned, plain = (
        space.best(data, null, score, keep=10**6, log10_threshold=-5, among=among)
        for among in (None, every)
    )
    assert len(pruned) > 100
    assert {space.decode(c, both) for c in pruned} == {space.decode(c, both) for c in plain}


@pytest.mark.parametrize("both", [False, True])
@pytest.mark.parametrize("order", [0, 2])
def test_repeat_bounds_lose_nothing(order, both):
    space = Space(6, 1, 0, 1)
    data = ms.read_sequences(planted(["A" * 30, "CA" * 15, "AAAT" * 6, "TGACTC", "TGACTC"]))
    null = null_model(data, order, both)
    weakly_pruned = space.best(data, null, "total", keep=10**6, log10_threshold=-2)
    for keep in (1, 10, 100, 300):
        assert list(space.best(data, null, "total", keep=keep)) == list(weakly_pruned[:keep])


@pytest.mark.parametrize(("width", "order", "both"), [(10, 3, True), (10, 5, False), (7, 1, True)])
def test_overlap_bounds_keep_a_repetitive_pattern_at_its_own_score(width, order, both):
    draw = random.Random(order)
    repeats = [(unit * width)[:width] for unit in ("A", "AT", "CA", "AAT", "GAATTC")]
    texts = random_sequences(order, 12, 200, 300, letters="AACGTT")
    data = ms.read_sequences([text + "G".join(repeats) for text in texts])
    space, null = Space(width, 6, 0, 2), null_model(data, order, both)
    search = _core.iupac.Search(null.runtime, data.core, null.chain, width, 6, 0, 2, both, True)
    for repeat in repeats * 30:
        letters = [IUPAC.index(base) for base in repeat]
        for column in draw.sample(range(width), draw.randint(0, 5)):
            letters[column] |= 1 << draw.randrange(4)
        letters[draw.randrange(width)] |= draw.choice([0, 15])
        code = int("".join(f"{letter:x}" for letter in letters), 16)
        score = -LN10 * Matches(space.decode(code, both), data, null).log10_p_seq
        _, found = search.best_among(np.array([code], np.uint64), 1, 0.9999 * score)
        assert list(found) == pytest.approx([score])


def test_size_of_the_space():
    assert Space().size == 17_880_633_344
    assert Space(4, 2, 1, 1).size == len(list(all_patterns(4, 2, 1, 1)))


@pytest.mark.parametrize("score", ["total", "sequences"])
def test_further_motifs_come_from_masking(score):
    texts = planted(["AGATAA", "TGATAA"], ["CCGCAT", "CCGCAT", ""])
    result = ms.iupac(texts, **SMALL, order=0, motifs=2, score=score)
    assert [m.details["pattern"] for m in result.motifs] == ["TTATCW", "ATGCGG"]
    best, alone = result.motifs[0], ms.pvalue("WGATAA", texts, order=0)
    assert best.log10_pvalue == pytest.approx(
        alone.log10_p_total if score == "total" else alone.log10_p_seq
    )
    assert best.sites == best.details["occurrences"] == alone.occurrences
    assert {site.letters for site in best.locations} == {"TTATCA", "TTATCT"}
    assert best.matrix[5, 0] == np.mean([site.letters[5] == "A" for site in best.locations])
    log10_size = math.log10(Space(6, 2, 0, 1).size)
    assert best.details["log10_evalue"] == pytest.approx(best.log10_pvalue + log10_size)


def listed(texts, **options):
    motifs = ms.iupac(texts, width=6, max_twofold=1, max_n=0, **options).motifs
    return {motif.details["pattern"]: motif.log10_pvalue for motif in motifs}


@pytest.mark.parametrize("lookahead", [0, 1000])
def test_two_stages_keep_what_passes_both_models(monkeypatch, lookahead):
    monkeypatch.setattr("motifsmith.finders.iupac.two_stage.LOOKAHEAD", lookahead)
    texts = planted(["AGATAA", "CACACACACACACA"])
    strong, markov = (
        set(listed(texts, order=0, threshold=1e-30)),
        listed(texts, order=1, threshold=1e-8),
    )
    both = listed(texts, order=1, threshold=1e-8, two_stage=1e-30)
    assert both == {pattern: markov[pattern] for pattern in strong & set(markov)}
    assert 0 < len(both) < len(markov)
    assert max(markov.values()) <= -8
    cut = listed(texts, order=1, threshold=1e-8, two_stage=1e-30, motifs=len(both))
    assert cut == both
    assert list(listed(texts, order=1, two_stage=1e-30)) == list(both)[:1]


def test_a_cut_list_warns():
    result = ms.iupac(planted(["AGATAA"]), **SMALL, order=0, threshold=1e-5, motifs=3)
    assert len(result.motifs) == 3
    assert "the best 3" in result.warnings[0]


def test_extension_crosses_a_gap_and_stops_at_the_ends():
    words = [f"ACGGTCAT{base}GCC" for base in "ACGT"]
    motif = ms.iupac(planted(words), **SMALL, order=0, extend=True).motifs[0]
    assert motif.details["pattern"] in ("ACGGTCATNGCC", "GGCNATGACCGT")


@pytest.mark.parametrize("score", ["total", "sequences"])
def test_same_bytes_at_any_thread_count(score):
    options = {**SMALL, "width": 8, "motifs": 2, "score": score, "order": 1}
    texts = planted(["AGATAAGG", "A"])
    assert len({ms.iupac(texts, **options, threads=n).format("json") for n in (1, 3)}) == 1


def test_the_search_ends_when_nothing_is_left():
    assert len(ms.iupac(["ACGGTC"], **SMALL, background="uniform", motifs=5).motifs) == 1
    assert not ms.iupac(["A" * 500], **SMALL, strand="forward").motifs


def test_command_with_rna_and_a_background_file(cli, fasta):
    texts = [text.replace("T", "U") for text in planted(["TGTAAA"])]
    control = fasta(random_sequences(5, 50, 100), "control.fa")
    status, out, _ = cli(
        "iupac", fasta(texts), "--width", 6, "--background", control, "--format", "json"
    )
    result = json.loads(out)
    assert (status, result["parameters"]["strand"]) == (0, "forward")
    assert result["motifs"][0]["details"]["pattern"] == "UGUAAA"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--width", 13], "--width must be"),
        (["--max-n", -1], "--max-n must be"),
        (["--width", 12, "--max-threefold", 9], "above the limit"),
        (["--threshold", 0], "--threshold must be"),
        (["--two-stage", "nan"], "--two-stage must be"),
        (["--threshold", 1e-9, "--extend"], "leave out"),
        (["--width", 12], "12 known bases"),
    ],
)
def test_errors(fails, fasta, arguments, message):
    assert message in fails("iupac", fasta(["ACGTACGTACG"]), *arguments)


def test_the_papers_best_motif(data):
    best = ms.iupac(data / "mtb" / "noncoding.fa.gz", threads=1).motifs[0]
    assert (best.details["pattern"], best.sites) == ("AGACSCARAA", 121)


@pytest.mark.parametrize("score", ["total", "sequences"])
@pytest.mark.parametrize("stay", [0.9, 0.99, 0.998])
def test_the_search_is_exact_when_clumps_are_huge(score, stay):
    """Runs of T are rare but long, so one match is far less likely than its expectation says."""
    rows = np.array([[1 / 3, 1 / 3, 1 / 3, 1e-7]] * 3 + [[(1 - stay) / 3] * 3 + [stay]])
    model = ms.Background(rows * [[1], [1], [1], [3e-7 / (1 - stay)]])
    null, space = NullModel.of(start_runtime(), model, False), Space(4, 1, 0, 0)
    data = ms.read_sequences([*random_sequences(1, 20, 30, 30, "ACG"), "ACTTTTGA"])
    scores = {p: Matches(p, data, null).log10_pvalue(score) for p in all_patterns(4, 1, 0, 0)}
    bar = scores["TTTT"] + 0.01
    found = space.best(data, null, score, keep=10**6, log10_threshold=bar)
    assert {space.decode(code, False) for code in found} == {p for p in scores if scores[p] <= bar}

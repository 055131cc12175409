import random

import pytest

import motifsmith as ms
from tests.reference.dna import random_sequences, reverse_complement

FIRST, SECOND, PALINDROME = "CCAGATAAG", "TGTTTACTC", "GTCACGTGAC"


def motifs(*words):
    return [ms.Motif(ms.simulate(word).truth.motifs[0].matrix, word) for word in words]


def with_pair(left, gap, right, share=0.05, count=1000, length=100):
    """Plant a pair on either strand, among sequences that hold each site independently."""
    draw, words = random.Random(gap), list({left, right})
    sequences = list(ms.simulate(words, sequences=count, length=length, fraction=0.3).sequences)
    for index, text in enumerate(random_sequences(gap, int(share * count), length, length)):
        pair = left + "".join(draw.choices("ACGT", k=gap)) + right
        start = draw.randrange(length - len(pair))
        text = text[:start] + pair + text[start + len(pair) :]
        sequences[index] = draw.choice([text, reverse_complement(text)])
    return sequences


@pytest.mark.parametrize("gap", [0, 7, 40])
@pytest.mark.parametrize("orientation", ["++", "+-", "-+", "--"])
def test_a_pair_in_a_twentieth_of_the_sequences_is_first(gap, orientation):
    left, right = (
        word if sign == "+" else reverse_complement(word)
        for word, sign in zip((FIRST, SECOND), orientation, strict=True)
    )
    best = ms.spacing(motifs(FIRST, SECOND), with_pair(left, gap, right))[0]
    assert best[:4] == (FIRST, SECOND, gap, orientation) and 45 <= best.count <= 55


@pytest.mark.parametrize("words", [(FIRST, FIRST), (PALINDROME, SECOND)])
def test_readings_of_one_arrangement_are_one_row(words):
    (row,) = ms.spacing(motifs(*dict.fromkeys(words)), with_pair(words[0], 5, words[1]))
    assert row[:4] == (*words, 5, "++") and row.count >= 45


@pytest.mark.parametrize("options", [{"length": 40}, {"length": 200, "spread": 15}])
def test_independent_and_overlapping_sites_make_no_spacing(options):
    known = motifs(FIRST, SECOND, FIRST[1:])
    sets = (ms.simulate([FIRST, SECOND], random_seed=seed, **options) for seed in range(10))
    assert sum(bool(ms.spacing(known, made.sequences)) for made in sets) <= 1


def test_copies_of_a_repeat_make_no_spacing():
    draw, flanks = random.Random(1), random_sequences(1, 3, 25, 25)
    repeat = flanks[0] + FIRST + flanks[1] + SECOND + flanks[2]
    copies = (
        "".join(draw.choice("ACGT") if draw.random() < 0.05 else base for base in repeat)
        for _ in range(60)
    )
    found = ms.spacing(motifs(FIRST, SECOND), [*copies, *random_sequences(2, 500, 93, 93)])
    assert not found and "copies" in found.warnings[0] and "No spacing" in str(found)


def test_command_and_notebook(cli, fasta, tmp_path):
    (path := tmp_path / "known.meme").write_text(ms.convert(motifs(FIRST, SECOND), format="meme"))
    sequences = with_pair(FIRST, 3, reverse_complement(SECOND))
    header, row = cli("spacing", path, fasta(sequences), "--format", "tsv").out.splitlines()[:2]
    assert header.split("\t")[:6] == [
        "first",
        "second",
        "gap",
        "orientation",
        "count",
        "log10_pvalue",
    ]
    assert row.split("\t")[:4] == [FIRST, SECOND, "3", "+-"]
    named = [ms.Motif(m.matrix, f"<{m.name}>") for m in motifs(FIRST, SECOND)]
    assert f"&lt;{FIRST}&gt;" in ms.spacing(named, sequences)._repr_html_()


def test_discover_keeps_the_spacings_of_its_own_motifs(tmp_path):
    result = ms.discover(with_pair(FIRST, 30, SECOND))
    (row,) = result.spacings
    assert {row["first"], row["second"]} == {motif.name for motif in result.motifs}
    assert row["gap"] in range(28, 32) and row["counts"][row["gap"]] == row["count"] >= 45
    result.write(tmp_path)
    assert ms.read_motifs(tmp_path).spacings == result.spacings
    apart = ms.discover(ms.simulate([FIRST, SECOND], spread=20).sequences)
    assert (len(apart.motifs), apart.spacings) == (2, ())


def test_the_folder_has_the_table(cli, fasta, tmp_path):
    (path := tmp_path / "known.meme").write_text(ms.convert(motifs(FIRST, SECOND), format="meme"))
    for sequences in with_pair(FIRST, 3, SECOND), random_sequences(1, 50, 60, 60):
        printed = cli("spacing", path, fasta(sequences), "--format=tsv", "-o", tmp_path / "out").out
        assert (tmp_path / "out/spacings.tsv").read_text() == printed
    assert "No spacing stands out" in (tmp_path / "out/report.html").read_text()


@pytest.mark.parametrize(("change", "spacings"), [(0.25, 0), (1, 1)])
def test_copies_too_old_to_be_masked_make_no_spacing(change, spacings):
    draw, (left, right) = random.Random(2), random_sequences(3, 2, 20, 20)

    def aged(text, share=change):
        return "".join(draw.choice("ACGT") if draw.random() < share else base for base in text)

    copies = [aged(left) + FIRST + aged("N" * 30, 1) + SECOND + aged(right) for _ in range(12)]
    noise = random_sequences(2, 500, 100, 100)
    found = ms.spacing(motifs(FIRST, SECOND), [*(f"{aged('N' * 6, 1)}{c}" for c in copies), *noise])
    assert len(found) == spacings


def test_a_run_of_one_base_makes_no_spacing():
    texts = enumerate(random_sequences(4, 400, 80, 80))
    runs = [text[:30] + "A" * (16 + i % 9) + text[30:] for i, text in texts]
    assert not ms.spacing(motifs("AAAAAAAA"), runs)

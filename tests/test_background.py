import numpy as np
import pytest

import motifsmith as ms
from motifsmith._base.runtime import start_runtime
from motifsmith.io.background import load_background
from tests.reference.dna import all_words, distance

SKEWED = ms.Background(np.random.default_rng(1).dirichlet([3] * 64))


def load(source, order=None, both_strands=False):
    data = ms.read_sequences(["AAAC" * 500])
    options = {"order": order, "default_order": 0, "both_strands": both_strands}
    return load_background(start_runtime(), source, data, **options)


def test_a_model_is_fitted_to_one_strand_or_both():
    assert load("data").composition == pytest.approx([0.75, 0.25, 0, 0], abs=1e-3)
    both = load("data", both_strands=True).composition
    assert both == pytest.approx([0.375, 0.125, 0.125, 0.375], abs=1e-3)


def test_the_chance_of_a_pattern_is_the_sum_over_its_words():
    chances = SKEWED.core.probabilities(np.arange(4**5, dtype=np.uint64), 5)
    matching = [distance("ARNTS", word) == 0 for word in all_words(5)]
    assert chances.sum() == pytest.approx(1)
    assert SKEWED.chance_of("ARNTS") == pytest.approx(chances[matching].sum())


def test_fitting_recovers_the_chain_that_made_the_sequences():
    sequences = ms.simulate(sequences=10, length=50_000, background=SKEWED).sequences
    fitted, true = (
        m.frequencies.reshape(16, 4) for m in (ms.Background.fit(sequences, 2, False), SKEWED)
    )
    assert fitted / fitted.sum(1)[:, None] == pytest.approx(true / true.sum(1)[:, None], abs=0.02)


def test_a_file_holds_a_model_or_sequences(tmp_path, fasta):
    path = tmp_path / "model"
    pairs = "".join(f"{word} {1 + (word[0] == 'A')}e-2\n" for word in all_words(2))
    path.write_text("# order 0\nA 0.4\nC 0.2\nG 0.2\nT 0.2\n# order 1\n" + pairs)
    assert (load(path).order, load(path, order=0).order) == (1, 0)
    assert load(path).composition == pytest.approx([0.4, 0.2, 0.2, 0.2])
    assert load(fasta(["G" * 999])).composition[2] > 0.99
    with pytest.raises(ms.UsageError, match="has order 1"):
        load(path, order=2)


@pytest.mark.parametrize(
    ("text", "message"), [("A 0.5\nC x\n", "line 2"), ("A 0.5\nC 0.5\n", "G has no")]
)
def test_a_broken_model_names_its_fault(tmp_path, text, message):
    (tmp_path / "model").write_text(text)
    with pytest.raises(ms.InputError, match=message):
        load(tmp_path / "model")

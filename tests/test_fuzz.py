import pytest

from fuzz.seeds import SEEDS
from fuzz.targets import check


@pytest.mark.parametrize("parser", SEEDS)
def test_every_seed_is_a_valid_file(parser, tmp_path):
    assert [seed for seed in SEEDS[parser] if not check(parser, seed, tmp_path)] == []

import subprocess
import sys

import pytest

from fuzz.seeds import SEEDS
from fuzz.targets import check


@pytest.mark.parametrize("parser", SEEDS)
def test_every_seed_is_a_valid_file(parser, tmp_path):
    assert [seed for seed in SEEDS[parser] if not check(parser, seed, tmp_path)] == []


@pytest.mark.posix
def test_no_odd_argument_crashes_hangs_or_gives_an_obscure_error(pytestconfig):
    command = [sys.executable, "-m", "fuzz.arguments", "1000"]
    run = subprocess.run(command, cwd=pytestconfig.rootpath, capture_output=True, text=True)
    assert (run.returncode, run.stdout) == (0, ""), run.stderr[-2000:]

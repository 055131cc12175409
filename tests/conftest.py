import os
import signal
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from motifsmith import _core
from motifsmith.cli.main import main

settings.register_profile("quick", max_examples=60, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")

# A background job inherits an ignored Ctrl-C, and would hand that on to the commands it starts.
signal.signal(signal.SIGINT, signal.default_int_handler)

DATA = Path(os.environ.get("MOTIFSMITH_DATA", Path(__file__).parents[2] / "shared" / "data"))


def pytest_make_parametrize_id(val, argname):
    """Keep bytes out of names: gzip's hold the time, and parallel workers must agree on names."""
    return argname if isinstance(val, bytes) else None


def pytest_runtest_setup(item):
    if sys.platform == "win32" and item.get_closest_marker("posix"):
        pytest.skip("needs signals, terminals, limits, file names or modes that Windows lacks")


@pytest.fixture(scope="session")
def data():
    """The folder of real data sets, which are not part of the project."""
    if not DATA.is_dir():
        pytest.skip("no real data: set MOTIFSMITH_DATA to its folder")
    return DATA


@pytest.fixture(params=_core.runtime.supported_levels())
def level(request, monkeypatch):
    """Run the test at each instruction set that this CPU has."""
    monkeypatch.setenv("MOTIFSMITH_SIMD", request.param)
    return request.param


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Run the command line in this process."""

    def run(*arguments, entry=main):
        status = entry([str(argument) for argument in arguments])
        return Run(status, *capsys.readouterr())

    return run


@pytest.fixture
def fails(cli):
    """Run a command that must fail with status 2, one line and no output; return the line."""

    def run(*arguments, **keywords):
        status, out, err = cli(*arguments, **keywords)
        assert (status, out, err.count("\n")) == (2, "", 1)
        return err

    return run


@pytest.fixture
def fasta(tmp_path):
    """Write sequences to a FASTA file, and return its path."""

    def write(sequences, name="input.fa"):
        path = tmp_path / name
        path.write_text("".join(f">s{i}\n{letters}\n" for i, letters in enumerate(sequences)))
        return path

    return write

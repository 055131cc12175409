"""Runs that cannot finish must end at once, and cleanly."""

import gzip
import os
import signal
import subprocess
import sys

import pytest

import motifsmith as ms
from motifsmith._base.runtime import reporting_to
from motifsmith.io import compression, fastx, streams
from motifsmith.io.regions import windows

COMMAND = [sys.executable, "-m", "motifsmith"]
TIMEOUT = 120  # against a hang; this times nothing

EVERY_COMMAND = [
    "discover sequences.fa",
    "seedham sequences.fa --width 6",
    "seme promoters.fa -n 1 --max-width 8",
    "iupac promoters.fa --width 4",
    "dips gained.fa --control lost.fa --width 4 --restarts 1",
    "hmd promoters.fa --width 10 --mismatches 1",
    "pvalue ACGT sequences.fa",
    "wscore known.meme sequences.fa",
    "scan known.meme sequences.fa",
    "enrich known.meme sequences.fa",
    "compare known.meme known.meme",
    "convert known.meme",
    "logo known.meme",
    "simulate",
]


@pytest.fixture
def examples(pytestconfig, monkeypatch):
    monkeypatch.chdir(pytestconfig.rootpath / "examples")


@pytest.mark.parametrize("command", EVERY_COMMAND)
def test_ctrl_c_while_working_is_quiet(cli, examples, command):
    with reporting_to(lambda *_: signal.raise_signal(signal.SIGINT)):
        assert cli(*command.split()) == (130, "", "")


@pytest.mark.parametrize("command", EVERY_COMMAND)
def test_a_closed_pipe_is_quiet(cli, examples, monkeypatch, command):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        run = cli(*command.split())
    assert run.status == 141
    assert "error" not in run.err


def test_ctrl_c_while_writing_leaves_no_file(cli, fasta, tmp_path, monkeypatch):
    monkeypatch.setattr(ms.Sites, "bases", lambda _: signal.raise_signal(signal.SIGINT))
    assert cli("seedham", fasta(["GATTACA"]), "--width", 4, "-o", tmp_path / "out").status == 130
    assert not list((tmp_path / "out").iterdir())


@pytest.mark.posix
def test_ctrl_c_stops_a_wait_for_compressed_input():
    command = [*COMMAND, "seedham", "-", "--width", "4", "--threads", "2"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdin.write(gzip.compress(b"ACGT\n" * 10**6, 0)[:-100])  # more than a pipe holds
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert (process.wait(TIMEOUT), process.stderr.read()) == (130, b"")


def bomb(path, head, body):
    """Write a file of a few kilobytes that expands to ten gigabytes."""
    member = gzip.compress(body * (10**6 // len(body)))
    path.write_bytes(gzip.compress(gzip.compress(head) + member * 10**4, 1))
    return path


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
@pytest.mark.parametrize(
    "command", ["discover {}", "scan examples/known.meme {}", "simulate --length 2000000"]
)
def test_under_a_memory_cap_the_error_is_one_line(pytestconfig, tmp_path, command):
    arguments = command.format(bomb(tmp_path / "bomb", b">a\n", b"ACGT" * 20 + b"\n")).split()
    capped = ["sh", "-c", 'ulimit -v 500000; exec "$@"', "sh", *COMMAND, *arguments]
    run = subprocess.run(capped, cwd=pytestconfig.rootpath, capture_output=True, timeout=TIMEOUT)
    assert (run.returncode, run.stdout, run.stderr.count(b"\n")) == (2, b"", 1)
    assert b"out of memory" in run.stderr


@pytest.mark.parametrize(
    ("command", "head", "body", "cause"),
    [
        ("discover {}", b">a\n", b"ACGT\n", "more than 3,000,000 bases"),
        ("discover {}", b">a\n", b"ACGT", "a line is longer"),
        ("discover {}", b">a\nA\n", b"\n", "hardly a base"),
        ("discover {}", b"", b">name\n", "hardly a base"),
        ("discover {}", b"", b"\0", "binary"),
        ("discover {}", b"PK\x03\x04", b"x", "too large for an archive"),
        ("discover {} --genome genome.fa", b"", b"chr1\t1\t9\n", "too large"),
        ("discover peaks/CTCF.narrowPeak --genome {}", b">a\n", b"ACGT\n", "more than"),
        ("pvalue ACGT sequences.fa --background {}", b"", b"A 0.3\n", "too large"),
        ("convert {}", b"", b"\n", "too large"),
        ("convert {}", b"", b"1", "a line is longer"),
        ("batch {0} -o {0}-out", b"name,input\n", b"a,b\n", "too large"),
    ],
)
def test_a_file_that_expands_past_a_limit_is_refused(
    fails, examples, tmp_path, monkeypatch, command, head, body, cause
):
    for module, limit in (
        (fastx, "MAX_BASES"),
        (fastx, "SPARE_BYTES"),
        (streams, "MAX_LINE_BYTES"),
        (streams, "MAX_TEXT_BYTES"),
        (compression, "MAX_HELD_ARCHIVE_BYTES"),
    ):
        monkeypatch.setattr(module, limit, 3_000_000)
    assert cause in fails(*command.format(bomb(tmp_path / "bomb", head, body)).split())


def test_other_limits_of_input(fails, examples, tmp_path, monkeypatch):
    path = tmp_path / "input"
    path.write_bytes(gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"ACGT")))))
    assert "more than 3 times" in fails("discover", path)
    path.write_text("1 0 0 0\n" * 10_001)
    assert "line 10001: a motif has over" in fails("convert", path)
    path.write_text("1 0 0 0\n" * 301)
    assert "over 300 positions" in fails("convert", path, "--format", "homer")
    monkeypatch.setattr(windows, "MAX_BASES", 1000)
    assert "lower --window" in fails("discover", "peaks/CTCF.narrowPeak", "--genome", "genome.fa")
    monkeypatch.setattr(streams, "MAX_TEXT_LINES", 300)
    assert "300 lines" in fails("convert", path)

import errno
import gzip
import os
import signal
import subprocess
import sys

import pytest

import motifsmith as ms
from motifsmith import _core
from motifsmith._base.runtime import report_progress, reporting_to, start_runtime
from motifsmith.cli import progress

COMMAND = [sys.executable, "-m", "motifsmith"]


def test_every_public_name_loads():
    assert [getattr(ms, name).__name__ for name in ms.__all__] == ms.__all__


def test_help_and_version(cli):
    assert "seedham" in cli("--help").out
    assert "--radius" in cli("seedham", "-h").out
    assert cli("--version").out == f"motifsmith {ms.__version__}\n"
    assert cli().status == 2


def test_help_imports_nothing_heavy():
    script = (
        "import sys, motifsmith.cli.main as m; m.main(['--help']); print('numpy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).endswith("False\n")


@pytest.mark.parametrize(
    "arguments", ["nonsense", "seedham", "seedham x --width eight", "seedham x --wid 8"]
)
def test_wrong_use_is_one_line(fails, arguments):
    assert "See --help" in fails(*arguments.split())


def test_control_characters_in_a_name_stay_on_one_line(fails):
    assert "a\\nb\\x1b" in fails("seedham", "a\nb\x1b", "--width", 4)


def test_an_unknown_instruction_set_is_named(fails, fasta, monkeypatch):
    monkeypatch.setenv("MOTIFSMITH_SIMD", "mmx")
    assert "MOTIFSMITH_SIMD must be one of baseline" in fails(
        "seedham", fasta(["ACGT"]), "--width", 4
    )


def test_an_unwritable_folder_is_refused_before_the_input_is_read(fails, fasta):
    assert "cannot write to" in fails(
        "seedham", "absent.fa", "--width", 4, "-o", fasta(["A"]) / "out"
    )


def test_a_folder_that_refuses_us_is_asked_once(fails, monkeypatch, tmp_path):
    attempts = []

    def refuse(path, *_):
        attempts.append(path)
        assert len(attempts) == 1
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr("pathlib.Path.mkdir", refuse)
    assert "Permission denied; choose another -o" in fails("discover", "absent", "-o", tmp_path)


def test_standard_input_is_read_once(fails):
    assert "only once" in fails("seedham", "-", "--control", "-", "--width", 4)


def test_compressed_standard_input():
    reads = gzip.compress(b"GATTACA\n" * 5)
    output = subprocess.check_output([*COMMAND, "seedham", "-", "--width", "7"], input=reads)
    assert b"1-GATTACA" in output


def test_a_closed_pipe_ends_quietly():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "simulate", "--sequences", "50000"], **pipes) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.posix
def test_ctrl_c_exits_with_130():
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "seedham", "-", "--width", "4"], **pipes) as process:
        process.stdin.write(b"ACGT\n" * 100_000)  # more than a pipe holds, so the reader is running
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        process.stdin.close()
        assert (process.stderr.read(), process.wait()) == (b"", 130)


def test_an_interrupt_stops_a_threaded_kernel_and_leaves_it_usable():
    sequences, runtime = ms.simulate(sequences=20_000).sequences, start_runtime(3)
    with (
        reporting_to(lambda *_: signal.raise_signal(signal.SIGINT)),
        pytest.raises(KeyboardInterrupt),
    ):
        _core.index.count_words(runtime, sequences.core, 1)
    assert _core.index.count_words(runtime, sequences.core, 1).sum() == sequences.total_length


@pytest.mark.posix
def test_a_terminal_gets_a_progress_bar(monkeypatch):
    reader, writer = os.openpty()
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress, "DELAY_SECONDS", 0)
    with os.fdopen(writer, "w") as terminal, os.fdopen(reader, "rb") as screen:
        monkeypatch.setattr(sys, "stderr", terminal)
        with progress.progress_bar():
            report_progress(0.5)
        assert b"0:00:00" in screen.read1()


def test_a_plain_run_imports_only_what_it_needs(pytestconfig):
    script = (
        "import sys, click, numpy; before = set(sys.modules); import motifsmith.cli.main as m; "
        "m.main(['discover', sys.argv[1], '--format', 'meme']); print(*set(sys.modules) - before)"
    )
    path = pytestconfig.rootpath / "examples/promoters.fa"
    loaded = subprocess.check_output([sys.executable, "-c", script, path], text=True).split()
    assert not {"json", "shutil", "tempfile", "xopen", "rich", "jinja2", "logging"} & set(loaded)


def test_output_is_utf8_whatever_the_locale(tmp_path):
    (tmp_path / "motif").write_text(">鼠\n1 0 0 0\n", "utf-8")
    environment = {**os.environ, "PYTHONIOENCODING": "latin-1"}
    output = subprocess.check_output([*COMMAND, "convert", tmp_path / "motif"], env=environment)
    assert "鼠" in output.decode()


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [
        ("discovr", "try: motifsmith discover."),
        ("genome.fa", "try: motifsmith discover genome.fa"),
        ("discover peaks/CTCF.narrowPeak genome.fa", "such as --genome"),
        ("discover genome.fa --genome peaks/CTCF.narrowPeak", "swapped"),
        ("discover peaks/CTCF.narrowPeak --genome hg38", "none is downloaded"),
        ("discover sequences.fa --background peaks/CTCF.narrowPeak", "needs an input of peaks"),
        ("enrich sequences.fa known.meme", "MOTIFS before INPUT"),
        ("scan CACGTG sequences.fa", "use pvalue for a word"),
        ("logo known.meme -o logo.png", "-o names a folder"),
    ],
)
def test_a_common_mistake_gets_its_cure(fails, pytestconfig, monkeypatch, arguments, hint):
    monkeypatch.chdir(pytestconfig.rootpath / "examples")
    assert hint in fails(*arguments.split())


def test_a_control_that_is_the_input_is_pointed_out(cli, fasta):
    path = fasta(["GATTACA"])
    assert "same file" in cli("discover", path, "--control", path, "--format", "MEME").err


@pytest.mark.parametrize(
    "command",
    [
        "discover {} -n 1",
        "seedham {} --width 10",
        "seedham {} --width 14",
        "pvalue ACGNNCGT {}",
        "wscore known.meme {}",
        "enrich known.meme {}",
        "compare known.meme known.meme",
        "simulate --sequences 3000",
    ],
)
def test_threads_change_nothing_in_an_input_of_many_blocks(
    cli, fasta, pytestconfig, monkeypatch, command
):
    monkeypatch.chdir(pytestconfig.rootpath / "examples")
    path = fasta(ms.simulate("TGASTCAG", sequences=4000, length=800).sequences)
    one, three = (cli(*command.format(path).split(), "--threads", n) for n in (1, 3))
    assert one.status == 0 and one == three

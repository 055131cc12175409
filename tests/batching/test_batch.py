import csv
import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

import motifsmith as ms
from bench.harness.measuring import write_fasta
from motifsmith.batching import executors, sample
from motifsmith.batching.sheet import read_sheet
from motifsmith.formats.directory import make_staging
from motifsmith.result import RESULT_FILES

RUN = "import motifsmith.__main__"
WORDS = {"first": "GATTACAGC", "second": "CCATTGTTC"}


@pytest.fixture
def sheet(tmp_path):
    """Write a sheet beside two inputs, and return its path."""
    (tmp_path / "data").mkdir()
    for name, word in WORDS.items():
        write_fasta(
            tmp_path / "data" / f"{name}.fa", ms.simulate(word, sequences=200, length=40).sequences
        )

    def write(text, encoding="utf-8"):
        (tmp_path / "sheet.csv").write_bytes(text.encode(encoding))
        return tmp_path / "sheet.csv"

    return write


def seedham_rows(count):
    return "name,input,finder,width\n" + "".join(
        f"s{i},data/first.fa,seedham,8\n" for i in range(count)
    )


def statuses(outcomes):
    return [outcome.status for outcome in outcomes]


def assert_only_whole_samples(folder):
    for path in folder.glob("[!.]*/"):
        assert path.is_file() or {p.name for p in path.iterdir()} == {*RESULT_FILES, sample.STAMP}


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@pytest.mark.parametrize(
    ("odd", "link"),
    [
        pytest.param(
            "=a <b>", 'href="./%3Da%20%3Cb%3E/report.html">=a &lt;b&gt;<', marks=pytest.mark.posix
        ),
        ("=a &b;", 'href="./%3Da%20%26b%3B/report.html">=a &amp;b;<'),
    ],
    ids=["tag", "entity"],
)
def test_samples_equal_single_runs_and_a_bad_one_fails_alone(cli, sheet, tmp_path, odd, link):
    path = sheet(
        "name,input,finder,width,dominance,#notes\n"
        f"{odd},data/first.fa,,,,fresh\n"
        "lost,data/absent.fa\n"
        "words,data/second.fa,seedham,9.0,TRUE\n"
        "confused,data/second.fa,seme,9\n"
    )
    run = cli("batch", path, "-o", out := tmp_path / "out")
    assert (run.status, run.out, run.err.count("\n")) == (1, "2 done, 0 unchanged, 2 failed\n", 2)

    cli("discover", tmp_path / "data/first.fa", "-o", tmp_path / odd)
    cli(
        "seedham",
        tmp_path / "data/second.fa",
        "--width",
        9,
        "--dominance",
        "-o",
        tmp_path / "words",
    )
    for name in odd, "words":
        for file in RESULT_FILES[:4]:
            assert (out / name / file).read_bytes() == (tmp_path / name / file).read_bytes()

    with (out / "summary.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert [row["name"] for row in rows] == [f"'{odd}", "lost", "words", "confused"]
    assert "absent.fa: No such file" in rows[1]["reason"]
    assert "line 5: seme has no width" in rows[3]["reason"]
    assert ms.read_motifs(out / "motifs.meme").motifs[-1].name == "words:1-CCATTGTTC"
    page = (out / "index.html").read_text()
    assert link in page
    assert sorted(p.name for p in out.iterdir() if p.is_dir()) == [odd, "words"]


def test_a_second_run_does_only_what_is_missing_failed_or_changed(sheet, tmp_path):
    rows = seedham_rows(3) + "edited,data/second.fa,seedham,8\nlate,data/late.fa,seedham,8\n"
    out = tmp_path / "out"
    assert statuses(ms.batch(sheet(rows), out)) == ["done"] * 4 + ["failed"]
    (out / "s1" / "sites.bed").unlink()
    (out / "s2" / "notes.txt").write_text("mine")
    os.utime(tmp_path / "data/first.fa")
    for name in "second", "late":
        (tmp_path / f"data/{name}.fa").write_text(">a\nGGGGGCCCCA\n")
    path = sheet(rows.replace("s2,data/first.fa,seedham,8", "s2,data/first.fa,seedham,7"))
    assert statuses(ms.batch(path, out)) == ["unchanged"] + ["done"] * 4
    assert (out / "s2" / "notes.txt").read_text() == "mine"
    assert statuses(ms.batch(path, out)) == ["unchanged"] * 5


@pytest.mark.parametrize("clock", ["st_mtime_ns", "st_ctime_ns"])
def test_an_edit_of_the_same_size_is_seen_by_either_time(sheet, tmp_path, monkeypatch, clock):
    (only,) = read_sheet(sheet(seedham_rows(1)))
    status = SimpleNamespace(st_mode=0o100644, st_size=4, st_mtime_ns=0, st_ctime_ns=0)
    fingerprints = set()
    for tick, text in enumerate(["ACGT", "TTTT"]):
        (tmp_path / "data/first.fa").write_text(text)
        setattr(status, clock, tick)
        with monkeypatch.context() as patch:
            patch.setattr(Path, "stat", lambda *_, **__: status)
            fingerprints.add(sample.fingerprint(only))
    assert len(fingerprints) == 2


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (
            'Study 7;;\r\n"Name";"Input";"Random Seed"\r\n;;\r\n"a;b";data/first.fa;3\r\n',
            "utf-8-sig",
        ),
        ("name\tinput\t--random-seed\t\r\na;b\t data/first.fa \t3,0\t\r\n# later\n", "utf-16"),
    ],
)
def test_sheets_as_spreadsheets_save_them(sheet, tmp_path, text, encoding):
    assert ms.batch(sheet(text, encoding), tmp_path / "out") == [("a;b", "done", "")]
    assert ms.read_motifs(tmp_path / "out/a;b/result.json").parameters["random_seed"] == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *(
            (f"name,input\n{name},x\n", "line 2")
            for name in ("../up", "/elsewhere", "..", "a\\b", "", "Summary.tsv")
        ),
        ("name,input\na,x\nA,y\n", "line 3: the name 'A' is taken"),
        ("name,input,widht\na,x,8\n", "no finder has an option 'widht'"),
        ("name,input,output\na,x,/tmp\n", "no finder has an option 'output'"),
        ("name,input\na,x,y\n", "under no heading"),
        ("sample,file\na,x\n", "headings name and input"),
        ("name,input\n", "no samples"),
        ("name,input\na,~\0/a.fa\n", "line 2: line contains NUL"),
    ],
)
def test_a_bad_sheet_is_refused_before_anything_is_written(fails, sheet, tmp_path, text, message):
    assert message in fails("batch", sheet(text), "-o", tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("name", ["a.", "b?", "<i>", "NUL", "con.1", "Com3"])
def test_a_name_that_only_windows_cannot_hold_is_refused_there(sheet, monkeypatch, name):
    path = sheet(f"name,input\ncontrol.1,x\n{name},x\n")
    monkeypatch.setattr(sys, "platform", "linux")
    assert read_sheet(path)[1].name == name
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(ms.InputError, match="line 3: Windows cannot name a folder"):
        read_sheet(path)


def test_a_name_is_read_in_the_western_code_page_but_never_garbled(sheet):
    text = "name,input,#notes\n{},~nobody-here/a.fa,\xd2\xe0\xf2\n"
    (only,) = read_sheet(sheet(text.format("Größe"), "cp1252"))
    assert only.name == "Größe"
    if sys.platform != "win32":  # there, every user's name expands
        assert only.cells["input"].endswith("/~nobody-here/a.fa")
    for name in "мышь".encode("cp1251"), "小鼠".encode("gbk"), "é".encode():
        with pytest.raises(ms.InputError, match="line 2: the name's encoding is unknown"):
            read_sheet(sheet(text.format(name.decode("latin-1")), "latin-1"))


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere paths are always Unicode")
@pytest.mark.parametrize("row", ["Größe,data/first.fa", "a,Größe.fa"])
def test_a_path_that_the_locale_cannot_spell_is_refused(sheet, tmp_path, row):
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-c", RUN, "batch", sheet(f"name,input\n{row}\n"), "-o", "out"]
    done = subprocess.run(command, env=ascii_only, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "line 2: this locale cannot spell" in done.stderr


@pytest.mark.posix
def test_unfinished_files_are_private(tmp_path):
    assert make_staging(tmp_path).stat().st_mode & 0o777 == 0o700


def test_a_folder_of_the_users_is_not_replaced(sheet, tmp_path):
    (tmp_path / "out/s0").mkdir(parents=True)
    (tmp_path / "out/s0/result.json").write_text("mine")
    (outcome,) = ms.batch(sheet(seedham_rows(1)), tmp_path / "out")
    assert "--force" in outcome.reason
    assert (tmp_path / "out/s0/result.json").read_text() == "mine"


@pytest.mark.posix
def test_a_failed_write_leaves_no_partial_sample(sheet, tmp_path):
    limited = f"import resource as r; r.setrlimit(r.RLIMIT_FSIZE, (9000, 9000)); {RUN}"
    path, out = sheet(seedham_rows(2)), tmp_path / "out"
    run = subprocess.run(
        [sys.executable, "-c", limited, "batch", path, "-o", out], capture_output=True
    )
    assert (run.returncode, run.stderr.count(b"File too large")) == (1, 2)
    assert not [p for p in out.iterdir() if p.is_dir()]
    assert statuses(ms.batch(path, out)) == ["done"] * 2


@pytest.mark.parametrize(
    "victim", ["worker", "batch", pytest.param("ctrl-c", marks=pytest.mark.posix)]
)
def test_a_kill_loses_nothing_finished(sheet, tmp_path, victim):
    path, out = sheet(seedham_rows(200)), tmp_path / "out"
    command = [sys.executable, "-m", "motifsmith", "batch", path, "-o", out, "--threads", "2"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        wait_until((out / "s2").exists)
        workers = psutil.Process(process.pid).children()
        if victim == "ctrl-c":
            process.send_signal(signal.SIGINT)
        else:
            (workers[0] if victim == "worker" else process).kill()
        killed = 1 if sys.platform == "win32" else -9
        assert process.wait() == {"worker": 0, "batch": killed, "ctrl-c": 130}[victim]
    wait_until(lambda: not any(is_alive(worker) for worker in workers))
    assert_only_whole_samples(out)
    finished = len(list(out.glob("s*/result.json")))
    assert statuses(ms.batch(path, out)).count("unchanged") == finished
    assert len(list(out.glob("s*/result.json"))) == 200
    assert not list(out.glob(".*"))


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_sample_that_kills_its_worker_fails(sheet, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONHASHSEED", "none")  # no Python starts with this
    assert ms.batch(sheet(seedham_rows(1)), tmp_path / "out") == [
        ("s0", "failed", executors.WORKER_DIED)
    ]


def free_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers on the loopback address: its address, and the workers."""
    address, processes = free_address(), []
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    worker = ["worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", tmp_path]
    with ExitStack() as stack:
        for arguments in ["scheduler", "--port", address.rpartition(":")[2]], worker, worker:
            command = [sys.executable, "-m", "dask", *arguments, *local]
            processes.append(
                stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            )
            stack.callback(processes[-1].kill)
        yield address, processes[1:]


def motifs_in(folder):
    return {
        p.parent.name: json.loads(p.read_text())["motifs"] for p in folder.glob("[!.]*/result.json")
    }


def test_a_cluster_gives_the_same_results_though_a_worker_is_killed(sheet, tmp_path, cluster):
    path, (address, workers) = (
        sheet(seedham_rows(40) + "full,data/second.fa\nlost,absent.fa\n"),
        cluster,
    )
    command = [sys.executable, "-m", "motifsmith", "batch", path, "-o", tmp_path / "there"]
    with subprocess.Popen([*command, "--scheduler", address], stdout=subprocess.PIPE) as process:
        wait_until(lambda: list(tmp_path.glob("there/s*/result.json")))
        workers[0].kill()
        assert (process.stdout.read(), process.wait()) == (b"41 done, 0 unchanged, 1 failed\n", 1)
    ms.batch(path, tmp_path / "here")
    assert motifs_in(tmp_path / "there") == motifs_in(tmp_path / "here")


def test_an_absent_scheduler_is_one_line(sheet, tmp_path):
    quick = f"import motifsmith.batching.executors as e; e.CONNECT_SECONDS = 0.2; {RUN}"
    arguments = (
        "batch",
        sheet(seedham_rows(1)),
        "-o",
        tmp_path / "out",
        "--scheduler",
        free_address(),
    )
    run = subprocess.run([sys.executable, "-c", quick, *arguments], capture_output=True, text=True)
    assert (run.returncode, run.stderr.count("\n")) == (2, 1)
    assert "no Dask scheduler answers" in run.stderr


def test_only_numbers_lose_a_spreadsheets_decimal_comma(tmp_path):
    rows = ["name;input;finder;rounds;promoter;motifs", "a;x;affinity;0,2;;2,0", "b;x;seme;;800,0;"]
    (tmp_path / "sheet.csv").write_text("\n".join(rows))
    a, b = (sample.arguments()[1:] for sample in read_sheet(tmp_path / "sheet.csv"))
    assert (a, b) == (["--rounds=0,2", "--motifs=2"], ["--promoter=800,0"])

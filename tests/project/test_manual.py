"""Run the manual.

The `sh` and `python` blocks of a page run in order, in a folder that holds a copy of examples/,
unless their fence says `no-test`. A plain block straight after one shows what its last command
prints. With MOTIFSMITH_UPDATE_MANUAL=1, shown output is rewritten instead of compared.
"""

import gzip
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from Bio.Data.IUPACData import ambiguous_dna_values
from Bio.Seq import reverse_complement

import motifsmith as ms

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("examples/*.md")])
BLOCK = re.compile(
    r"^```(?P<fence>[^\n]*)\n(?P<code>.*?)^```\n(?:\n```\n(?P<shown>.*?)^```\n)?", re.M | re.S
)
PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def read(path):
    return path.read_text(encoding="utf-8")


@pytest.fixture
def shell(cli):
    """Run a block of commands and return the last one's output. Only pipes and such need bash."""

    def run_line(line):
        words, target = shlex.split(line, comments=True), None
        if words[-2:-1] == [">"]:
            *words, _, target = words
        if words[0] == "snakemake" and not shutil.which("snakemake", path=PATH):
            pytest.skip("Snakemake is not installed; it needs Python 3.11 or later")
        if words[0] != "motifsmith" or re.search(r"[|&;<>$*]", " ".join(words)):
            command = ["bash", "-ec", line]
            done = subprocess.run(
                command, capture_output=True, text=True, env={**os.environ, "PATH": PATH}
            )
            assert done.returncode == 0, f"{line}\n{done.stderr}"
            return done.stdout
        status, out, err = cli(*words[1:])
        assert status == 0, f"{line}\n{err}"
        if target is None:
            return out
        Path(target).write_text(out, encoding="utf-8")
        return ""

    def run(code):
        lines = code.replace("\\\n", "").splitlines()
        return [run_line(line) for line in lines if shlex.split(line, comments=True)][-1]

    return run


def same_motif(degenerate, consensus):
    """Whether the consensus holds the IUPAC word, but for its end letters, on either strand."""
    core, consensus = degenerate[1:-1].replace("U", "T"), consensus.replace("U", "T")
    pattern = "".join(f"[N{ambiguous_dna_values[letter]}]" for letter in core)
    return any(re.search(pattern, word) for word in (consensus, reverse_complement(consensus)))


def agrees(shown, printed):
    """Tables of found motifs need the same motifs in order, since tuning moves their figures."""
    if shown.split()[:2] != ["motif", "degenerate"]:
        return shown.split() == printed.split()
    expected = [row.split()[1] for row in shown.splitlines()[1:]]
    found = re.findall(r"^\d+-(\w+)", printed, re.M)
    return len(expected) == len(found) and all(map(same_motif, expected, found))


def test_a_table_agrees_only_with_the_same_motifs():
    shown = "motif degenerate sites\n1-AGATAAGA WGATAASR 9\n"
    assert agrees(shown, "1-TGATAAGG 8\n")
    assert agrees(shown, "1-CTTATC 8\n")
    assert not agrees(shown, "1-AGACAAGA 9\n")
    assert not agrees(shown, "1-AGATAAGA 9\n2-CACGTG 5\n")
    assert not agrees(shown, "No motif found.\n")


@each_page
def test_the_blocks_run_and_print_what_is_shown(page, shell, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {"ms": ms}

    def check(block):
        fence, code, shown = block.group("fence", "code", "shown")
        if fence == "python":
            exec(compile(code, page.name, "exec"), names)
            printed = capsys.readouterr().out
        elif fence == "sh":
            printed = shell(code)
        elif shown is not None and (command := re.search(r"\.venv/bin/(motifsmith .*)", code)):
            printed = shell(command[1])  # the README's first run, without its install
        else:
            assert fence not in ("bash", "shell", "console", "py"), "use sh or python"
            return block[0]
        if shown is None:
            return block[0]
        assert updating or agrees(shown, printed), f"{code}printed\n{printed}"
        return f"```{fence}\n{code}```\n\n```\n{printed.rstrip()}\n```\n"

    updating = os.environ.get("MOTIFSMITH_UPDATE_MANUAL")
    current = BLOCK.sub(check, read(page))
    if updating:
        page.write_text(current, encoding="utf-8")


def anchors(page):
    """The headings' anchors, as GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", read(page)), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """Yield the file and the anchor of each link within the project."""
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", BLOCK.sub("", read(page))):
        yield ((page.parent / path).resolve() if path else page), anchor


@each_page
def test_links_lead_to_files_and_headings(page):
    broken = [
        f"{target.name}#{anchor}"
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_readme_lists_every_page():
    readme = ROOT / "README.md"
    assert {page.resolve() for page in PAGES if page != readme} <= dict(links(readme)).keys()


def test_the_reference_is_current():
    for name, text in runpy.run_path(str(ROOT / "docs/reference.py"))["pages"]().items():
        assert read(ROOT / "docs" / name) == text, "run: python docs/reference.py"


def test_the_examples_are_what_their_script_makes(tmp_path, monkeypatch):
    def content(path):
        return gzip.decompress(path.read_bytes()).decode() if path.suffix == ".gz" else read(path)

    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(ROOT / "examples/make.py"), run_name="__main__")
    made = [path.relative_to(tmp_path) for path in tmp_path.rglob("*.*")]
    assert Path("sequences.fa") in made
    assert [path for path in made if content(path) != content(ROOT / "examples" / path)] == []

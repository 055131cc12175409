"""The C++ folders stand in layers, and a new finder needs no more than the manual says."""

import os
import re
import shutil
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import motifsmith as ms

ROOT = Path(__file__).parents[2]
METHODS = {"seedham", "seme", "iupac", "dips", "hmd", "discover", "compare"}

# An editable install would otherwise be found before the copy.
WITHOUT_EDITABLE = """
import sys
sys.meta_path[:] = [f for f in sys.meta_path if "ScikitBuild" not in type(f).__name__]
"""


def included_folders(root):
    return {
        folder.name: {
            name
            for path in folder.iterdir()
            for name in re.findall(r'#include "(\w+)/', path.read_text(encoding="utf-8"))
        }
        - {folder.name}
        for folder in root.iterdir()
    }


def test_no_two_cpp_folders_include_one_another():
    includes = included_folders(ROOT / "csrc")
    TopologicalSorter(includes).prepare()
    assert {name for name, others in includes.items() if others & METHODS} == {"bindings"}


def test_the_check_sees_a_circle(tmp_path):
    for name, other in "ab", "bc", "ca":
        (tmp_path / name).mkdir()
        (tmp_path / name / "x.hpp").write_text(f'#include "{other}/x.hpp"')
    with pytest.raises(CycleError):
        TopologicalSorter(included_folders(tmp_path)).prepare()


def test_the_manuals_toy_finder_gets_its_command_columns_and_reference(tmp_path):
    package = tmp_path / "motifsmith"
    for folder in ms.__path__:
        shutil.copytree(folder, package, dirs_exist_ok=True)
    manual = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    blocks = re.findall(r"```python no-test\n# python/motifsmith/(\S+)\n(.*?)```", manual, re.S)
    assert [name for name, code in blocks if "toy/" not in name and code.count("\n") == 1] == [
        "__init__.pyi"
    ]
    (package / "finders/toy").mkdir()
    for name, code in blocks:
        with (package / name).open("a") as file:
            file.write(code)
    (tmp_path / "sitecustomize.py").write_text(WITHOUT_EDITABLE)
    shutil.copy(ROOT / "examples/gained.fa", tmp_path)
    shutil.copy(ROOT / "docs/reference.py", tmp_path)
    (tmp_path / "sheet.csv").write_text("name,input,finder,letters\none,gained.fa,toy,7\n")

    def run(*arguments):
        environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
        return subprocess.run(
            [sys.executable, *arguments],
            cwd=tmp_path,
            env=environment,
            capture_output=True,
            text=True,
        )

    assert (
        "1-TGAGTCA "
        in run("-c", "import motifsmith as ms; print(ms.toy('gained.fa', letters=7))").stdout
    )
    assert "1-TGAGTCA " in run("-m", "motifsmith", "toy", "gained.fa", "--letters", "7").stdout
    assert (
        "from 1 to 10, not 11"
        in run("-m", "motifsmith", "toy", "gained.fa", "--letters", "11").stderr
    )
    assert run("-m", "motifsmith", "batch", "sheet.csv", "-o", "out").returncode == 0
    assert ms.read_motifs(tmp_path / "out/one").parameters["letters"] == 7
    assert run("reference.py").returncode == 0
    assert "| `--letters L` | Of the word. | 8 |" in (tmp_path / "commands.md").read_text()
    assert "`toy(sequences, *, letters=8," in (tmp_path / "api.md").read_text()

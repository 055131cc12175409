import gzip
import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

import motifsmith as ms


@pytest.mark.skipif(not find_spec("snakemake"), reason="Snakemake needs Python 3.11 or later")
def test_the_snakemake_example_finds_both_motifs(tmp_path):
    for folder in "selex", "peaks":
        (tmp_path / folder).mkdir()
    for cycle, fraction in (1, 0.02), (2, 0.3):
        reads = ms.simulate("AGATAAGA", length=20, fraction=fraction, random_seed=cycle).sequences
        text = "".join(f"@r{i}\n{read}\n+\n{'I' * 20}\n" for i, read in enumerate(reads))
        (tmp_path / f"selex/GATA_{cycle}.fastq.gz").write_bytes(gzip.compress(text.encode()))
    genome = "".join(ms.simulate("CGGGTAACAG", sequences=300).sequences)
    (tmp_path / "genome.fa").write_text(f">chr1\n{genome}\n")
    (tmp_path / "peaks/Reb1.bed").write_text(
        "".join(f"chr1\t{i}\t{i + 100}\n" for i in range(0, 30_000, 100))
    )

    snakefile = Path(__file__).parents[1] / "examples/pipeline/Snakefile"
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command = [sys.executable, "-m", "snakemake", "--cores", "2", "-s", snakefile, "-d", tmp_path]
    subprocess.run(command, check=True, capture_output=True, env={**os.environ, "PATH": path})
    found = [
        ms.read_motifs(p).motifs[0].consensus
        for p in sorted(tmp_path.glob("results/*/*/result.json"))
    ]
    assert found == ["CGGGTAACAG", "AGATAAGA"]

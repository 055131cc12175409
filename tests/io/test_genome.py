"""The genome readers, against the libraries that they are used instead of."""

import gzip
import struct

import numpy as np
import py2bit
import pyfaidx
import pytest
from Bio import bgzf

import motifsmith as ms
from motifsmith._base.alphabet import decode
from motifsmith.io.genome import files, read_contigs
from tests.io.regions.test_peaks import as_two_bit


def random_contigs(seed):
    random = np.random.default_rng(seed)

    def letters():
        runs = (
            "".join(random.choice(list(alphabet), random.integers(1, 9000)))
            for alphabet in random.choice(["ACGT", "acgt", "N"], 12, p=[0.5, 0.4, 0.1])
        )
        return "".join(runs)

    return {f"c{number}": letters() for number in range(4)}


def wrapped(contigs, width):
    return "".join(
        f">{name} of 4\n" + "".join(f"{s[i : i + width]}\n" for i in range(0, len(s), width))
        for name, s in contigs.items()
    ).encode()


def write_bgzip(path, text, with_gzi):
    with bgzf.BgzfWriter(path) as file:
        file.write(text)
    with path.open("rb") as file:
        places = [(block[0], block[2]) for block in bgzf.BgzfBlocks(file)][1:-1]
    if with_gzi:
        index = struct.pack(f"<{1 + 2 * len(places)}Q", len(places), *np.ravel(places))
        path.with_suffix(".fa.gzi").write_bytes(index)


@pytest.mark.parametrize("mask", [False, True])
@pytest.mark.parametrize("kind", ["plain", "ragged", "fai", "gzip", "bgzip", "gzi", "2bit"])
@pytest.mark.parametrize("width", [7, 60, 10**6])
def test_random_ranges_are_those_of_pyfaidx_and_py2bit(tmp_path, monkeypatch, kind, mask, width):
    monkeypatch.setattr(files, "CHUNK_BYTES", 1000)
    monkeypatch.setattr("motifsmith.io.genome.bgzf.BLOCKS_PER_TASK", 1)
    contigs, path = random_contigs(width), tmp_path / "genome.fa"
    path.write_bytes(text := wrapped(contigs, width))
    with pyfaidx.Fasta(path) as fasta:
        whole = {name: str(fasta[name]) for name in fasta.keys()}  # noqa: SIM118
    if kind in ("plain", "ragged", "gzip", "2bit"):
        path.with_suffix(".fa.fai").unlink()
    if kind == "ragged":
        path.write_bytes(text[:5000] + text[5000:].replace(b"AC", b"A\nC", 1)[:-1])
    elif kind == "gzip":
        path.write_bytes(gzip.compress(text, 1))
    elif kind in ("bgzip", "gzi"):
        write_bgzip(path, text, kind == "gzi")
    elif kind == "2bit":
        path.write_bytes(as_two_bit(contigs))
        with py2bit.open(str(path), True) as file:
            whole = {name: file.sequence(name) for name in file.chroms()}

    random, seen = np.random.default_rng(0), []
    for contig in read_contigs(path, mask, threads=2):
        letters = whole[contig.name]
        letters = letters.translate(str.maketrans("acgt", "NNNN" if mask else "ACGT"))
        starts = np.append(random.integers(0, contig.length, 60), [0, contig.length - 1])
        ends = np.minimum(starts + random.integers(1, 900, len(starts)), contig.length)
        bases, begins = contig.cut(starts, ends)
        for start, end, begin in zip(starts, ends, begins, strict=True):
            assert decode(bases[begin : begin + end - start]) == letters[start:end]
        seen.append((contig.name, contig.length))
        assert bool(contig.genome_length) == (kind not in ("gzip", "ragged"))  # not streamed
    assert seen == [(name, len(letters)) for name, letters in contigs.items()]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_control_drawn_along_with_the_peaks_is_that_drawn_later(tmp_path, monkeypatch, pack):
    from motifsmith.io.regions import windows
    from motifsmith.io.sequences import Reader

    monkeypatch.setattr("motifsmith.io.regions.control.POOL_BASES", 50_000)
    genome, peaks = tmp_path / "genome", tmp_path / "peaks"
    genome.write_bytes(pack(wrapped(random_contigs(0), 60)))
    peaks.write_text("".join(f"c{n % 4} {500 * n} {500 * n + 9}\n" for n in range(1, 30)))
    later = ms.read_sequences(peaks, genome=genome).gc_control(random_seed=5)
    monkeypatch.setattr("motifsmith.io.regions.control.read_contigs", None)
    passes = []
    monkeypatch.setattr(windows, "read_contigs", lambda *a: passes.append(a) or read_contigs(*a))
    _, _, along = Reader(genome).read([peaks, peaks], control_seed=5)
    assert list(along) == list(later) and len(passes) == 1

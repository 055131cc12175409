"""For each parser, a function that reads a file and asserts what must hold of the result."""

import json
import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from unittest.mock import patch
from xml.etree import ElementTree

import numpy as np

import motifsmith as ms
from motifsmith._base.limits import FORMATS
from motifsmith._base.runtime import start_runtime
from motifsmith.batching.sheet import read_sheet
from motifsmith.formats.table import write_tsv
from motifsmith.io import streams
from motifsmith.io.background import load_background
from motifsmith.io.fastx import format_fasta, parse_sequences
from motifsmith.io.genome import read_contigs
from motifsmith.io.motifs import parse_motifs
from motifsmith.io.values import read_values

from .seeds import INDEX_MARK, SEEDS

GENOME = SEEDS["genome"][0]
SEQUENCES = parse_sequences([GENOME], "genome")
RUNTIME = start_runtime(1)


def check(parser: str, data: bytes, folder: Path) -> bool:
    """Return whether the parser took the data. It may refuse, in one line that names the file."""
    path = folder / "input"
    path.write_bytes(data)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            TARGETS[parser](path)
        except ms.MotifsmithError as error:
            assert str(path) in str(error) and "\n" not in str(error)
            return False
    return True


def sequences(path: Path) -> None:
    found = ms.read_sequences(path, threads=1)
    assert_sound(found)
    with patch.object(streams, "CHUNK_BYTES", 16), suppress(ms.InputError):
        assert list(ms.read_sequences(path, threads=1)) == list(found)
    back = parse_sequences(["\n".join([*format_fasta(found), ""]).encode()], "written")
    assert (list(back), list(back.names)) == (list(found), list(found.names))


def assert_sound(found: ms.Sequences) -> None:
    assert found.starts[0] == 0 and found.starts[-1] == len(found.bases)
    assert found.lengths.min() > 0 and found.bases.max() == 4
    assert (found.bases[found.starts[1:] - 1] == 4).all()
    assert len(set(found.names)) == len(found)


def motifs(path: Path) -> None:
    result = ms.read_motifs(path)
    texts = {format: result.format(format).encode().decode() for format in FORMATS}
    assert all(line.count("\t") == 9 for line in write_tsv(result))
    assert json.loads(texts.pop("json"))["format"] == 1
    del texts["table"]
    for motif in result.motifs:
        assert abs(motif.matrix.sum(1) - 1).max() < 1e-9
        ElementTree.fromstring(motif.to_svg())
    for format, text in texts.items() if result.motifs else ():
        for old, new in zip(result.motifs, parse_motifs(text, format).motifs, strict=True):
            assert old.width == new.width and abs(old.matrix - new.matrix).max() < 1e-3


def peaks(path: Path) -> None:
    genome = path.with_name("genome")
    genome.write_bytes(GENOME)
    for window in 0, 5:
        found = ms.read_sequences(path, genome=genome, window=window, threads=1)
        assert_sound(found)
        if loci := found.loci:
            assert loci.starts.min() >= 0
            assert (loci.on_contig(found.lengths - 1) < SEQUENCES.lengths[loci.contigs]).all()


def genome(path: Path) -> None:
    def read() -> list[tuple[str, bytes]]:
        contigs = []
        for contig in read_contigs(path, mask_lowercase=True):
            if contig.length:
                end, half = np.array([contig.length]), contig.length // 2
                bases = contig.read(np.array([0]), end)
                assert len(bases) == contig.length and bases.max() <= 4
                assert (contig.read(np.array([half]), end) == bases[half:]).all()
                contigs.append((contig.name, bases.tobytes()))
        return contigs

    data, _, index = path.read_bytes().partition(INDEX_MARK)
    path.write_bytes(data)
    path.with_suffix(".fai").write_bytes(index)
    indexed = read()
    if index:  # it may save reading the file, but not change what is read
        path.with_suffix(".fai").unlink()
        assert [bases for _, bases in read()] == [bases for _, bases in indexed]


def background(path: Path) -> None:
    model = load_background(
        RUNTIME, path, SEQUENCES, order=None, default_order=1, both_strands=True
    )
    assert model.frequencies.min() > 0 and abs(model.frequencies.sum() - 1) < 1e-9
    assert 0 <= model.chance_of("GATNACA") <= 1


def values(path: Path) -> None:
    column = "x" if re.search(rb"\bx\b", path.read_bytes()) else None
    found = read_values(path, SEQUENCES, column)
    assert found.shape == (len(SEQUENCES),) and not np.isinf(found).any()


def sheet(path: Path) -> None:
    for sample in read_sheet(path):
        assert (path / sample.name).resolve().parent == path.resolve()
        assert Path(sample.arguments()[0]).is_absolute()


def annotation(path: Path) -> None:
    genome, peaks = path.with_name("genome"), path.with_name("peaks")
    genome.write_bytes(GENOME)
    peaks.write_text("chr1\t0\t12\n")
    found = ms.read_sequences(peaks, genome=genome, annotation=path, threads=1)
    ((name, distance),) = ms.Sites(found, np.array([0]), 1).genes()
    assert "\n" not in name and (distance is None or abs(distance) < 2**37)


def genes(path: Path) -> None:
    genome, annotation = path.with_name("genome"), path.with_name("annotation")
    genome.write_bytes(GENOME)
    annotation.write_bytes(SEEDS["annotation"][0])
    assert_sound(ms.read_sequences(path, genome=genome, annotation=annotation, threads=1))


TARGETS: dict[str, Callable[[Path], None]] = {
    target.__name__: target
    for target in (sequences, motifs, peaks, genome, background, values, sheet, annotation, genes)
}

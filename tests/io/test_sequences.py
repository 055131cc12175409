import bz2
import gzip
import io
import lzma
import pickle
import re
import zipfile
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from xopen import xopen

import motifsmith as ms
from motifsmith.io import fastx, streams
from tests.reference.dna import random_sequences, reverse_complement

READS = ["ACGTACGGA", "TTGACCAGT"]
FASTA = ">one first\nACGTACGGA\n>two\nTTGACCAGT\n"
FASTQ = "@one first\nACGTACGGA\n+\n@IIIIIIII\n@two\nTTGACCAGT\n+two\n+IIIIIIII\n"
LINES = "ACGTACGGA\nTTGACCAGT\n"


def zipped(*members):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as file:
        for number, data in enumerate(members):
            file.writestr(f"{number}.txt", data)
    return archive.getvalue()


def zstandard(data):
    buffer = io.BytesIO()
    with xopen(buffer, "wb", format="zst", threads=0) as file:
        file.write(data)
    return buffer.getvalue()


SAVINGS = {
    "plain": str.encode,
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
    "padding": lambda text: (" " + text.replace("\n", " \t\n ")).encode(),
    "spaces": lambda text: text.replace("ACGTA", "AC GT\N{NO-BREAK SPACE}A").encode(),
    "lower case": lambda text: text.lower().encode(),
    "comment": lambda text: f"# by hand\n{text}".encode(),
    **{
        encoding: lambda text, encoding=encoding: text.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip members": lambda text: b"".join(gzip.compress(bytes([b])) for b in text.encode()),
    "gzip twice": lambda text: gzip.compress(gzip.compress(text.encode("utf-16"))),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "zstandard": lambda text: zstandard(text.encode()),
    "zip": zipped,
}


@pytest.fixture
def save(tmp_path):
    def write(content):
        path = tmp_path / "misleading.fastq.gz"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("chunk_bytes", [3, 1 << 20])
def test_any_ordinary_saving_reads_as_the_clean_file(save, monkeypatch, saving, chunk_bytes):
    monkeypatch.setattr(streams, "CHUNK_BYTES", chunk_bytes)
    for text, names in (
        (FASTA, ["one", "two"]),
        (FASTQ, ["one", "two"]),
        (LINES, ["seq_1", "seq_2"]),
    ):
        sequences = ms.read_sequences(save(SAVINGS[saving](text)))
        assert (list(sequences), list(sequences.names), sequences.notes) == (READS, names, ())


@given(st.lists(st.text("ACGTN", min_size=1, max_size=30), min_size=1), st.integers(1, 12))
def test_wrapped_records_are_joined(reads, columns):
    def wrap(text):
        return "".join(text[i : i + columns] + "\n" for i in range(0, len(text), columns))

    for text in (
        "".join(f">x\n{wrap(read)}" for read in reads),
        "".join(f"@x\n{wrap(read)}+\n{wrap('@' * len(read))}" for read in reads),
    ):
        assert list(fastx.parse_sequences([text.encode()], "text")) == reads


def test_lower_case_is_masked_on_request(save):
    assert list(ms.read_sequences(save(">x\nACgtAC\n"), mask_lowercase=True)) == ["ACNNAC"]


def test_unknown_bases_make_no_poly_a(fasta):
    reads = [f"{read}{'N' * 30}rykm{'n' * 30}CCGGTCAG" for read in random_sequences(1, 30, 30)]
    result = ms.seedham(fasta([*reads, "N" * 500]), width=8)
    assert result.motifs[0].details["seed"] == "CCGGTCAG"
    assert "2,420 unknown bases" in result.warnings[0]
    assert "skipped 1 sequence " in result.warnings[1]


def test_repeated_and_missing_names_are_told_apart(save):
    path = save("".join(f">{name}\nGATTACA\n" for name in ["peak1", "peak1", "", "peak1_2", "é"]))
    result = ms.seedham(path, width=7)
    names = [site.sequence for site in result.motifs[0].locations]
    assert names == ["peak1", "peak1_2_", "seq_3", "peak1_2", "é"]
    assert "numbered 2 records" in result.warnings[0]


@given(st.lists(st.text("ab", max_size=2), min_size=1, max_size=5), st.booleans())
def test_the_note_counts_the_renamed_records_in_any_order(names, ascending):
    names = sorted(names, key=lambda name: (len(name), name)) if ascending else names
    text = "".join(f">{name}\nACGT\n" for name in names)
    notes = fastx.parse_sequences([text.encode()], "reads").notes
    renamed = len(names) - len(set(names) - {""})
    assert re.findall(r"numbered (\d+)", "".join(notes)) == ([str(renamed)] if renamed else [])


def test_the_names_of_very_many_reads_give_way_to_numbers(save, monkeypatch):
    monkeypatch.setattr(fastx, "MAX_READ_NAME_BYTES", 5)
    sequences = ms.read_sequences(save(FASTQ * 2))
    assert list(sequences.names) == ["seq_1", "seq_2", "seq_3", "seq_4"]
    assert "numbered" in sequences.notes[0]


def test_rna_has_one_strand_and_is_written_with_u():
    result = ms.seedham(["UGUAAAUA"] * 3 + ["UAUUUACA"] * 2, width=8)
    assert (result.motifs[0].name, result.motifs[0].sites) == ("1-UGUAAAUA", 3)
    assert "ALPHABET= ACGU\n\nstrands: +\n" in result.format("meme")
    assert "read as DNA" in ms.read_sequences(["ACGU", "ACGT"]).notes[0]


def test_empty_and_short_records_are_skipped_and_reported_once(save, cli, fails):
    path = save(">empty\n>short\nACG\n>good\nGATTACA\n>last\n")
    run = cli("seedham", path, "--width", 7)
    assert (run.status, run.err.count("\n")) == (0, 2)
    assert "skipped 2 records with no bases" in run.err
    assert "skipped 1 sequence without 7" in run.err
    assert list(ms.read_sequences(path).names) == ["short", "good"]
    assert "no sequence has 8 known bases in a row" in fails("seedham", path, "--width", 8)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no sequences"),
        (">only a header\n", "no sequences"),
        (gzip.compress(b""), "no sequences"),
        (gzip.compress(FASTA.encode() * 100)[:-20], "truncated"),
        (bz2.compress(FASTA.encode())[:-9], "truncated"),
        (zstandard(FASTA.encode() * 100)[:-5], "truncated"),
        (FASTQ[:-4], "line 8: the last FASTQ record is truncated"),
        (FASTQ.replace("@IIII", "@IIIII"), "line 4: the qualities"),
        (FASTQ.replace("+\n", ""), "line 3: the FASTQ record before has no '+'"),
        (FASTQ + "ACGT\n", "line 9: a FASTQ record must start"),
        (">p\nMKVLAAGIE\n", "line 2, column 4: 'L' is not a base, so this is protein"),
        (">p\nMKVKARSDHWYMK\n", "not protein"),
        ("chr1\t100\t200\n", "give its genome with --genome"),
        (b"\x89PNG\r\n\x1a\n\0\0", "line 1, column 1: byte 137"),
        ("@HD\tVN:1.6\n@SQ\tSN:chr1\n", "aligned reads"),
        (b"\0" * 100, "binary"),
        (zipped(FASTA, FASTA), "2 files"),
        (FASTA.encode("utf-16")[:-1], "cut short"),
    ],
)
@pytest.mark.parametrize("threads", [1, 2])
def test_a_bad_file_is_named_with_its_cause(save, fails, content, cause, threads):
    message = fails("seedham", save(content), "--width", 4, "--threads", threads)
    assert "misleading.fastq.gz" in message
    assert cause in message


def test_a_missing_file_or_a_folder_is_named(tmp_path, fails):
    assert "absent: No such file" in fails("seedham", tmp_path / "absent", "--width", 4)
    assert "Is a directory" in fails("seedham", tmp_path, "--width", 4)


def test_sites_at_the_very_ends_are_found_on_both_strands():
    word = "GATTACAG"
    reads = [word, word + "CC", "CC" + word]
    sites = ms.seedham(reads + list(map(reverse_complement, reads)), seed=word).motifs[0].locations
    assert [f"{site.start}{site.strand}" for site in sites] == ["0+", "0+", "2+", "0-", "2-", "0-"]


def test_input_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(fastx, "MAX_BASES", 10)
    with pytest.raises(ms.InputError, match="more than 10 bases"):
        ms.read_sequences(READS)


@pytest.mark.parametrize("source", [None, 3, [b"ACGT"], [], ["AC>GT"]])
def test_other_objects_are_refused(source):
    with pytest.raises(ms.InputError):
        ms.read_sequences(source)


def test_a_result_survives_pickling():
    result = pickle.loads(pickle.dumps(ms.seedham(READS, width=4)))
    assert list(result.motifs[0].locations.sequences) == READS


_STRETCHES = st.lists(
    st.sampled_from(["ACGT" * 5, "tgca" * 9, "GGA", "T", "ACGU" * 5, "N", "n" * 17, "R", " "]),
    max_size=8,
)


@given(st.lists(_STRETCHES, min_size=1, max_size=6), st.booleans(), st.sampled_from(">@ "))
def test_long_lines_are_read_letter_by_letter(lines, mask, mark):
    reads = ["".join(["CC", *stretches]) for stretches in lines]
    names = [f"{'x' * 7 * number}{number}" for number in range(len(reads))]
    bare = [read.replace(" ", "") for read in reads]
    layout = {">": ">{} a b\n{}\n", "@": "@{}\n{}\n+\n{}\n", " ": "{1}\n"}[mark]
    text = "".join(map(layout.format, names, reads, ("I" * len(read) for read in bare)))
    found = fastx.parse_sequences([text.encode()], "text", mask)

    seen = [re.sub("[^ACGTU]", "N", read if mask else read.upper()) for read in bare]
    assert found.rna == ("U" in "".join(seen) and "T" not in "".join(seen))
    assert list(found) == [read if found.rna else read.replace("U", "T") for read in seen]
    assert mark == " " or list(found.names) == names
    unknown = "".join(seen).count("N")
    assert not unknown or f"over {unknown:,} unknown" in found.notes[0]


def test_no_other_byte_passes_for_a_base():
    passed = {}
    for byte in set(range(256)) - set(b"\n"):
        text = b"T\n" + b"ACGT" * 5 + bytes([byte]) + b"ACGT" * 5 + b"\n"
        with suppress(ms.InputError):
            passed[chr(byte)] = fastx.parse_sequences([text], "text")[1][20:-20]
    bases = {letter: base for letter, base in passed.items() if base not in ("", "N")}
    assert bases == dict(zip("ACGTUacgtu", "ACGTT" * 2, strict=True))


@pytest.mark.parametrize("saving", ["plain", "crlf", "gzip", "zip"])
def test_reading_ahead_changes_neither_the_bases_nor_the_line_numbers(save, monkeypatch, saving):
    monkeypatch.setattr(streams, "CHUNK_BYTES", 1 << 16)
    text = LINES * 40_000
    assert list(ms.read_sequences(save(SAVINGS[saving](text)), threads=2))[-3:] == [
        READS[1],
        *READS,
    ]
    with pytest.raises(ms.InputError, match="line 80001, column 2:"):
        ms.read_sequences(save(SAVINGS[saving](f"{text}A?\n{text}")), threads=2)


def test_sequences_cannot_be_changed_once_they_are_checked():
    bases = np.array([0, 1, 4], np.uint8)
    sequences = ms.Sequences(bases, np.array([0, 3]))
    bases[:] = 255
    for held in sequences, pickle.loads(pickle.dumps(sequences)), ms.read_sequences(["AC"]):
        assert list(held) == ["AC"]
        with pytest.raises(ValueError, match="WRITEABLE"):
            held.bases.flags.writeable = True


def test_iteration_crosses_its_blocks():
    strings = ["ACGTN" * length for length in (1, 30_000, 2, 13_104, 1, *range(1, 400))]
    assert list(ms.read_sequences(strings)) == strings


@pytest.mark.parametrize("lengths", [range(1, 9), [6]])
def test_a_position_is_placed_in_its_sequence_in_any_order(lengths):
    random = np.random.default_rng(1)
    sequences = ms.read_sequences(["A" * length for length in random.choice(lengths, 2000)])
    positions = random.integers(-5, len(sequences.bases) + 5, 5000)
    for asked in positions, np.sort(positions), np.sort(positions)[::90], positions[None], 7:
        expected = np.searchsorted(sequences.starts, asked, "right") - 1
        assert np.array_equal(sequences.index_at(asked), expected)

import json

import numpy as np
import pytest

import motifsmith as ms

READS = ["ACGTTGCAAC", "TTGACCTAGG", "GGATCCATTA", "CATGCATGAA"]
COUNTS = [5, 120, 0, 17]
RANKED = [READS[1], READS[3], READS[0]]


@pytest.fixture
def read(tmp_path):
    def read(heading, row):
        rows = (
            row.format(s=s, c=c, n=n) for n, (s, c) in enumerate(zip(READS, COUNTS, strict=True), 1)
        )
        (tmp_path / "reads").write_text(heading + "\n".join(rows))
        return ms.read_sequences(tmp_path / "reads")

    return read


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("sequence,count\n", "{s},{c}"),
        ("", "{s}\t{c}"),
        ("", "    {c} {s}"),
        ("", "{s}\t9\t{n}\t{c}"),
        ('"","read","n"\n', '"{n}","{s}",{c}'),
        ("Round 4\n\nid;reads;sequence;length\n", "seq_{n};{c};{s};10"),
    ],
)
def test_counted_reads_are_used_once_each_and_ranked(read, heading, row):
    found = read(heading, row)
    assert list(found) == RANKED and list(found.names) == ["seq_2", "seq_4", "seq_1"]
    assert "counts 142 reads; each of their 3 sequences is used once" in found.notes[0]


def test_values_rank_and_other_numbers_do_not(read):
    assert list(read("", "{s}\t{c}.5")) == [*RANKED, READS[2]]
    assert list(read("", "chr1\t{c}\t999\t{s}")) == READS
    assert list(read("sequence\n", "{s}")) == READS
    assert list(read("name,sequence\n", "r{n},{s}").names) == ["r1", "r2", "r3", "r4"]


def test_a_faulty_row_is_named(read):
    with pytest.raises(ms.InputError, match="line 2: field 1 is 'MKVLQ', not DNA"):
        read("ACGTACGT,1\nMKVLQ,2\n", "{s},{c}")
    with pytest.raises(ms.InputError, match="line 2: field 1 is 'MKVLQ', not DNA"):
        read("read,1\nMKVLQ,2\n", "{s},{c}")
    with pytest.raises(ms.InputError, match="line 1: 'many'"):
        read("ACGTACGT,many\n", "{s},{c}")


@pytest.mark.parametrize(
    "command",
    [
        "discover",
        "seedham --width 8",
        "seme",
        "iupac --width 8",
        "hmd --width 8 --mismatches 0 --quorum 50",
    ],
)
def test_every_finder_takes_counted_reads(cli, tmp_path, command):
    made = ms.simulate("TTGACCTA", sequences=300, length=30, fraction=0.3, mutation_rate=0)
    counts = np.random.default_rng(0).integers(1, 100, 300)
    rows = (f"{read},{count}\n" for read, count in zip(made.sequences, counts, strict=True))
    (tmp_path / "reads.csv").write_text("sequence,count\n" + "".join(rows))
    result = json.loads(cli(*command.split(), tmp_path / "reads.csv", "--format=json").out)
    consensus = result["motifs"][0]["consensus"]
    assert result["input"]["sequences"] == 300 and (
        "TTGACCTA" in consensus or "TAGGTCAA" in consensus
    )

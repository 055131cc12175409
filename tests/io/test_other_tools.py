"""Files as other tools write them."""

import gzip
import io
import struct

import numpy as np
import pytest
from Bio import bgzf

import motifsmith as ms
from motifsmith.batching.sheet import read_sheet
from motifsmith.io.values import read_values

FASTA = b">a\nACGTTGCA\n>b\nGGATCCAT\n"


@pytest.fixture
def saved(tmp_path):
    def saved(content, name="file"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return saved


def rows_of(word, template="{}\n"):
    return "".join(
        template.format("\t".join("17" if base == letter else "1" for base in "ACGT"), letter, n)
        for n, letter in enumerate(word)
    )


def named(result):
    return [(motif.name, motif.consensus) for motif in result.motifs]


def test_biomart_records_without_a_sequence_are_skipped_and_counted(saved):
    text = b">x\nSequence unavailable\n" + FASTA + b">y\nNo UTR is annotated for this transcript\n"
    found = ms.read_sequences(saved(text + b"[success]\n"))
    assert list(found.names) == ["a", "b"] and "skipped 2 records" in found.notes[0]


def test_bgzip_that_is_cut_between_blocks_is_refused(saved, tmp_path):
    with bgzf.BgzfWriter(tmp_path / "whole") as file:
        file.write(FASTA)
    assert len(ms.read_sequences(tmp_path / "whole")) == 2
    with pytest.raises(ms.InputError, match="end-of-file block is missing"):
        ms.read_sequences(saved((tmp_path / "whole").read_bytes()[:-28]))
    joined = saved((tmp_path / "whole").read_bytes() + gzip.compress(b">c\nACGT\n"))
    assert len(ms.read_sequences(joined)) == 3


def test_zstd_may_start_with_a_skippable_frame(saved):
    from xopen import xopen

    with xopen(packed := io.BytesIO(), "wb", format="zst", threads=0) as file:
        file.write(FASTA)
    skippable = struct.pack("<III", 0x184D2A50, 4, len(packed.getvalue()))
    assert len(ms.read_sequences(saved(skippable + packed.getvalue()))) == 2


@pytest.mark.parametrize("template", ["{1} {0}\n", "{0} {1}\n"])
def test_rows_may_have_their_consensus_letter(saved, template):
    text = ">one x\n" + rows_of("TGCATGCA", template) + ">two\n" + rows_of("GATC", template)
    assert named(ms.read_motifs(saved(text))) == [("one", "TGCATGCA"), ("two", "GATC")]
    degenerate = ms.read_motifs(saved(">r\nR .5 0 .5 0\nN .25 .25 .25 .25\nT 0 0 0 1\n"))
    assert degenerate.motifs[0].degenerate == "RNT"


def test_a_cisbp_entry_without_a_matrix_is_skipped_and_counted(saved, cli):
    entries = ("M1", "TGACTCA"), ("M2", ""), ("M3", "CACGTG"), ("M4", "")
    text = "".join(
        f"TF\tT\nTF Name\tof{name}\nMotif\t{name}\nPos\tA\tC\tG\tT\n"
        + rows_of(word, "{2}\t{0}\n")
        + "\n"
        for name, word in entries
    )
    motifs = ms.read_motifs(saved(text)).motifs
    assert [(m.name, m.alias, m.consensus) for m in motifs] == [
        ("M1", "ofM1", "TGACTCA"),
        ("M3", "ofM3", "CACGTG"),
    ]
    for command in ["convert"], ["scan", saved(FASTA, "a.fa")], ["enrich", saved(FASTA, "a.fa")]:
        assert "skipped 2 motifs with no matrix" in cli(command[0], saved(text), *command[1:]).err


def test_a_homer_title_may_be_in_lower_case(saved):
    (motif,) = ms.read_motifs(saved(">nnTGAsTCAn\tAP1\t5.25\n" + rows_of("TGACTCA"))).motifs
    assert (motif.name, motif.details["homer_threshold"]) == ("AP1", 5.25)


def test_uniprobe_gives_its_probabilities(saved):
    energies = "PO\t1\t2\n" + "".join(f"{base}:\t-1.4\t1.4\n" for base in "ACGT")
    text = (
        "Gene:  Alx3  Motif:  TA  Enrichment Score:  0.4\n\n"
        f"Energy matrix for enoLOGOS\n\n{energies}\nEnrichment score matrix\n\n{energies}\n"
        "Probability matrix\n\nA: 0 1\nC: 0 0\nG: 0 0\nT: 1 0\n"
    )
    assert named(ms.read_motifs(saved(text + text.replace("Alx3", "Arx")))) == [
        ("Alx3", "TA"),
        ("Arx", "TA"),
    ]


def test_stamp_ends_a_motif_with_xx(saved):
    words = [("first", "TGACTCA"), ("second", "CACGTG")]
    text = "".join(
        f"DE\t{name}\tbZIP\n" + rows_of(word, "{2}\t{0}\tN\n") + "XX\n" for name, word in words
    )
    assert named(ms.read_motifs(saved(text))) == words
    with pytest.raises(ms.InputError, match="does not end in 'XX'"):
        ms.read_motifs(saved(text[:-3]))


def test_a_matrix_that_is_too_long_is_refused_before_its_rows_are_parsed(saved):
    with pytest.raises(ms.InputError, match="line 10002: a motif has over 10,000"):
        ms.read_motifs(saved(">x\n1 2 3 -4\n" + "1 2 3 4\n" * 20_000))


def test_an_rna_motif_lies_on_one_strand_of_sequences_written_with_t():
    motif = ms.Motif(np.eye(4)[[3, 2, 1, 0, 3, 2, 3]] + 0.05, rna=True)
    sense, antisense = "CCCCTGCATGTCCCC", "CCCCACATGCACCCC"
    assert [m.sequence for m in ms.scan(motif, [sense, antisense], pvalue=1e-3)] == ["seq_1"]
    assert len(ms.scan(motif, [sense, antisense], pvalue=1e-3, strand="both")) == 2
    scores = ms.wscore(motif, [sense, antisense], background="uniform").scores
    assert scores[0, 0] > 0.9 and scores[1, 0] < 0.2
    sets = {"sequences": [antisense] * 30, "control": ["CCCCCAATGCACCCC"] * 30}
    assert (
        ms.enrich(motif, **sets)[0].log10_pvalue
        > -3
        > ms.enrich(motif, **sets, strand="both")[0].log10_pvalue
    )


def test_names_that_are_formulas_stay_text(saved, cli, tmp_path):
    sequences = saved(">=1+1\nCCTGACTCACC\n>plain\nGGTGACTCAGG\n", "a.fa")
    motifs = saved(">@x -y\n" + rows_of("TGACTCA"))
    scan = "scan", motifs, sequences, "--pvalue", 1e-4
    rows = [line.split("\t")[:3] for line in cli(*scan).out.splitlines()[1:]]
    assert rows == [["'@x", "'-y", "'=1+1"], ["'@x", "'-y", "plain"]]
    assert cli(*scan, "--format=bed").out.startswith("'=1+1\t2\t9\t'@x\t")
    cli("seedham", sequences, "--seed", "TGACTCA", "--radius", 0, "-o", tmp_path / "out")
    sites = (tmp_path / "out/sites.bed").read_text().splitlines()
    assert [line.split("\t")[0] for line in sites] == ["'=1+1", "plain"]


@pytest.mark.parametrize(
    "text",
    [
        '"","name","input","gc.control"\n"1","one","a.fa",NA\n',
        '"name"\t"input"\n"1"\t"one"\t"a.fa"\n',
        '"name" "input"\n"1" "one" "a.fa"\n',
        ",name,input,Remarks\n0,one,a.fa,new\n",
        "Unnamed: 0,name,input\n0,one,a.fa\n",
    ],
)
def test_a_sheet_may_have_row_numbers(saved, tmp_path, text):
    (sample,) = read_sheet(saved(text))
    assert (sample.name, sample.arguments()) == ("one", [str(tmp_path / "a.fa")])


@pytest.mark.parametrize(
    "text",
    [
        "value\tname\n2\tb\n0.5\ta\n",
        "2 b\n0.5 a\n",
        "name,remark,value\nb,high,2\na,,0.5\n",
        '"","name","value"\n"1","b",2\n"2","a",0.5\n',
        '"name"\t"value"\n"1"\t"b"\t2\n"2"\t"a"\t0.5\n',
    ],
)
def test_the_names_of_values_may_be_in_any_column(saved, text):
    sequences = ms.read_sequences(saved(FASTA, "a.fa"))
    assert read_values(saved(text), sequences).tolist() == [0.5, 2]
    if "value" in text:
        assert read_values(saved(text), sequences, "value").tolist() == [0.5, 2]


@pytest.mark.parametrize("name", ["bcd", "Kr", "GATA", "kni"])
def test_a_name_before_a_width_is_no_homer_consensus(name, tmp_path):
    (path := tmp_path / "factors.wtmx").write_text(f">{name}\t5\t1.0\n" + "1 2 3 14\n" * 5 + "<\n")
    assert [motif.name for motif in ms.read_motifs(path).motifs] == [name]

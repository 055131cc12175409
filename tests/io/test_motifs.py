import csv
import gzip
import json
import math

import numpy as np
import pytest
from Bio import motifs as biopython
from hypothesis import given
from hypothesis import strategies as st

import motifsmith as ms
from motifsmith.io.motifs import parse_motifs

FORMATS = ["json", "meme", "jaspar", "transfac", "homer"]
COUNTS = np.array([[8, 1, 1, 0], [0, 10, 0, 0], [1, 2, 3, 4], [0, 0, 1, 9], [5, 0, 5, 0]])
MOTIFS = [
    ms.Motif(COUNTS, "M1", 10, -1261.85, alias="first"),
    ms.Motif(COUNTS[:4, ::-1], "M2", 50),
]
MEME = "MEME version 4\n\nMOTIF one\nletter-probability matrix:{}\n0.5 0.5 0 0\n0 0 0 1\n"


def rows(matrix, labels=None, between=" "):
    labels = labels or [""] * len(matrix)
    return "".join(
        f"{a}{between.join(map(str, row))}\n" for a, row in zip(labels, matrix, strict=True)
    )


def parse(text):
    return parse_motifs(text, "file").motifs


def motif_files(data):
    with (data / "formats/files.tsv").open() as file:
        listed = [row for row in csv.DictReader(file, delimiter="\t") if row["motifs"]]
    return {data / "formats" / row["file"]: int(row["motifs"]) for row in listed}


def test_real_files_give_the_listed_motifs_and_survive_every_format(data):
    files = motif_files(data) | {data / "fly/factors.wtmx": 6}
    assert len(files) == 22
    for path, count in files.items():
        result = ms.read_motifs(path)
        assert len(result.motifs) == count, path
        for format in FORMATS:
            for old, new in zip(result.motifs, parse(result.format(format)), strict=True):
                assert new.matrix == pytest.approx(old.matrix, abs=5e-5), (path, format)


@pytest.mark.parametrize(
    ("name", "format"),
    [
        ("meme.xml", "meme"),
        ("MA0017.3.jaspar", "jaspar"),
        ("SRF.pfm", "pfm"),
        ("Arnt.sites", "sites"),
        ("example.transfac", "transfac"),
        ("clusterbuster.pfm", "clusterbuster"),
        ("fourcolumns.pfm", "pfm-four-columns"),
        ("fourrows.pfm", "pfm-four-rows"),
    ],
)
def test_real_files_read_as_in_biopython(data, name, format):
    with (data / "formats" / name).open() as file:
        theirs = biopython.parse(file, format)
    for ours, motif in zip(ms.read_motifs(data / "formats" / name).motifs, theirs, strict=True):
        counts = np.array([motif.counts[base] for base in "ACGT"]).T
        assert ours.matrix == pytest.approx(counts / counts.sum(1, keepdims=True), abs=1e-5)


@pytest.mark.parametrize(
    ("file", "name", "alias", "sites", "start"),
    [
        ("meme5_full.txt", "TACTGTATATAHAHMCAG", "MEME-1", 14, "TACTGTATATA"),
        ("streme.txt", "1-RGCCACACCCWNNBY", "STREME-1", 325, "AGCCACACCC"),
        ("dreme_rna.txt", "UGUAHAUA", "DREME", 337, "UGUAAAUA"),
        ("homer.motif", "1-TTCACCAA", "", 151, "TTCACCAA"),
        ("prodoric.transfac", "prodoric_MX000001", "", 2, "GTTGA"),
        ("MA0056.1.transfac", "MA0056.1", "MZF1", 20, "NGGGGA"),
        ("cisbp.txt", "M2364_1.02", "ANT", 0, "GNGCAC"),
        ("Gal4.uniprobe", "Gal4-primary", "", 0, "TCGGG"),
    ],
)
def test_real_files_keep_names_and_sites(data, file, name, alias, sites, start):
    motif = ms.read_motifs(data / "formats" / file).motifs[0]
    assert (motif.name, motif.alias, motif.sites) == (name, alias, sites)
    assert motif.consensus.startswith(start)


@pytest.mark.parametrize("format", FORMATS)
def test_what_is_written_reads_back_to_the_same_text(format):
    text = ms.convert(MOTIFS, format=format)
    assert [motif.name for motif in parse(text)] == ["M1", "M2"]
    assert ms.convert(parse(text), format=format) == text


@given(st.integers(1, 30), st.integers(0, 1000), st.sampled_from(FORMATS))
def test_any_width_survives_a_round_trip(width, seed, format):
    motif = ms.Motif(np.random.default_rng(seed).dirichlet([0.3] * 4, width))
    (back,) = parse(ms.convert(motif, format=format))
    assert back.matrix == pytest.approx(motif.matrix, abs=2e-5)


def test_a_result_opens_whole():
    result = ms.simulate("ACGURY", sequences=9, rna=True, gc=0.3).truth
    back = parse_motifs(result.format("json"), "result.json")
    assert back.format("json") == result.format("json")
    assert back.format("meme") == result.format("meme")


def test_meme_needs_no_width_sites_background_or_blank_lines():
    one, two = parse(MEME.format("") + "MOTIF two\nletter-probability matrix:\n0 1 0 0")
    assert (one.consensus, one.sites, one.log10_pvalue, two.consensus) == ("AT", 0, None, "C")


def test_meme_takes_fractional_sites_and_extreme_evalues():
    (tiny,) = parse(MEME.format(" nsites= 999.9 E= 1.4e-1262"))
    assert (tiny.sites, tiny.log10_pvalue) == (1000, pytest.approx(math.log10(1.4) - 1262))
    (large,) = parse(MEME.format(" E= 1.5e+004"))
    assert large.log10_pvalue == 0
    assert "E= 1.5e+04" in ms.convert(large, format="meme")


def test_meme_keeps_its_background_and_strands():
    header = "\nstrands: +\nBackground letter frequencies\nA 0.1 C 0.2\nG 0.3 T 0.4\n"
    result = parse_motifs(MEME.format("").replace("\n", header, 1), "file")
    assert result.composition == pytest.approx([0.1, 0.2, 0.3, 0.4])
    assert result.parameters["strand"] == "forward"


def test_a_weak_and_a_strong_motif_have_their_own_homer_thresholds():
    weak = ms.Motif([[0.55, 0.15, 0.15, 0.15]] * 6)
    strong = ms.Motif([[0.01, 0.97, 0.01, 0.01]] * 19)
    low, high = (
        m.details["homer_threshold"] for m in parse(ms.convert([weak, strong], format="homer"))
    )
    assert 0 < low <= 6 * math.log(0.55 * 4) < 15 < high <= 19 * math.log(0.97 * 4)


@pytest.mark.parametrize(
    "text",
    [
        rows(COUNTS),
        rows(COUNTS.T),
        "```\n" + rows(COUNTS, between="\N{NO-BREAK SPACE}") + "```\n",
        rows(COUNTS).replace("\n", "\n\n"),
        ">name 5 0.25\n" + rows(COUNTS) + "<\n",
        rows(COUNTS.T[::-1], ["T: ", "G: ", "C: ", "A: "]),
        "U G C A\n" + rows(COUNTS[:, ::-1]),
        '"","A","C","G","T"\n' + rows(COUNTS, [f'"{i}",' for i in range(1, 6)], ","),
        rows(COUNTS / 10, between=";").replace(".", ","),
        rows(COUNTS / 10, between=", "),
    ],
)
def test_plain_matrices(text):
    (motif,) = parse(text)
    assert motif.matrix == pytest.approx(COUNTS / 10)


def test_a_square_is_read_by_its_totals_or_like_its_neighbours():
    for square in COUNTS[:4], COUNTS[:4].T:
        assert parse(rows(square))[0].matrix == pytest.approx(COUNTS[:4] / 10)
    ambiguous = np.eye(4)[[1, 2, 3, 0]]
    assert parse(rows(ambiguous) + "\n" + rows(COUNTS))[0].consensus == "CGTA"
    assert parse(rows(ambiguous) + "\n" + rows(COUNTS.T))[0].consensus == "TACG"


def test_streme_xml():
    (motif,) = parse(
        '<STREME><motifs><motif id="1-AU" alt="STREME-1" nsites="7" test_evalue="1e-5">'
        '<pos A="1" C="0" G="0" U="0"/><pos A="0" C="0" G="0" U="1"/></motif></motifs></STREME>'
    )
    assert (motif.name, motif.consensus, motif.sites, motif.log10_pvalue) == ("1-AU", "AU", 7, -5)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (MEME.format(" w= 3"), 4, "2 rows follow"),
        (MEME.format("") + "0.1 0.9\n", 7, "give four"),
        (MEME.format("") + "nan 0 0 1\n", 7, "'nan'"),
        (MEME.format("") + "MOTIF cut\n", 7, "no 'letter-probability"),
        (MEME.format("") + "letter-probability matrix:\n1 0 0 0\n", 7, "no name"),
        ("MEME version 4\nALPHABET= ACDEFGHIKLMNPQRSTVWY\n", 2, "DNA or RNA"),
        (">a\nA [1 2]\nC [1 2]\nG [1]\nT [1 2]\n", 4, "2 are expected"),
        (">a\nA [1 2]\nC [1 2]\nG [1 2]\n", 2, "four rows"),
        (">a\nA [1 2]\nC [1 x]\nG [1 2]\nT [1 2]\n", 3, "'x'"),
        (">a\n>b\n1 2 3 4\n", 1, "no matrix"),
        (">ACG\tname\t5.0\n1 0 0 0\n0 1 0\n", 3, "4 are expected"),
        (">a\n1 2 3 4\nl 2 3 4\n1 2 3 4\n", 3, "'l'"),
        ("0.5 -1.2 0.3 0.1\n", 1, "log odds"),
        ("1,234 5 6 7\n", 1, "ambiguous"),
        ("Pos,A,C,G\n1,5,0,0\n", 1, "labelled"),
        ("Pos,A,C,G,T\n1,5,0,0,\n", 2, "5 are expected"),
        ("0 0 0 0\n", 1, "no counts"),
        (rows(np.eye(4)[[1, 2, 3, 0]]), 1, "label them"),
        ("ID  a\nP0 A C G T\n01 1 2 3 4\n03 1 2 3 4\n//\n", 4, "out of order"),
        ("ID  a\nP0 A C G T\n01 1 2 3 4\n", 3, "'//'"),
        ("ID  a\nP0 A C G G\n01 1 2 3 4\n//\n", 2, "labelled"),
        (">peak1\nACGT\n>peak2\nACGT\n", 3, "sequences"),
        ('{"format": 1,\n"motifs": [}', 2, "broken JSON"),
        ("<MEME>\n<motifs>\n</MEME>", 3, "broken XML"),
    ],
)
def test_a_broken_file_names_its_line(fails, tmp_path, text, line, cause):
    (tmp_path / "broken").write_text(text)
    message = fails("convert", tmp_path / "broken")
    assert f"broken, line {line}: " in message
    assert cause in message


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("Dear reader,\nhello\n", "no motifs"),
        ('{"format": 2, "motifs": []}', "format 1"),
        ('{"format": 1, "motifs": [{"matrix": [[1, 0]]}]}', "motif 1"),
        ('{"format": 1, "motifs": [{"matrix": [[1, 0, 0, 0]], "sites": "9"}]}', "'sites'"),
        ('{"format": 1, "motifs": [{"matrix": [[NaN, 0, 0, 0]]}]}', "finite"),
    ],
)
def test_a_file_without_motifs_is_refused(fails, tmp_path, text, cause):
    (tmp_path / "other").write_text(text)
    assert cause in fails("convert", tmp_path / "other")


@given(st.sampled_from(FORMATS), st.data())
def test_damage_gives_motifs_or_an_input_error(format, data):
    text = ms.convert(MOTIFS, format=format)
    at, cut = data.draw(st.integers(0, len(text))), data.draw(st.integers(0, 40))
    try:
        motifs = parse(text[:at] + data.draw(st.text("\n >-e9A[", max_size=2)) + text[at + cut :])
    except ms.InputError as error:
        assert str(error).startswith("file")
    else:
        assert all(motif.matrix.sum() == pytest.approx(motif.width) for motif in motifs)


def test_convert_goes_by_content(cli, tmp_path):
    text = ms.convert(MOTIFS, format="transfac").replace("\n", "\r\n")
    (tmp_path / "motifs.meme").write_bytes(gzip.compress(text.encode("utf-16")))
    status, out, _ = cli("convert", tmp_path / "motifs.meme", "--format", "json")
    assert (status, [motif["sites"] for motif in json.loads(out)["motifs"]]) == (0, [10, 50])


def test_only_motifs_are_taken_as_objects():
    with pytest.raises(ms.InputError, match="not str"):
        ms.read_motifs(["ACGT"])


def test_simulate_plants_the_motifs_of_a_file(tmp_path):
    (tmp_path / "motifs").write_text(ms.convert(MOTIFS, format="jaspar"))
    truth = ms.simulate([str(tmp_path / "motifs"), "GATTACA"], sequences=10).truth
    assert [m.consensus for m in truth.motifs] == [*(m.consensus for m in MOTIFS), "GATTACA"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("```\n", "no motifs"),
        ("1_0 2 3 4\n1 2 3 4\n", "'1_0' is not a number"),
        ("1 nan 3 4\n", "'nan' is not a usable number"),
        ('{"format": 1, "motifs": [{"matrix": [[1e308, 1e308, 0, 0]]}]}', "motif 1: a motif needs"),
    ],
)
def test_odd_texts_are_refused(text, cause):
    with pytest.raises(ms.InputError, match=cause):
        parse(text)


def test_a_results_folder_and_jaspar_stand_for_motif_files(tmp_path):
    ms.read_motifs(MOTIFS).write(tmp_path)
    assert [motif.name for motif in ms.read_motifs(tmp_path).motifs] == ["M1", "M2"]
    arnt = next(m for m in ms.read_motifs("jaspar:vertebrates").motifs if m.name == "MA0004.1")
    assert (arnt.alias, arnt.consensus, arnt.sites) == ("Arnt", "CACGTG", 20)

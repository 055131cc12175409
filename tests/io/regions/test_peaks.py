import gzip
import io
import json
import re
import struct
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from Bio import SeqIO, bgzf

import motifsmith as ms
from motifsmith._base.alphabet import reverse_complement
from motifsmith.io import fastx as reader

SITE = "TTACCCGGAT"
SUMMITS = range(150, 12_000, 300)


def make_contigs():
    random = np.random.default_rng(5)
    one = random.choice(list("ACGT"), 12_003)
    for number, summit in enumerate(SUMMITS):
        start = summit - 20 + number % 30
        one[start : start + 10] = list(reverse_complement(SITE) if number % 2 else SITE)
    two = "".join(random.choice(list("ACGT"), 501))
    return {"1": "".join(one), "MT": two[:100] + "N" * 7 + two[107:200].lower() + two[200:]}


CONTIGS = make_contigs()
ONE = CONTIGS["1"]


def as_fasta(contigs):
    return "".join(
        f">{name} more words\n" + "".join(f"{s[i : i + 60]}\n" for i in range(0, len(s), 60))
        for name, s in contigs.items()
    )


def as_fai(contigs):
    text = as_fasta(contigs)
    offsets = {name: text.index("\n", text.index(f">{name} ")) + 1 for name in contigs}
    return "".join(f"{name}\t{len(s)}\t{offsets[name]}\t60\t61\n" for name, s in contigs.items())


def as_two_bit(contigs, order="<", version=0):
    pointer = order + "IQ"[version]
    offset = 16 + sum(1 + len(name) + struct.calcsize(pointer) for name in contigs)
    index = records = b""
    for name, letters in contigs.items():
        index += bytes([len(name)]) + name.encode() + struct.pack(pointer, offset + len(records))
        numbers = [len(letters)]
        for pattern in "N+", "[a-z]+":
            runs = list(re.finditer(pattern, letters))
            numbers += [len(runs), *(run.start() for run in runs), *(len(run[0]) for run in runs)]
        digits = letters.upper().translate(str.maketrans("TCAGN", "01230")) + "000"
        records += struct.pack(f"{order}{len(numbers) + 1}I", *numbers, 0)
        records += bytes(int(digits[i : i + 4], 4) for i in range(0, len(letters), 4))
    return struct.pack(f"{order}4I", 0x1A412743, version, len(contigs), 0) + index + records


@pytest.fixture
def genome(tmp_path):
    (tmp_path / "genome").mkdir()
    path = tmp_path / "genome" / "genome.fa"
    path.write_text(as_fasta(CONTIGS))
    return path


@pytest.fixture
def read(tmp_path, genome):
    def read(text, **options):
        (tmp_path / "peaks").write_text(text)
        return ms.read_sequences(tmp_path / "peaks", **{"genome": genome, "window": 10, **options})

    return read


@pytest.fixture
def peaks(tmp_path):
    path = tmp_path / "peaks.bed"
    rows = (f"chr1\t{s}\t{s + 1}\tp{s}\t{s % 7}\t{'+-.'[s // 300 % 3]}\n" for s in SUMMITS)
    path.write_text("".join(rows))
    return path


def around(*summits):
    return [ONE[summit - 5 : summit + 5] for summit in summits]


MACS = "# MACS\n\nchr\tstart\tend\tlength\t{}pileup\t-log10(pvalue)\tfold_enrichment\tq\tname\n"
# Each holds a weak peak with its summit at 120, and then a strong one at 330.
FORMATS = {
    "BED": "1\t110\t130\ta\t1\n1\t330\t331\tb\t2\n",
    "BED with numbers for names": "1\t110\t130\t500\t0\n1\t330\t331\t600\t1\n",
    "BED12": "1 110 130 a 1 + 125 130 0 1 20, 0,\n1 320 340 b 2 + 320 340 0 1 20, 0,\n",
    "narrowPeak": "1\t100\t200\ta\t9\t.\t1.5\t-1\t-1\t20\n1\t300\t400\tb\t1\t.\t12\t-1\t-1\t30\n",
    "broadPeak": "1\t100\t140\ta\t2000\t.\t1.5\t3\t2\n1\t300\t360\tb\t1\t.\t12\t3\t2\n",
    "MACS": MACS.format("abs_summit\t")
    + "1\t101\t200\t100\t121\t9\t9\t2\t9\ta\n1\t301\t400\t100\t331\t5\t5\t3\t5\tb\n",
    "MACS broad": MACS.format("")
    + "1\t101\t141\t41\t9\t9\t2\t9\ta\n1\t301\t361\t61\t5\t5\t3\t5\tb\n",
    "HOMER": "#PeakID\tchr\tstart\tend\tstrand\na\t1\t101\t141\t+\t3\nb\t1\t301\t361\t+\t8\n",
    "HOMER 0/1": "a\tchr1\t101\t141\t0\t3\nb\tchr1\t301\t361\t0\t8\n",
    "track, browser, comment, header, blank lines and spaces": (
        'browser position 1:1-9\ntrack name="a b"\n# 1 2 3\n\nchrom start end name score\n'
        "1 110  130 a 1\n\n# more\ntrack name=c\n1 330\t331 b 2\n"
    ),
    "a spreadsheet's": '"chr";"start";"end"\r\n"1";1.1e+02;130;"a b";1,5\r\n"1";330;331;b;2\r\n;;',
}


@pytest.mark.parametrize("format", FORMATS)
def test_windows_lie_around_summits_and_rank_comes_from_the_signal(read, format):
    assert list(read(FORMATS[format])) == around(330, 120)


def test_without_a_signal_the_order_is_the_rank(read):
    sequences = read("1 330 330\n1 120 121\n1 500 501\n")
    assert list(sequences) == around(330, 120, 500)
    assert sequences.names[0] == "1:326-335"


def test_a_summit_of_minus_one_is_the_middle(read):
    sequences = read("1\t100\t200\ta\t0\t.\t5\t-1\t-1\t-1\n")
    assert list(sequences) == around(150)
    assert "took the middle 10 bases of 1 peak" in sequences.notes[1]


def test_window_0_takes_whole_peaks_on_their_strand(read):
    sequences = read("1 100 130 a 0 +\n1 200 215 b 0 -\n", window=0)
    assert list(sequences) == [ONE[100:130], reverse_complement(ONE[200:215])]


def test_aliases_are_mapped_and_unknown_contigs_skipped(read, genome):
    sequences = read("chr1 120 121\nchrM 50 51\nchrUn 5 6\n")
    assert list(sequences) == [*around(120), CONTIGS["MT"][45:55]]
    assert "chr1 as 1, chrM as MT" in sequences.notes[1]
    assert "skipped 1 peak on contigs that the genome lacks (chrUn)" in sequences.notes[2]
    genome.write_text(as_fasta({"chr1": ONE, "chrM": CONTIGS["MT"]}))
    assert list(read("1 120 121\nMT 50 51\n")) == list(sequences)


def test_an_exact_name_wins_and_an_ambiguous_alias_is_not_guessed(read, genome):
    genome.write_text(as_fasta({"chr1": "A" * 200, "1": ONE}))
    assert list(read("1 120 121\nChr1 120 121\n")) == around(120)


def test_if_no_contig_matches_the_error_shows_names_from_both_files(read):
    with pytest.raises(ms.InputError, match=r"peaks: .*\(NC_1\).*genome.fa \(1, MT\)"):
        read("NC_1 120 121\n")


def test_windows_are_clipped_or_dropped_at_the_ends_of_a_contig(read):
    sequences = read("1 2 3\n1 -4 4\n1 12001 12002\n1 12003 12004\n1 -90 -80\n1 99999 100000\n")
    assert list(sequences) == [ONE[:7], ONE[:5], ONE[11_996:]]
    assert ["skipped 3 peaks" in sequences.notes[1], "clipped 3" in sequences.notes[2]] == [1, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\t5\t9\n1\tten\t20\n", r"peaks, line 2: field 2 \(start\) is 'ten'"),
        ("chr1\tten\t20\n1\t5\t9\n", r"line 1: field 2 \(start\)"),
        ("1 5 9\n1 5.5 9\n", r"line 2: field 2 \(start\)"),
        ("chr1\tNA\tNA\n1\t5\t9\n", r"line 1: field 2 \(start\) is 'NA'"),
        ("1\t1.001\t1.400\n1\t5\t9\n", r"line 1: field 2 \(start\)"),
        ("a\tchr1\t1.001\t1.400\t+\n", r"line 1: field 3 \(start\)"),
        ("1 5 9\n1 5\n", r"line 2: field 3 \(end\) is missing"),
        ("1 9 5\n", "line 1: the end, 5, is before the start"),
        ("1 5 9 a 0 . 1.5 1 1 70\n", r"field 10 \(summit\)"),
        ("1 5 9 a 1\n1 5 9 a high\n", "line 2: 'high'"),
        ("chr end start\n1 5 9\n", "line 2: the end, 5, is before the start"),
        ("# nothing\n", "no peaks"),
        ("1 50000 50001\n", "beyond its contig's end"),
    ],
)
def test_a_faulty_peak_file_is_named_with_the_place(read, text, message):
    with pytest.raises(ms.InputError, match=message):
        read(text)


@pytest.mark.parametrize("mask", [False, True])
@pytest.mark.parametrize(
    "kind", ["batches", "gzip", "bgzip", "fai", "stale fai", "2bit", "big-endian 2bit version 1"]
)
def test_every_kind_of_genome_gives_the_same_windows(read, genome, kind, mask, monkeypatch):
    text = as_fasta(CONTIGS).encode()
    if kind == "batches":
        monkeypatch.setattr(reader, "BATCH_BASES", 1)
        monkeypatch.setattr("motifsmith.io.streams.CHUNK_BYTES", 100)
    elif kind == "gzip":
        genome.write_bytes(gzip.compress(text))
    elif kind == "bgzip":
        with bgzf.BgzfWriter(genome) as file:
            file.write(text)
    elif "fai" in kind:
        indexed = CONTIGS if kind == "fai" else {**CONTIGS, "1": ONE[3:]}
        genome.with_suffix(".fa.fai").write_text(as_fai(indexed))
    else:
        genome.write_bytes(as_two_bit(CONTIGS, *(("<", 0) if kind == "2bit" else (">", 1))))
    if kind == "2bit":
        with genome.open("rb") as file:
            assert {r.id: str(r.seq) for r in SeqIO.parse(file, "twobit")} == CONTIGS
    spans = [("1", 0, 61), ("1", 11_941, 12_003), *(("MT", i, i + 99) for i in (3, 102, 105, 402))]
    sequences = read("".join(f"{c} {a} {b}\n" for c, a, b in spans), window=0, mask_lowercase=mask)
    expected = [CONTIGS[contig][start:end] for contig, start, end in spans]
    assert list(sequences) == [re.sub("[a-z]", "N", s) if mask else s.upper() for s in expected]


def test_a_truncated_two_bit_file_is_refused(read, genome):
    genome.write_bytes(as_two_bit(CONTIGS)[:-9])
    with pytest.raises(ms.InputError, match="truncated"):
        read("1 120 121\n")


def test_eight_runs_at_once_leave_a_read_only_folder_as_it_was(peaks, genome):
    genome.parent.chmod(0o555)
    with ThreadPoolExecutor(8) as pool:
        runs = list(pool.map(lambda _: list(ms.read_sequences(peaks, genome=genome)), range(8)))
    genome.parent.chmod(0o755)
    assert runs == [runs[0]] * 8 and len(runs[0]) == len(SUMMITS)
    assert list(genome.parent.iterdir()) == [genome]


def test_batches_keep_names_distinct_and_count_lines_on():
    pieces = [b">a\nACGN\n", b">a\nGG\n", b"TN\n>\nCC\n"]
    batches = list(reader.parse_batches(pieces, "f", False, 1))
    whole = reader.parse_sequences(pieces, "f")
    assert [list(batch.names) for batch in batches] == [[name] for name in whole.names]
    assert batches[-1].notes == whole.notes
    with pytest.raises(ms.InputError, match="line 8, column 2"):
        list(reader.parse_batches([*pieces, b"A!\n"], "f", False, 1))


def test_slicing_the_genome_with_sites_bed_spells_the_motif(cli, peaks, genome, tmp_path):
    arguments = "--genome", genome, "--seed", SITE, "--radius", 0, "-o", tmp_path / "out"
    assert cli("seedham", peaks, *arguments).status == 0
    rows = [line.split("\t") for line in (tmp_path / "out/sites.bed").read_text().splitlines()]
    assert len(rows) == len(SUMMITS)
    for contig, start, end, _, _, strand in rows:
        letters = CONTIGS[contig][int(start) : int(end)]
        assert (letters if strand == "+" else reverse_complement(letters)) == SITE


def test_sites_convert_to_pandas_on_the_genome(peaks, genome):
    sequences = ms.read_sequences(peaks, genome=genome).subset(np.arange(30, 3, -1))
    frame = ms.seedham(sequences, seed=SITE, radius=0).motifs[0].locations.to_pandas()
    assert list(frame.columns) == ["sequence", "start", "end", "strand", "letters"]
    assert len(frame) == 27 and set(frame.sequence) == {"1"} and set(frame.letters) == {SITE}
    for site in frame.itertuples():
        assert ONE[site.start : site.end] == {"+": SITE, "-": "ATCCGGGTAA"}[site.strand]


def test_a_drawn_control_matches_gc_and_avoids_the_peaks(read, genome):
    random = np.random.default_rng(1)
    shares = np.repeat([0.3] * 8 + [0.7] * 2, 10_000)
    letters = "".join(
        np.array(list("ATGC"))[2 * (random.random(10**5) < shares) + random.integers(2, size=10**5)]
    )
    genome.write_text(as_fasta({"1": letters}))
    peaks = read("".join(f"1 {s} {s}\n" for s in range(80_123, 99_000, 700)), window=100)
    control = peaks.gc_control()
    assert len(control) == len(peaks) == len(set(control))
    assert abs(control.gc_content() - peaks.gc_content()).mean() < 0.01
    assert abs(control.loci.starts[:, None] - peaks.loci.starts).min() >= 100
    assert list(control) == [letters[start : start + 100] for start in control.loci.starts]
    assert list(control) == list(peaks.gc_control()) != list(peaks.gc_control(random_seed=2))


def test_the_control_may_be_peaks_sequences_or_drawn(cli, peaks, genome, fasta, tmp_path):
    others = tmp_path / "others.bed"
    others.write_text("".join(f"1 {s + 140} {s + 140}\n" for s in SUMMITS[:20]))
    controls = {20: ["--control", others], 1: ["--control", fasta([ONE])], 40: ["--gc-control"]}
    for count, control in controls.items():
        run = cli("seedham", peaks, "--genome", genome, "--seed", SITE, "--format=json", *control)
        assert json.loads(run.out)["input"]["control"]["sequences"] == count


@pytest.mark.parametrize("format", FORMATS)
def test_peaks_without_a_genome_get_one_line(fails, tmp_path, format):
    (tmp_path / "peaks").write_text(FORMATS[format])
    assert "give its genome with --genome" in fails("seme", tmp_path / "peaks")


def test_wrong_uses(fails, peaks, genome, fasta):
    assert "--genome" in fails("seme", peaks, "--window", 50)
    assert "--window" in fails("seme", peaks, "--genome", genome, "--window", -1)
    assert "nowhere.fa" in fails("seme", peaks, "--genome", "nowhere.fa")
    assert "not a genome" in fails("seme", peaks, "--genome", peaks)
    assert "needs peaks" in fails("seme", fasta([ONE]), "--gc-control")
    assert "choose one" in fails("seme", peaks, "--gc-control", "--control", peaks)


def test_a_piped_genome_gives_windows_but_no_control(peaks, genome, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(genome.read_bytes())))
    sequences = ms.read_sequences(peaks, genome="-")
    assert list(sequences) == list(ms.read_sequences(peaks, genome=genome))
    with pytest.raises(ms.UsageError, match="not a pipe"):
        sequences.gc_control()


def test_reb1_peaks_hold_its_site_and_their_control_does_not(data):
    peaks = ms.read_sequences(data / "yeast/Reb1.bed", genome=data / "yeast/genome.fa.gz")
    held = [sum("TTACCC" in s or "GGGTAA" in s for s in d) for d in (peaks, peaks.gc_control())]
    assert len(peaks) == 1078 and held[0] > len(peaks) / 2 and held[1] < len(peaks) / 10


def test_a_background_of_peaks_is_cut_like_the_input(genome, tmp_path):
    given, other = tmp_path / "given.bed", tmp_path / "other.bed"
    given.write_text("1 100 900\n")
    other.write_text("1 2000 3000\n1 5000 5400\n")
    peaks, cut = (ms.read_sequences(path, genome=genome, window=60) for path in (given, other))
    expected = [
        ms.pvalue("ACG", peaks, background=b, order=1).expected for b in (other, cut, "data")
    ]
    assert expected[0] == expected[1] != expected[2]

"""The same regions, written as many tools write them, give the same windows."""

import sys
from typing import NamedTuple

import numpy as np
import openpyxl
import pytest

import motifsmith as ms
from motifsmith._base.alphabet import reverse_complement

WIDTH = 20
LETTERS = ["".join(np.random.default_rng(n).choice(list("ACGT"), 20_000)) for n in range(3)]


class Peak(NamedTuple):
    number: int
    contig: str
    start: int
    end: int
    summit: int
    strand: str
    score: int

    @property
    def name(self):
        return f"peak{self.number}"

    @property
    def length(self):
        return self.end - self.start

    @property
    def bed3(self):
        return [self.contig, self.start, self.end]

    @property
    def bed6(self):
        return [*self.bed3, self.name, self.score, self.strand]

    @property
    def closed(self):
        return [self.contig, self.start + 1, self.end]

    @property
    def broad(self):
        return [*self.bed3, self.name, 0, self.strand, self.score / 7, -1, 2.5]

    @property
    def granges(self):
        return [*self.closed, self.length, self.strand]

    @property
    def counts(self):
        return np.random.default_rng(self.number).integers(5, 30, 7).tolist()


def random_peaks(seed, prefix):
    random = np.random.default_rng(seed)
    count, peaks = random.integers(25, 60), []
    for number, score in enumerate(random.permutation(900)[:count].tolist(), 1):
        start, length = int(random.integers(100, 19_000)), int(random.integers(200, 500))
        summit = start + int(length * random.uniform(0.2, 0.8))
        contig = f"{prefix}{random.integers(1, 4)}"
        peaks.append(Peak(number, contig, start, start + length, summit, "+-"[number % 2], score))
    return peaks


def other(p):
    return [p.contig, p.start + p.counts[0], p.end + 900, "gene", 0, "+"]


def coverage(p):
    return [p.counts[0], p.length - p.counts[1], p.length, f"{1 - p.counts[1] / p.length:.7f}"]


def gapped(p):
    sizes, starts = "1,10,1", f"0,{p.summit - 5 - p.start},{p.length - 1}"
    return [*p.bed3, p.name, ".", ".", p.summit - 5, p.summit + 5, "255,0,0", 3, sizes, starts]


# What each holds: a Summit, a sTrand, a Rank, a Name. Then its headings, and a peak's row.
LAYOUTS = {
    "BED3": ("", None, lambda p: p.bed3),
    "BED6": ("TRN", None, lambda p: p.bed6),
    "bedGraph": ("R", None, lambda p: [*p.bed3, p.score + 0.25]),
    "strand in field 4": ("T", None, lambda p: [*p.bed3, p.strand]),
    "strand, then score": ("TR", None, lambda p: [*p.bed3, p.strand, p.score]),
    "name, then strand": ("TN", None, lambda p: [*p.bed3, p.name, p.strand]),
    "strands 1 and -1": ("TRN", None, lambda p: [*p.bed6[:5], p.strand.strip("+") + "1"]),
    "BED9": ("TRN", None, lambda p: [*p.bed6, p.summit, p.summit + 9, "0,0,255"]),
    "narrowPeak": ("STRN", None, lambda p: [*p.broad, p.summit - p.start]),
    "narrowPeak, absolute": ("STRN", None, lambda p: [*p.broad, p.summit]),
    "narrowPeak, whole": ("STRN", None, lambda p: [*p.bed6, p.score, 0, 0, p.summit - p.start]),
    "broadPeak": ("TRN", None, lambda p: p.broad),
    "gappedPeak": ("SRN", None, lambda p: [*gapped(p), p.score, -1, -1]),
    "SEACR": (
        "SR",
        None,
        lambda p: [*p.bed3, p.score + 0.5, 3, f"{p.contig}:{p.summit - 4}-{p.summit + 4}"],
    ),
    "multicov": ("TRN", None, lambda p: [*p.bed6, *p.counts[:4]]),
    "multicov of seven": ("TRN", None, lambda p: [*p.bed6, *p.counts]),
    "coverage": ("TRN", None, lambda p: [*p.bed6, *coverage(p)]),
    "coverage of BED3": ("", None, lambda p: [*p.bed3, *coverage(p)]),
    "coverage of narrowPeak": (
        "STRN",
        None,
        lambda p: [*p.broad, p.summit - p.start, *coverage(p)],
    ),
    "intersect -c": ("TRN", None, lambda p: [*p.broad, p.number % 3]),
    "intersect -wo": ("TRN", None, lambda p: [*p.bed6, *other(p)[:3], 100]),
    "closest -d": ("", None, lambda p: [*p.bed3, *other(p), 0]),
    "nuc": (
        "TRN",
        [
            *(f"{'#' * (n == 1)}{n}_usercol" for n in range(1, 7)),
            "7_pct_at",
            "8_pct_gc",
            "9_num_A",
            "10_num_C",
        ],
        lambda p: [*p.bed6, 0.4, 0.6, p.length // 5, p.length // 3],
    ),
    "MACS": (
        "SRN",
        [
            "chr",
            "start",
            "end",
            "length",
            "abs_summit",
            "pileup",
            "-log10(pvalue)",
            "fold_enrichment",
            "q",
            "name",
        ],
        lambda p: [*p.closed, p.length, p.summit + 1, *p.counts[:2], p.score / 9, 3, p.name],
    ),
    "HOMER": ("TRN", None, lambda p: [p.name, *p.closed, p.strand, p.score]),
    "SAF": (
        "TN",
        ["GeneID", "Chr", "Start", "End", "Strand"],
        lambda p: [p.name, *p.closed, p.strand],
    ),
    "GFF": (
        "TRN",
        None,
        lambda p: [p.contig, "x", "peak", *p.closed[1:], p.score, p.strand, ".", f"ID={p.name}"],
    ),
    "GRanges": (
        "TR",
        ["seqnames", "start", "end", "width", "strand", "score"],
        lambda p: [*p.granges, p.score],
    ),
    "GRanges, bare": ("TR", None, lambda p: [*p.granges, p.score]),
    "GRanges, row names": (
        "TN",
        ["seqnames", "start", "end", "width", "strand"],
        lambda p: [p.name, *p.granges],
    ),
    "rtracklayer": (
        "STRN",
        [
            "",
            *[
                "seqnames",
                "start",
                "end",
                "width",
                "strand",
                "name",
                "score",
                "signalValue",
                "pValue",
                "peak",
            ],
        ],
        lambda p: [p.number, *p.granges, p.name, p.number, p.score / 3, -1, p.summit - p.start],
    ),
    "ChIPseeker": (
        "STRN",
        [
            *["seqnames", "start", "end", "width", "strand"],
            *(f"V{n}" for n in range(4, 11)),
            "geneStart",
        ],
        lambda p: [*p.granges, *p.broad[3:], p.summit - p.start, 5],
    ),
    "pandas": (
        "TRN",
        ["", *["chrom", "start", "end", "name", "score", "strand"]],
        lambda p: [p.number, *p.bed6],
    ),
    "pandas, no names": ("TRN", ["", *range(6)], lambda p: [p.number, *p.bed6]),
    "R, no names": ("TRN", [f"V{n}" for n in range(1, 7)], lambda p: [p.number, *p.bed6]),
    "UCSC": (
        "TRN",
        ["#bin", "chrom", "chromStart", "chromEnd", "name", "score", "strand"],
        lambda p: [585, *p.bed6],
    ),
    "any order": (
        "STRN",
        ["Strand", "FDR", "End", "Summit", "Start", "ID", "Chromosome"],
        lambda p: [p.strand, 1 / (p.score + 2), p.end, p.summit, p.start, p.name, p.contig],
    ),
    "colon": ("", None, lambda p: ["{}:{}-{}".format(*p.closed)]),
    "colon and strand": ("T", None, lambda p: ["{}:{}-{}({})".format(*p.closed, p.strand)]),
    "dashes": ("R", None, lambda p: ["{}-{}-{}".format(*p.closed), p.score]),
    "DESeq2": (
        "R",
        ["", "baseMean", "padj"],
        lambda p: ["{}:{}-{}".format(*p.closed), 7.5, 1 / (p.score + 2)],
    ),
}


def as_text(rows, separator, quoted=False):
    def cell(value):
        needs_quotes = isinstance(value, str) and (quoted or separator in value or not value)
        return f'"{value}"' if needs_quotes else str(value)

    return "".join(separator.join(map(cell, row)) + "\n" for row in rows)


def window(p, holds, width):
    reverse = "T" in holds and p.strand == "-"
    centre = p.summit if "S" in holds else (p.start + p.end) // 2
    start = centre - (width - reverse) // 2
    span = slice(start, start + width) if width else slice(p.start, p.end)
    letters = LETTERS[int(p.contig[-1]) - 1][span]
    return reverse_complement(letters) if reverse else letters


@pytest.fixture
def genome(tmp_path):
    path = tmp_path / "genome.fa"
    path.write_text("".join(f">chr{n}\n{letters}\n" for n, letters in enumerate(LETTERS, 1)))
    return path


@pytest.fixture
def read(tmp_path, genome):
    def read(text, **options):
        (tmp_path / "peaks").write_text(text)
        return ms.read_sequences(tmp_path / "peaks", genome=genome, **{"window": WIDTH, **options})

    return read


@pytest.mark.parametrize("layout", LAYOUTS)
def test_random_regions_read_back_as_the_same_windows(read, layout):
    holds, headings, row = LAYOUTS[layout]
    dialects = [("\t", False), (",", False), (",", True), (" ", False), (";", True), ("\t", True)]
    for seed, (separator, quoted) in enumerate(2 * dialects):
        peaks = random_peaks(seed, "chr" if seed < len(dialects) else "")
        text = as_text([headings] * bool(headings) + [row(p) for p in peaks], separator, quoted)
        ranked = sorted(peaks, key=lambda p: -p.score) if "R" in holds else peaks
        for width in WIDTH, 0:
            found = read(text, window=width)
            assert list(found) == [window(p, holds, width) for p in ranked], (seed, found.notes)
        if "N" in holds:
            assert list(found.names) == [p.name for p in ranked]


def test_one_line_says_what_was_decided(read):
    _, headings, row = LAYOUTS["rtracklayer"]
    note = read(as_text([headings, *map(row, random_peaks(0, "chr"))], ",")).notes[0]
    assert note.endswith(
        "read as a table with headings, 1-based; centre: the summit in field 11 (peak); "
        "strand: field 6 (strand); rank: field 9 (signalValue)"
    )


def test_two_readings_that_fit_are_named_and_peak_format_chooses(read):
    peaks = random_peaks(0, "chr")
    rows = [
        [*p.bed6, p.score + 1, *(9 * n for n in p.counts[:2]), p.summit - p.start] for p in peaks
    ]
    ranked, text = sorted(peaks, key=lambda p: -p.score), as_text(rows, "\t")
    with pytest.raises(ms.InputError, match=r"summit.*narrowPeak.*count.*bed.*--peak-format"):
        read(text)
    for format, holds in ("narrowpeak", "ST"), ("bed", "T"):
        assert list(read(text, peak_format=format)) == [window(p, holds, WIDTH) for p in ranked]


def test_peak_format_sets_the_base_and_is_checked(read):
    assert list(read("chr1 11 20\n", window=0, peak_format="1-based")) == [LETTERS[0][10:20]]
    assert list(read("chr1:10-20\n", window=0, peak_format="0-based")) == [LETTERS[0][10:20]]
    with pytest.raises(ms.InputError, match="line 1: 3 fields, but narrowPeak has 10"):
        read("chr1 11 20\n", peak_format="narrowPeak")
    with pytest.raises(ms.UsageError, match="gappedPeak"):
        read("chr1 11 20\n", peak_format="vcf")


def test_a_region_may_have_commas_in_its_numbers(read):
    found = read("chr1:1,001-1,010\nchr2:12,001..12,005\n", window=0)
    assert list(found) == [LETTERS[0][1000:1010], LETTERS[1][12_000:12_005]]
    with pytest.raises(ms.InputError, match="line 3: field 1 is 'chr1:x', not a region"):
        read("chr1:1-9\nchr1:2-9\nchr1:x\n")


def spliced(seed):
    """Return BED12 rows, and the coordinate of each base of each, in the order it is read."""
    random, rows, bases = np.random.default_rng(seed), [], []
    for number in range(30):
        edges = (
            random.integers(500, 15_000)
            + random.integers(3, 40, 2 * random.integers(2, 5)).cumsum()
        )
        starts, ends, strand = edges[::2], edges[1::2], "+-"[number % 2]
        lists = (",".join(map(str, c)) + "," for c in (ends - starts, starts - starts[0]))
        span = edges[0], edges[-1]
        rows.append(["chr1", *span, f"p{number}", 0, strand, *span, 0, len(starts), *lists])
        bases.append(np.concatenate(list(map(np.arange, starts, ends))))
    return rows, bases


@pytest.mark.parametrize("width", [0, 25, 30])
def test_spliced_regions_are_read_by_their_blocks(read, width):
    rows, bases = spliced(width)
    found = read(as_text(rows, "\t"), window=width)
    expected = []
    for row, places, letters in zip(rows, bases, found, strict=True):
        places = places[max((len(places) - width) // 2, 0) :][:width] if width else places
        forward = "".join(LETTERS[0][place] for place in places)
        assert letters == (forward if row[5] == "+" else reverse_complement(forward))
        starts = [i for i in range(len(places)) if forward.startswith("AC", i)]
        expected += [(places[i], places[i + 1] + 1) for i in starts]
    word = ms.Motif([[1, 0, 0, 0], [0, 1, 0, 0]])
    some = found.subset(np.arange(len(found))[::-1])
    sites = [(m.start, m.end) for m in ms.scan(word, some, pvalue=0.07) if m.strand == "+"]
    assert sorted(sites) == sorted(expected) and max(end - start for start, end in sites) > 2


def test_spliced_windows_share_only_the_bases_of_their_blocks(read):
    from motifsmith.engine.copies import without_overlaps

    text = "chr1 100 310 a 0 - 0 0 0 2 10,10 0,200\nchr1 105 150 b 0 - 0 0 0 1 45 0\n"
    text += "chr1 290 305 c 0 - 0 0 0 1 15 0\n"
    a, b, c = without_overlaps(read(text, window=0), both_strands=True)
    assert (a.find("N" * 5), a.count("N"), b.find("N" * 5), b.count("N"), "N" in c) == (
        5,
        5,
        40,
        5,
        False,
    )


def test_faulty_blocks_are_refused(read):
    with pytest.raises(ms.InputError, match="line 2: the blocks"):
        read("chr1 0 30 a 0 + 0 0 0 2 10,10 0,20\nchr1 0 30 a 0 + 0 0 0 2 10,10 0,50\n")


@pytest.mark.parametrize(
    ("names", "headers", "meant"),
    [
        (
            "chr1 chrM",
            ["NC_1.1 A b chromosome 1, GRC", "NC_2.1 A b mitochondrion"],
            "NC_1.1 NC_2.1",
        ),
        ("chr1", ["NT_1 chromosome 1 unlocalized scaffold", "NC_1 chromosome 1"], "NC_1"),
        ("chr1 chr11", ["a chromosome 1", "b chromosome 1", "c chromosome 11"], "c"),
        ("chrI chrIV chrX", ["1", "4", "10"], "1 4 10"),
        ("4 10", ["chrIV", "chrIX", "chrX"], "chrIV chrX"),
        ("chr4", ["NC_3 yeast chromosome IV, complete sequence"], "NC_3"),
        ("chr1 chrX", ["chr1", "chr10"], "chr1"),
        ("chr1 chr10", ["chr1", "chrX"], "chr1"),
        ("chrI chrX", ["1", "10", "X"], "1 X"),
        ("NC_9 Chr02", ["NC_9.3", "2"], "NC_9.3 2"),
    ],
)
def test_contigs_are_known_by_other_names(read, genome, names, headers, meant):
    genome.write_text("".join(f">{header}\n{LETTERS[0][:99]}\n" for header in headers))
    loci = read("".join(f"{name}\t40\t60\n" for name in names.split())).loci
    assert [list(loci.contig_lengths)[index] for index in loci.contigs] == meant.split()


@pytest.fixture
def containers(tmp_path):
    pybigtools = pytest.importorskip("pybigtools")
    peaks = sorted(random_peaks(0, "chr"), key=lambda p: p.bed3)
    book = openpyxl.Workbook()
    for row in ["chrom", "start", "end", "name", "score", "strand"], *(p.bed6 for p in peaks):
        book.active.append(row)
    book.create_sheet("About").append(["Called in March"])
    book.save(tmp_path / "peaks.xlsx")
    rows = ((*p.bed3, "\t".join(map(str, p.bed6[3:]))) for p in peaks)
    pybigtools.open(str(tmp_path / "peaks.bb"), "w").write(
        {f"chr{n}": 20_000 for n in (1, 2, 3)}, rows
    )
    return [window(p, "T", 100) for p in sorted(peaks, key=lambda p: -p.score)]


@pytest.mark.parametrize(
    ("file", "library", "extra"),
    [("peaks.xlsx", "python_calamine", "excel"), ("peaks.bb", "pybigtools", "bigbed")],
)
def test_workbooks_and_bigbed_need_an_extra(
    containers, genome, tmp_path, monkeypatch, fails, file, library, extra
):
    assert list(ms.read_sequences(tmp_path / file, genome=genome)) == containers
    (tmp_path / "cut").write_bytes((tmp_path / file).read_bytes()[:400])
    assert "truncated or damaged" in fails("seme", tmp_path / "cut", "--genome", genome)
    monkeypatch.setitem(sys.modules, library, None)
    assert f"motifsmith[{extra}]" in fails("seme", tmp_path / file, "--genome", genome)

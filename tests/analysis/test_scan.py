import io
from itertools import product

import numpy as np
import pytest
from scipy.stats import false_discovery_control

import motifsmith as ms
from motifsmith import _core
from motifsmith._base.alphabet import reverse_complement
from motifsmith._base.runtime import start_runtime

COMPOSITION = (0.3, 0.2, 0.2, 0.3)


def random_motifs(*widths):
    random = np.random.default_rng(3)
    counts = [
        [random.multinomial(50, random.dirichlet([0.3] * 4)) for _ in range(w)] for w in widths
    ]
    motifs = (ms.Motif(c, f"m{i}", sites=50, alias=f"F{i}") for i, c in enumerate(counts))
    return ms.Result("given", tuple(motifs), composition=COMPOSITION)


def random_sequences(*lengths, letters="ACGT"):
    random = np.random.default_rng(4)
    return ["".join(random.choice(list(letters), length)) for length in lengths]


@pytest.fixture
def motif_file(tmp_path):
    path = tmp_path / "motifs.meme"
    path.write_text(random_motifs(8, 13).format("meme"))
    return path


@pytest.mark.parametrize("both_strands", [False, True])
def test_the_kernel_finds_what_scoring_every_window_finds(level, both_strands):
    random = np.random.default_rng(1)
    data = ms.read_sequences(random_sequences(9000, 3, 40, 700, letters="ACGT" * 30 + "N"))
    library, expected = _core.scan.Library(start_runtime(), both_strands), []
    cases = [(1, 0.5), (2, 1.0), (5, 0.0), (6, 1.1), (9, 0.8), (16, 0.75), (33, 0.7), (90, 0.65)]
    for number, (width, share) in enumerate(cases):
        steps = random.integers(0, 1000, (width, 4))
        threshold = int(share * steps.max(1).sum())
        library.add(steps, threshold)
        windows = np.lib.stride_tricks.sliding_window_view(data.bases, width)
        for reverse, matrix in enumerate([steps, steps[::-1, ::-1]][: 1 + both_strands]):
            scores = matrix[np.arange(width), windows % 4].sum(1)
            starts = np.flatnonzero((scores >= threshold) & (windows < 4).all(1))
            expected += [(2 * start + reverse, number, scores[start]) for start in starts]
    found = []
    for span in (0, 8500), (8500, len(data.bases)):
        found += zip(*library.search(data.core, *span)[:3], strict=True)
    assert found == sorted(expected)


def test_pvalues_are_the_chance_of_the_words_that_score_as_well():
    words = ["".join(word) for word in product("ACGT", repeat=5)]
    sites = list(ms.scan(random_motifs(5), words, pvalue=1, strand="forward"))
    assert [site.letters for site in sites] == words
    chances = np.prod(list(product(COMPOSITION, repeat=5)), 1)
    scores = np.array([site.score for site in sites])
    assert [s.pvalue for s in sites] == pytest.approx([chances[scores >= s].sum() for s in scores])


def test_qvalues_are_benjamini_hochberg_over_a_motifs_windows():
    motifs = random_motifs(7, 10)
    sequences = [*random_sequences(900, 300), "N".join([motifs.motifs[1].consensus] * 4)]
    frame = ms.scan(motifs, sequences, pvalue=1).to_pandas()
    for _, sites in frame.groupby("motif"):
        assert list(sites.qvalue) == pytest.approx(false_discovery_control(sites.pvalue))
    best = ms.scan(motifs, sequences, pvalue=1e-3).to_pandas()
    assert (best.qvalue.to_numpy() >= frame.qvalue[frame.pvalue <= 1e-3] * (1 - 1e-9)).all()


def test_sites_scores_and_pvalues_are_fimos():
    common, fimo = (pytest.importorskip(f"pymemesuite.{name}") for name in ("common", "fimo"))
    (letters,) = random_sequences(30_000)
    for motif in random_motifs(6, 9, 14, 21, 30).motifs:
        text = ms.convert(motif, format="meme")
        file = common.MotifFile(io.BytesIO(text.encode()), symmetrical=True)
        theirs = file.read()  # with pseudocounts from the reader's own background
        background = ms.Background(list(file.background.frequencies)[:4])
        pattern = fimo.FIMO(threshold=1e-3).score_motif(
            theirs, [common.Sequence(letters, name=b"s")], file.background
        )
        expected = {
            (min(e.start, e.stop) - 1, e.strand): pytest.approx((e.score, e.pvalue))
            for e in pattern.matched_elements
        }
        found = ms.scan(motif, [letters], pvalue=1e-3, background=background)
        assert len(found) > 10
        assert {(s.start, s.strand): (s.score, s.pvalue) for s in found} == expected


def test_the_table_and_bed_say_what_the_matches_do(cli, motif_file, fasta):
    sequences = random_sequences(3000, 2000)
    path = fasta(sequences)
    sites = list(ms.scan(motif_file, path, pvalue=0.01))
    header, *rows = cli("scan", motif_file, path, "--pvalue", 0.01).out.splitlines()
    bed = cli("scan", motif_file, path, "--pvalue", 0.01, "--format", "bed").out.splitlines()
    assert header.split("\t")[::3] == ["motif_id", "start", "score", "matched_sequence"]
    assert len(sites) > 100
    for s, row, line in zip(sites, rows, bed, strict=True):
        letters = sequences[int(s.sequence[1:])][s.start : s.end]
        assert s.letters == (letters if s.strand == "+" else reverse_complement(letters))
        place = f"{s.sequence} {s.start + 1} {s.end} {s.strand}"
        numbers = f"{s.score:.6g} {s.pvalue:.3g} {s.qvalue:.3g}"
        assert row == f"{s.motif} F{s.motif[1]} {place} {numbers} {s.letters}".replace(" ", "\t")
        score = max(round(10 * s.score), 0)
        assert line.split("\t") == list(map(str, [*s[1:4], s.motif, score, s.strand]))


def test_numbers_are_written_as_printf_writes_them():
    random = np.random.default_rng(1)
    ties = np.outer([1, 9.995, 9.999995, 1.125, 1.234565, 2], 10.0 ** np.arange(-100, 9)).ravel()
    wide = 10 ** np.concatenate([random.uniform(-8, 7, 5000), random.uniform(-320, 300, 500)])
    values = np.concatenate([ties, np.nextafter(ties, 0), wide, 2.0 ** np.arange(-310, 25), [0]])
    writer = _core.scan.RowWriter(["m"], [1], -values, values, values, False)
    zeros, grades = np.zeros(len(values), int), np.arange(len(values))
    rows = writer.write(["s"], [0], *[zeros] * 5, grades, zeros, False).splitlines()
    expected = [[f"{-value:.6g}", f"{value:.3g}", f"{value:.3g}"] for value in values]
    assert [row.split("\t")[5:8] for row in rows] == expected


def test_a_scan_goes_on_when_no_thread_can_start(motif_file, monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    sequences = random_sequences(30_000)
    expected = ms.scan(motif_file, sequences, threads=1).format()
    monkeypatch.setattr("threading.Thread.start", refuse)
    assert ms.scan(motif_file, sequences, threads=2).format() == expected != ""


@pytest.mark.parametrize("background", [None, "data"])
def test_batches_threads_and_the_spool_change_nothing(motif_file, fasta, monkeypatch, background):
    path = fasta(random_sequences(20_000, 500, 5, 9000, letters="AACGT"))
    options = {"pvalue": 0.003, "background": background}
    whole = ms.scan(motif_file, path, threads=1, **options)
    monkeypatch.setattr("motifsmith.io.fastx.BATCH_BASES", 100)
    monkeypatch.setattr("motifsmith.io.streams.CHUNK_BYTES", 300)
    for module in "hits", "search":
        monkeypatch.setattr(f"motifsmith.analysis.scan.{module}.SITES_PER_PART", 5)
    monkeypatch.setattr("motifsmith.analysis.scan.hits.SPOOL_MEMORY_BYTES", 100)
    parts = ms.scan(motif_file, path, threads=3, **options)
    assert (parts.format(), parts.warnings) == (whole.format(), whole.warnings)
    assert "skipped 1 sequence" in whole.warnings[0]
    by_pvalue = sorted(whole, key=lambda site: site.pvalue)
    assert list(ms.scan(motif_file, path, sort=True, **options)) == by_pvalue
    lazy = ms.scan(motif_file, path, qvalues=False, **options)
    assert list(lazy) == [site._replace(qvalue=None) for site in whole]
    with pytest.raises(ms.UsageError, match="only once"):
        list(lazy)


def test_sites_in_peaks_are_on_the_genome(motif_file, fasta, tmp_path):
    genome, peaks = fasta(random_sequences(50, 3000)), tmp_path / "peaks.bed"
    peaks.write_text("s1 1000 2000 a 1 -\ns1 2000 3000 b 2 +\n")
    inside = {
        site[:7]
        for site in ms.scan(motif_file, genome, pvalue=0.01)
        if site.start >= 1000 and site.start // 1000 == (site.end - 1) // 1000
    }
    found = ms.scan(motif_file, peaks, genome=genome, window=0, pvalue=0.01)
    assert {site[:7] for site in found} == inside and len(inside) > 30


def test_rna_has_one_strand_and_a_site_may_fill_a_sequence():
    motif = ms.Motif(np.eye(4)[[3, 2, 3, 0, 1, 0, 3, 0]])
    assert [s.letters for s in ms.scan(motif, ["UGUACAUA", "UAUGUACA"])] == ["UGUACAUA"]
    assert [s.strand for s in ms.scan(motif, ["TGTACATA", "TATGTACA"])] == ["+", "-"]


def test_a_motif_too_short_for_the_threshold_is_reported():
    found = ms.scan(random_motifs(4), random_sequences(2000), sort=True)
    assert found.format("bed") == "" and "no word of 1 motif" in found.warnings[0]
    assert not list(ms.scan([], ["ACGT"]))


def test_wrong_uses(fails, motif_file, fasta):
    path = fasta(["ACGT"])
    assert "--pvalue" in fails("scan", motif_file, path, "--pvalue", 0)
    assert "--pseudocount" in fails("scan", motif_file, path, "--pseudocount", 0)
    assert "only once" in fails("scan", "-", "-")
    assert "nowhere" in fails("scan", motif_file, "nowhere", "--no-qvalues")
    with pytest.raises(ms.InputError, match="trim it"):
        ms.scan(ms.Motif(np.ones((301, 4))), ["ACGT"])

import html
import re
import shlex
from dataclasses import replace
from urllib.parse import unquote
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import motifsmith as ms
from motifsmith.engine.naming import labelled
from motifsmith.io.motifs import parse_motifs
from motifsmith.report import page, plots

MARKUP = "<img src=x onerror=document.title='broken'>\"&amp;{{7*7}}"

# It presses the buttons, and measures the shapes.
PROBE = """
  shown.figures = Object.fromEntries(all("#motif-1 figure").map((figure) => [
    figure.className,
    [...figure.querySelectorAll("path[transform], rect")].map((shape) => {
      const box = shape.getBoundingClientRect();
      return {x: Math.round(box.x), height: box.height, colour: shape.getAttribute("fill")};
    })]));
  all("[data-save]")[0].click();
  all("summary")[0].click();
  all("[data-copy]")[0].click();
  shown.copied = getSelection().toString();
"""


def with_sites(lengths, sites, width=4):
    """Return a motif with sites at (sequence, start)."""
    sequences = ms.read_sequences(["A" * length for length in lengths])
    packed = np.array([2 * (sequences.starts[index] + start) for index, start in sites], np.int64)
    locations = ms.Sites(sequences, packed, width)
    return ms.Motif(np.ones((width, 4)), sites=len(sites), locations=locations)


@pytest.fixture(scope="module")
def result():
    """AGATAAGG in the middle of the first 60 of 200 sequences, with markup in every name."""
    motif = with_sites([100] * 200, [(index, 46) for index in range(60)], 8)
    motif = replace(motif, matrix=np.eye(4)[[0, 2, 0, 3, 0, 0, 2, 2]], log10_pvalue=-812.4)
    known = ms.Motif(np.eye(4)[[1, 1, 3, 3, 0, 3, 1, 3, 2, 0]], "=" + MARKUP, alias="TF" + MARKUP)
    sequences = replace(motif.locations.sequences, source=MARKUP + ".fa").noting("odd" + MARKUP)
    found = ms.Result.of("test", [motif], sequences, parameters={"seed": MARKUP}, both_strands=True)
    second = ms.Motif(np.ones((60, 4)), "=SUM(A1)" + MARKUP)
    return labelled(replace(found, motifs=(*found.motifs, second)), known)


@pytest.fixture(scope="module")
def shown(result, browse, tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    result.write(folder)
    return browse(folder / "report.html", PROBE)


def test_browser_shows_the_numbers_and_needs_no_network(shown):
    for text in "1-AGATAAGG", "4.0e-813", "30%", "200 DNA sequences of 100 bases", "0.89":
        assert text in shown["text"]
    assert (shown["requests"], shown["overflow"]) == (0, False)


def test_browser_shows_markup_as_text(shown):
    assert (shown["title"], shown["foreign"]) == (f"Motifs in {MARKUP}.fa", 0)
    for text in "odd", "like TF", "Known: TF", "=SUM(A1)":
        assert text + MARKUP in shown["text"]


def test_browser_draws_both_strands_the_aligned_match_and_the_plots(shown):
    bases = dict(zip(["#109648", "#255c99", "#f7b32b", "#d62839"], "ACGT", strict=True))
    logo, match, reverse = (
        {shape["x"]: bases[shape["colour"]] for shape in shown["figures"][kind]}
        for kind in ("logo", "match", "reverse")
    )
    spelled = ["".join(letters.values()) for letters in (logo, match, reverse)]
    assert spelled == ["AGATAAGG", "TCAGATAAGG", "CCTTATCT"]
    assert logo.items() <= match.items()
    position, rank = (
        [shape["height"] > 50 for shape in shown["figures"][kind]] for kind in ("position", "rank")
    )
    assert np.flatnonzero(position).tolist() == [len(position) // 2]
    assert rank == [True] * 3 + [False] * 7


def test_browser_saves_the_logo_and_copies_the_matrix(shown, result):
    name, address = shown["saved"]
    assert name == "1-AGATAAGG-logo.svg"
    assert ElementTree.fromstring(unquote(address.partition(",")[2])).tag.endswith("}svg")

    (copied,) = parse_motifs(shown["copied"], "clipboard").motifs
    assert np.array_equal(copied.matrix, result.motifs[0].matrix)


def test_no_cell_of_the_spreadsheet_is_a_formula(result, tmp_path):
    result.write(tmp_path)
    cells = re.split("[\t\n]", (tmp_path / "motifs.tsv").read_text())
    assert "'=SUM(A1)" + MARKUP in cells
    assert not any(cell.startswith("=") for cell in cells)


def test_notebook_table(result):
    table = result._repr_html_()
    assert (table.count("<svg"), table.count("<img"), table.count("<style")) == (2, 0, 0)
    assert "No motif found" in ms.Result("test", ())._repr_html_()


@pytest.mark.parametrize(
    "finder",
    [
        ["seme"],
        ["seedham", "--width", 8],
        ["iupac", "--width", 5],
        ["hmd", "--width", 8, "--mismatches", 0, "--quorum", 20],
    ],
)
def test_finders_write_the_report_with_their_command(cli, fasta, tmp_path, finder):
    path = fasta(ms.simulate("AGATAAGG", sequences=80, length=40).sequences, "my peaks.fa")
    arguments = [*map(str, finder), str(path), "-o", str(tmp_path / "out")]
    assert cli(*arguments).status == 0
    text = html.unescape((tmp_path / "out" / "report.html").read_text())
    assert shlex.join(["motifsmith", *arguments]) in text
    assert 'class="position"' in text


def test_results_without_sites_or_motifs_or_with_very_many(result):
    (empty,) = page.write(ms.Result("test", (), input={"source": "bad\udcff.fa"}))
    assert b"No motif found" in empty.encode()
    assert 'id="command"' not in empty
    stored = ms.Motif(np.ones((3, 4)), details={"position": [1 / 11] * 11, "rank": None})
    (text,) = page.write(ms.Result("test", (stored,) * 60))
    assert "first 50 of 60" in text
    assert (text.count('class="position"'), text.count('class="rank"')) == (50, 0)


@given(st.lists(st.integers(1, 300), max_size=8), st.integers(4, 300))
def test_a_site_at_every_start_is_an_even_spread(lengths, longer):
    lengths = [*lengths, longer]
    sites = [(index, start) for index, n in enumerate(lengths) for start in range(n - 3)]
    motif = with_sites(lengths, sites)
    bars = plots.position_bars(motif)
    assert bars.shares == pytest.approx(bars.even)
    assert bars.shares.sum() > 0.9
    for chart in bars, plots.rank_bars(motif):
        assert "nan" not in chart.draw()

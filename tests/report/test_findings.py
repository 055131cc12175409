"""The pages of sets, spacings, genes, clusters and batches, as a browser shows them."""

from collections import Counter
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

import numpy as np

import motifsmith as ms
from tests.analysis.test_spacing import FIRST, SECOND, motifs, with_pair
from tests.reference.dna import reverse_complement

STUDY = Path(__file__).parents[2] / "examples/study"
MARKUP = "<img src=x onerror=1>"
BASES = dict(zip(["#109648", "#255c99", "#f7b32b", "#d62839"], "ACGT", strict=True))
BOXES = """
  const boxes = (selector) => all(selector).map((shape) => ({
    ...shape.getBoundingClientRect().toJSON(), colour: shape.getAttribute("fill"),
    text: shape.textContent}));
"""


def assert_sound(shown):
    assert (shown["requests"], shown["foreign"], shown["overflow"]) == (0, 0, False)


def middle(box):
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def test_the_heat_map_shades_each_motif_under_its_own_set(browse, tmp_path):
    sites = {"one" + MARKUP: FIRST, "two": SECOND, "none": ()}
    sets = {
        name: ms.simulate(site, sequences=300, fraction=share, random_seed=len(name) + 1).sequences
        for (name, site), share in zip(sites.items(), (0.6, 0.15, 0.5), strict=True)
    }
    known = [replace(m, alias=f"TF{i}{MARKUP}") for i, m in enumerate(motifs(FIRST, SECOND))]
    tests = ms.enrich([*known, *motifs(FIRST[1:])], sets)
    tests.write(tmp_path)
    script = """
      shown.cells = boxes("#heat-map rect"); shown.labels = boxes("#heat-map text");
      shown.image = boxes("#heat-map figure > svg")[0];
      all("#heat-map [data-save]")[0].click();"""
    shown = browse(tmp_path / "report.html", BOXES + script)
    assert_sound(shown)
    cells, labels, image = shown["cells"][:6], shown["labels"], shown["image"]
    assert [cell["colour"] != "#f3f5f7" for cell in cells] == [1, 0, 0, 0, 1, 0]
    assert cells[0]["colour"] < cells[4]["colour"]  # darker
    for column, name in enumerate(sets):
        (heading,) = (label for label in labels if label["text"] == name)
        assert cells[column]["left"] < heading["left"] < cells[column]["right"]
    for row in 0, 1:
        (label,) = (label for label in labels if f"TF{row}{MARKUP}" in label["text"])
        assert cells[3 * row]["top"] < middle(label)[1] < cells[3 * row]["bottom"]
    for label in labels:
        assert image["left"] <= label["left"] and label["right"] <= image["right"]
        assert image["top"] <= label["top"]
    assert f"also TF0{MARKUP}" in shown["text"] and "No motif stands out." in shown["text"]
    assert ElementTree.fromstring(unquote(shown["saved"][1].partition(",")[2])).tag.endswith("}svg")
    assert "Which set has which motif" in tests._repr_html_()


def test_a_spacing_is_drawn_as_it_reads_with_its_gap_marked(browse, tmp_path):
    known = [replace(motif, name=motif.name + MARKUP) for motif in motifs(FIRST, SECOND)]
    ms.spacing(known, with_pair(FIRST, 7, reverse_complement(SECOND))).write(tmp_path)
    script = 'shown.bars = boxes(".gaps rect"); shown.letters = boxes(".arrangement path");'
    shown = browse(tmp_path / "report.html", BOXES + script)
    assert_sound(shown)
    assert f"{FIRST}{MARKUP}, then {SECOND}{MARKUP}, reversed" in shown["text"]
    bars, letters = shown["bars"], sorted(shown["letters"], key=lambda box: box["x"])
    assert [gap for gap, bar in enumerate(bars) if bar["colour"] == "#d62839"] == [7]
    assert max(range(len(bars)), key=lambda gap: bars[gap]["height"]) == 7
    spelled = "".join(BASES[box["colour"]] for box in letters if box["height"] > 20)
    assert spelled == FIRST + reverse_complement(SECOND)


def test_a_study_shows_its_genes_and_its_spacing(browse, tmp_path):
    annotation = tmp_path / "genes.gtf"
    annotation.write_text((STUDY / "genes.gtf").read_text().replace("GENE", MARKUP))
    files = {"genome": STUDY / "genome.fa.gz", "annotation": annotation}
    result = ms.discover(ms.read_sequences(STUDY / "FOXA.narrowPeak", **files))
    result.write(tmp_path / "out")
    script = """
      shown.bars = boxes("#motif-1 .distance rect"); shown.ticks = boxes("#motif-1 .distance text");
      shown.genes = all("#motif-1 .genes tr").slice(1).map((row) => row.innerText.split("\\t"));"""
    shown = browse(tmp_path / "out/report.html", BOXES + script)
    assert_sound(shown)
    assert "Preferred spacings" in shown["text"]
    genes = result.motifs[0].locations.genes()
    counts = Counter(gene for gene, _ in genes)
    assert [int(count) for _, count, _ in shown["genes"]] == sorted(counts.values())[:-11:-1]
    for name, count, distance in shown["genes"]:
        nearest = min(abs(own) for gene, own in genes if gene == name)
        assert (int(count), abs(int(distance.replace(",", "")))) == (counts[name], nearest)
    ticks = {tick["text"]: middle(tick)[0] for tick in shown["ticks"]}
    heights = np.array([bar["height"] for bar in shown["bars"]])
    for tick, at in ("-300", -300), ("0", 0), ("+300", 300):
        drawn = (
            heights[[middle(bar)[0] < ticks[tick] for bar in shown["bars"]]].sum() / heights.sum()
        )
        assert abs(drawn - np.mean([distance < at for _, distance in genes])) < 0.005


def test_a_cluster_lines_its_members_up(browse, tmp_path):
    members = motifs("CCAGATAAGT", reverse_complement("AGATAAGT"), "CAGATAAG")
    result = ms.cluster([replace(motif, alias=MARKUP) for motif in members])
    result.write(tmp_path)
    script = """shown.logos = all(".logo, .member").map((figure, index) => {
      figure.id = "figure-" + index; return boxes(`#${figure.id} path[transform]`); });"""
    shown = browse(tmp_path / "report.html", BOXES + script)
    assert_sound(shown)
    columns = {}
    for logo in shown["logos"]:
        for box in (box for box in logo if box["height"] > 40):
            columns.setdefault(round(box["x"]), set()).add(BASES[box["colour"]])
    assert len(shown["logos"]) == 4 and all(len(bases) == 1 for bases in columns.values())
    assert len(columns) == 10
    assert result.to_pandas().members[0] == result.motifs[0].details["members"]


def test_a_batch_shows_which_samples_share_a_motif(browse, fasta, tmp_path):
    planted = {
        "a&b": [FIRST],
        "c": [SECOND],
        "d #1": [SECOND, reverse_complement(FIRST)],
        "e": [FIRST],
    }
    rows = [
        f"{name},{fasta(ms.simulate(words, sequences=200, random_seed=i).sequences, f'{i}.fa')}\n"
        for i, (name, words) in enumerate(planted.items())
    ]
    (tmp_path / "sheet.csv").write_text("name,input\n" + "".join(rows))
    ms.batch(tmp_path / "sheet.csv", tmp_path / "out", threads=1)
    script = """shown.groups = all("#shared tr").slice(1).map((row) =>
      [...row.querySelectorAll("a")].map((link) => [link.innerText, link.pathname]));"""
    shown = browse(tmp_path / "out/index.html", script)
    assert_sound(shown)
    expected = [["a&b", "d #1", "e"], ["c", "d #1"]]
    assert [[name for name, _ in group] for group in shown["groups"]] == expected
    assert all(Path(unquote(path)).is_file() for group in shown["groups"] for _, path in group)
    table = [
        row.split("\t") for row in (tmp_path / "out/motif_groups.tsv").read_text().splitlines()
    ]
    assert [(row[0][0], row[1]) for row in table[1:]] == [
        (str(number), name) for number, names in enumerate(expected, 1) for name in names
    ]

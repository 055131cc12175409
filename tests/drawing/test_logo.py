import re
import sys
from xml.etree import ElementTree

import numpy as np
import pytest

import motifsmith as ms
from motifsmith.drawing import logo

SVG = "{http://www.w3.org/2000/svg}"
MOTIF = ms.Motif([[8, 0, 0, 0], [0, 2, 0, 6], [2, 2, 2, 2]], "<b>&\x01", sites=8)


def letters(image):
    """Return each letter with its column, and its top and height in bits."""
    names = {outline: letter for letter, outline in logo._OUTLINES.items()}
    found = []
    for path in ElementTree.fromstring(image).iter(f"{SVG}path"):
        if path.get("d") in names:
            *_, scale, x, y = map(float, re.findall(r"[\d.]+", path.get("transform")))
            top, size = logo.TOP + logo.HEIGHT - y, 100 * scale
            bits = (pytest.approx(2 * value / logo.HEIGHT, abs=1e-3) for value in (top, size))
            found.append((names[path.get("d")], (x - logo.LEFT) // logo.COLUMN_WIDTH, *bits))
    return found


def test_letters_are_as_high_as_their_information_with_the_likeliest_on_top():
    bits = 2 + 0.25 * np.log2(0.25) + 0.75 * np.log2(0.75)
    expected = [("A", 0, 2, 2), ("C", 1, bits / 4, bits / 4), ("T", 1, bits, 0.75 * bits)]
    assert letters(MOTIF.to_svg()) == letters(MOTIF._repr_svg_()) == expected
    assert [row[0] for row in letters(ms.Motif(MOTIF.matrix, rna=True).to_svg())] == list("ACU")


def test_command(cli, fails, tmp_path):
    names = "../up", "a/b", "A_B"
    path, folder = tmp_path / "motifs.json", tmp_path / "logos"
    path.write_text(ms.convert([MOTIF, *(ms.Motif(MOTIF.matrix, n) for n in names)], format="json"))
    sheet = ElementTree.fromstring(cli("logo", path).out)
    assert {"<b>&\N{REPLACEMENT CHARACTER}", *names} <= {t.text for t in sheet.iter(f"{SVG}text")}

    assert cli("logo", path, "-o", folder).status == 0
    assert cli("logo", path, "-o", folder, "--reverse").status == 0
    files = sorted(file.name for file in folder.iterdir())
    assert files == ["A_B_4.svg", "_._up.svg", "_b___.svg", "a_b.svg"]
    assert [row[:2] for row in letters((folder / "a_b.svg").read_text())][-1] == ("T", 2)
    (folder / "_b___.svg").write_text("mine")
    assert "--force" in fails("logo", path, "-o", folder)
    path.write_text(ms.convert([], format="json"))
    assert "no motif" in fails("logo", path)


def test_reverse_complement_turns_the_sites_too():
    motif = ms.simulate("AGATAAGG", sequences=20).truth.motifs[0]
    turned = motif.reverse_complement()
    assert turned.consensus == "CCTTATCT"
    assert np.array_equal(turned.locations.counts(), motif.locations.counts()[::-1, ::-1])


def test_to_biopython(monkeypatch):
    converted = MOTIF.to_biopython()
    assert (converted.name, converted.consensus[:2]) == (MOTIF.name, "AT")
    assert converted.counts["T"] == [0, 6, 2]
    assert ms.Motif(MOTIF.matrix, rna=True).to_biopython().counts["U"] == [0, 15, 5]
    monkeypatch.setitem(sys.modules, "Bio.motifs", None)
    with pytest.raises(ms.UsageError, match="pip install biopython"):
        MOTIF.to_biopython()

"""python bench/analysis/scan_peers.py PEER MOTIFS FASTA PVALUE counts the peer's sites.

MOTIFS is MEME text for FIMO, and otherwise JSON: a list of count matrices, a row per base.
Each peer searches both strands against uniform bases, and writes no sites.
"""

import json
import sys
from pathlib import Path

PSEUDOCOUNT = 0.1  # per column


def fimo(motifs: str, sequences: list[str], pvalue: float) -> int:
    from pymemesuite.common import Background, MotifFile, Sequence
    from pymemesuite.fimo import FIMO

    targets = [Sequence(letters, name=b"%d" % i) for i, letters in enumerate(sequences)]
    search, sites = FIMO(threshold=pvalue), 0
    with MotifFile(motifs) as file:
        for motif in file:
            uniform = Background.from_uniform(motif.alphabet)
            sites += len(search.score_motif(motif, targets, uniform).matched_elements)
    return sites


def moods(motifs: str, sequences: list[str], pvalue: float) -> int:
    from MOODS import scan, tools

    uniform = tools.flat_bg(4)
    matrices = [
        tools.log_odds(m, uniform, PSEUDOCOUNT) for m in json.loads(Path(motifs).read_text())
    ]
    thresholds = [tools.threshold_from_p(matrix, uniform, pvalue) for matrix in matrices]
    scanner = scan.Scanner(7)
    scanner.set_motifs(
        matrices + [tools.reverse_complement(m) for m in matrices], uniform, thresholds * 2
    )
    return sum(len(sites) for letters in sequences for sites in scanner.scan(letters))


def lightmotif(motifs: str, sequences: list[str], pvalue: float) -> int:
    import lightmotif

    striped, sites = [lightmotif.stripe(letters) for letters in sequences], 0
    for rows in json.loads(Path(motifs).read_text()):
        counts = {base: [round(c) for c in row] for base, row in zip("ACGT", rows, strict=True)}
        forward = lightmotif.CountMatrix(counts).normalize(PSEUDOCOUNT / 4).log_odds()
        threshold = forward.score(pvalue)
        for matrix in forward, forward.reverse_complement():
            for sequence in striped:
                sites += sum(1 for _ in lightmotif.scan(matrix, sequence, threshold=threshold))
    return sites


if __name__ == "__main__":
    peer, motif_path, fasta, least = sys.argv[1:]
    records = Path(fasta).read_text().split(">")[1:]
    genome = [record.partition("\n")[2].replace("\n", "").upper() for record in records]
    print(
        {"fimo": fimo, "moods": moods, "lightmotif": lightmotif}[peer](
            motif_path, genome, float(least)
        )
    )
